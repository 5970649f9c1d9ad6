"""The catalogue: what is known about each instance."""

from __future__ import annotations

import csv
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The build copies the checkout's catalogue next to this module.
_SHIPPED = Path(__file__).with_name("catalogue.csv")
CATALOGUE_FOLDER = _SHIPPED.parent if _SHIPPED.exists() else _SHIPPED.parents[2] / "qaplib"


@dataclass(frozen=True)
class Entry:
    """What is known about one instance.

    Attributes
    ----------
    name : str
        QAPLIB's name for it, such as ``"nug30"``.
    n : int
        The number of facilities.
    best_known : int
        The least cost that QAPLIB lists.
    proven : bool
        Whether that cost is a proven optimum.
    checksum : str
        SHA-256 of both matrices, row by row, as little-endian 64-bit integers.
    """

    name: str
    n: int
    best_known: int
    proven: bool
    checksum: str


@cache
def catalogue() -> Mapping[str, Entry]:
    """Return the entries of QAPLIB's 134 instances, by name.

    Examples
    --------
    >>> import hhmbo
    >>> hhmbo.qaplib.catalogue()["nug30"].best_known
    6124
    """
    with (CATALOGUE_FOLDER / "catalogue.csv").open(encoding="ascii", newline="") as stream:
        entries = [_entry(row) for row in csv.DictReader(stream)]
    return MappingProxyType({entry.name: entry for entry in entries})


def checksum(flow: NDArray[Any], distance: NDArray[Any]) -> str:
    """Hash an instance's numbers, which mirrors agree on where their files' bytes differ."""
    numbers = np.stack([flow, distance])
    whole = bool((numbers % 1 == 0).all() and (np.abs(numbers) < 2**62).all())
    return hashlib.sha256(numbers.astype("<i8" if whole else "<f8").tobytes()).hexdigest()


def _entry(row: dict[str, str]) -> Entry:
    proven = row["proven"] == "yes"
    return Entry(row["name"], int(row["n"]), int(row["best_known"]), proven, row["checksum"])
