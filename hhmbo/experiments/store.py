"""A folder of finished runs that survives being killed: ``settings.json`` and ``runs.csv``."""

import contextlib
import csv
import io
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, fields
from operator import attrgetter
from pathlib import Path
from typing import Any

import filelock

from hhmbo import __version__
from hhmbo.common.errors import InputError
from hhmbo.experiments.protocol import Protocol
from hhmbo.experiments.trial import Key, Row
from hhmbo.files.output import write_whole

FORMAT = 1
_COLUMNS = [field.name for field in fields(Row)]
_cells = attrgetter(*_COLUMNS)


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make a folder, and keep other commands out of it: each would overwrite the other's rows.

    The system frees the lock when its process ends, however it ends.
    """
    lock = filelock.FileLock(folder / ".lock", timeout=0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with contextlib.suppress(NotImplementedError):  # some clusters' file systems have no locks
            lock.acquire()
    except filelock.Timeout:
        raise InputError(
            f"another command is running in {folder}; wait for it, or choose another folder"
        ) from None
    except OSError as error:
        raise InputError(f"cannot keep results in {folder}: {error.strerror}") from error
    try:
        yield
    finally:
        lock.release()


class Store:
    """The rows made so far under one protocol by one version of the package.

    Rows are only ever appended, a line each, so a kill can tear the last line alone. Opening
    the folder drops such a line, and its run is made again.
    """

    def __init__(self, folder: Path, protocol: Protocol) -> None:
        self.path = folder / "runs.csv"
        self.rows: dict[Key, Row] = {}
        try:
            self._claim(folder / "settings.json", protocol)
            if self.path.exists():
                self.rows = {row.key: row for row in read_rows(self.path)}
            self.sort()
        except OSError as error:
            raise InputError(f"cannot keep results in {folder}: {error.strerror}") from error

    def add(self, rows: Sequence[Row]) -> None:
        """Append rows, and see them onto the disk."""
        for row in rows:
            if row.version != __version__:
                raise InputError(
                    f"a worker runs hhmbo {row.version}, but this run is of {__version__}; "
                    "install the same version on every worker"
                )
        with self.path.open("ab") as file:
            file.write(_lines(map(_cells, rows)).encode())
            file.flush()
            os.fsync(file.fileno())
        self.rows.update((row.key, row) for row in rows)

    def sort(self) -> None:
        """Rewrite the file in a fixed order, so that it doesn't show who finished first."""
        self.rows = dict(sorted(self.rows.items()))
        write_whole(self.path, _lines([_COLUMNS, *map(_cells, self.rows.values())]))

    def _claim(self, path: Path, protocol: Protocol) -> None:
        text = json.dumps({"format": FORMAT, "version": __version__, **asdict(protocol)}, indent=1)
        if path.exists():
            _refuse_other_settings(path, json.loads(text))
        elif self.path.exists():
            raise InputError(f"{self.path} has no {path.name} beside it; choose another folder")
        else:
            write_whole(path, text + "\n")


def read_rows(path: Path) -> list[Row]:
    """Return the rows of a ``runs.csv``, less a last line that was never finished."""
    lines = path.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]
    if lines[:1] != [",".join(_COLUMNS)]:
        raise InputError(f"{path} does not start with the columns {', '.join(_COLUMNS)}")
    rows = []
    for number, line in enumerate(lines[1:], start=2):
        try:
            rows.append(Row.from_cells(next(csv.reader([line]))))
        except (ValueError, csv.Error) as error:
            raise InputError(
                f"{path}, line {number}, is damaged; delete the line and its run is made again"
            ) from error
    return rows


def _refuse_other_settings(path: Path, wanted: dict[str, Any]) -> None:
    try:
        found = dict(json.loads(path.read_text(encoding="utf-8")))
    except (ValueError, TypeError) as error:
        raise InputError(f"{path} holds no settings of a run; choose another folder") from error
    changes = [
        f"{name} is {found.get(name)} there and {value} here"
        for name, value in wanted.items()
        if found.get(name) != value
    ]
    if changes:
        raise InputError(
            f"{path.parent} holds results made with other settings ({'; '.join(changes[:3])}). "
            "Repeat those settings to resume, or choose another folder."
        )


def _lines(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
