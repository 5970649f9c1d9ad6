"""A demand table with a column for each shift."""

from collections.abc import Iterator
from itertools import pairwise

from hhmbo.files.demand.table import Slot, Table, in_week, note_other_hours
from hhmbo.files.labels.numerals import is_number
from hhmbo.files.labels.words import is_aside, is_week_heading, week_number


def slots_by_column(table: Table) -> Iterator[Slot]:
    """Yield the slots, each column's shift being that of the last heading above it."""
    shifts: dict[int, int] = {}
    weeks: dict[int, int] = {}
    for row, day in table.rows():
        if day is None:
            if (heading := _shift_heading(table, row)) and len(heading) >= min(
                len(shifts), len(table.names)
            ):
                shifts, weeks = heading, _column_weeks(table, row, heading)
            elif shifts:
                table.check_stray_row(row, list(shifts))
            continue
        if row == table.top:
            shifts = shifts or _unheaded_shifts(table)
            _check_other_columns(table, shifts)
        for column, shift in shifts.items():
            yield in_week(Slot(table.sheet, row, column, day, shift), weeks.get(column))


def _shift_heading(table: Table, row: int) -> dict[int, int]:
    cells = table.sheet.rows[row]
    found = {c: shift for c in table.columns if (shift := table.names.find(cells[c])) is not None}
    if found and min(found) < table.day_column < max(found) and _counts_up(table, min(found)):
        del found[min(found)]  # A column headed Day that numbers the days.
    if row > table.bottom or (row > table.top and len(found) < len(table.names)):
        return {}
    for column, shift in found.items():
        note_other_hours(table.sheet, row, column, table.names, shift)
    return found


def _counts_up(table: Table, column: int) -> bool:
    cells = [table.sheet.text(row, column) for row in table.days]
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 4]
    return sum(b == a + 1 for a, b in pairwise(numbers)) >= 0.7 * len(cells)


def _column_weeks(table: Table, heading: int, shifts: dict[int, int]) -> dict[int, int]:
    """Return each column's week, where the same shift heads several columns."""
    weeks: dict[int, int] = {}
    if len(shifts) > len(set(shifts.values())):
        week = None
        for column in range(min(table.columns), max(shifts) + 1):
            for row in range(max(heading - 2, 0), heading):
                text = table.sheet.text(row, column)
                numbered = is_number(text) and any(map(is_week_heading, table.sheet.rows[row]))
                if numbered or week_number(text) is not None:
                    week = table.week(row, column)
            if week is not None:
                weeks[column] = week
    return weeks


def _unheaded_shifts(table: Table) -> dict[int, int]:
    columns = [c for c in table.columns if table.share(c) > 0.5 and not _is_aside(table, c)]
    for column in columns:
        for row, text in table.headings(column)[:1]:
            if table.sheet.rows[row][column]:
                raise table.sheet.error(row, column, table.names.unknown(text))
    if len(columns) != len(table.names):
        cause = f"the days have {len(columns)} numbers each, but the shifts are {table.names}"
        raise table.sheet.error(table.top, table.day_column, cause)
    return {column: shift for shift, column in enumerate(columns)}


def _is_aside(table: Table, column: int) -> bool:
    return any(is_aside(text) or is_week_heading(text) for _, text in table.headings(column)[:2])


def _check_other_columns(table: Table, shifts: dict[int, int]) -> None:
    """Refuse numbers that may be the demand of a shift which the rules lack."""
    for column in table.columns:
        headings = table.headings(column)
        before = column < table.day_column < min(shifts)
        if column in shifts or before or _is_aside(table, column):
            continue
        for row in table.days:
            text = table.sheet.text(row, column)
            if is_number(text) and not table.is_sum((row, column), [(row, c) for c in shifts]):
                if headings:
                    above, title = headings[0]
                    raise table.sheet.error(above, column, table.names.unknown(title))
                raise table.sheet.error(row, column, f"the number {text} belongs to no shift")
