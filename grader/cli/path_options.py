"""The paths that several commands take: the assignment, and the file to write."""

import os
from pathlib import Path
from typing import Annotated

import typer

from grader.model.assignment import ASSIGNMENT_FILE
from grader.model.errors import GraderError

AssignmentFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The assignment. By default, assignment.toml here or in submissions/."),
]
Banks = Annotated[
    list[Path] | None, typer.Option(metavar="DIR", help="A folder of your own problems. May be repeated.")
]


def assignment_path(given: Path | None) -> Path:
    if given:
        return given / ASSIGNMENT_FILE if given.is_dir() else given
    usual = [file for file in (Path(ASSIGNMENT_FILE), Path("submissions", ASSIGNMENT_FILE)) if file.is_file()]
    if len(usual) != 1:
        found = f"both {usual[0]} and {usual[1]} are here" if usual else f"there is no {ASSIGNMENT_FILE} here"
        raise GraderError(f"{found}. Give the assignment's file with --assignment.")
    return usual[0]


def names_a_folder(typed: str) -> bool:
    """Takes text, since a Path drops the final slash that marks a folder yet to be made."""
    return typed.endswith(("/", os.sep)) or Path(typed).is_dir()


def export_path(given: Path, usual: Path) -> Path:
    """A folder gets the usual name. Spreadsheets and LMSs go by a name's ending, so it must be true."""
    if given.is_dir() or not given.suffix:
        return given / usual.name
    if given.suffix.lower() != usual.suffix:
        raise GraderError(f"this export needs a name that ends in {usual.suffix}.", str(given))
    return given
