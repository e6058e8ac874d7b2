"""Replace what we last wrote into a folder, and leave alone whatever else is there."""

import glob
import logging
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from grader.model.errors import GraderError
from grader.storage.manifest import checksum, manifest_text, read_manifest
from grader.storage.moves import Move, move_all
from grader.storage.undoing import undo_moves

_JOURNAL = "moves-v1.json"


@contextmanager
def replace_output(folder: Path, kind: str = "reports") -> Iterator[Path]:
    """Give an empty folder to write into, and swap its content into `folder` if the block succeeds.

    Outputs of different `kind` can share a folder without removing each other's files.
    """
    if os.path.lexists(folder) and not folder.is_dir():
        raise GraderError("this is a file. Give a folder for --out.", str(folder))
    is_new = not folder.exists()
    # Inside the folder, so that every move stays on one file system.
    prefix = f".grader-{kind}-work-"
    for abandoned in folder.glob(f"{glob.escape(prefix)}*"):
        _clear_away(folder, abandoned)
    manifest = folder / f".grader-{kind}.json"
    read_manifest(manifest)  # refuse before the work is done, not after
    work = folder / f"{prefix}{os.urandom(4).hex()}"
    staging, previous = work / "new", work / "old"
    try:
        staging.mkdir(parents=True)
    except OSError as error:
        message = f"nothing can be written here ({error.strerror}). Choose another --out."
        raise GraderError(message, str(folder)) from error
    previous.mkdir()
    try:
        yield staging
        if not previous.exists():
            raise GraderError("another run began to write here. Let it finish.", str(folder))
        (staging / manifest.name).write_bytes(manifest_text(staging).encode())
        _swap(folder, manifest, staging, previous)
    finally:
        _clear_away(folder, work)
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # only if the run failed, and so left it empty


def replace_file(path: Path, content: bytes | None) -> None:
    """Write one file under the same rules. With no content, only remove what we wrote there before."""
    with replace_output(path.parent, kind=path.name) as staging:
        if content is not None:
            (staging / path.name).write_bytes(content)


def refuse_half_replaced(folder: Path) -> None:
    """A power cut in the middle of a swap leaves old and new files side by side, until the next run."""
    if any(folder.glob(f".grader-reports-work-*/{_JOURNAL}")):
        raise GraderError("the last marking was cut off while it wrote here. Mark again first.", str(folder))


def _clear_away(folder: Path, work: Path) -> None:
    undo_moves(folder, work / _JOURNAL)
    # First of all, since its absence tells a run that is still going that it was overtaken.
    shutil.rmtree(work / "old", ignore_errors=True)
    shutil.rmtree(work, ignore_errors=True)


def _swap(folder: Path, manifest: Path, staging: Path, previous: Path) -> None:
    written = {folder / name: digest for name, digest in read_manifest(manifest).items()}
    ours, edited = _sort_out(folder, written, {parent for path in written for parent in path.parents})
    if manifest.exists():
        ours.append(manifest)
    kept = [(path, _unused_name(path)) for path in edited]
    moves = [
        *kept,
        *((path, previous / path.relative_to(folder)) for path in ours),
        *_arrivals(staging, folder, set(ours)),
    ]
    try:
        move_all(folder, moves, staging.parent / _JOURNAL)
    except FileExistsError as error:
        raise GraderError(
            "this is in the way, and this command did not write it. "
            "Move it, or choose another --out. Nothing was changed.",
            error.filename,
        ) from error
    except PermissionError as error:
        raise GraderError(
            "this cannot be replaced. If a program has it open, close it and run again. Nothing was changed.",
            error.filename,
        ) from error
    for path, name in kept:
        logging.getLogger(__name__).warning("%s was edited, so that copy is kept as %s.", path, name.name)


def _sort_out(folder: Path, written: Mapping[Path, str], holders: set[Path]) -> tuple[list[Path], list[Path]]:
    """What is still as we wrote it, and what a person has changed since.

    A folder that is wholly ours stands for its files, so that the swap takes a few renames in all.
    """
    ours: list[Path] = []
    edited: list[Path] = []
    for path in sorted(folder.iterdir()):
        if path.is_symlink():
            continue
        if path in written and path.is_file():
            (ours if checksum(path) == written[path] else edited).append(path)
        elif path in holders and path.is_dir():
            ours_within, edited_within = _sort_out(path, written, holders)
            ours += [path] if set(ours_within) == set(path.iterdir()) else ours_within
            edited += edited_within
    return ours, edited


def _arrivals(staging: Path, folder: Path, leaving: set[Path]) -> Iterator[Move]:
    for source in sorted(staging.iterdir()):
        target = folder / source.name
        if source.is_dir() and target.is_dir() and not target.is_symlink() and target not in leaving:
            yield from _arrivals(source, target, leaving)
        else:
            yield source, target


def _unused_name(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}.edited-{number}{path.suffix}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))
