"""The progress bar of many runs, on standard error."""

import threading
from collections.abc import Mapping, Sequence
from typing import Self

from tqdm import tqdm

from hhmbo.experiments.trial import Key, Row, Trial

_LAYOUT = "{percentage:3.0f}% |{bar}| {desc}, {elapsed} gone"
_REDRAW_SECONDS = 1.0


class Progress:
    """Shows the runs made and the time left. Its clock goes on through a run of an hour."""

    def __init__(self, wanted: Sequence[Trial], kept: Mapping[Key, Row], shown: bool) -> None:
        self._total = len(wanted)
        self._pending = {trial.key: trial for trial in wanted if trial.key not in kept}
        self._long = {key: trial.effort for key, trial in self._pending.items() if trial.is_long}
        self._spent = 0.0  # by this command
        before = sum(
            trial.effort_spent(kept[trial.key].seconds) for trial in wanted if trial.key in kept
        )
        self._bar = tqdm(
            desc=self._count(),
            initial=before,
            total=before + sum(trial.effort for trial in self._pending.values()),
            bar_format=self._layout(),
            smoothing=0,
            disable=not shown,
        )
        self._closed = threading.Event()
        self._clock = threading.Thread(target=self._redraw, daemon=True)

    def __enter__(self) -> Self:
        self._clock.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._clock.join()
        self._bar.close()

    def add(self, rows: Sequence[Row]) -> None:
        """Count runs as made."""
        made = [(self._pending.pop(row.key), row.seconds) for row in rows]
        for row in rows:
            self._long.pop(row.key, None)
        self._bar.set_description_str(self._count(), refresh=False)
        # An hour's limit that a proof cut to seconds is work that never was, not work done.
        spent = sum(trial.effort_spent(seconds) for trial, seconds in made)
        self._bar.total -= sum(trial.effort for trial, _ in made) - spent
        self._spent += spent
        self._bar.bar_format = self._layout()
        self._bar.update(min(spent, self._bar.total - self._bar.n))

    def _layout(self) -> str:
        """The pace so far says nothing while one unfinished run may outweigh all that is done."""
        has_pace = self._spent >= max(self._long.values(), default=0)
        return _LAYOUT + ", {remaining} left" * has_pace

    def _count(self) -> str:
        count = f"{self._total - len(self._pending):,} of {self._total:,} runs"
        if not self._long:
            return count
        minutes = max(self._long.values()) / 60
        return f"{count} ({len(self._long):,} long first, up to {minutes:.0f} min each)"

    def _redraw(self) -> None:
        while not self._closed.wait(_REDRAW_SECONDS):
            self._bar.refresh()
