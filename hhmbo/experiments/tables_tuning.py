"""Tables 7 to 10: the choice of heuristic, and the tuning of parameters."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy.stats import rankdata

from hhmbo.experiments import published
from hhmbo.experiments.instances import Instance
from hhmbo.experiments.labels import split_label
from hhmbo.experiments.markdown import listed, prose, table
from hhmbo.experiments.protocol import Protocol, Sample
from hhmbo.experiments.results import Results

_SCALES = "Scores are mean unfairness for rosters, and mean percentage gaps for the QAP."


def heuristics(results: Results, protocol: Protocol) -> Iterator[str]:
    """Yield the blocks of Table 7."""
    yield "## Table 7: the choice of heuristic"
    yield prose(f"{_size(results, protocol.heuristics)} {_SCALES}")
    rows = []
    for problem, instances in results.by_problem().items():
        for (algorithm, _), methods in _grids(results, instances).items():
            means = _means(results, instances, methods)
            ours = (
                f"{split_label(method)[1]['heuristic']} {means[method]:.1f}"
                for method in sorted(methods, key=means.__getitem__)
            )
            papers = published.HEURISTIC_ORDER[problem, algorithm]
            rows.append([problem, algorithm, listed(ours), papers])
    yield table(["Problem", "Algorithm", "Ours, best first, with scores", "The paper"], rows)


def tuning(results: Results, protocol: Protocol) -> Iterator[str]:
    """Yield the blocks of Tables 8 to 10."""
    yield "## Tables 8 to 10: tuning"
    yield prose(
        f"{_size(results, protocol.tuning)} Every cell of the paper's grids is run, and parameters "
        "outside a grid keep their defaults. Cells are ranked within their grid on each run, from "
        "0 for the best to 100 for the worst. Each value is followed by the mean rank of the cells "
        f"that have it, and is bold where that is lowest. {_SCALES}"
    )
    for problem, instances in results.by_problem().items():
        rows = [
            [algorithm, *_grid_summary(results, instances, methods)]
            for (algorithm, _), methods in _grids(results, instances).items()
        ]
        yield table(
            [f"Algorithm ({problem})", "Values (mean rank)", "Best cell", "Its score"], rows
        )


def _grid_summary(results: Results, instances: list[Instance], methods: list[str]) -> list[str]:
    scores = np.array([results.scores(instances, method).ravel() for method in methods])
    ranks = 100 * (rankdata(scores, axis=0).mean(axis=1) - 1) / (len(methods) - 1)
    cells = [split_label(method)[1] for method in methods]
    best = int(ranks.argmin())
    lines = []
    for name in cells[0]:
        values = np.array([cell[name] for cell in cells])
        means = {value: ranks[values == value].mean() for value in np.unique(values)}
        first = min(means, key=means.__getitem__)
        shown = (
            f"{'**' * bool(value == first)}{value:g}{'**' * bool(value == first)} ({rank:.0f})"
            for value, rank in means.items()
        )
        lines.append(f"`{name}` {listed(shown)}")
    return ["<br>".join(lines), listed(cells[best].values()), f"{scores[best].mean():.1f}"]


def _grids(
    results: Results, instances: list[Instance]
) -> dict[tuple[str, tuple[str, ...]], list[str]]:
    """Group the methods by their algorithm and the parameters that vary."""
    grids = defaultdict(list)
    for method in results.methods(instances[0]):
        algorithm, parameters = split_label(method)
        grids[algorithm, tuple(parameters)].append(method)
    return dict(sorted(grids.items(), key=lambda item: item[0][0].startswith("HHMBO")))


def _means(results: Results, instances: list[Instance], methods: list[str]) -> dict[str, float]:
    return {method: float(results.scores(instances, method).mean()) for method in methods}


def _size(results: Results, sample: Sample) -> str:
    names = [instance.name for instance in results.by_problem().get("QAP", [])]
    which = f" ({listed(names)})" if 0 < len(names) <= 8 else ""
    return (
        f"Table 6's demands for {listed(sample.sizes)} people; QAPLIB instances: {len(names)}"
        f"{which}; runs on each: {sample.repeats}, of {sample.evaluations:,} evaluations."
    )
