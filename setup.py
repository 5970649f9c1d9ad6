"""Compiles every .pyx under hhmbo/_core, and the QAP kernel once for each instruction set."""

import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

CORE = Path("hhmbo/_core")
KERNEL = CORE / "qap/kernel.pyx"
SHARED = "hhmbo._core._shared"  # Cython's support code, compiled once and not in every module
MSVC = sys.platform == "win32"
SANITIZE = os.environ.get("HHMBO_SANITIZE") == "1"
BUILD = Path("build/sanitized" if SANITIZE else "build")

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": SANITIZE,
    "initializedcheck": SANITIZE,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "show_performance_hints": not SANITIZE,
}
# Lanes wrap around by design. A fused multiply-add would round differently on each processor.
ARITHMETIC = ["-fwrapv", "-ffp-contract=off"]
if SANITIZE:
    LINK_FLAGS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    FLAGS = ["-O1", "-g", "-fno-omit-frame-pointer", *ARITHMETIC, *LINK_FLAGS]
else:
    LINK_FLAGS = []
    FLAGS = ["/O2"] if MSVC else ["-O3", "-g0", *ARITHMETIC]


def instruction_sets() -> dict[str, list[str]]:
    """The kernels for the target processor family, each with the compiler flags it needs."""
    target = (os.environ.get("ARCHFLAGS") or sysconfig.get_platform()).lower()
    intel = "x86_64" in target or "amd64" in target
    arm = "aarch64" in target or "arm64" in target
    kernels: dict[str, list[str]] = {"baseline": []}
    if intel and not arm:
        kernels["avx2"] = ["/arch:AVX2"] if MSVC else ["-mavx2"]
        kernels["avx512"] = ["/arch:AVX512"] if MSVC else ["-mavx512f", "-mavx512bw"]
    if arm and not intel:
        kernels["neon"] = []
    return kernels


def extension(source: Path, suffix: str = "", flags: tuple[str, ...] = ()) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts) + suffix,
        [source.as_posix()],
        include_dirs=["."],
        depends=sorted(header.as_posix() for header in source.parent.glob("*.h")),
        extra_compile_args=[*FLAGS, *flags],
        extra_link_args=LINK_FLAGS,
    )


def translated(extensions: list[Extension], folder: str) -> list[Extension]:
    return cythonize(
        extensions,
        build_dir=str(BUILD / folder),
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED,
    )


class BuildWithCatalogue(build_py):
    """Ships QAPLIB's catalogue, which a checkout keeps outside the package."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            self.copy_file("qaplib/catalogue.csv", str(Path(self.build_lib, "hhmbo/qaplib")))


modules = [extension(pyx) for pyx in sorted(CORE.rglob("*.pyx")) if pyx != KERNEL]
shared = Extension(SHARED, [], extra_compile_args=FLAGS, extra_link_args=LINK_FLAGS)
modules = translated([shared, *modules], "c")
for name, flags in instruction_sets().items():
    variant = extension(KERNEL, f"_{name}", (*flags, f"-DHHMBO_{name.upper()}"))
    modules += translated([variant], name)

setup(
    ext_modules=modules,
    cmdclass={"build_py": BuildWithCatalogue},
    options={"build": {"build_base": str(BUILD)}, "build_ext": {"parallel": os.cpu_count()}},
)
