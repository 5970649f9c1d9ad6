"""Finding which cell of a demand table belongs to which day and shift.

Here the days always run down. A table has a column for each shift, or a row for each slot; several
tables may stand under or beside one another.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from hhmbo.files.day_lanes import Day, Lane, read_days
from hhmbo.files.numerals import is_number
from hhmbo.files.sheet import Sheet
from hhmbo.files.shift_names import ShiftNames, stated_start
from hhmbo.files.words import is_aside, is_total, is_week_heading, week_number, words_of

NOT_A_DAY = "is not a weekday or a date"


@dataclass(frozen=True)
class Slot:
    """The cell that holds the demand of one day and shift."""

    sheet: Sheet
    row: int
    column: int
    day: Day
    shift: int


def find_slots(
    sheet: Sheet,
    groups: list[list[Lane]],
    names: ShiftNames,
    wanted: frozenset[str],
    near: date | None,
) -> list[Slot]:
    """Return the slots of every table. `wanted` has the words that may head the numbers."""
    starts = [0, *(lanes[0].column for lanes in groups[1:]), sheet.width]
    slots: list[Slot] = []
    for lanes, left, right in zip(groups, starts, starts[1:], strict=False):
        columns = [c for c in range(left, right) if c not in {lane.column for lane in lanes}]
        table = _Table(sheet, read_days(sheet, lanes, near), columns, names, wanted)
        week = _week_beside(sheet, lanes[0].column, min(table.days)) if len(groups) > 1 else None
        slots += [in_week(slot, week) for slot in table.slots()]
    return slots


def _week_beside(sheet: Sheet, column: int, first_row: int) -> int | None:
    cells = (row[c] for c in (column, column - 1) if c >= 0 for row in sheet.rows[:first_row])
    return next((week for cell in cells if (week := week_number(cell)) is not None), None)


def in_week(slot: Slot, week: int | None) -> Slot:
    """Return the slot in `week`, if that is known."""
    return slot if week is None else replace(slot, day=replace(slot.day, week=week))


class _Table:
    """One column of days, and the other columns that go with it."""

    def __init__(
        self,
        sheet: Sheet,
        days: dict[int, Day],
        columns: list[int],
        names: ShiftNames,
        wanted: frozenset[str],
    ) -> None:
        self.sheet, self.names, self.wanted = sheet, names, wanted
        self.day_column = next(iter(days.values())).column
        self.days = self._without_titles(days, columns)
        self.top, self.bottom = min(self.days), max(self.days)
        self.week_column = next(filter(self._holds_weeks, columns), None)
        self.columns = [column for column in columns if column != self.week_column]

    def slots(self) -> Iterator[Slot]:
        shift_column = next((c for c in self.columns if self._holds_shifts(c)), None)
        return self._by_column() if shift_column is None else self._by_row(shift_column)

    def _without_titles(self, days: dict[int, Day], columns: list[int]) -> dict[int, Day]:
        """Drop a date without numbers that stands apart from the rest, as in a title or footer."""
        filled = [r for r in days if any(is_number(self.sheet.text(r, c)) for c in columns)]
        if not filled:
            return days
        return {
            row: day
            for row, day in days.items()
            if filled[0] <= row <= filled[-1] or (day.date is None and abs(row - filled[-1]) < 8)
        }

    def _share(self, column: int) -> float:
        return sum(is_number(self.sheet.text(row, column)) for row in self.days) / len(self.days)

    def _headings(self, column: int) -> list[tuple[int, str]]:
        """Return the row and text of the labels above the table, the nearest first."""
        rows = range(self.top - 1, max(self.top - 4, -1), -1)
        return [(row, text) for row in rows if words_of(text := self.sheet.text(row, column))]

    def _holds_weeks(self, column: int) -> bool:
        cells = [text for row in self.days if (text := self.sheet.text(row, column))]
        if any(is_week_heading(text) for _, text in self._headings(column)[:1]):
            return bool(cells) and self.sheet.text(self.top, column) != ""
        return bool(cells) and all(len(t) < 12 and week_number(t) is not None for t in cells)

    def _holds_shifts(self, column: int) -> bool:
        if any(is_aside(text) for _, text in self._headings(column)[:1]):
            return False
        found = sum(self.names.find(self.sheet.text(row, column)) is not None for row in self.days)
        headed = any(
            words_of(text) in ("shift", "shifts") for _, text in self._headings(column)[:1]
        )
        return 2 * found > len(self.days) or headed

    def _rows(self) -> Iterator[tuple[int, Day | None]]:
        """Yield every row with its day, which has the week last named above or beside it."""
        week = None
        for row, cells in enumerate(self.sheet.rows):
            day = self.days.get(row)
            if day is None:
                named = {week_number(cells[c]) for c in (self.day_column, *self.columns)} - {None}
                week = named.pop() if len(named) == 1 and not any(map(is_total, cells)) else week
            elif self.week_column is not None and cells[self.week_column] and not day.date:
                week = self._week(row, self.week_column)
            yield row, replace(day, week=week) if day and day.week is None else day

    def _week(self, row: int, column: int) -> int:
        text = self.sheet.text(row, column)
        week = self.sheet.number(row, column) if is_number(text) else week_number(text)
        if not isinstance(week, int):
            raise self.sheet.error(row, column, f"{text!r} is not the number of a week")
        return week

    def _by_column(self) -> Iterator[Slot]:
        shifts: dict[int, int] = {}
        weeks: dict[int, int] = {}
        for row, day in self._rows():
            if day is None:
                if heading := self._shift_heading(row):
                    shifts, weeks = heading, self._column_weeks(row, heading)
                elif shifts:
                    self._check_stray_row(row, list(shifts))
                continue
            if row == self.top:
                shifts = shifts or self._unheaded_shifts()
                self._check_other_columns(shifts)
            for column, shift in shifts.items():
                yield in_week(Slot(self.sheet, row, column, day, shift), weeks.get(column))

    def _shift_heading(self, row: int) -> dict[int, int]:
        cells = self.sheet.rows[row]
        found = {c: shift for c in self.columns if (shift := self.names.find(cells[c])) is not None}
        found = {c: shift for c, shift in found.items() if self._is_used(c, found)}
        if row > self.bottom or (row > self.top and len(found) < len(self.names)):
            return {}
        for column, shift in found.items():
            note_other_hours(self.sheet, row, column, self.names, shift)
        return found

    def _is_used(self, column: int, found: dict[int, int]) -> bool:
        """Tell a shift called Day from a second column of that name which numbers the days."""
        twice = list(found.values()).count(found[column]) > 1
        cells = [self.sheet.text(row, column) for row in self.days]
        return (
            not twice
            or (any(map(is_number, cells)) and column > self.day_column)
            or (self.day_column > max(found))
        )

    def _column_weeks(self, heading: int, shifts: dict[int, int]) -> dict[int, int]:
        """Return each column's week, where the same shift heads several columns."""
        weeks: dict[int, int] = {}
        if len(shifts) > len(set(shifts.values())):
            week = None
            for column in range(min(self.columns), max(shifts) + 1):
                for row in range(max(heading - 2, 0), heading):
                    text = self.sheet.text(row, column)
                    numbered = is_number(text) and any(map(is_week_heading, self.sheet.rows[row]))
                    if numbered or week_number(text) is not None:
                        week = self._week(row, column)
                if week is not None:
                    weeks[column] = week
        return weeks

    def _unheaded_shifts(self) -> dict[int, int]:
        columns = [c for c in self.columns if self._share(c) > 0.5 and not self._is_aside(c)]
        for column in columns:
            for row, text in self._headings(column)[:1]:
                if self.sheet.rows[row][column]:
                    raise self.sheet.error(row, column, self.names.unknown(text))
        if len(columns) != len(self.names):
            cause = f"the days have {len(columns)} numbers each, but the shifts are {self.names}"
            raise self.sheet.error(self.top, self.day_column, cause)
        return {column: shift for shift, column in enumerate(columns)}

    def _is_aside(self, column: int) -> bool:
        return any(
            is_aside(text) or is_week_heading(text) for _, text in self._headings(column)[:2]
        )

    def _check_other_columns(self, shifts: dict[int, int]) -> None:
        """Refuse numbers that may be the demand of a shift which the rules lack."""
        for column in self.columns:
            headings = self._headings(column)
            before = column < self.day_column < min(shifts)
            if column in shifts or before or not self._share(column) or self._is_aside(column):
                continue
            if headings:
                raise self.sheet.error(headings[0][0], column, self.names.unknown(headings[0][1]))
            for row in self.days:
                text = self.sheet.text(row, column)
                if is_number(text) and not self._is_sum((row, column), [(row, c) for c in shifts]):
                    raise self.sheet.error(row, column, f"the number {text} belongs to no shift")

    def _is_sum(self, total: tuple[int, int], parts: list[tuple[int, int]]) -> bool:
        numbers = [self.sheet.number(*cell) for cell in parts if is_number(self.sheet.text(*cell))]
        return is_number(self.sheet.text(*total)) and self.sheet.number(*total) == sum(numbers)

    def _check_stray_row(self, row: int, columns: list[int]) -> None:
        """Refuse a row of numbers that is neither a day nor a total."""
        cells = self.sheet.rows[row]
        numbers = sum(is_number(cells[column]) for column in columns)
        among_days = self.top - 1 <= row <= self.bottom
        if not numbers or any(map(is_total, cells)) or (numbers < len(columns) and not among_days):
            return
        label = cells[self.day_column]
        above = [r for r in self.days if r < row]
        summed = (above, above[-7:], above[-7 * len(self.names) :]) if above else ()
        if not any(
            all(self._is_sum((row, c), [(r, c) for r in s]) for c in columns) for s in summed
        ):
            cause = f"{label!r} {NOT_A_DAY}" if label else "these numbers have no day"
            raise self.sheet.error(row, self.day_column, cause)

    def _by_row(self, shift_column: int) -> Iterator[Slot]:
        columns = self._number_columns(shift_column)
        last, seen = None, set()
        for row, day in self._rows():
            cells, text = self.sheet.rows[row], self.sheet.text(row, shift_column)
            shift = self.names.find(text)
            if day is None and text and not cells[self.day_column] and row > self.top:
                day = last  # The day is written once, beside its first shift.
            if day is None or (shift is None and (is_total(text) or any(map(is_total, cells)))):
                if row >= self.top - 1:
                    self._check_stray_row(row, list(columns))
                continue
            last = day
            if shift is None:
                if any(cells[column] for column in columns):
                    raise self.sheet.error(row, shift_column, self.names.unknown(text))
                continue
            if text not in seen:
                seen.add(text)
                note_other_hours(self.sheet, row, shift_column, self.names, shift)
            for column, week in columns.items():
                yield in_week(Slot(self.sheet, row, column, day, shift), week)

    def _number_columns(self, shift_column: int) -> dict[int, int | None]:
        """Return the column that holds the demand or, with their weeks, the several that do."""
        heads = {
            column: next((text for _, text in self._headings(column)), "")
            for column in self.columns
            if column != shift_column and self._share(column)
        }
        weeks = {column: week_number(text) for column, text in heads.items()}
        if sum(week is not None for week in weeks.values()) > 1:
            return {column: week for column, week in weeks.items() if week is not None}
        words = {column: set(words_of(text).split()) for column, text in heads.items()}
        others = {"hours", "start", "end", "cost", *({"capacity", "max", "maximum"} - self.wanted)}
        plain = [c for c in heads if not words[c] & others and not self._is_index(c, heads[c])]
        found = [c for c in plain if words[c] & self.wanted] or plain
        if len(found) != 1:
            choice = " or ".join(repr(heads[column]) for column in found)
            cause = f"the demand could be under {choice}" if found else "the shifts have no numbers"
            row = max(self.top - 1, 0)
            raise self.sheet.error(row, (*found, shift_column)[0], f"{cause}; head one 'Required'")
        return {found[0]: None}

    def _is_index(self, column: int, heading: str) -> bool:
        return (is_aside(heading) and not re.search("count|total", words_of(heading))) or (
            not heading and column < self.day_column
        )


def note_other_hours(sheet: Sheet, row: int, column: int, names: ShiftNames, shift: int) -> None:
    """Warn where a label's hours are not those of the rules, which decide rest and calendars."""
    start, own = stated_start(sheet.text(row, column)), names.shifts[shift]
    if start is not None and (start - own.start_minute) % (12 * 60):
        remark = (
            f"the rules start the {own.name} shift at {own.start}; a rules file can change that"
        )
        sheet.note(row, column, remark)
