"""A job that a thread repeats until the server stops."""

import logging
import sqlite3
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_log = logging.getLogger(__name__)
_PAUSE_AFTER_FAULT = 2.0


def fault_text(error: BaseException) -> str:
    """For the log. An exception's own words may quote an answer, so only the disk's are kept."""
    if isinstance(error, OSError | sqlite3.Error):
        return f"{type(error).__name__}: {getattr(error, 'strerror', None) or error}"
    return f"{type(error).__name__}\n{''.join(traceback.format_tb(error.__traceback__)).rstrip()}"


@contextmanager
def repeating(name: str, step: Callable[[], float], wake: threading.Event) -> Iterator[None]:
    """`step` gives the seconds until it should run again; setting `wake` cuts the wait short."""
    stopping = threading.Event()

    def run() -> None:
        while not stopping.is_set():
            try:
                pause = step()
            except Exception as error:  # a full disk, say: the work stays queued
                _log.error("%s paused: %s", name, fault_text(error))
                stopping.wait(_PAUSE_AFTER_FAULT)
            else:
                wake.wait(pause)
                wake.clear()

    thread = threading.Thread(target=run, name=name, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        wake.set()
        thread.join()
