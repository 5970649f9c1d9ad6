"""The shifts that a staff list allows a person: "DE", "day, evening" or "no nights"."""

import re

from hhmbo.files.labels.shift_names import ShiftNames
from hhmbo.files.labels.words import fold

_ANY = re.compile(r"(?:all|any)(?: shifts?)?|[*-]")
_BUT = re.compile(r"^(?:(?:all|any)(?: shifts?)? )?(?:no|not|never|except|but)\b")
_LIST = re.compile(r"[,;/&+|\n]|\b(?:and|or)\b")


def allowed_shifts(text: str, names: ShiftNames, barred: bool, so_far: str | None) -> str | None:
    """Return the letters that a cell leaves of those allowed `so_far`; None stands for all.

    With `barred`, the cell lists what the person may not work.
    """
    folded = re.sub(r"\bonly\b", " ", fold(text)).strip(" .")
    if not barred and _ANY.fullmatch(folded):
        return so_far
    negated = _BUT.match(folded) is not None
    listed = _listed(_BUT.sub("", folded).strip(), names, negated)
    if not listed:
        raise ValueError(names.unknown(text))
    letters = so_far or "".join(shift.letter for shift in names.shifts)
    allowed = "".join(letter for letter in letters if (letter in listed) != (barred or negated))
    if not allowed:
        raise ValueError(f"{text!r} leaves this person no shift to work")
    return allowed


def _listed(text: str, names: ShiftNames, negated: bool) -> set[str]:
    parts = [part.strip() for part in _LIST.split(text)]
    if len(parts) == 1 and (shift := names.find(text)) is not None:
        return {names.shifts[shift].letter}
    if len(parts) == 1:
        parts = [word for word in text.split() if word not in ("shift", "shifts")]
    if parts != [text]:
        parts = [_BUT.sub("", part).strip() if negated else part for part in parts]
        return set().union(*(_listed(part, names, negated) for part in parts if part))
    if not set(text.upper()) <= {shift.letter for shift in names.shifts}:
        raise ValueError(names.unknown(text))
    return set(text.upper())
