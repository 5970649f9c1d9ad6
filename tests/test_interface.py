import runpy
from pathlib import Path

import pytest

import hhmbo

TOOL = runpy.run_path(str(Path(__file__).parents[1] / "tools/interface.py"))
RECORDED = set(TOOL["RECORD"].read_text().splitlines())


def test_nothing_public_has_gone_away():
    assert sorted(RECORDED - TOOL["current"]()) == []


def test_every_public_name_is_recorded():
    missing = {f"hhmbo.{name}" for name in hhmbo.__all__} - RECORDED
    assert not missing, "run `python tools/interface.py`"


@pytest.mark.parametrize(
    ("changed", "lost"),
    [
        (lambda file: None, "hhmbo.read_qap(path)"),
        (lambda *, path: None, "hhmbo.read_qap(path) at position 1"),
    ],
)
def test_the_record_notices_a_changed_argument(monkeypatch, changed, lost):
    monkeypatch.setattr(hhmbo, "read_qap", changed)
    assert lost in RECORDED - set(TOOL["python_names"]())
