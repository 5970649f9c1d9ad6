"""The paper's claims, each put as comparisons and judged on the rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from hhmbo.experiments.labels import FLOCKS, HH_VARIANTS, HHMBO_VARIANTS, label
from hhmbo.experiments.markdown import listed
from hhmbo.experiments.protocol import Protocol
from hhmbo.experiments.results import Results
from hhmbo.experiments.statistics import compare
from hhmbo.experiments.tables_rosters import FAVOURITE, RIVALS, deviations
from hhmbo.experiments.trial import PER_PERSON
from hhmbo.fossp.heuristic.paper import HEURISTICS as ROSTER_HEURISTICS
from hhmbo.qap.heuristic.paper import HEURISTICS as QAP_HEURISTICS

Pair = tuple[np.ndarray, np.ndarray]  # the claim is that the first is lower


@dataclass(frozen=True)
class Finding:
    """A claim of the paper, whether it held, and why we say so."""

    claim: str
    held: bool
    evidence: str


def judge(claim: str, pairs: Mapping[str, Pair]) -> Finding:
    """Return a finding that holds only if every comparison supports the claim."""
    tests = dict(zip(pairs, compare(list(pairs.values())), strict=True))
    groups = {
        "for": [name for name, test in tests.items() if test.supports],
        "against": [name for name, test in tests.items() if test.refutes],
        "undecided": [name for name, test in tests.items() if not (test.supports or test.refutes)],
    }
    parts = []
    for verdict, names in groups.items():
        if names:
            p_values = [tests[name].p_value for name in names]
            decided = verdict != "undecided"
            p = f"greatest p {max(p_values):.2g}" if decided else f"least p {min(p_values):.2g}"
            which = f"{listed(names)}; " if len(names) <= 4 else ""
            parts.append(f"{len(names)} {verdict} ({which}{p})")
    return Finding(claim, len(groups["for"]) == len(tests), "; ".join(parts))


def heuristics(results: Results, protocol: Protocol) -> Iterator[Finding]:
    """Yield the findings on Table 7, paired by instance and seed."""
    for problem, instances in results.by_problem().items():
        names = ROSTER_HEURISTICS if problem == "rosters" else QAP_HEURISTICS
        favourites = ("H2", "H1") if problem == "rosters" else ("swap", "swap")
        for algorithm, best in zip(("MBO", "SA"), favourites, strict=True):
            scores = {
                name: results.scores(instances, label(algorithm, heuristic=name)).ravel()
                for name in names
            }
            claim = f"{algorithm} does best with {best} ({problem})"
            yield judge(claim, _against_the_rest(best, scores))


def exact(results: Results, protocol: Protocol) -> Iterator[Finding]:
    """Yield the findings on Table 11."""
    flow, per_person = (
        {each.size: results.rows(each, method)[0] for each in results.instances}
        for method in ("exact", PER_PERSON)
    )
    small = {size: row for size, row in flow.items() if size <= 30}
    equal = [size for size, row in small.items() if row.value == 0]
    yield Finding(
        "Equal burdens are possible for 10 to 30 people",
        len(equal) == len(small),
        f"the flow model reaches 0 on {len(equal)} of {len(small)} demands",
    )
    largest = max(flow)
    ours, theirs = (
        sum(row.stop_reason == "optimal" for row in rows.values()) for rows in (flow, per_person)
    )
    yield Finding(
        f"Exact solution is too slow at {largest} people, so heuristics are needed",
        "optimal" not in (flow[largest].stop_reason, per_person[largest].stop_reason),
        f"of {len(flow)} demands, the paper's model proves {theirs} within "
        f"{protocol.exact_seconds:g} s each, and the flow model {ours}",
    )


def rosters(results: Results, protocol: Protocol) -> Iterator[Finding]:
    """Yield the findings on Tables 12 to 14, paired by demand."""
    sizes = results.sizes
    pairs = partial(_pairs, results)
    yield judge("Some HHMBO variant is the best algorithm at every size", _best_variants(results))
    for name, rivals in (("MBO", ["MBO"]), ("SA", ["SA"]), ("every HH", HH_VARIANTS)):
        yield judge(f"{FAVOURITE} beats {name} at every size", pairs(sizes, FAVOURITE, rivals))
    twins: dict[str, Pair] = {}
    for flock, single in zip(HHMBO_VARIANTS, HH_VARIANTS, strict=True):
        twins |= pairs(sizes, flock, [single])
    yield judge("Each HHMBO variant beats the HH with its strategies", twins)
    for best, where, chosen in (
        ("HHMBO_SR_MC", "up to 50", [size for size in sizes if size <= 50]),
        (FAVOURITE, "from 100", [size for size in sizes if size >= 100]),
    ):
        if chosen:
            others = [variant for variant in HHMBO_VARIANTS if variant != best]
            yield judge(f"{best} is the best variant {where} people", pairs(chosen, best, others))
    yield _margin(results)
    if protocol.roster_repeats > 1:
        spread = {
            method: np.concatenate([deviations(results, size, method) for size in sizes])
            for method in (FAVOURITE, *RIVALS)
        }
        claim = f"{FAVOURITE} varies less between runs than its rivals"
        yield judge(claim, _against_the_rest(FAVOURITE, spread))


def qaplib(results: Results, protocol: Protocol) -> Iterator[Finding]:
    """Yield the findings on Table 15, paired by instance, if its budget and methods were run."""
    if protocol.time_limit or protocol.max_evaluations or not set(FLOCKS) <= set(protocol.methods):
        return
    gaps = {method: results.bests(results.instances, method) for method in FLOCKS}
    best = "HHMBO_AS_OI"
    plain = gaps.pop("MBO")
    yield judge(f"{best} beats MBO on the QAP", {"MBO": (gaps[best], plain)})
    lead = plain - gaps[best]
    yield Finding(
        f"{best} is up to 14.6 points of gap ahead of MBO on a QAP",
        bool(lead.max() >= 14.6),
        f"its lead runs from {lead.min():.1f} to {lead.max():.1f} points; it is ahead on "
        f"{(lead > 0).sum()} instances and behind on {(lead < 0).sum()}",
    )
    yield judge(f"{best} is the best variant on the QAP", _against_the_rest(best, gaps))
    worst = {
        f"{method} with {chained}": (gaps[method], gaps[chained])
        for chained in gaps
        for method in gaps
        if "RP" in chained and "RP" not in method
    }
    yield judge("RP is the worst selection on the QAP", worst)


def _best_variants(results: Results) -> dict[str, Pair]:
    """Pair the rivals with each size's best variant. Choosing it afterwards favours the claim."""
    pairs: dict[str, Pair] = {}
    for size in results.sizes:
        means = {variant: results.means(size, variant).mean() for variant in HHMBO_VARIANTS}
        pairs |= _pairs(results, [size], min(means, key=means.__getitem__), RIVALS)
    return pairs


def _margin(results: Results) -> Finding:
    """Judge the conclusion's 40%, read as the mean saving over rivals and sizes."""
    ours, theirs = np.array(
        [
            np.mean(pair, axis=1)
            for pair in _pairs(results, results.sizes, FAVOURITE, RIVALS).values()
        ]
    ).T
    saving = float(np.mean(1 - ours[theirs > 0] / theirs[theirs > 0]))
    return Finding(
        f"{FAVOURITE} is 40% better than its rivals on average",
        saving >= 0.4,
        f"its unfairness is {abs(saving):.0%} {'lower' if saving >= 0 else 'higher'}, as a mean "
        "over rivals and sizes",
    )


def _pairs(
    results: Results, sizes: Iterable[int], best: str, rivals: Sequence[str]
) -> dict[str, Pair]:
    return {
        f"{rival} at {size}": (results.means(size, best), results.means(size, rival))
        for size in sizes
        for rival in rivals
    }


def _against_the_rest(best: str, scores: Mapping[str, np.ndarray]) -> dict[str, Pair]:
    return {name: (scores[best], values) for name, values in scores.items() if name != best}
