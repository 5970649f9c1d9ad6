"""``hhmbo reproduce`` as a researcher uses it."""

import json
import re
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import hhmbo
from hhmbo.cli.main import main
from hhmbo.experiments import campaign, progress, protocol
from hhmbo.experiments.labels import method_of
from hhmbo.experiments.protocol import Sample
from hhmbo.experiments.store import Store, read_rows

SAMPLE = Path(__file__).parent.parent / "samples" / "reproduction_v1"
SMALL = ["qaplib", "--instances", "tai12a", "--methods", "MBO", "tabu", "--repeats", "2"]


def reproduce(folder, *words):
    return main(["reproduce", *words, "--out", str(folder), "--workers", "1"])


def test_every_experiment_makes_its_rows_and_its_tables(tmp_path, monkeypatch, rows_of):
    pytest.importorskip("matplotlib")
    tiny = replace(
        protocol.QUICK,
        heuristics=Sample((30,), ("tai12a",), repeats=2, evaluations=200),
        tuning=Sample((30,), ("tai12a",), repeats=1, evaluations=60),
        exact_sizes=(10,),
        exact_seconds=0.2,
        sizes=(30,),
        demands=2,
        auto_demands=1,
        instances=("tai12a", "tai15a"),
        qap_repeats=2,
    )
    monkeypatch.setitem(protocol.FORMS, "quick", tiny)
    assert reproduce(tmp_path) == 0
    report = (tmp_path / "report.md").read_text(encoding="utf-8")
    titles = re.findall(r"^## (?:Tables?|Figure) (\d+)", report, re.MULTILINE)
    assert titles == ["7", "8", "11", "12", "3", "13", "14", "15"]
    assert (tmp_path / "figure3.png").read_bytes().startswith(b"\x89PNG")

    rows = [r for r in rows_of(tmp_path) if (r["experiment"], r["method"]) == ("rosters", "MBO")]
    mean = np.mean([float(row["value"]) for row in rows])
    assert f"| MBO | {mean / 16:.1f} (21.8) |" in report

    row = rows[-1]  # a row holds all that it takes to make it again
    _, people, demand_seed = row["instance"].split("_")
    demand = hhmbo.generate_demand(int(people), int(demand_seed))
    options = {name: int(row[name]) for name in ("seed", "max_evaluations")}
    again = hhmbo.solve_fossp(demand, 30, method=method_of(row["method"]), **options)
    assert (again.unfairness, row["version"]) == (float(row["value"]), hhmbo.__version__)


def test_table_15_shows_the_gap_of_the_best_run(tmp_path, rows_of):
    assert reproduce(tmp_path, *SMALL) == 0
    best = min(int(row["value"]) for row in rows_of(tmp_path) if row["method"] == "MBO")
    assert (
        f"| 12 | 224,416 | {100 * (best / 224416 - 1):.1f} |"
        in (tmp_path / "report.md").read_text()
    )


def test_any_methods_run_for_a_given_time(tmp_path, rows_of):
    assert (
        reproduce(tmp_path, *SMALL, "--methods", "auto,SA:cooling=1.2", "--time-limit", ".05") == 0
    )
    limits = {(r["method"], r["max_evaluations"], r["stop_reason"]) for r in rows_of(tmp_path)}
    assert ("SA:cooling=1.2", "", "time_limit") in limits
    limits.remove(("SA:cooling=1.2", "", "time_limit"))
    assert limits and limits <= {("auto", "", "time_limit"), ("auto", "", "optimal")}


def test_instances_not_at_hand_are_named_and_skipped(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(hhmbo.qaplib, "available", lambda: ["tai12a"])
    assert reproduce(tmp_path, *SMALL, "--instances", "nug12", "tai12a", "--json") == 0
    output = capsys.readouterr()
    assert json.loads(output.out)["skipped"] == ["nug12"]
    assert "nug12" in output.err
    assert "nug12" in (tmp_path / "report.md").read_text()


def test_the_progress_bar_shows_the_time_left(tmp_path, capsys):
    assert reproduce(tmp_path, *SMALL, "--progress") == 0
    assert re.search(r"100% .* 4 of 4 runs, .* 00:00 left", capsys.readouterr().err)


def test_the_bar_of_a_resumed_run_starts_from_the_work_that_was_kept(tmp_path, capsys):
    words = ["qaplib", "--instances", "tai12a", "--methods", "MBO", "--repeats", "4", "--progress"]
    assert reproduce(tmp_path, *words) == 0
    runs = tmp_path / "runs.csv"
    runs.write_bytes(b"".join(runs.read_bytes().splitlines(keepends=True)[:-1]))
    capsys.readouterr()
    assert reproduce(tmp_path, *words) == 0
    assert re.match(r"\s*75% .* 3 of 4 runs", capsys.readouterr().err)


def test_time_that_a_run_did_not_need_is_not_shown_as_work_done(tmp_path, monkeypatch):
    shares = []

    class Bar(progress.tqdm):
        def update(self, effort):
            self.n += effort
            shares.append(self.n / self.total)

    def proving_in_a_minute(batch):
        row = read_rows(SAMPLE / "runs.csv")[0]
        same = {"max_evaluations": None, "seconds": 60.0, "version": hhmbo.__version__}
        return [replace(row, method=each.method, repeat=each.repeat, **same) for each in batch]

    monkeypatch.setattr(progress, "tqdm", Bar)
    monkeypatch.setattr(campaign, "perform", proving_in_a_minute)
    assert reproduce(tmp_path, *SMALL, "--time-limit", "3600") == 0
    assert shares == pytest.approx([1 / 181, 2 / 122, 3 / 63, 1])


def test_the_bar_names_long_runs_and_is_redrawn_before_any_ends(tmp_path, monkeypatch):
    redrawn, lines = threading.Event(), []

    class Bar(progress.tqdm):
        def display(self, *_, **__):
            lines.append(str(self))
            if len(lines) > 2:
                redrawn.set()

    def lasting_until_redrawn(_):
        assert redrawn.wait(60)
        raise KeyboardInterrupt

    monkeypatch.setattr(progress, "tqdm", Bar)
    monkeypatch.setattr(progress, "_REDRAW_SECONDS", 0.01)
    monkeypatch.setattr(campaign, "perform", lasting_until_redrawn)
    assert reproduce(tmp_path, *SMALL, "--time-limit", "3600", "--progress") == 130
    assert "0 of 4 runs (4 long first, up to 60 min each)" in lines[2]
    assert "left" not in lines[2]


def test_a_file_system_without_locks_still_keeps_results(tmp_path, monkeypatch, rows_of):
    def acquire(_):
        raise NotImplementedError

    monkeypatch.setattr("filelock.FileLock.acquire", acquire)
    assert reproduce(tmp_path, *SMALL) == 0
    assert len(rows_of(tmp_path)) == 4


def test_a_torn_last_line_is_run_again(tmp_path, rows_of, capsys):
    reproduce(tmp_path, *SMALL)
    whole, path = rows_of(tmp_path), tmp_path / "runs.csv"
    path.write_bytes(path.read_bytes()[:-3])
    reproduce(tmp_path, *SMALL)
    assert "1 runs made and 3 kept" in capsys.readouterr().out
    assert rows_of(tmp_path) == whole


@pytest.mark.parametrize(
    ("words", "file", "old", "new", "message"),
    [
        (["--seed", "1"], "runs.csv", "", "", "seed is 0 there and 1 here"),
        ([], "settings.json", hhmbo.__version__, "0.1", "version is 0.1 there"),
        ([], "settings.json", "{", "", "holds no settings"),
        ([], "runs.csv", "tabu,0,", "tabu,", "line 4"),
    ],
)
def test_other_results_are_refused_and_left_alone(tmp_path, capsys, words, file, old, new, message):
    reproduce(tmp_path, *SMALL)
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert reproduce(tmp_path, *SMALL, *words) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_rows_from_a_worker_of_another_version_are_refused(tmp_path):
    row = replace(read_rows(SAMPLE / "runs.csv")[0], version="0.1")
    with pytest.raises(hhmbo.InputError, match="same version on every worker"):
        Store(tmp_path, protocol.QUICK).add([row])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["table99"], "experiment must be one of"),
        (["qaplib", "--methods", "exact"], "method must be one of"),
        (["qaplib", "--methods", "MBO:birds=2"], "birds must be at least 3"),
        (["qaplib", "--instances", "nug99"], "no instance named 'nug99'"),
        (["rosters", "--sizes", "4"], "--sizes must be at least 10"),
        (["qaplib", "--time-limit", "0"], "--time-limit must be above 0"),
    ],
)
def test_mistakes_are_found_before_anything_is_written(tmp_path, capsys, words, message):
    assert reproduce(tmp_path / "run", *words) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "run").exists()


def test_the_stored_sample_of_the_format_is_still_read_and_written(tmp_path):
    old = read_rows(SAMPLE / "runs.csv")
    assert [(row.method, row.max_evaluations, row.time_limit) for row in old[:1]] == [
        ("MBO", 1728, None)
    ]
    reproduce(tmp_path, *SMALL)
    assert [row.key for row in read_rows(tmp_path / "runs.csv")] == [row.key for row in old]
    stored, fresh = (json.loads((f / "settings.json").read_text()) for f in (SAMPLE, tmp_path))
    assert (stored["format"], list(stored)) == (fresh["format"], list(fresh))
