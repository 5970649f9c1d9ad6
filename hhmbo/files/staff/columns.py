"""Finding the heading of a staff list, and what each of its columns is for."""

import difflib
import re
from dataclasses import dataclass

from hhmbo.files.labels.day_labels import parse_day
from hhmbo.files.labels.numerals import is_number
from hhmbo.files.labels.shift_names import ShiftNames
from hhmbo.files.labels.words import is_aside, week_number, without_brackets, words_of
from hhmbo.files.tables.sheet import Sheet

_LEAVE = "(?:annual |paid )?(?:leave|holidays?|vacations?|pto|urlaub|conges?|izin)"
_PERSON = (
    "(?:employees?|staff(?: member| list)?|persons?|people|personnel|workers?|operators?|nurses?"
    "|team member|colleague|who|mitarbeiter(?:in)?|medewerker|employe|empleado|personel)"
)
_ROLES = {
    "name": f"(?:(?:full|{_PERSON}) ?)?names?(?: (?:and )?surname)?|nom|naam|namn|navn"
    "|nombre|nome|ad soyad|adi soyadi|isim",
    "first name": "(?:first|given) ?names?|forenames?|vorname|prenom",
    "surname": "(?:last|family|sur) ?name|nachname",
    "person": _PERSON,
    "shifts": "(?:(?:allowed|permitted|possible|available|eligible|only) )?shifts?"
    "(?: (?:allowed|permitted|types?|worked))?|(?:can|may) work|works|schichten",
    "barred": "(?:barred|excluded|not|no) shifts?|shifts? (?:barred|excluded|not allowed)",
    "off": "(?:(?:regular|fixed|requested|single|weekly) )?(?:(?:week)?(?:days?|dates?) ?off"
    "|off(?: ?(?:days?|dates?))?|(?:rest|free) days?)(?: dates?)?|unavailable(?: days| dates| on)?"
    "|not available|freie tage",
    "leave weeks": f"{_LEAVE} ?weeks?|weeks? (?:of |on )?(?:{_LEAVE}|off)",
    "leave": f"(?:on )?{_LEAVE}(?: dates?| period)?",
    "leave from": f"{_LEAVE} (?:from|starts?|begins?)(?: date)?",
    "leave to": f"{_LEAVE} (?:to|until|ends?)(?: date)?",
    "fixed": "fixed(?: weeks?| patterns?)?",
    "opening balance": "(?:opening ?)?balance",
    "last week": "(?:last|previous) ?week(?: pattern)?",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
_NAME_ROLES = ("name", "first name", "surname", "person")
_HEADINGS = ("Name", "Shifts", "Days off", "Leave", "Leave weeks", "Fixed weeks", "Opening balance")
_HARMLESS = re.compile(
    r"\b(?:id|no|number|e ?mail|phone|tel|mobile|department|dept|team|role|job|title|grade|position"
    r"|site|location|address|birth|hired?|manager|skills?)\b"
)
_TOP_ROWS = 50


@dataclass(frozen=True)
class Heading:
    """The row of headings, or -1 if there is none, and the role of each column that has one."""

    row: int
    roles: dict[int, str]

    @property
    def name_columns(self) -> list[int]:
        """The columns that make up a person's name, in the order that it is written."""
        at = {role: column for column, role in reversed(self.roles.items())}
        if "surname" in at and ("first name" in at or "name" in at):
            return [at.get("first name", at.get("name", 0)), at["surname"]]
        if "first name" in at and "name" in at:
            return [at["first name"], at["name"]]
        return [at[role] for role in _NAME_ROLES if role in at][:1]

    @property
    def restrictions(self) -> dict[int, str]:
        """The roles of the columns that are not names."""
        return {column: role for column, role in self.roles.items() if role not in _NAME_ROLES}


def role_of(heading: str) -> str | None:
    """Return what a column with this heading holds."""
    for words in (words_of(heading), words_of(without_brackets(heading))):
        words = re.sub(r" \d$", "", words)  # As in "Day off 2".
        for role, pattern in _PATTERNS.items():
            if words and pattern.fullmatch(words):
                return role
    return None


def find_heading(sheet: Sheet) -> Heading | None:
    """Return the row near the top that names the most columns, one of them the names."""
    found = []
    for row, cells in enumerate(sheet.rows[:_TOP_ROWS]):
        roles = {c: role for c, cell in enumerate(cells) if cell and (role := role_of(cell))}
        if len(roles) > 1 and not cells[0] and not set(roles.values()) & set(_NAME_ROLES):
            roles[min(roles) - 1] = "person"  # A corner cell left empty.
        numbered = any(re.search(r"\d$", cells[c]) and roles[c] in _NAME_ROLES for c in roles)
        if not numbered and (heading := Heading(row, roles)).name_columns:
            found.append(heading)
    if len(found) > 1 and _is_title(sheet, *found[:2]):
        del found[0]
    return max(
        found, key=lambda h: (len(h.roles), "name" in h.roles.values(), -h.row), default=None
    )


def _is_title(sheet: Sheet, first: Heading, second: Heading) -> bool:
    """Tell whether `first` is a title, such as "Staff list", above the real heading."""
    *above, own = (sum(map(bool, row)) for row in sheet.rows[first.row : second.row + 1])
    if list(first.roles.values()) != ["person"] or max(above) > 1:
        return False
    return sum(above) == 1 or (own > 1 and first.name_columns == second.name_columns)


def bare_list(sheet: Sheet) -> Heading:
    """Return the stand-in for the heading of a list that is only names."""
    cells = [(r, c) for r, row in enumerate(sheet.rows) for c, cell in enumerate(row) if cell]
    row, column = cells[0]
    other = next((cell for cell in cells if cell[1] != column), None)
    titled = row + 2 < len(sheet.rows) and not sheet.rows[row + 1][column]
    if other or (titled and sheet.rows[row + 2][column] and sheet.rows[-2][column]):
        at = other[0] if other else row
        raise sheet.error(at, column, "no column is headed 'Name'; put that above the names")
    sheet.note(
        row, column, f"no heading 'Name', so {sheet.rows[row][column]!r} is read as a person"
    )
    return Heading(-1, {column: "name"})


def check_other_columns(sheet: Sheet, heading: Heading, rows: list[int], names: ShiftNames) -> None:
    """Refuse a column that looks like a restriction which would be lost, and warn of the rest."""
    headings = sheet.rows[heading.row]
    for column, title in enumerate(headings):
        filled = [row for row in rows if sheet.rows[row][column]]
        if column in heading.roles or not filled or is_aside(title):
            continue
        cells = {sheet.rows[row][column] for row in filled}
        if not title:
            _check_unheaded(sheet, filled[0], column, cells, last=not any(headings[column:]))
            continue
        close = difflib.get_close_matches(title.capitalize(), _HEADINGS, n=1, cutoff=0.75)
        by_day = parse_day(title) or week_number(title) or names.find_exact(title) is not None
        if close or by_day or _restricts(title, cells, names):
            hint = (
                f"did you mean {close[0]!r}?" if close else f"use {', '.join(_HEADINGS)} or Notes"
            )
            raise sheet.error(heading.row, column, f"the column {title!r} is not known; {hint}")
        if not _HARMLESS.search(words_of(title)):
            sheet.note(heading.row, column, f"the column {title!r} is not used")


def _restricts(title: str, cells: set[str], names: ShiftNames) -> bool:
    if _HARMLESS.search(words_of(title)):
        return False
    words = {word for cell in cells for word in words_of(cell).split()}
    named = all(parse_day(word) or names.find_exact(word) is not None for word in words)
    return (
        bool(words and named)
        or re.search(rf"\b(?:{_LEAVE}|off|shifts?)\b", words_of(title)) is not None
    )


def _check_unheaded(sheet: Sheet, row: int, column: int, cells: set[str], last: bool) -> None:
    text = sheet.rows[row][column]
    if last and sheet.separator and len(words_of(text).split()) < 3:
        cause = f"{text!r} has no heading; put quotes around a cell that holds {sheet.separator!r}"
        raise sheet.error(row, column, cause)
    if last or not all(map(is_number, cells)):
        sheet.note(row, column, "this column has no heading, and is not used")
