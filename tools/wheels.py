"""Build the sdist, and from it manylinux wheels, into dist/; then install and try them.

Needs Linux and the extra `release`. On x86-64 it also needs qemu-user.
"""

import argparse
import platform
import shutil
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

from workspace import ROOT, copy_of_sources, need, run

DIST = ROOT / "dist"
TOOLS = ROOT / "tools"
# The interpreter's own link command may carry a search path that exists only on this machine.
BUILD = {"LDSHARED": "cc -shared"}
NO_COMPILER = {"CC": "false", "CXX": "false"}
CLEAN = {"PYTHONPATH": "", "HHMBO_QAPLIB": "", "HHMBO_SIMD": ""}
SOURCE_SUFFIXES = (".pyx", ".pxd", ".pxi", ".h")
WITHOUT_AVX2 = ("qemu-x86_64", "-cpu", "Nehalem")


def build_sdist(tree: Path) -> Path:
    shutil.rmtree(DIST, ignore_errors=True)
    run(sys.executable, "-m", "build", "--sdist", "--outdir", DIST, tree, capture=True)
    (sdist,) = DIST.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        if built := [name for name in archive.getnames() if "/build/" in name]:
            raise SystemExit(f"{sdist.name} holds generated files: {built}")
    return sdist


def build_wheel(python: str, sdist: Path, scratch: Path) -> Path:
    folder = Path(tempfile.mkdtemp(dir=scratch))
    run(python, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, sdist, env=BUILD)
    (plain,) = folder.glob("*.whl")
    before = set(DIST.iterdir())
    run(sys.executable, "-m", "auditwheel", "repair", "--strip", "-w", DIST, plain)
    (wheel,) = set(DIST.iterdir()) - before
    return wheel


def check_contents(wheel: Path, tree: Path) -> None:
    """Every module, stub and data file is inside, and no C or Cython source."""
    with zipfile.ZipFile(wheel) as archive:
        inside = set(archive.namelist())
    files = [path.relative_to(tree) for path in (tree / "hhmbo").rglob("*") if path.is_file()]
    wanted = {path.as_posix() for path in files if path.suffix not in SOURCE_SUFFIXES}
    missing = (wanted | {"hhmbo/qaplib/catalogue.csv"}) - inside
    unwanted = {name for name in inside if name.endswith((".c", ".cpp", *SOURCE_SUFFIXES))}
    if missing or unwanted:
        raise SystemExit(f"{wheel.name} lacks {sorted(missing)}, and has {sorted(unwanted)}")


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    return [requirement.replace(">=", "==") for requirement in project["dependencies"]]


def try_install(python: str, scratch: Path, *wanted: object, **env: str) -> tuple[Path, str]:
    """Install in a new environment, and use the package there. Return its Python and versions."""
    folder = Path(tempfile.mkdtemp(dir=scratch))
    run(python, "-m", "venv", folder)
    installed = folder / "bin/python"
    pip = (installed, "-m", "pip", "install", "-q", "--no-compile")
    run(*pip, *wanted, cwd=folder, env=CLEAN | env)
    versions = run(installed, TOOLS / "smoke.py", cwd=folder, env=CLEAN, capture=True)
    return installed, versions.strip()


def try_without_avx2(python: Path) -> str:
    settings = CLEAN | {"OPENBLAS_CORETYPE": "Nehalem"}
    native, emulated = (
        run(*qemu, python, TOOLS / "answers.py", env=settings, capture=True).splitlines()
        for qemu in ((), WITHOUT_AVX2)
    )
    if emulated != ["baseline", *native[1:]]:
        raise SystemExit("\n".join(["The answers differ without AVX2:", *native, *emulated]))
    return run(*WITHOUT_AVX2, python, TOOLS / "smoke.py", env=settings, capture=True).strip()


def try_all(wheels: dict[str, Path], sdist: Path, scratch: Path) -> list[tuple[str, str]]:
    """Try each wheel, and with the first Python every other way to install."""
    binary = "--only-binary=:all:"
    trials = [try_install(p, scratch, binary, wheel, **NO_COMPILER) for p, wheel in wheels.items()]
    rows = [("wheel", versions) for _, versions in trials]
    python, wheel = next(iter(wheels.items()))
    for name, wanted, env in (
        ("wheel, lowest versions", (binary, wheel, *lowest_versions()), NO_COMPILER),
        ("sdist", (sdist,), {}),
        ("git URL, last commit", (f"git+{ROOT.as_uri()}",), {}),
    ):
        rows.append((name, try_install(python, scratch, *wanted, **env)[1]))
    if platform.machine() == "x86_64":
        rows.append(("wheel, emulated without AVX2", try_without_avx2(trials[0][0])))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pythons", nargs="*", default=[sys.executable], help="the oldest first")
    parser.add_argument("--build-only", action="store_true", help="leave out the trials")
    args = parser.parse_args()
    if platform.machine() == "x86_64" and not args.build_only:
        need("qemu-x86_64", "qemu-user")
    shutil.rmtree(ROOT / "build/wheels", ignore_errors=True)
    tree = copy_of_sources("wheels")
    sdist = build_sdist(tree)
    with tempfile.TemporaryDirectory() as scratch:
        wheels = {python: build_wheel(python, sdist, Path(scratch)) for python in args.pythons}
        for wheel in wheels.values():
            check_contents(wheel, tree)
        run(sys.executable, "-m", "twine", "check", "--strict", sdist, *wheels.values())
        if not args.build_only:
            rows = [("Installed from", "Ran on"), ("---", "---")]
            rows += try_all(wheels, sdist, Path(scratch))
            print("\n".join(f"| {source} | {versions} |" for source, versions in rows))


if __name__ == "__main__":
    main()
