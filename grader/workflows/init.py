"""Start a course folder from the files in `starter`."""

import os
import secrets
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from grader.model.assignment import ASSIGNMENT_FILE
from grader.model.errors import GraderError

SUBMISSIONS = "submissions"
_ROSTER = "roster.csv"
_SAMPLE = f"{SUBMISSIONS}/sample.csv"
# The assignment comes last, so that an interrupted start can be run again.
_FILES = (_ROSTER, "bank/README.md", _SAMPLE, ASSIGNMENT_FILE)


@dataclass(frozen=True, slots=True)
class Course:
    written: tuple[str, ...]
    kept: tuple[str, ...]  # files that were there already


def start_course(folder: Path) -> Course:
    """Nothing that is already in the folder is changed."""
    if os.path.lexists(folder / ASSIGNMENT_FILE):
        message = "a course is here already, and nothing was changed. Give `grade init` a new folder."
        raise GraderError(message, str(folder / ASSIGNMENT_FILE))
    for needed in (folder, folder / "bank", folder / SUBMISSIONS):
        if os.path.lexists(needed) and not needed.is_dir():
            raise GraderError(
                "this is a file, and a folder is needed. Move it, or start elsewhere.", str(needed)
            )
    kept = tuple(name for name in _FILES if os.path.lexists(folder / name))
    # Sample students must not turn up in a real class.
    is_real_class = _ROSTER in kept or any((folder / SUBMISSIONS).glob("*"))
    written = tuple(name for name in _FILES if name not in kept and not (is_real_class and name == _SAMPLE))
    (folder / SUBMISSIONS).mkdir(parents=True, exist_ok=True)
    for name in written:
        (folder / name).parent.mkdir(exist_ok=True)
        with (folder / name).open("x", encoding="utf-8") as stream:
            stream.write(_content(name))
    return Course(written, kept)


def _content(name: str) -> str:
    text = (files("grader.workflows") / "starter").joinpath(*name.split("/")).read_text(encoding="utf-8")
    return text.replace("@SEED@", secrets.token_hex(16))
