"""Our roster as CSV: one plain table, with a row for each person and a column for each day."""

import re

from hhmbo.files.period import Period
from hhmbo.files.roster.figures import day_cells, people_figures, status_word
from hhmbo.files.tables.delimited import csv_bytes
from hhmbo.fossp.result import RosterResult

VERSION = 1
_FRAGILE = re.compile(
    r"(?!=)[^a-zA-Z]*\d[\W\deE]*|true|false|(?=.*\d)[\W\d]*[a-z]{3,9}[-/][\W\d]*", re.I
)


def roster_csv(result: RosterResult, period: Period) -> bytes:
    """Return the file. A name such as 007 is repeated in brackets, which a spreadsheet keeps."""
    copies = [f"[{name}]" if may_be_converted(name) else "" for name in result.names]
    extra = 1 if any(copies) else 0
    status = status_word(result)
    heading = ["Name", *map(period.heading, period.days), "Burden", "Opening balance"]
    heading += [*["Exact name"] * extra, f"Status (hhmbo roster {VERSION})"]
    rows = (
        [p.name, *day_cells(p.patterns), p.burden, p.opening_balance, *[copy] * extra, status]
        for p, copy in zip(people_figures(result), copies, strict=True)
    )
    return csv_bytes([heading, *rows])


def may_be_converted(name: str) -> bool:
    """Tell whether a spreadsheet may take a name for something other than text."""
    return len(name) < 40 and _FRAGILE.fullmatch(name) is not None
