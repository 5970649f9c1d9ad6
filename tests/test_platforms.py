"""What differs on Windows and macOS, as far as any machine can check it."""

import errno
import runpy
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from hhmbo._core.qap.walker import processor_runs
from hhmbo.cli import main
from hhmbo.experiments import cores

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def instruction_sets():
    pytest.importorskip("Cython")
    return runpy.run_path(str(ROOT / "setup.py"))["instruction_sets"]


@pytest.mark.parametrize(
    ("target", "kernels"),
    [
        ("linux-x86_64", "avx2 avx512"),
        ("win-amd64", "avx2 avx512"),
        ("linux-aarch64", "neon"),
        ("-arch arm64", "neon"),
        ("macosx-10.9-universal2", "avx2 avx512 neon"),
        ("-arch arm64 -arch x86_64", "avx2 avx512 neon"),
        ("linux-ppc64le", ""),
    ],
)
def test_a_platform_gets_the_kernels_of_all_its_processors(instruction_sets, target, kernels):
    assert list(instruction_sets(target)) == ["baseline", *kernels.split()]


def test_a_universal_build_keeps_intels_flags_from_its_arm_half(instruction_sets):
    assert instruction_sets("macosx-10.9-universal2")["avx2"] == ["-Xarch_x86_64", "-mavx2"]
    assert instruction_sets("macosx-10.9-x86_64")["avx2"] == ["-mavx2"]


def test_no_processor_takes_the_kernels_of_both_families():
    assert processor_runs("baseline")
    assert not (processor_runs("neon") and processor_runs("avx2"))


@pytest.mark.parametrize(("platform", "size"), [("win32", 61), ("linux", 96)])
def test_a_pool_on_windows_has_at_most_61_workers(monkeypatch, platform, size):
    started = []
    monkeypatch.setattr(cores, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(cores, "_worker", lambda: nullcontext(started.append("worker")))
    assert list(cores.on_cores([], 96)) == []
    assert len(started) == size


def test_a_closed_pipe_is_no_error():
    command = [sys.executable, "-m", "hhmbo", "qaplib", "list"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 0)


def test_a_bad_file_name_on_windows_is_not_taken_for_a_closed_pipe(monkeypatch):
    monkeypatch.setattr(main, "os", SimpleNamespace(name="nt"))
    assert main._is_closed_pipe(OSError(errno.EINVAL, "Invalid argument"))
    assert not main._is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.csv"))
