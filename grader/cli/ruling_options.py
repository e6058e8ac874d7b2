"""The options that `grade rule` and `grade review` share."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.path_options import assignment_path
from grader.course.assignment import load_assignment
from grader.model.assignment import Assignment

Author = Annotated[str, typer.Option(metavar="NAME", help="Who rules. By default, your login name.")]


def open_assignment(path: Path | None, banks: list[Path] | None) -> Assignment:
    return load_assignment(assignment_path(path), banks or ())


def saved_line(assignment: Assignment) -> str:
    file, here = Path(assignment.rulings_file or ""), Path.cwd().resolve()
    shown = file.relative_to(here) if file.is_relative_to(here) else file
    return f"Saved in {shown}. Mark the class again to bring the reports up to date."
