"""Leaving work to other threads, so that the calling one can answer the clock and Ctrl-C."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hhmbo.fossp.record import spend
from hhmbo.search.run import Run

WAIT_SECONDS = 0.02
THREAD_BYTES = 40 * 2**20


def check_room() -> None:
    """Raise MemoryError unless a thread fits: one that starts short of memory hangs or aborts."""
    np.empty(THREAD_BYTES, np.uint8)  # never touched, so it costs microseconds


def serve_until(run: Run, done_within: Callable[[float], object]) -> None:
    """Wait for some work in short spells, and raise Over if the run ends first."""
    while not done_within(min(WAIT_SECONDS, max(run.time_left(), 0.001))):
        spend(run)
