"""The pieces of Markdown that the report is made of."""

import math
import textwrap
from collections.abc import Iterable, Sequence


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """Return a table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def prose(text: str) -> str:
    """Return a paragraph, wrapped."""
    return textwrap.fill(text, 110, break_on_hyphens=False)


def figure(value: float | None, style: str = ".2f") -> str:
    """Return a number, or a dash where there is none."""
    return "-" if value is None or math.isnan(value) else format(value, style)


def beside(ours: float | None, papers: float | None, style: str = ".2f") -> str:
    """Return our figure, with the paper's in brackets where it has one."""
    return figure(ours, style) + ("" if papers is None else f" ({figure(papers, style)})")


def listed(items: Iterable[object]) -> str:
    """Return items with commas between them."""
    return ", ".join(map(str, items))
