"""What the tools share: running a command, and a copy of the sources to build in."""

import os
import shlex
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def run(
    *words: object, cwd: Path = ROOT, env: Mapping[str, str] | None = None, capture: bool = False
) -> str:
    """Show a command and run it, with `env` added to ours. A failure ends the tool."""
    command = [str(word) for word in words]
    print("$", shlex.join(command), flush=True)
    done = subprocess.run(
        command,
        cwd=cwd,
        env={**os.environ, **(env or {})},
        stdout=subprocess.PIPE if capture else None,
        text=True,
    )
    if done.returncode:
        raise SystemExit(f"{done.stdout or ''}{command[0]} ended with status {done.returncode}")
    return done.stdout or ""


def need(program: str, package: str) -> None:
    """End the tool unless a program is installed."""
    if not shutil.which(program):
        raise SystemExit(f"{program} is missing. On Debian: apt-get install {package}")


def copy_of_sources(name: str) -> Path:
    """Bring build/NAME/tree up to date, so that a special build leaves the ordinary one alone."""
    tree = ROOT / "build" / name / "tree"
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = os.fsdecode(subprocess.check_output(listing, cwd=ROOT)).split("\0")
    sources = {name for name in names if (ROOT / name).is_file()}
    record = tree.with_name("copied")
    for gone in set(record.read_text().splitlines() if record.exists() else ()) - sources:
        (tree / gone).unlink(missing_ok=True)
    for source in sources:
        (tree / source).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / source, tree / source)
    record.write_text("\n".join(sources))
    return tree
