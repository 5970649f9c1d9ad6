"""Order 20 jobs through 5 machines so that the last one finishes soonest.

The instance is the first of Taillard's benchmarks (European Journal of Operational Research 64,
1993), whose optimal makespan is 1,278.
"""

import numpy as np

import hhmbo


class FlowShop:
    """A solution is the order in which the jobs enter the first machine."""

    heuristics = hhmbo.permutation_moves

    def __init__(self, times: list[list[int]]) -> None:
        self.times = times  # For each job, its time on each machine.

    def random_solution(self, rng: np.random.Generator) -> list[int]:
        return rng.permutation(len(self.times)).tolist()

    def cost(self, order: list[int]) -> int:
        free_at = [0] * len(self.times[0])
        for job in order:
            done = 0
            for machine, time in enumerate(self.times[job]):
                done = free_at[machine] = max(done, free_at[machine]) + time
        return free_at[-1]


def taillard_times(jobs: int, machines: int, seed: int) -> list[list[int]]:
    """Processing times from 1 to 99, drawn machine by machine."""
    draws = []
    for _ in range(jobs * machines):
        seed = 16807 * seed % (2**31 - 1)
        draws.append(1 + 99 * seed // (2**31 - 1))
    return [draws[job::jobs] for job in range(jobs)]


if __name__ == "__main__":
    shop = FlowShop(taillard_times(jobs=20, machines=5, seed=873654221))
    method = hhmbo.HHMBO(acceptance="MC", probability=0.2)  # Many orders tie, so keep moving.
    result = hhmbo.minimize(shop, method=method, max_evaluations=20_000, target=1278, seed=1)
    print(result.summary())
    for name, (used, helped) in result.heuristics.items():
        print(f"{name} helped {helped} times in {used}")
