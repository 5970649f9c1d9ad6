"""How much of each experiment to run."""

from dataclasses import dataclass, replace

from hhmbo.experiments import published
from hhmbo.experiments.labels import FLOCKS

WEEKS = 4


@dataclass(frozen=True)
class Sample:
    """What a side experiment runs on: Table 6's demands by headcount, and QAPLIB instances."""

    sizes: tuple[int, ...]
    instances: tuple[str, ...]
    repeats: int
    evaluations: int


@dataclass(frozen=True)
class Protocol:
    """Every setting that a row depends on."""

    seed: int
    heuristics: Sample
    tuning: Sample
    # Table 11
    exact_sizes: tuple[int, ...]
    exact_seconds: float
    # Tables 12 to 14
    sizes: tuple[int, ...]
    demands: int
    auto_demands: int  # how many of them "auto" runs on
    roster_repeats: int
    # Table 15. With neither limit, an instance of size n gets n**3 evaluations.
    instances: tuple[str, ...]
    qap_repeats: int
    methods: tuple[str, ...] = (*FLOCKS, "auto")
    time_limit: float | None = None
    max_evaluations: int | None = None


_SIZES = tuple(published.unfairness())
_INSTANCES = tuple(published.qaplib())
_SMALL = tuple(name for name, row in published.qaplib().items() if row["n"] <= 32)
# Instances that Table 15 does not use, so that what is tuned is not what is reported.
_HELD_OUT = ("tai20a", "chr25a", "nug30", "tai30b", "kra30a", "ste36a")

FULL = Protocol(
    seed=0,
    heuristics=Sample(_SIZES, _INSTANCES, repeats=50, evaluations=10_000),
    tuning=Sample(_SIZES, _INSTANCES, repeats=10, evaluations=50_000),
    exact_sizes=tuple(published.EXACT),
    exact_seconds=3600.0,
    sizes=_SIZES,
    demands=100,
    auto_demands=100,
    roster_repeats=10,
    instances=_INSTANCES,
    qap_repeats=10,
)
MEDIUM = replace(
    FULL,
    heuristics=Sample(_SIZES, _INSTANCES, repeats=5, evaluations=10_000),
    tuning=Sample((100, 200), _HELD_OUT, repeats=1, evaluations=50_000),
    exact_seconds=20.0,
    demands=50,
    auto_demands=10,
    roster_repeats=2,
)
QUICK = replace(
    FULL,
    heuristics=Sample(_SIZES[:3], _HELD_OUT, repeats=4, evaluations=10_000),
    tuning=Sample((50,), _HELD_OUT[:1], repeats=1, evaluations=5_000),
    exact_sizes=(10, 20),
    exact_seconds=4.0,
    sizes=_SIZES[:4],
    demands=12,  # with fewer, no paired test could pass the correction in Table 14
    auto_demands=3,
    roster_repeats=2,
    instances=_SMALL,
)
FORMS = {"quick": QUICK, "medium": MEDIUM, "full": FULL}
