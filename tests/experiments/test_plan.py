"""The full form is the paper's protocol."""

from collections import Counter

import numpy as np
import pytest

from hhmbo import HHMBO, SA, InputError
from hhmbo.cli import reproduce
from hhmbo.experiments import plan, published
from hhmbo.experiments.instances import load_library
from hhmbo.experiments.labels import FLOCKS, label, method_of
from hhmbo.experiments.protocol import FORMS, FULL, QUICK
from hhmbo.experiments.trial import PER_PERSON, scheduled


def test_table_12_has_ten_runs_of_14_algorithms_on_100_demands_of_each_size():
    trials = [trial for trial in plan.rosters(FULL, {}) if trial.method != "auto"]
    budgets = Counter((trial.instance.size, trial.max_evaluations) for trial in trials)
    assert budgets == {(size, size**2): 14_000 for size in (30, 50, 100, 150, 200, 500)}
    assert len({trial.key for trial in trials}) == len(trials)
    assert len({trial.seed for trial in trials}) == 6000


def test_the_runs_that_may_take_an_hour_are_started_first():
    trials = [*plan.heuristics(FULL, {}), *plan.exact(FULL, {}), *plan.rosters(QUICK, {})]
    batches = scheduled(trials)
    assert len(batches) > 10
    assert [batch[-1].method for batch in batches[:4]] == [PER_PERSON] * 4
    assert Counter(trial for batch in batches for trial in batch) == Counter(trials)


def test_tuning_runs_every_cell_that_can_share_with_both_wings():
    methods = {trial.method for trial in plan.tuning(QUICK, {})}
    formations = 3 * 2 * 6  # birds, flaps, and the pairs of neighbours and shared
    assert len(methods) == formations * (4 + 3 * 3) + 3**4 + 3 * 3 * 4 * 3
    assert len(set(map(method_of, methods))) == len(methods)


def test_table_15_has_the_papers_instances_densities_and_budgets(qaplib_dir):
    library, missing = load_library(FULL.instances)
    assert (len(library), missing) == (41, [])
    for name, row in published.qaplib().items():
        assert (library[name].size, library[name].best_known) == (row["n"], row["best_known"])
        assert library[name].density == pytest.approx(row["density"], abs=0.006), name
    trials = [trial for trial in plan.qaplib(FULL, library) if trial.method != "auto"]
    assert all(trial.max_evaluations == trial.instance.size**3 for trial in trials)
    assert len(trials) == 41 * 10 * 7


def test_the_stored_table_15_has_the_papers_averages():
    means = [np.mean([row[name] for row in published.qaplib().values()]) for name in FLOCKS]
    assert means == pytest.approx([8.2, 11.8, 11.7, 34.9, 35.9, 7.5, 7.8], abs=0.06)


def test_labels_name_methods():
    assert method_of("HHMBO_RP_MC:birds=7") == HHMBO(selection="RP", acceptance="MC", birds=7)
    assert method_of(label("SA", heuristic="H2", cooling=1.2)) == SA(heuristic="H2", cooling=1.2)
    with pytest.raises(InputError, match="wings"):
        method_of("MBO:wings=2")


def test_the_command_offers_every_experiment_and_form():
    assert list(reproduce.EXPERIMENTS) == list(plan.EXPERIMENTS)
    assert list(reproduce.FORMS) == list(FORMS)
