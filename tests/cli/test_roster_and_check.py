import csv
import dataclasses
import json
import os
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

import hhmbo
from hhmbo.cli import roster as roster_command
from hhmbo.cli.main import COMMANDS, main

QUICK = "--method mbo --max-evaluations 200 --seed 1"
PLAN = f"roster demand.csv --staff staff.csv --rules rules.toml {QUICK}"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in a folder that holds the template."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        assert main(line.split()) == status, capsys.readouterr().err
        return capsys.readouterr()

    run("roster --template .")
    return run


@pytest.fixture
def no_solving(monkeypatch):
    monkeypatch.setattr(roster_command, "solve_fossp", lambda **_: pytest.fail("solved"))


def edit(path, row, column, cell):
    with open(path, encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    rows[row][column] = cell
    with open(path, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
def test_from_the_template_to_a_second_period(run, suffix):
    first = json.loads(run(f"{PLAN} --start 2027-01-11 --out jan.{suffix} --json").out)
    edit("staff.csv", 14, 0, "Olga")
    printed = run(f"{PLAN} --previous jan.{suffix} --out feb.{suffix} --json")
    second = json.loads(printed.out)
    assert second["start"] == "2027-02-08"
    carried = np.subtract(first["burden"], np.mean(first["burden"]))
    assert second["opening_balance"] == pytest.approx([*carried[:13], 0])
    assert "new since then, with nothing carried over: 'Olga'" in printed.err
    check = (
        f"check feb.{suffix} --demand demand.csv --staff staff.csv --previous jan.{suffix} --json"
    )
    assert json.loads(run(check).out)["unfairness"] == pytest.approx(second["unfairness"])


def test_a_sample_demand_brings_its_headcount(run):
    printed = json.loads(run(f"roster synthetic_30 {QUICK} --birds 7 --weeks 2 --json").out)
    assert np.shape(printed["schedule"]) == (30, 2)
    assert (printed["method"]["name"], printed["method"]["birds"]) == ("mbo", 7)
    assert not hhmbo.check_roster(printed["schedule"], hhmbo.sample_demand("synthetic_30"))


def test_without_a_file_to_write_the_roster_is_printed_and_nothing_else_is(run):
    printed = run(PLAN)
    assert "-------" in next(line for line in printed.out.splitlines() if line.startswith("Chloe"))
    assert printed.err == ""


def test_start_and_weeks_pick_from_a_dated_demand(run):
    days = (f"{date(2027, 1, 4) + timedelta(day)},{day // 7},1,1" for day in range(28))
    Path("dated.csv").write_text("\n".join(["Date,D,E,N", *days]))
    line = f"roster dated.csv --employees 9 {QUICK} --json --start"
    assert np.array(json.loads(run(f"{line} 2027-01-18").out)["demand"])[:, 0, 0].tolist() == [2, 3]
    assert "the file covers Mon 4 Jan 2027" in run(f"{line} 2027-01-18 --weeks 3", 2).err


def test_capacity_and_an_initial_roster_reach_the_solver(run):
    Path("most.csv").write_text("9,4,3\n" * 7)
    first = json.loads(run(f"{PLAN} --capacity most.csv --out a.xlsx --json").out)
    assert (np.array(first["cover"]) <= [9, 4, 3]).all()
    again = json.loads(run(f"{PLAN} --initial a.xlsx --max-evaluations 1 --seed 2 --json").out)
    assert again["unfairness"] <= first["unfairness"]


def test_check_names_the_person_and_the_date(run):
    run(f"{PLAN} --start 2027-01-11 --out jan.csv")
    edit("jan.csv", 2, 10, "N")
    line = "check jan.csv --demand demand.csv --staff staff.csv"
    printed = run(line, 1).out
    assert "2027-01-20  Bruno, Wednesday of week 2: works on a day" in printed
    assert "Unfairness" in printed
    found = json.loads(run(f"{line} --json", 1).out)["violations"]
    assert ("off", "Bruno", "2027-01-20") in {(v["rule"], v["employee"], v["date"]) for v in found}


def test_check_finds_a_broken_join_with_the_period_before(run):
    Path("none.csv").write_text("0,0,0\n" * 7)
    Path("old.csv").write_text("ADA,X,X,N,N,N,N,N")
    Path("new.csv").write_text("Ada,D,X,X,D,D,D,D")
    run("check new.csv --demand none.csv")
    assert "0 hours' rest" in run("check new.csv --demand none.csv --previous old.csv", 1).out


def test_too_few_people_is_status_1(run):
    assert "12" in run("roster demand.csv --employees 5", 1).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("roster", "DEMAND"),
        ("roster demand.csv", "needs 12 or more"),
        ("roster absent.csv --employees 20", "absent.csv: cannot read"),
        ("roster --template .", "the file exists"),
        (f"{PLAN} --employees 3", "staff.csv has 14"),
        (f"{PLAN} --start 2027-01-12", "must be a Monday"),
        (f"{PLAN} --start 01/02/2027", "one clear date"),
        (f"{PLAN} --weeks 0", "--weeks"),
        (f"{PLAN} --selection AS", "not a parameter of --method mbo"),
        (f"{PLAN} --out a.pdf", "must end in one of"),
        (f"{PLAN} --out ./staff.csv", "is an input"),
        (f"{PLAN} --out a.csv --out absent/a.csv", "there is no folder absent"),
        (f"{PLAN} --out a.ics", "--start"),
        (f"{PLAN} --out staff.csv.ics --start 2027-01-11", "not a folder"),
        (f"{PLAN} --timezone Mars/Olympus", "'Mars/Olympus' is not known"),
        ("roster plant_200 --employees 100000 --weeks 53 --out a.xlsx", "write CSV or JSON"),
        ("check staff.csv --demand demand.csv", "no roster found"),
    ],
)
def test_a_mistake_is_named_before_the_solve_and_nothing_is_written(run, no_solving, line, message):
    printed = run(line, 2)
    assert message in printed.err
    assert (printed.out, len(os.listdir())) == ("", 3)


def test_an_input_is_not_overwritten_through_a_link(run, no_solving):
    os.link("demand.csv", "other.csv")
    assert "is an input" in run(f"{PLAN} --out other.csv", 2).err


@pytest.mark.parametrize(
    ("library", "name", "extra"),
    [("xlsxwriter", "a.xlsx", "sheets"), ("jinja2", "a.html", "report")],
)
def test_a_missing_library_is_named_before_the_solve(
    run, no_solving, monkeypatch, library, name, extra
):
    monkeypatch.setitem(sys.modules, library, None)
    assert f'pip install "hhmbo[{extra}]"' in run(f"{PLAN} --out {name}", 2).err


def test_after_ctrl_c_the_best_so_far_is_written_and_marked(run, monkeypatch):
    def interrupted(**problem):
        best = hhmbo.solve_fossp(**problem)
        raise hhmbo.Interrupted(dataclasses.replace(best, stop_reason="interrupted"))

    monkeypatch.setattr(roster_command, "solve_fossp", interrupted)
    run(f"{PLAN} --start 2027-01-11 --out a.csv --out a.json --out a.html --out a.ics", 130)
    for name in ("a.csv", "a.json", "a.html", "a/Ada.ics"):
        assert "interrupted" in Path(name).read_text("utf-8").lower().split("</style>")[-1]
    run("check a.csv --demand demand.csv")


@pytest.mark.parametrize("command", COMMANDS)
def test_each_commands_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert f"  hhmbo {command} " in capsys.readouterr().out


def test_the_main_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "hhmbo", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "roster" in done.stdout
    assert not any(name in done.stderr for name in ("scipy", "matplotlib", "jinja2", "highspy"))


def test_an_empty_week_is_leave_only_if_the_staff_list_says_so(run):
    Path("none.csv").write_text("Day,Evening,Night\n" + "0,0,0\n" * 7)
    Path("hand.csv").write_text(
        "Name" + ",Mon,Tue,Wed,Thu,Fri,Sat,Sun" * 2 + "\nAda,D,D,D,D,D" + "," * 9
    )
    Path("away.csv").write_text("Name,Leave\nAda,2")
    assert "7 days off" in run("check hand.csv --demand none.csv", 1).out
    found = json.loads(run("check hand.csv --demand none.csv --staff away.csv --json").out)
    assert found["patterns"] == [["DDDDDXX", "-------"]]


def test_a_day_of_leave_in_the_period_before_is_a_day_off(run):
    Path("none.csv").write_text("Day,Evening,Night\n" + "0,0,0\n" * 7)
    Path("hand.csv").write_text("Name,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nAda,D,D,Leave,D,D,D,X")
    assert hhmbo.read_roster("hand.csv").patterns.tolist() == [["DDXDDDX"]]
    assert run("roster none.csv --previous hand.csv").out.startswith("Ada ")
