"""Notice each time that a file is saved."""

import time
from collections.abc import Iterator
from pathlib import Path

_POLL_SECONDS = 0.1


def saves(path: Path) -> Iterator[None]:
    """Yield at once, and again whenever the file has changed and then held still.

    Editors save in several steps, some by removing the file first, so a change alone is too early.
    """
    reported = previous = _state(path)
    yield
    while True:
        time.sleep(_POLL_SECONDS)
        current = _state(path)
        if current is not None and current == previous and current != reported:
            reported = current
            yield
        previous = current


def _state(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
