"""Reading a roster from a table with a row for each person: ours, or one made by hand."""

# ruff: noqa: RUF001 (look-alike characters are what this module reads)

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from hhmbo.files.day_lanes import Day, Lane, find_lanes, read_days
from hhmbo.files.numerals import is_number
from hhmbo.files.people import is_footnote
from hhmbo.files.sheet import Sheet
from hhmbo.files.shift_names import ShiftNames
from hhmbo.files.staff_columns import Heading, role_of
from hhmbo.files.words import fold, is_aside, week_number
from hhmbo.fossp.demand import MAX_WEEKS
from hhmbo.fossp.rules import LEAVE, LEAVE_WEEK, OFF, WEEKDAYS, Rules

_DASH, _MAYBE_LEAVE = "\x01", "\x02"  # What these mean depends on the rest of the week.
_OFF = re.compile(r"|x|o|0|r|rd|f|off|day off|rest|rest day|free|frei|[./·•×]")
_LEAVE = re.compile(r"(?:annual |on )?leave|holiday|hol|vacation|vac|a/?l|pto|urlaub")
_SAMPLE_ROWS = 200


class Letters(dict[str, str | None]):
    """From a cell's text to its letter in a pattern, or to seven; None if it has no meaning."""

    def __init__(self, rules: Rules) -> None:
        self.rules, self.names = rules, ShiftNames(rules)

    def __missing__(self, cell: str) -> str | None:
        text = fold(cell).lstrip("'")
        letter = None
        if len(text.upper()) == 7 and set(text.upper()) <= {*self.rules.letters, OFF, LEAVE}:
            letter = text.upper().replace(LEAVE, _DASH)
        elif (shift := self.names.find_exact(cell)) is not None:
            letter = self.rules.letters[shift]
        elif _OFF.fullmatch(text):
            letter = OFF
        elif _LEAVE.fullmatch(text.rstrip(".")):
            letter = LEAVE
        elif text in ("-", "--", "l"):
            letter = _MAYBE_LEAVE if text == "l" else _DASH
        self[cell] = letter
        return letter

    def is_work(self, cell: str) -> bool:
        """Tell whether a cell holds a shift."""
        return any(letter in self.rules.letters for letter in self[cell] or "")


@dataclass(frozen=True)
class Block:
    """Rows of people under one heading, the columns of their days, and the first date."""

    sheet: Sheet
    heading_rows: range
    rows: range
    columns: list[int]
    days_per_cell: int = 1
    start: date | None = None

    def column_headed(self, title: re.Pattern[str]) -> int | None:
        """Return the column whose heading is `title`."""
        rows = (self.sheet.rows[row] for row in self.heading_rows)
        return next((c for r in rows for c, cell in enumerate(r) if title.match(fold(cell))), None)


def find_blocks(sheet: Sheet, letters: Letters, near: date | None) -> list[Block]:
    """Return the tables of a roster, one under another; none if the sheet holds no roster."""
    for view in _views(sheet):
        flipped = view.transposed()
        if groups := _day_rows(view, flipped):
            ends = [*(lanes[0].column for lanes in groups[1:]), len(view.rows)]
            days = [read_days(flipped, lanes, near) for lanes in groups]
            return [_block(view, *parts) for parts in zip(groups, days, ends, strict=True)]
    return _unlabelled(sheet, letters)


def _views(sheet: Sheet) -> list[Sheet]:
    short = len(sheet.rows) <= 8 * MAX_WEEKS + _SAMPLE_ROWS
    return [sheet, sheet.transposed()] if short else [sheet]


def _day_rows(view: Sheet, flipped: Sheet) -> list[list[Lane]]:
    return find_lanes(flipped, least=5) if view.width >= 7 else []


def _block(sheet: Sheet, lanes: list[Lane], days: dict[int, Day], end: int) -> Block:
    columns = sorted(days)
    first = days[columns[0]]
    if first.weekday:
        cause = f"the roster starts on a {WEEKDAYS[first.weekday]}; its weeks must start on Monday"
        raise sheet.error(first.column, columns[0], cause)
    for before, after in pairwise(columns):
        day, due = days[after], (days[before].weekday + 1) % 7
        due_date = (last := days[before].date) and last + timedelta(1)
        if day.weekday != due or day.date != due_date:
            found = sheet.text(day.column, after)
            cause = f"{due_date or WEEKDAYS[due]} should come next, not {found!r}"
            raise sheet.error(day.column, after, cause)
    if len(columns) % 7:
        cause = f"{len(columns)} days do not make whole weeks; the roster must end on a Sunday"
        raise sheet.error(first.column, columns[-1], cause)
    top, bottom = lanes[0].column, lanes[-1].column
    if bottom + 1 < end and all(sheet.rows[bottom + 1][column].isdecimal() for column in columns):
        bottom += 1  # The days of the month.
    return Block(
        sheet, range(max(top - 1, 0), bottom + 1), range(bottom + 1, end), columns, 1, first.date
    )


def _unlabelled(sheet: Sheet, letters: Letters) -> list[Block]:
    """Return a table whose days have no names, and so run from a Monday."""
    working = [r for r, row in enumerate(sheet.rows[:_SAMPLE_ROWS]) if _is_working(row, letters)]
    if not working:
        return []
    sample = [sheet.rows[row] for row in working]
    used = [c for c in range(sheet.width) if any(row[c] and letters[row[c]] for row in sample)]
    used = [c for c in used if 2 * sum(letters[row[c]] is not None for row in sample) > len(sample)]
    sizes = Counter(len(letters[row[c]] or "") for row in sample for c in used if row[c])
    size = 7 if sizes[7] > sizes[1] else 1
    used = [c for c in used if any(not is_number(row[c]) and row[c] for row in sample)]
    if not used or (size == 1 and len(used) < 5):
        return []
    top = working[0]
    while (
        top
        and sum(bool(sheet.rows[top - 1][c] and letters[sheet.rows[top - 1][c]]) for c in used)
        > len(used) / 2
    ):
        top -= 1
    columns = list(range(used[0], used[-1] + 1))
    if len(columns) * size % 7:
        cause = f"{len(columns)} days do not make whole weeks; head each with its weekday or date"
        raise sheet.error(top, columns[-1], cause)
    for column in columns if top and size == 1 else ():
        text = sheet.rows[top - 1][column]
        if (
            text
            and not re.search(r"\d", text)
            and week_number(text) is None
            and column > columns[0]
        ):
            raise sheet.error(top - 1, column, f"{text!r} is not a weekday or a date")
    return [Block(sheet, range(max(top - 1, 0), top), range(top, len(sheet.rows)), columns, size)]


def _is_working(row: list[str], letters: Letters) -> bool:
    return sum(len(letters[cell] or "") for cell in row if letters.is_work(cell)) >= 3


def name_columns(block: Block) -> list[int]:
    """Return the columns that hold the names; none if the people have no names."""
    sheet, days = block.sheet, set(block.columns)
    for row in reversed(block.heading_rows):
        cells = enumerate(sheet.rows[row])
        roles = {c: role for c, cell in cells if c not in days and cell and (role := role_of(cell))}
        if columns := Heading(row, roles).name_columns:
            return columns
    sample = [sheet.rows[row] for row in block.rows[:_SAMPLE_ROWS]]
    headings = sheet.rows[block.heading_rows[-1]] if block.heading_rows else [""] * sheet.width

    def merit(column: int) -> tuple[bool, bool, int]:
        cells = {row[column] for row in sample} - {""}
        return not is_aside(headings[column]), not all(map(is_number, cells)), len(cells)

    filled = [c for c in range(block.columns[0]) if any(row[c] for row in sample)]
    return [max(filled, key=merit)] if filled else []


def read_rows(block: Block, letters: Letters, names: list[int]) -> dict[int, list[str]]:
    """Return the weekly patterns in each row that is a person's."""
    sheet = block.sheet
    found = {}
    weeks: dict[str, str] = {}
    for row in block.rows:
        cells = (
            [sheet.text(row, c) for c in block.columns]
            if sheet.merged
            else [sheet.rows[row][c] for c in block.columns]
        )
        if not _is_person(block, row, cells, letters, names):
            continue
        days = "".join([letters[cell] or "" for cell in cells])
        if len(days) != block.days_per_cell * len(cells):
            days = "".join(_days(block, row, column, letters) for column in block.columns)
        for week in (days[day : day + 7] for day in range(0, len(days), 7)):
            if week not in weeks:
                weeks[week] = _pattern(block, row, days, week, letters)
        found[row] = [weeks[days[day : day + 7]] for day in range(0, len(days), 7)]
    return found


def _is_person(
    block: Block, row: int, cells: list[str], letters: Letters, names: list[int]
) -> bool:
    sheet = block.sheet
    name = "".join(sheet.rows[row][column] for column in names)
    own = [cell for column in block.columns if (cell := sheet.rows[row][column])]
    if own and all(is_number(cell) and not letters.is_work(cell) for cell in own):
        return False  # A count of those at work.
    if any(letters[cell] for cell in own) and not any("=" in cell for cell in own):
        return bool(name) or not names or sum(letters[cell] is not None for cell in own) > 2
    if name and not is_footnote(sheet, row, names[0], False) and week_number(name) is None:
        if len(own) >= 3 and not any("=" in cell or ":" in cell for cell in own):
            return True
        if role_of(name) is None:
            sheet.note(row, names[0], f"{name!r} has no shifts, and is not read as a person")
    return False


def _days(block: Block, row: int, column: int, letters: Letters) -> str:
    text = block.sheet.text(row, column)
    days = letters[text]
    if days == LEAVE and block.days_per_cell == 7:
        return LEAVE_WEEK
    if days is None or len(days) != block.days_per_cell:
        raise block.sheet.error(row, column, _unknown(text, block, letters))
    return days


def _unknown(text: str, block: Block, letters: Letters) -> str:
    if block.days_per_cell == 7:
        return f"{text!r} is not a week such as {letters.rules.letters[0] * 5}XX"
    return (
        f"{text!r} is not a shift, X for a day off, or Leave. The shifts are {letters.names}; "
        "a rules file can name others"
    )


def _pattern(block: Block, row: int, days: str, week: str, letters: Letters) -> str:
    if week in (_DASH * 7, _MAYBE_LEAVE * 7) or (
        LEAVE in week and set(week) <= {LEAVE, OFF, _DASH}
    ):
        return LEAVE_WEEK
    if _MAYBE_LEAVE in week:
        column = block.columns[days.index(week) + week.index(_MAYBE_LEAVE)]
        raise block.sheet.error(
            row, column, _unknown(block.sheet.text(row, column), block, letters)
        )
    return week.replace(_DASH, OFF)
