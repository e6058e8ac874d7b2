"""The options that `grade rule` and `grade review` share."""

from pathlib import Path
from typing import Annotated

import typer

from grader.course.assignment import ASSIGNMENT_FILE, load_assignment
from grader.model.assignment import Assignment
from grader.model.errors import GraderError

AssignmentFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The assignment. By default, assignment.toml here or in submissions/."),
]
Banks = Annotated[
    list[Path] | None, typer.Option(metavar="DIR", help="A folder of your own problems. May be repeated.")
]
Author = Annotated[str, typer.Option(metavar="NAME", help="Who rules. By default, your login name.")]


def open_assignment(path: Path | None, banks: list[Path] | None) -> Assignment:
    usual = [file for file in (Path(ASSIGNMENT_FILE), Path("submissions", ASSIGNMENT_FILE)) if file.is_file()]
    if path is None and len(usual) != 1:
        raise GraderError("rulings belong to an assignment. Give its file with --assignment.")
    return load_assignment(path or usual[0], banks or ())


def saved_line(assignment: Assignment) -> str:
    file, here = Path(assignment.rulings_file or ""), Path.cwd().resolve()
    shown = file.relative_to(here) if file.is_relative_to(here) else file
    return f"Saved in {shown}. Mark the class again to bring the reports up to date."
