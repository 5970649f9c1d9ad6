"""Where instances are kept, and where they come from."""

from __future__ import annotations

import os
from pathlib import Path

from hhmbo.qaplib.entries import CATALOGUE_FOLDER

MIRRORS = (
    "https://coral.ise.lehigh.edu/wp-content/uploads/2014/07/qapdata.tar.gz",
    "https://qaplib.mgi.polymtl.ca/data.d/qapdata.tar.gz",
)
INSTANCE_SUFFIXES = (".dat", ".qap")


def cache_folder() -> Path:
    """Return the user's folder of fetched instances."""
    from platformdirs import user_cache_path

    return user_cache_path("hhmbo", appauthor=False) / "qaplib"


def find_file(name: str) -> Path | None:
    """Return the instance's file from ``HHMBO_QAPLIB``, the cache or a checkout's ``qaplib/``."""
    named = os.environ.get("HHMBO_QAPLIB")
    folders = [Path(named).expanduser()] if named else []
    for folder in (*folders, cache_folder(), CATALOGUE_FOLDER):
        for suffix in INSTANCE_SUFFIXES:
            if os.path.isfile(folder / (name + suffix)):
                return folder / (name + suffix)
    return None


def how_to_get_by_hand() -> str:
    """Say what to download and where to put it."""
    return (
        f"download {' or '.join(MIRRORS)} and run `hhmbo qaplib fetch qapdata.tar.gz`, "
        f"or put the .dat files in {cache_folder()} or in a folder that HHMBO_QAPLIB names"
    )
