"""Run one job over many items on several cores, with the same results in the same order."""

import atexit
import copyreg
import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from ctypes import c_bool
from dataclasses import fields
from operator import attrgetter
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")

_MOST_PER_BATCH = 16
_MOST_WORKERS = 61  # Windows allows no more
_CACHED_OBJECTS = 1_500_000  # a worker's full caches hold fewer, so it sweeps only when garbage has piled up

# Set once in each worker, so that the job keeps its caches between batches.
_job: Callable[[Any], Any]
_abandoned: c_bool


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def collect_garbage_less_often() -> None:
    """For a process that only marks: its objects live long, and sweeping them took a sixth of the time."""
    gc.set_threshold(50_000)


def pickle_by_fields(kind: type[Any]) -> None:
    """For a dataclass that workers send by the thousand: the default looks its fields up for each object."""
    values_of = attrgetter(*(field.name for field in fields(kind)))
    copyreg.pickle(kind, lambda value: (kind, values_of(value)))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker(job: Callable[[Any], Any], abandoned: c_bool) -> None:
    global _job, _abandoned
    _job, _abandoned = job, abandoned
    gc.set_threshold(_CACHED_OBJECTS, 1, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    atexit.register(os._exit, 0)  # Freeing the caches object by object would take seconds.
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _run_batch(items: Sequence[Any]) -> list[Any]:
    return [_job(item) for item in items if not _abandoned.value]


def _in_workers(job: Callable[[_Item], _Outcome], items: Sequence[_Item], workers: int) -> Iterator[_Outcome]:
    size = max(1, min(_MOST_PER_BATCH, len(items) // (4 * workers)))
    # Spawned on every system: what is tested on one is then what runs on the others.
    context = multiprocessing.get_context("spawn")
    abandoned = context.RawValue(c_bool, False)  # not an Event, whose lock a killed worker could keep
    pool = ProcessPoolExecutor(workers, context, _start_worker, (job, abandoned))
    pending: deque[Future[list[_Outcome]]] = deque()
    try:
        for start in range(0, len(items), size):
            pending.append(pool.submit(_run_batch, items[start : start + size]))
            if len(pending) > 4 * workers:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()
    finally:
        abandoned.value = True
        pool.shutdown(cancel_futures=True)


def run_each(job: Callable[[_Item], _Outcome], items: Sequence[_Item], jobs: int) -> Iterator[_Outcome]:
    """Like `map`. The job must pickle, and must be safe to run twice on an item."""
    done = 0
    if (workers := min(jobs, len(items), _MOST_WORKERS)) > 1:
        try:
            for outcome in _in_workers(job, items, workers):
                yield outcome
                done += 1
        except (BrokenProcessPool, NotImplementedError, OSError):
            pass  # A worker was killed or could not start. Any other cause will show itself again below.
    yield from map(job, items[done:])
