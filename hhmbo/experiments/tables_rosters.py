"""Tables 11 to 14: the exact models, and the 14 algorithms on synthetic demands."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from hhmbo.experiments import published
from hhmbo.experiments.figure import FILE_NAME
from hhmbo.experiments.labels import ALGORITHMS, HH_VARIANTS, HHMBO_VARIANTS
from hhmbo.experiments.markdown import beside, figure, prose, table
from hhmbo.experiments.protocol import WEEKS, Protocol
from hhmbo.experiments.results import Results
from hhmbo.experiments.statistics import Comparison, compare, t_test
from hhmbo.experiments.trial import PER_PERSON, Row

FAVOURITE = "HHMBO_RP_OI"
RIVALS = ("MBO", "SA", *HH_VARIANTS)


def exact(results: Results, protocol: Protocol) -> Iterator[str]:
    """Yield the blocks of Table 11."""
    yield "## Table 11: the exact model"
    yield prose(
        "The paper's model, with a binary for each person, week and schema, beside the flow model "
        f'of `method="exact"`. HiGHS solves both, with {protocol.exact_seconds:g} s each, on the '
        "real plant's demand scaled to each headcount and rounded down. Each cell is the "
        "unfairness and the wall time, which depends on the machine and its load. HiGHS is stopped "
        "a little early, to hand over what it has. The paper used CPLEX, and demands that it does "
        "not print."
    )
    rows = []
    for instance in results.instances:
        papers = "{:g} in {:,.0f} min".format(*published.EXACT[instance.size])
        ours = (_solved(results.rows(instance, method)[0]) for method in (PER_PERSON, "exact"))
        rows.append([instance.size, papers, *ours])
    yield table(["People", "The paper", "Its model here", "The flow model"], rows)


def rosters(results: Results, protocol: Protocol) -> Iterator[str]:
    """Yield the blocks of Tables 12 to 14 and Figure 3."""
    yield from _unfairness(results, protocol)
    yield "## Figure 3: unfairness against headcount"
    yield f"![Mean unfairness of each algorithm, in the paper and here]({FILE_NAME})"
    if protocol.roster_repeats > 1:
        yield from _deviation(results)
    if protocol.demands > 1:
        yield from _tests(results)


def deviations(results: Results, size: int, method: str) -> np.ndarray:
    """Return the standard deviation between the runs on each demand of a size."""
    return results.scores(results.of_size(size), method).std(axis=1, ddof=1)


def _unfairness(results: Results, protocol: Protocol) -> Iterator[str]:
    yield "## Table 12: unfairness"
    few = protocol.auto_demands < protocol.demands
    proven = f"each of the first {protocol.auto_demands} demands" if few else "each demand"
    yield prose(
        f"Generated demands for each size: {protocol.demands}; runs on each: "
        f"{protocol.roster_repeats}, of N² evaluations for N people. Each cell is the mean, with "
        f"the paper's figure in brackets. Unfairness is divided by {WEEKS**2} throughout this "
        f"report, as the paper's burdens are averages over {WEEKS} weeks. `auto` runs once on "
        f"{proven}, until it has a proof."
    )
    papers = published.unfairness()

    def cell(size: int, method: str) -> str:
        return beside(results.means(size, method).mean(), papers.get(size, {}).get(method), ".1f")

    def ratio(size: int) -> str:
        ours = min(results.means(size, method).mean() for method in HHMBO_VARIANTS)
        return figure(ours / min(papers[size].values()) if size in papers else None)

    def burden(size: int, method: str) -> str:
        rows = (row for demand in results.of_size(size) for row in results.rows(demand, method))
        return figure(np.array([row.mean_burden for row in rows], float).mean(), ".1f")

    rows = _rows(results, (*ALGORITHMS, "auto"), cell)
    rows.append(["Our best HHMBO / the paper's best", *map(ratio, results.sizes)])
    yield table(["People", *results.sizes], rows)
    yield prose("The paper does not report the burden at which people end. Its mean, as a sum:")
    yield table(
        ["People", *results.sizes], _rows(results, ("MBO", "SA", FAVOURITE, "auto"), burden)
    )


def _deviation(results: Results) -> Iterator[str]:
    yield "## Table 13: standard deviation"
    yield prose(
        "The deviation between runs on one demand, as a root mean square over the demands, with "
        "the paper's figure in brackets. The paper does not say what its deviations are of. They "
        "shrink while its means grow, so they may be of something else."
    )
    papers = published.deviation()

    def cell(size: int, method: str) -> str:
        pooled = np.sqrt(np.square(deviations(results, size, method)).mean())
        return beside(pooled, papers.get(size, {}).get(method), ".1f")

    yield table(["People", *results.sizes], _rows(results, ALGORITHMS, cell))


def _tests(results: Results) -> Iterator[str]:
    yield f"## Table 14: {FAVOURITE} against its rivals"
    yield prose(
        "The first line of a cell is the p-value of a two-tailed t-test on the demands' means, "
        "with the paper's in brackets; it does not say who is ahead. The second is the verdict on "
        f"{FAVOURITE} of Wilcoxon's signed-rank test, paired by demand, with its p-value after "
        "Holm's correction for the whole table."
    )
    samples = {
        (size, rival): (results.means(size, FAVOURITE), results.means(size, rival))
        for size in results.sizes
        for rival in RIVALS
    }
    paired = dict(zip(samples, compare(list(samples.values())), strict=True))
    papers = published.t_tests()

    def cell(size: int, rival: str) -> str:
        unpaired = beside(t_test(*samples[size, rival]), papers.get(size, {}).get(rival), ".0e")
        return f"{unpaired}<br>{_verdict(paired[size, rival])}"

    yield table(["People", *results.sizes], _rows(results, RIVALS, cell))


def _rows(
    results: Results, methods: Sequence[str], cell: Callable[[int, str], str]
) -> list[list[str]]:
    return [[method, *(cell(size, method) for size in results.sizes)] for method in methods]


def _verdict(test: Comparison) -> str:
    word = "better" if test.supports else "worse" if test.refutes else "undecided"
    return f"{word}, {test.p_value:.1g}"


def _solved(row: Row) -> str:
    if row.value is None:
        return f"no roster in {row.seconds:.1f} s"
    proof = "proven" if row.stop_reason == "optimal" else "not proven"
    return f"{row.value / WEEKS**2:.3g} in {row.seconds:.1f} s, {proof}"
