"""Cross-compile for 64-bit Arm, and test the NEON kernel under qemu-user.

Usage: python tools/neon.py [arguments of pytest]. Needs Debian on x86-64, a built checkout, and
the packages gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user. Arm's Python and NumPy
are unpacked under build/neon; nothing is installed on the system.
"""

import shlex
import sys
import tomllib
from pathlib import Path

from workspace import ROOT, copy_of_sources, need, run

HOME = ROOT / "build" / "neon"
SYSTEM, LIBRARIES = HOME / "system", HOME / "libraries"
COMPILER = "aarch64-linux-gnu-gcc"


def unpack_python() -> None:
    """Download Debian's arm64 Python with what it depends on, through a private state of apt."""
    state = HOME / "apt"
    for folder in ("lists/partial", "archives/partial"):
        (state / folder).mkdir(parents=True, exist_ok=True)
    (state / "status").touch()
    options = {
        "APT::Architecture": "arm64",
        "APT::Architectures": "arm64",
        "Dir::State": state,
        "Dir::State::status": state / "status",
        "Dir::Cache": state,
    }
    if (debian := Path("/etc/apt/sources.list.d/debian.sources")).exists():
        options |= {"Dir::Etc::SourceList": debian, "Dir::Etc::SourceParts": "-"}
    apt = ["apt-get", "-qq", *(f"-o{name}={value}" for name, value in options.items())]
    run(*apt, "update")
    wanted = ("python3", "libpython3-dev", "libstdc++6")
    run(*apt, "install", "--download-only", "--no-install-recommends", *wanted)
    for package in sorted((state / "archives").glob("*.deb")):
        run("dpkg-deb", "-x", package, SYSTEM)


def install_libraries(version: str) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    platforms = [f"--platform=manylinux{tag}_aarch64" for tag in ("2014", "_2_27", "_2_28")]
    target = ("--target", LIBRARIES, "--python-version", version, "--only-binary=:all:", *platforms)
    wanted = (*project["dependencies"], "pytest", "hypothesis")
    run(sys.executable, "-m", "pip", "install", "-q", *target, *wanted)


def launcher(tree: Path) -> Path:
    """Write a script that is Arm's Python, to the tests that start `sys.executable` as well."""
    settings = [f"PYTHONHOME={SYSTEM}/usr", f"PYTHONPATH={tree}:{LIBRARIES}"]
    script = HOME / "python"
    words = ["env", *settings, "qemu-aarch64", "-cpu", "cortex-a72", "-L", SYSTEM, "-0", script]
    command = shlex.join(map(str, [*words, SYSTEM / "usr/bin/python3"]))
    script.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    script.chmod(0o755)
    return script


def cross_build(tree: Path, version: str) -> None:
    headers = SYSTEM / "usr/include"
    settings = {
        "CC": COMPILER,
        "LDSHARED": f"{COMPILER} -shared",
        "CPPFLAGS": shlex.join([f"-I{headers}/python{version}", "-idirafter", str(headers)]),
        "SETUPTOOLS_EXT_SUFFIX": ".so",
        "_PYTHON_HOST_PLATFORM": "linux-aarch64",
    }
    run(sys.executable, "setup.py", "-q", "build_ext", "-i", cwd=tree, env=settings)


def main() -> None:
    need(COMPILER, "gcc-aarch64-linux-gnu libc6-dev-arm64-cross")
    need("qemu-aarch64", "qemu-user")
    if not SYSTEM.exists():
        unpack_python()
    version = (SYSTEM / "usr/bin/python3").resolve().name.removeprefix("python")
    if not LIBRARIES.exists():
        install_libraries(version)
    tree = copy_of_sources("neon")
    cross_build(tree, version)
    python = launcher(tree)
    here = run(sys.executable, "tools/answers.py", env={"PYTHONPATH": str(ROOT)}, capture=True)
    kernel, *expected = here.splitlines()
    for wanted, env in (("neon", {}), ("baseline", {"HHMBO_SIMD": "baseline"})):
        there = run(python, "tools/answers.py", cwd=tree, env=env, capture=True)
        if there.splitlines() != [wanted, *expected]:
            raise SystemExit(f"Arm's {wanted} kernel differs.\n\n{there}\n{here}")
        print(f"{len(expected)} seeded runs agree between {kernel} and Arm's {wanted} kernel.")
    run(python, "-m", "pytest", *(sys.argv[1:] or ["tests/qap/test_kernels.py"]), cwd=tree)


if __name__ == "__main__":
    main()
