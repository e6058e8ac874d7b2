"""Write a file so that a reader, or a crash, finds the old content or the new and never half of it."""

import os
from pathlib import Path


def write_atomically(path: Path, data: bytes | str, durable: bool = False) -> None:
    """Text goes out as UTF-8, line ends untouched. A `durable` file is on the disk when this returns."""
    content = data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data
    target = Path(os.path.realpath(path))  # a linked file stays linked
    new_folders = [folder for folder in target.parents if not folder.exists()]
    draft = target.with_name(f".grader-{os.urandom(8).hex()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            if target.is_file():
                draft.chmod(target.stat().st_mode)
            stream.write(content)
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        os.replace(draft, target)
    except OSError as error:
        # The draft's name would mean nothing to the person who reads the error.
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        if os.path.lexists(draft):
            draft.unlink()
    if durable:
        for created in (target, *new_folders):
            sync_folder(created.parent)


def sync_folder(folder: Path) -> None:
    if os.name == "nt":  # Windows cannot open a folder, and NTFS journals its entries
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
