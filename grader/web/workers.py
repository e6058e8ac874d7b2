"""Processes for marking, so that it never holds up a request."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

COUNT = max(2, min(os.cpu_count() or 1, 4))


def _end_with_server() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to handle

    def wait() -> None:
        if server := multiprocessing.parent_process():
            server.join()
            os._exit(0)  # the server was killed, and could not stop us

    threading.Thread(target=wait, daemon=True).start()


def process_pool() -> Executor:
    return ProcessPoolExecutor(COUNT, multiprocessing.get_context("spawn"), _end_with_server)


class Workers:
    """A pool that is replaced when one of its processes dies."""

    def __init__(self, new_pool: Callable[[], Executor]) -> None:
        self._new_pool = new_pool
        self._pool = new_pool()
        self._lock = threading.Lock()

    def submit(
        self, job: Callable[_Arguments, _Result], *arguments: _Arguments.args, **named: _Arguments.kwargs
    ) -> Future[_Result]:
        with self._lock:
            try:
                return self._pool.submit(job, *arguments, **named)
            except BrokenExecutor:
                self._pool.shutdown(wait=False)
                self._pool = self._new_pool()
                return self._pool.submit(job, *arguments, **named)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
