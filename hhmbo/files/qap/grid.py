"""Numbers by row name and column name, from a matrix or from a list of pairs."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hhmbo.files.qap.labels import Names
from hhmbo.files.tables.sheet import Sheet

_NOTHING = re.compile(r"[-\u2013\u2014xX]?")


@dataclass(frozen=True, eq=False)
class Grid:
    """A table's numbers, with 0 and ``given`` False where it has none."""

    place: str
    rows: Names
    columns: Names
    values: NDArray[Any]
    given: NDArray[np.bool_]


def is_blank(text: str) -> bool:
    """Tell whether a cell is empty, or struck out as a diagonal often is."""
    return bool(_NOTHING.fullmatch(text))


def fill_grid(
    sheet: Sheet, rows: Names, columns: Names, cells: Iterable[tuple[int, int, int, int]]
) -> Grid:
    """Read `cells`, each a place in the grid and then the row and column of its number."""
    shape = len(rows), len(columns)
    values, given = np.zeros(shape, np.int64), np.zeros(shape, bool)
    for i, j, row, column in cells:
        if is_blank(sheet.text(row, column)):
            continue
        number = sheet.number(row, column)
        if isinstance(number, float):
            values = values.astype(float, copy=False)
        elif abs(number) >= 2**63:
            raise sheet.error(row, column, f"{number} does not fit in 64 bits")
        values[i, j], given[i, j] = number, True
    return Grid(sheet.place, rows, columns, values, given)
