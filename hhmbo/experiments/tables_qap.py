"""Table 15: gaps to the best known costs of QAPLIB."""

from collections.abc import Iterator

import numpy as np

from hhmbo.experiments import published
from hhmbo.experiments.labels import TABU_SEARCHES
from hhmbo.experiments.markdown import beside, prose, table
from hhmbo.experiments.protocol import Protocol
from hhmbo.experiments.results import Results


def qaplib(results: Results, protocol: Protocol) -> Iterator[str]:
    """Yield the blocks of Table 15. The paper's figures appear only at the paper's budget."""
    limits = _limits(protocol)
    comparable = [] if limits else [instance.name for instance in results.instances]
    papers = {name: row for name, row in published.qaplib().items() if name in comparable}
    yield "## Table 15: QAPLIB"
    yield prose(
        f"Instances: {len(results.instances)}; runs on each: {protocol.qap_repeats}, of "
        f"{limits or 'n³ evaluations for size n'}. Each cell is the percentage by which the best "
        "run is above the best known cost. Density is the percentage of flows that are not zero."
        + (" The paper's figures, for the best of 10, are in brackets." if papers else "")
    )
    if not limits and set(TABU_SEARCHES) & set(protocol.methods):
        yield prose(
            "`auto` and `tabu` get n⁴ evaluations. That is the same amount of work as MBO's, since "
            "they evaluate a swap in one step where the paper's methods take n."
        )
    methods, instances = protocol.methods, results.instances
    ours = np.array([results.bests(instances, method) for method in methods]).T
    theirs = [[papers.get(each.name, {}).get(method) for method in methods] for each in instances]
    style = ".3f" if limits else ".1f"
    rows = []
    for instance, gaps, printed in zip(instances, ours, theirs, strict=True):
        known = f"{results.reference_cost(instance):,}"
        known += " (this run)" * (instance.best_known is None)
        cells = (beside(*pair, style) for pair in zip(gaps, printed, strict=True))
        rows.append([instance.name, f"{instance.density:.2f}", instance.size, known, *cells])
    means = zip(ours.mean(axis=0), np.array(theirs, float).mean(axis=0), strict=True)
    cells = (f"**{beside(a, None if np.isnan(b) else b, style)}**" for a, b in means)
    rows.append(["**Mean**", "", "", "", *cells])
    yield table(["Instance", "Density", "n", "Best known", *methods], rows)


def _limits(protocol: Protocol) -> str:
    limits = [(protocol.time_limit, "{:g} s"), (protocol.max_evaluations, "{:,} evaluations")]
    return " or ".join(form.format(limit) for limit, form in limits if limit is not None)
