"""Rename several things within one folder, all or none. A journal lets a killed run be undone."""

import errno
import json
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from grader.storage import undoing
from grader.storage.files import write_atomically

Move: TypeAlias = tuple[Path, Path]


def move_all(folder: Path, moves: Sequence[Move], journal: Path) -> None:
    """Raises FileExistsError, with everything back in its place, rather than overwrite."""
    entries = [[path.relative_to(folder).as_posix() for path in move] for move in moves]
    with _watched(folder, journal):
        write_atomically(journal, json.dumps(entries), durable=True)
        try:
            for source, target in moves:
                if os.path.lexists(target):
                    raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(target))
                target.parent.mkdir(parents=True, exist_ok=True)
                os.rename(source, target)
        except BaseException:
            undoing.undo_moves(folder, journal)
            raise
        journal.unlink()


@contextmanager
def _watched(folder: Path, journal: Path) -> Iterator[None]:
    """A second process waits for this one's end, since a process that is killed can undo nothing itself."""
    try:
        watcher = subprocess.Popen(
            [sys.executable, "-I", "-S", undoing.__file__, folder, journal],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
    except OSError:  # the journal still serves the next run
        yield
        return
    with watcher:
        try:
            yield
        finally:
            watcher.kill()
