import struct
import tracemalloc
import zipfile

import pytest
import xlsxwriter

from hhmbo import InputError, read_demand, read_roster, read_rules, read_staff
from hhmbo.files.tables.reading import read_sheets

SHEET = "xl/worksheets/sheet1.xml"


def rewritten(path, member, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    changed = change(parts[member])
    assert changed != parts[member]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (parts | {member: changed}).items():
            archive.writestr(name, content)
    return path


def assert_refused_in_little_memory(path, message):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read_sheets(path)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_file_over_the_limit_is_not_read(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(300_000_000)
    assert_refused_in_little_memory(path, "larger than the limit of 200 MB")


def test_a_small_workbook_that_unpacks_to_a_large_one_is_not_unpacked(save):
    path = rewritten(save([["a"]], "a.xlsx"), SHEET, lambda xml: xml + b" " * 40_000_000)
    assert_refused_in_little_memory(path, "unpacks to 40 MB")


@pytest.mark.parametrize(
    "row",
    [
        b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>',
        b"<row><c t='n' r = 'xfd900000' ><v>1</v></c></row>",
        b'<row r="900000">' + b"<c/>" * 5000 + b"<c><v>1</v></c></row>",
        b'<row r="4000000000"><c r="A4000000000"><v>1</v></c></row>',
    ],
    ids=["corner", "odd spelling", "no addresses", "beyond the last row"],
)
def test_one_far_cell_in_xlsx_is_refused(save, row):
    def add_row(xml):
        return xml.replace(b"</sheetData>", row + b"</sheetData>")

    assert_refused_in_little_memory(rewritten(save([["a"]], "a.xlsx"), SHEET, add_row), "too large")


def test_a_declared_extent_and_empty_styled_cells_cost_nothing(save):
    def claim(xml):
        far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
        return xml.replace(b'"A1:A1"', b'"A1:XFD1048576"').replace(b"</sheetData>", far)

    assert read_sheets(rewritten(save([["a"]], "a.xlsx"), SHEET, claim))[0].rows == [["a"]]


def test_repeated_cells_in_ods_are_refused(save):
    row = (
        '<table:table-row table:number-rows-repeated="1000000"><table:table-cell '
        'table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
        "</table:table-row>"
    )
    assert_refused_in_little_memory(save([row], "a.ods"), "1,000,000 rows by 16,000 columns")


def test_a_long_text_repeated_in_ods_is_refused(save):
    cell = (
        '<table:table-cell table:number-columns-repeated="900" office:value-type="string">'
        f"<text:p>{'a' * 30_000}</text:p></table:table-cell>"
    )
    row = f'<table:table-row table:number-rows-repeated="1000">{cell}</table:table-row>'
    assert_refused_in_little_memory(save([row], "a.ods"), "more text than")


def test_a_long_text_shared_by_many_cells_in_xlsx_is_refused(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["a" * 32_000] * 2000)
    assert_refused_in_little_memory(tmp_path / "a.xlsx", "more text than")


def test_one_far_cell_in_xls_is_refused(save):
    rows = [["a"], *[[]] * 65_000, [""] * 255 + ["b"]]
    assert_refused_in_little_memory(save(rows, "a.xls"), "too large")


def test_a_claimed_extent_in_xls_is_not_allocated(save):
    path = save([["a"]], "a.xls")
    extent = b"\x00\x02\x0e\x00"
    data = path.read_bytes()
    claim = extent + struct.pack("<2L2H", 0, 2**31, 0, 65535)
    path.write_bytes(data.replace(extent + struct.pack("<2L2H", 0, 1, 0, 1), claim))
    assert claim in path.read_bytes()
    assert read_sheets(path)[0].rows == [["a"]]


def test_one_wide_row_does_not_pad_a_long_text_file(save):
    assert_refused_in_little_memory(save("a," * 10_000 + "a\n" + "b,c\n" * 50_000), "too large")


@pytest.mark.parametrize("read", [read_demand, read_staff, read_roster, read_rules])
@pytest.mark.parametrize("name", ["a.xlsx", "a.xls", "a.ods"])
def test_a_broken_or_missing_file_is_an_input_error(save, tmp_path, read, name):
    path = save([["Name"], ["Ada"]], name)
    path.write_bytes(path.read_bytes()[:300])
    for bad in (path, tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match=bad.name):
            read(bad)


def test_too_long_a_staff_list_is_refused_before_it_is_split(save):
    with pytest.raises(InputError, match="more rows than the limit"):
        read_staff(save("Name\n" + "Ada\n" * 300_000))
