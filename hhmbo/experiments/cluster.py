"""Running batches of trials on a Dask cluster."""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from itertools import islice
from typing import Any

from hhmbo.common.errors import InputError
from hhmbo.common.optional import require
from hhmbo.experiments.trial import GO_ON, Batch, Row, perform
from hhmbo.search.run import WATCHDOG

#: Batches handed out for each worker, so that none waits for the next.
_BACKLOG = 3
_CONNECT_SECONDS = 10


def on_cluster(batches: Iterable[Batch], scheduler: str) -> Iterator[list[Row]]:
    """Yield each batch's rows as a Dask worker finishes it; Dask replaces a lost worker's."""
    distributed = require("distributed", "cluster")
    try:
        _greet(distributed, scheduler)
        client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {scheduler!r}: {error}") from error
    with client:
        executor = client.get_executor(pure=False)
        try:
            yield from _as_finished(executor, batches, lambda: sum(client.nthreads().values()))
        except (OSError, CancelledError, distributed.KilledWorker) as error:
            raise ConnectionError(f"the cluster at {scheduler} failed: {error}; {GO_ON}") from error


def _greet(distributed: Any, scheduler: str) -> None:
    """A client waits for ever at a port that accepts it and says nothing, such as a dashboard's."""

    async def ask() -> None:
        async with distributed.rpc(scheduler, timeout=_CONNECT_SECONDS) as remote:
            await remote.identity()

    try:
        with ThreadPoolExecutor(1) as thread:  # this one may run an event loop, as in a notebook
            thread.submit(asyncio.run, asyncio.wait_for(ask(), 2 * _CONNECT_SECONDS)).result()
    except TimeoutError:
        raise OSError("the port is open, but silent. Is it the dashboard's?") from None


def _as_finished(
    executor: Executor, batches: Iterable[Batch], workers: Callable[[], int]
) -> Iterator[list[Row]]:
    waiting = iter(batches)
    running: set[Future[list[Row]]] = set()
    while True:
        room = max(0, _BACKLOG * max(1, workers()) - len(running))
        running.update(executor.submit(_perform, batch) for batch in islice(waiting, room))
        if not running:
            return
        finished, running = wait(running, return_when=FIRST_COMPLETED)
        for future in finished:
            yield future.result()


def _perform(batch: Batch) -> list[Row]:
    """Run a batch on a worker, and give it up if its command is stopped.

    Dask only marks such a task as cancelled, so a resumed command would wait an hour behind it.
    """
    distributed = require("distributed", "cluster")
    worker = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def give_up_if_cancelled() -> None:
        if task.state == "cancelled":
            raise distributed.Reschedule  # no error: it is run anew if it is wanted after all

    token = WATCHDOG.set(give_up_if_cancelled)
    try:
        return perform(batch)
    finally:
        WATCHDOG.reset(token)
