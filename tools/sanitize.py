"""Run the tests on a build with bounds checks, AddressSanitizer and UndefinedBehaviorSanitizer.

Usage: python tools/sanitize.py [arguments of pytest]. Needs Linux and GCC.
"""

import sys

from workspace import copy_of_sources, run


def main() -> None:
    tree = copy_of_sources("sanitizers")
    build = {"HHMBO_SANITIZE": "1", "CC": "gcc"}
    run(sys.executable, "setup.py", "-q", "build_ext", "-i", cwd=tree, env=build)
    # Python itself is not instrumented, so the runtime must load first; and with it the C++
    # library, or the first exception in HiGHS or Matplotlib finds no handler.
    libraries = ("libasan.so", "libstdc++.so")
    preload = [run("gcc", f"-print-file-name={name}", capture=True).strip() for name in libraries]
    runtime = {
        "LD_PRELOAD": " ".join(preload),
        "PYTHONMALLOC": "malloc",
        "PYTHONPATH": str(tree),
        # The interpreter never frees much of its own memory; tests/test_memory.py finds our leaks.
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=5",
        "UBSAN_OPTIONS": "print_stacktrace=1",
    }
    # A finding ends the process, and pytest's usual capture would lose the report.
    tests = ("-m", "pytest", "--capture=sys", *sys.argv[1:])
    run(sys.executable, *tests, cwd=tree, env=build | runtime)


if __name__ == "__main__":
    main()
