"""Take back the renames that a journal lists. It also runs as a script, so it imports nothing of ours."""

import json
import os
import sys
from pathlib import Path


def undo_moves(folder: Path, journal: Path) -> None:
    """Take back the moves of an unfinished `move_all`, if there was one."""
    if not journal.is_file():
        return
    inside = folder.resolve()
    for entry in reversed(json.loads(journal.read_bytes())):
        source, target = (folder / name for name in entry)
        was_made = os.path.lexists(target) and not os.path.lexists(source)
        if was_made and all(path.parent.resolve().is_relative_to(inside) for path in (source, target)):
            os.rename(target, source)
    journal.unlink(missing_ok=True)


if __name__ == "__main__":
    sys.stdin.buffer.read()  # ends when the process that does the renames does
    undo_moves(Path(sys.argv[1]), Path(sys.argv[2]))
