"""Vetting a zipped workbook before calamine sees it.

calamine allocates the whole rectangle that a sheet's cells span, and aborts the process if that
fails. So the extent is measured here first, and calamine gets only the bytes that were measured.
"""

import io
import re
import zipfile

from hhmbo.files.limits import CellBudget, check_unpacked_size
from hhmbo.search.errors import InputError

_MAX_MEMBERS = 10_000
_TAG = rb"<(?:[\w.-]+:)?"
_VALUE = rb"""\s*=\s*["']([^"']*)"""
_XLSX_CLAIM = re.compile(_TAG + rb"dimension\b[^<>]*/>|\s(?:uniqueCount|count)\s*=\s*[\"']\d{6,}.")
_XLSX_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["'][^<>]*(?<!/)>""")
_XLSX_UNPLACED = re.compile(_TAG + rb"c(?=[\s>/])(?![^<>]*\sr\s*=)")
_XLSX_ELEMENT = re.compile(_TAG + rb"(row|c)(?=[\s>/])([^<>]*)>")
_XLSX_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")
_XLSX_ERROR = re.compile(rb"""(<c\s[^<>]*\bt=)["']e["']""")
_ODS_ELEMENT = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s>/])([^<>]*)>")
_ODS_REPEAT = re.compile(rb"number-(?:rows|columns)-repeated" + _VALUE)
_ODS_SPACES = re.compile(rb"""\stext:c\s*=\s*(?:"[^"]{3,}"|'[^']{3,}')""")
_ODS_ERROR = re.compile(rb' office:string-value=""(?= calcext:value-type="error")')


def vetted_archive(data: bytes, source: str) -> io.BytesIO:
    """Return the workbook unpacked, or refuse it if it is too large.

    Error cells become their text, such as #REF!, which calamine would report as empty.
    """
    vetted = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(vetted, "w") as copy:
        members = list({member.filename: member for member in archive.infolist()}.values())
        if len(members) > _MAX_MEMBERS:
            raise InputError(f"{source}: the workbook has more than {_MAX_MEMBERS:,} parts")
        unpacked = sum(member.file_size for member in members)
        check_unpacked_size(source, unpacked, len(data))
        budget = CellBudget(source, unpacked // 10)
        for member in members:
            if member.filename.lower().endswith((".xml", ".rels", "mimetype")):
                copy.writestr(member.filename, _vet(member, _unpack(archive, member), budget))
    vetted.seek(0)
    return vetted


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("unusual compression")
    with archive.open(member) as file:
        return file.read(member.file_size)  # Never more than was declared, and counted.


def _vet(member: zipfile.ZipInfo, xml: bytes, budget: CellBudget) -> bytes:
    if member.filename.lower() == "content.xml":
        _measure_ods(xml, budget)
        return _ODS_ERROR.sub(b"", _ODS_SPACES.sub(b"", xml))
    if b"sheetData" in xml:
        budget.spend(*_xlsx_extent(xml))
        if b't="e"' in xml:
            xml = _XLSX_ERROR.sub(rb'\1"str"', xml)
    # Declared sizes are only hints, for which memory would be reserved.
    return _XLSX_CLAIM.sub(b"", xml[:10_000]) + xml[10_000:]


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    """Return the rows and columns up to the last cell that holds anything."""
    if _XLSX_UNPLACED.search(xml):
        return _xlsx_extent_by_counting(xml)
    rows, columns = set(), set()
    for match in _XLSX_CELL.finditer(xml):
        if match[1]:
            columns.add(match[1])
            rows.add(match[2])
    return max(map(int, rows), default=0), max(map(_column_number, columns), default=0)


def _xlsx_extent_by_counting(xml: bytes) -> tuple[int, int]:
    """Measure a sheet in which a cell may leave out its address, and so follow the one before."""
    row = column = height = width = 0
    for match in _XLSX_ELEMENT.finditer(xml):
        place = _XLSX_PLACE.search(match[2])
        if match[1] == b"row":
            row, column = int(place[2]) if place else row + 1, 0
        else:
            column = _column_number(place[1]) if place else column + 1
            height, width = max(height, int(place[2]) if place else row), max(width, column)
    return height, width


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _measure_ods(xml: bytes, budget: CellBudget) -> None:
    """Spend each table's extent, but not the million empty rows that spreadsheets pad it with."""
    row = column = height = width = 0
    for match in _ODS_ELEMENT.finditer(xml):
        kind, attributes = match.groups()
        repeat = _ODS_REPEAT.search(attributes)
        count = abs(int(repeat[1])) if repeat else 1
        if kind == b"table":
            budget.spend(height, width)
            row = height = width = 0
        elif kind == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value" in attributes or b"formula" in attributes:
                height, width = row, max(width, column)
    budget.spend(height, width)
