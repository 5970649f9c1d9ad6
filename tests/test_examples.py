"""The code in the manual and in examples/ runs, and does what it says."""

import re
import runpy
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^( *)```python\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TEXTS = {page: page.read_text(encoding="utf-8") for page in PAGES if page.exists()}


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")


def run_example(name):
    return runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")


@pytest.mark.parametrize(
    "page", [p for p in TEXTS if "```python" in TEXTS[p]], ids=lambda p: p.name
)
def test_a_pages_python_runs(page):
    text, namespace = TEXTS[page], {"__name__": "__main__"}
    blocks = list(BLOCK.finditer(text))
    assert len(blocks) == text.count("```python")
    for block in blocks:
        code = re.sub(f"(?m)^{block[1]}", "", block[2])
        lines_above = "\n" * text.count("\n", 0, block.start(2))
        exec(compile(lines_above + code, str(page), "exec"), namespace)


def test_the_flow_shop_comes_near_the_published_optimum():
    example = run_example("flow_shop.py")
    assert [job[0] for job in example["shop"].times[:5]] == [54, 83, 15, 71, 77]  # As published.
    assert sorted(example["result"].solution) == list(range(20))
    assert 1278 <= example["result"].cost <= 1278 * 1.03


def test_the_keyboard_beats_qwerty_by_a_third():
    example = run_example("keyboard.py")
    assert sorted(example["result"].solution) == sorted(example["QWERTY"])
    assert example["result"].cost < 2 / 3 * example["keyboard"].cost(example["QWERTY"])


def test_the_factory_layout_is_the_best_with_shipping_at_the_dock():
    example = run_example("factory_layout.py")
    flow, distance = example["layout"].flow, example["layout"].distance
    # Shipping is the last department, and the dock the first bay.
    places = np.array([(*others, 0) for others in permutations(range(1, 9), 7)])
    costs = (flow * distance[places[:, :, None], places[:, None, :]]).sum(axis=(1, 2))
    assert example["result"].cost == costs.min()
    assert "Shipping,Dock" in Path("factory.csv").read_text(encoding="utf-8")
    assert Path("factory.png").read_bytes().startswith(b"\x89PNG")
