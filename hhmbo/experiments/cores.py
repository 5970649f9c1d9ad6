"""Running batches of trials on this machine's cores.

Each worker has a pipe of its own, which closes when it dies, so a worker may be killed at any
moment. `ProcessPoolExecutor`'s workers share queues, and it can wait for ever if one dies with a
message half sent or, before Python 3.11.5, with a large one unread (CPython's gh-94777).
"""

import contextlib
import multiprocessing.connection
import os
import signal
import sys
import threading
import traceback
from collections.abc import Iterable, Iterator
from typing import Any

from hhmbo.experiments.trial import GO_ON, Batch, Row, perform

#: Windows can wait on only so many pipes at once.
_MOST_WORKERS_ON_WINDOWS = 61

_Pipe = Any  # a pipe's end, of another class on Windows


def on_cores(batches: Iterable[Batch], workers: int) -> Iterator[list[Row]]:
    """Yield each batch's rows as one of `workers` processes finishes it."""
    if sys.platform == "win32":
        workers = min(workers, _MOST_WORKERS_ON_WINDOWS)
    waiting = iter(batches)
    with contextlib.ExitStack() as stack:
        pipes = [stack.enter_context(_worker()) for _ in range(workers)]
        busy = {pipe for pipe in pipes if _hand_out(waiting, pipe)}
        while busy:
            for pipe in multiprocessing.connection.wait(busy):
                yield _collect(pipe)
                if not _hand_out(waiting, pipe):
                    busy.remove(pipe)


def _hand_out(waiting: Iterator[Batch], pipe: _Pipe) -> bool:
    """Send the next batch, and return whether there was one."""
    batch = next(waiting, None)
    if batch is not None:
        with contextlib.suppress(OSError):  # `_collect` reports a worker that is gone
            pipe.send(batch)
    return batch is not None


def _collect(pipe: _Pipe) -> list[Row]:
    try:
        answer: list[Row] | Exception = pipe.recv()
    except (EOFError, OSError) as error:
        raise ChildProcessError(f"a worker process died; {GO_ON}") from error
    if isinstance(answer, Exception):
        raise answer
    return answer


@contextlib.contextmanager
def _worker() -> Iterator[_Pipe]:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,), daemon=True)
    with ours:
        with theirs:
            process.start()
        try:
            yield ours
        finally:
            process.kill()
            process.join()


def _serve(pipe: _Pipe) -> None:
    """Answer each batch with its rows, or with the error that it raised."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, OSError):
        while True:
            batch = pipe.recv()
            answer: list[Row] | Exception
            try:
                answer = perform(batch)
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                answer = error
            pipe.send(answer)


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(0)
