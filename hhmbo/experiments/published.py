"""The figures that the paper prints (Alp and Alkaya 2021, Creative Commons Attribution)."""

import csv
from importlib import resources

#: Table 7: the heuristics from best to worst.
HEURISTIC_ORDER = {
    ("rosters", "MBO"): "H2, H4, H3, H1",
    ("rosters", "SA"): "H1, H3, H4, H1 (as printed)",
    ("QAP", "MBO"): "swap, insert, inverse, scramble",
    ("QAP", "SA"): "swap, insert, inverse, scramble",
}

#: Table 11: for each headcount, the unfairness reached and the minutes that it took.
EXACT = {10: (0.0, 12.824), 20: (0.0, 500.334), 30: (0.0, 968.884), 60: (3.34, 988.58)}


def unfairness() -> dict[int, dict[str, float]]:
    """Return Table 12, by headcount and algorithm."""
    return _by_headcount("table12_unfairness.csv")


def deviation() -> dict[int, dict[str, float]]:
    """Return Table 13, by headcount and algorithm."""
    return _by_headcount("table13_deviation.csv")


def t_tests() -> dict[int, dict[str, float]]:
    """Return Table 14, by headcount and the algorithm set against HHMBO_RP_OI."""
    return _by_headcount("table14_t_tests.csv")


def qaplib() -> dict[str, dict[str, float]]:
    """Return Table 15, by instance: density, n, best_known and each algorithm's gap."""
    return _read("table15_qaplib.csv")


def _by_headcount(name: str) -> dict[int, dict[str, float]]:
    return {int(headcount): row for headcount, row in _read(name).items()}


def _read(name: str) -> dict[str, dict[str, float]]:
    text = (resources.files("hhmbo.experiments") / "data" / name).read_text(encoding="utf-8")
    header, *rows = csv.reader(text.splitlines())
    return {row[0]: dict(zip(header[1:], map(float, row[1:]), strict=True)) for row in rows}
