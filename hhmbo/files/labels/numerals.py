"""Numbers as people write them: either decimal mark, grouped thousands, full-width digits."""

# ruff: noqa: RUF001 (look-alike characters are what this module reads)

import math
import re
import unicodedata
from collections.abc import Iterable

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_LONGEST = 100


class Stored(str):
    """A number that a workbook stores as one, so that its point is surely a decimal point."""

    __slots__ = ()


def parse_number(text: str, decimal: str | None = None) -> int | float:
    """Return the finite number in `text`, or raise a ValueError that says why there is none.

    `decimal` is the file's decimal mark, where known; it settles what 1,234 and 1.234 mean.
    """
    if not text:
        raise ValueError("the cell is empty, but needs a number")
    digits = text if isinstance(text, Stored) else _python_spelling(text, decimal)
    if digits.lstrip("+-").isdecimal():
        return int(digits)
    value = float(digits)
    if not math.isfinite(value):
        raise ValueError(f"{text!r} is not a finite number")
    return int(value) if value.is_integer() and abs(value) <= 2**53 else value


def is_number(text: str) -> bool:
    """Tell whether `text` is a number under either decimal mark."""
    text = _tidy(text)
    return len(text) <= _LONGEST and bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that the unambiguous numbers among `cells` agree on."""
    marks: set[str] = set()
    for cell in cells:
        if ("." not in cell and "," not in cell) or isinstance(cell, Stored):
            continue
        if _EITHER.fullmatch(cell) or not is_number(cell):
            continue
        if grouped := _GROUPED.fullmatch(cell):
            marks.add(grouped[2] or ("," if grouped[1] == "." else "."))
        else:
            marks.add("." if "." in cell else ",")
    return marks.pop() if len(marks) == 1 else None


def _tidy(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")


def _python_spelling(text: str, decimal: str | None) -> str:
    if not is_number(text):
        raise ValueError(f"{text[:_LONGEST]!r} is not a number")
    digits = _tidy(text)
    if either := _EITHER.fullmatch(digits):
        if decimal is None:
            raise ValueError(
                f"in {text!r} the {either[1]!r} could mark decimals or thousands; "
                "write the number without it, or with more or fewer than three decimals"
            )
        return digits.replace(either[1], "." if either[1] == decimal else "")
    if grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    return digits.replace(",", ".")
