"""Lists of days as people type them in a cell: weekdays, weeks, dates, and ranges of each."""

import re
from datetime import date

from hhmbo.files.labels.day_labels import ORDERS, DayLabel, parse_day, parse_serial
from hhmbo.files.labels.words import WEEK, fold

Span = tuple[DayLabel, DayLabel]  # The first and the last day.

_LIST = re.compile(r"\s*(?:[,;\n\r|&+]|\band\b)\s*")
_RANGE = re.compile(r"\.\.+|\b(?:to|until|till|through|thru|bis)\b|[-/]")
_WEEKS = re.compile(rf"(?:{WEEK}[ .#]*)?(\d{{1,3}})(?: ?(?:-|to) ?(?:{WEEK} ?)?(\d{{1,3}}))?")
_DAYS_OF_A_MONTH = re.compile(
    r"\b(?!week)([a-z]{3,9})\.? (\d\d?) ?- ?(\d\d?)\b(?![ ./-]*[a-z])(,? \d{4})?"
)
_ISO_WEEK = re.compile(r"(20\d\d)-?w(\d\d)")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_LONGEST_CELL = 10_000


def parse_spans(text: str) -> list[Span]:
    """Return what a cell lists. A bare number or "week 3" is a label with only its week."""
    if len(text) > _LONGEST_CELL:
        raise ValueError(f"the cell is longer than the limit of {_LONGEST_CELL:,} characters")
    text = re.sub(r"\bweekends?\b", "sat-sun", fold(text))
    text = re.sub(r"^(\d+)(?:[.,]0+)?(?:e\+?0+)?$", r"\1", re.sub(r"\bfrom\b", "", text).strip())
    text = re.sub(r"(?<![\d./-])(\d\d?) ?: ?(?=[a-z])", r"week \1 ", text)
    text = _DAYS_OF_A_MONTH.sub(r"\1 \2\4 to \1 \3\4", text)
    pieces = [piece for piece in _LIST.split(text) if piece]
    spans: list[Span] = []
    while pieces:
        # A comma may stand within one date, as in "Wed, Jan 13, 2027": take the longest reading.
        for count in range(min(len(pieces), 5), 1, -1):
            if (span := _span(", ".join(pieces[:count]))) and _is_one_item(pieces[:count], span):
                spans.append(span)
                break
        else:
            count = 1
            spans += _spans_in(pieces[0])
        del pieces[:count]
    return spans


def _is_one_item(pieces: list[str], span: Span) -> bool:
    if not all(label.readings for label in span) or not re.search("[a-z]", "".join(pieces)):
        return False
    if pieces[-1].isdecimal() and len(pieces[-1]) != 4:
        return False
    if len(pieces) > 2 or span[0].weekday is None:
        return not any(piece.isdecimal() and len(piece) != 4 for piece in pieces)
    dates = (span[0].on(order) for order in ORDERS)  # "Wed, 15 Jan 2027" lists two things.
    return span[0].lacks_year or any(day and day.weekday() == span[0].weekday for day in dates)


def _spans_in(piece: str) -> list[Span]:
    if span := _span(piece):
        return [span]
    for gap in (r"\s+", r"[\s/]+"):
        spans = [_span(part) for part in re.split(gap, piece) if part]
        found = [span for span in spans if span]
        kinds = {(first.weekday is None, bool(first.readings)) for first, _ in found}
        if len(found) == len(spans) and len(kinds) == 1:
            return found
    raise ValueError(f"{piece[:80]!r} is not a weekday, a date, a week's number or a range of them")


def _span(text: str) -> Span | None:
    text = text.strip()
    if weeks := _WEEKS.fullmatch(text.rstrip(".")):
        return DayLabel(week=int(weeks[1])), DayLabel(week=int(weeks[2] or weeks[1]))
    if iso := _ISO_WEEK.fullmatch(text):
        days = [date.fromisocalendar(int(iso[1]), int(iso[2]), day) for day in (1, 7)]
        text = f"{days[0]} to {days[1]}"
    for mark in _RANGE.finditer(text if len(text) < 200 else ""):
        left, right = text[: mark.start()].strip(), text[mark.end() :].strip()
        first, last = _day(left), _day(right)
        if last and last.readings and re.fullmatch(r"\d\d?\.?", left) and not _day(text):
            first = _day(re.sub(r"^\d\d?", left.rstrip("."), right))  # As in "18-24 Jan 2027".
        if not (first and last) or bool(first.readings) != bool(last.readings):
            continue
        if mark[0] != "/" or _ISO_DATE.fullmatch(left):  # Otherwise a slash lists, as in Sat/Sun.
            return first, last
    day = _day(text)
    return (day, day) if day else None


def _day(text: str) -> DayLabel | None:
    label = parse_day(text) or parse_serial(text)
    return None if label is None or label.stray_number else label
