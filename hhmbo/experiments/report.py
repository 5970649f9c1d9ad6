"""The report: findings first, then the paper's tables with our figures beside its own."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from hhmbo import __version__
from hhmbo.experiments import claims, figure, tables_qap, tables_rosters, tables_tuning
from hhmbo.experiments.claims import Finding
from hhmbo.experiments.markdown import listed, prose, table
from hhmbo.experiments.protocol import Protocol
from hhmbo.experiments.results import Results
from hhmbo.experiments.statistics import LEVEL
from hhmbo.files.output import write_whole

_TABLES = {
    "heuristics": tables_tuning.heuristics,
    "tuning": tables_tuning.tuning,
    "exact": tables_rosters.exact,
    "rosters": tables_rosters.rosters,
    "qaplib": tables_qap.qaplib,
}
_CLAIMS = {
    "heuristics": claims.heuristics,
    "exact": claims.exact,
    "rosters": claims.rosters,
    "qaplib": claims.qaplib,
}


def findings(finished: Mapping[str, Results], protocol: Protocol) -> list[Finding]:
    """Judge every claim that the finished experiments bear on."""
    judged = (name for name in finished if name in _CLAIMS)
    return [finding for name in judged for finding in _CLAIMS[name](finished[name], protocol)]


def write_report(
    path: Path,
    finished: Mapping[str, Results],
    protocol: Protocol,
    found: Sequence[Finding],
    skipped: Sequence[str],
) -> None:
    """Write the report, and Figure 3 beside it if the roster experiment is among those finished."""
    blocks = list(_opening(protocol, found, skipped))
    for name, results in finished.items():
        blocks += _TABLES[name](results, protocol)
    write_whole(path, "\n\n".join(blocks) + "\n")
    if "rosters" in finished:
        figure.draw(finished["rosters"], path.parent)


def skipped_note(skipped: Sequence[str]) -> str:
    """Say which instances were not at hand, and how to get them."""
    return (
        f"Skipped, as they are not on this machine: {listed(skipped)}. "
        "Run `hhmbo qaplib fetch`, then the same command again, to add them."
    )


def _opening(protocol: Protocol, found: Sequence[Finding], skipped: Sequence[str]) -> Iterator[str]:
    yield "# The experiments of Alp and Alkaya (2021), run again"
    yield prose(f"By hhmbo {__version__}, from seed {protocol.seed}. Every run is in `runs.csv`.")
    if skipped:
        yield prose(skipped_note(skipped))
    if found:
        yield "## The paper's claims"
        yield prose(
            "A claim of one method over others is split into comparisons. Each is put to "
            "Wilcoxon's two-sided signed-rank test, with Holm's correction within the claim. The "
            f"claim holds if every comparison is for it at p < {LEVEL}. An undecided comparison is "
            "no evidence against: a larger run may settle it."
        )
        rows = ([each.claim, "held" if each.held else "not held", each.evidence] for each in found)
        yield table(["Claim", "Verdict", "Evidence"], rows)
