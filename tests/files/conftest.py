import csv
import datetime
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt


def _save_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)


def _save_xls(path, sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, *[dated] * isinstance(cell, datetime.date))
    book.save(str(path))


def _ods_cell(cell):
    if isinstance(cell, datetime.date):
        return f'<table:table-cell office:value-type="date" office:date-value="{cell}"/>'
    if not isinstance(cell, str):
        return f'<table:table-cell office:value-type="float" office:value="{cell}"/>'
    if cell.startswith("<table:"):
        return cell
    text = f'office:value-type="string"><text:p>{escape(cell)}</text:p></table:table-cell>'
    return f"<table:table-cell {text}" if cell else "<table:table-cell/>"


def _ods_row(row):
    """A row given as text is raw XML."""
    if isinstance(row, str):
        return row
    return f"<table:table-row>{''.join(map(_ods_cell, row or ['']))}</table:table-row>"


def _save_ods(path, sheets):
    padding = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    tables = "".join(
        f'<table:table table:name="{name}">{"".join(map(_ods_row, rows))}{padding}</table:table>'
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content>{tables}</office:document-content>"
        )


@pytest.fixture
def save(tmp_path):
    """Save text, rows, or sheets of rows by name, in the form that the file's name says."""

    def save(content, name="table.csv", encoding="utf-8", **dialect):
        path = tmp_path / name
        writer = {".xlsx": _save_xlsx, ".xls": _save_xls, ".ods": _save_ods}.get(path.suffix)
        if isinstance(content, str):
            path.write_bytes(content.encode(encoding))
        elif writer:
            writer(path, content if isinstance(content, dict) else {"Sheet1": content})
        else:
            with path.open("w", newline="", encoding=encoding) as file:
                csv.writer(file, **dialect).writerows(content)
        return path

    return save


@pytest.fixture(scope="session")
def planner_samples():
    return Path(__file__).parents[1] / "samples" / "planner"
