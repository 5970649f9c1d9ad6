import json
import zipfile

import numpy as np
import pytest

import hhmbo
from hhmbo.cli.main import main


def test_the_list_has_a_line_for_each_instance(capsys):
    assert main(["qaplib"]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert len(lines) == 1 + 134
    assert ["tai12a", "12", "224416", "yes", "yes"] in lines


def test_patterns_pick_instances(capsys):
    assert main(["qaplib", "list", "STE*", "nug30", "--json"]) == 0
    names = [row["name"] for row in json.loads(capsys.readouterr().out)["instances"]]
    assert names == ["ste36a", "ste36b", "ste36c", "nug30"]
    assert main(["qaplib", "list", "nug99"]) == 2


@pytest.mark.parametrize(("others", "status"), [([], 0), (["nug12.dat"], 2)])
def test_fetch_stores_what_passes_and_names_what_does_not(tmp_path, capsys, others, status):
    instance = hhmbo.qaplib.load("tai12a")
    text = " ".join(map(str, [12, *np.ravel([instance.flow, instance.distance])]))
    with zipfile.ZipFile(tmp_path / "data.zip", "w") as archive:
        for name in ["tai12a.dat", *others]:
            archive.writestr(name, text)
    folder = tmp_path / "out"
    assert main(["qaplib", "fetch", str(tmp_path / "data.zip"), "--folder", str(folder)]) == status
    assert [path.name for path in folder.iterdir()] == ["tai12a.dat"]
    assert ("nug12.dat" in capsys.readouterr().err) == bool(others)
