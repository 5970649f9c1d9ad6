"""The tests behind the report: the paper's t-test, and a paired test with Holm's correction."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

#: The chance of any false finding within one claim.
LEVEL = 0.05


@dataclass(frozen=True)
class Comparison:
    """What paired samples say about "the first is lower than the second"."""

    lower: bool
    p_value: float

    @property
    def supports(self) -> bool:
        """Whether the first is significantly lower."""
        return self.lower and self.p_value < LEVEL

    @property
    def refutes(self) -> bool:
        """Whether the first is significantly higher."""
        return not self.lower and self.p_value < LEVEL


def t_test(first: ArrayLike, second: ArrayLike) -> float:
    """Return the p-value of Student's two-tailed test on independent samples."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # constant samples give NaN
        p_value = float(stats.ttest_ind(first, second).pvalue)
    return 1.0 if np.isnan(p_value) else p_value


def compare(pairs: Sequence[tuple[ArrayLike, ArrayLike]]) -> list[Comparison]:
    """Put each pair of samples to Wilcoxon's signed-rank test, and correct for their number."""
    tests = [_signed_rank(np.subtract(first, second)) for first, second in pairs]
    corrected = holm([test.p_value for test in tests])
    return [Comparison(test.lower, p) for test, p in zip(tests, corrected, strict=True)]


def holm(p_values: Sequence[float]) -> list[float]:
    """Return p-values corrected by Holm's step-down method, in the order given."""
    corrected = [1.0] * len(p_values)
    floor = 0.0
    for rank, index in enumerate(np.argsort(p_values)):
        floor = max(floor, min(1.0, (len(p_values) - rank) * p_values[index]))
        corrected[index] = floor
    return corrected


def _signed_rank(differences: np.ndarray) -> Comparison:
    differences = differences[differences != 0]
    if not differences.size:
        return Comparison(lower=False, p_value=1.0)
    ranks = stats.rankdata(np.abs(differences))
    lower = ranks[differences < 0].sum() > ranks[differences > 0].sum()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # older SciPy remarks on small samples
        p_value = stats.wilcoxon(differences).pvalue
    return Comparison(bool(lower), float(p_value))
