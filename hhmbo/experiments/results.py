"""One finished experiment's rows, arranged for tables and tests."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from hhmbo.experiments.instances import Instance
from hhmbo.experiments.protocol import WEEKS
from hhmbo.experiments.trial import Key, Row, Trial


class Results:
    """Rows by instance and method, in the order of the plan."""

    def __init__(self, trials: Iterable[Trial], rows: Mapping[Key, Row]) -> None:
        self._rows: dict[tuple[str, str], list[Row]] = defaultdict(list)
        instances: dict[str, Instance] = {}
        for trial in trials:
            instances[trial.instance.name] = trial.instance
            self._rows[trial.instance.name, trial.method].append(rows[trial.key])
        self.instances = list(instances.values())

    @property
    def sizes(self) -> list[int]:
        return sorted({instance.size for instance in self.instances})

    def of_size(self, size: int) -> list[Instance]:
        return [instance for instance in self.instances if instance.size == size]

    def by_problem(self) -> dict[str, list[Instance]]:
        """Return the instances of each problem that has any."""
        problems = defaultdict(list)
        for instance in self.instances:
            problems["rosters" if instance.is_roster else "QAP"].append(instance)
        return problems

    def methods(self, instance: Instance) -> list[str]:
        return [method for name, method in self._rows if name == instance.name]

    def rows(self, instance: Instance, method: str) -> list[Row]:
        return self._rows.get((instance.name, method), [])

    def scores(self, instances: Iterable[Instance], method: str) -> np.ndarray:
        """Return instances x repeats, on the paper's scales; NaN where a run found nothing."""
        ran_on = (instance for instance in instances if self.rows(instance, method))
        return np.array([self._scores(instance, method) for instance in ran_on])

    def means(self, size: int, method: str) -> np.ndarray:
        """Return the mean score on each instance of a size: the unit of the roster tests."""
        return self.scores(self.of_size(size), method).mean(axis=1)

    def bests(self, instances: Iterable[Instance], method: str) -> np.ndarray:
        """Return the best score on each instance: the unit of Table 15."""
        return self.scores(instances, method).min(axis=1)

    def _scores(self, instance: Instance, method: str) -> np.ndarray:
        values = np.array([row.value for row in self.rows(instance, method)], dtype=float)
        if instance.is_roster:
            return values / WEEKS**2  # the paper's burdens are weekly averages
        floor = self.reference_cost(instance)
        return 100 * (values - floor) / max(abs(floor), 1)

    def reference_cost(self, instance: Instance) -> float:
        """Return the best known cost or, outside the catalogue, the best of this run."""
        if instance.best_known is not None:
            return instance.best_known
        rows = (row for method in self.methods(instance) for row in self.rows(instance, method))
        return min(row.value for row in rows if row.value is not None)
