"""`grade pack`: the file that students check their work against."""

from pathlib import Path
from typing import Annotated

import typer

from grader.course.assignment import load_assignment
from grader.model.assignment import Assignment, SelfCheck
from grader.model.errors import GraderError
from grader.reports.terminal import show, wrapped
from grader.selfcheck.packing import staleness, write_packs

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

_WHAT_IT_HOLDS = {
    SelfCheck.OPEN: "An open pack holds the answers, and anyone who has it can read them. "
    'For work that counts, use self_check = "sealed".',
    SelfCheck.SEALED: "A sealed pack holds no answers. It checks form only.",
}


@app.command()
def pack(
    assignment: Annotated[Path, typer.Option(metavar="FILE", help="The assignment file.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="The file to write; with variants, a folder for a pack a student."),
    ] = None,
    student: Annotated[
        str | None, typer.Option(metavar="ID", help="Write this student's pack alone, as one file.")
    ] = None,
    verify: Annotated[
        Path | None,
        typer.Option(metavar="PACK", help="Write nothing: say whether this pack is stale (exit status 1)."),
    ] = None,
    bank: Annotated[
        list[Path] | None, typer.Option(metavar="DIR", help="A bank of your own, beside the bundled one.")
    ] = None,
) -> None:
    """Write the file that students check their work against, with `grade check --pack`."""
    if (out is None) == (verify is None):
        raise GraderError("give either --out PATH, to write a pack, or --verify PACK, to test one.")
    loaded = load_assignment(assignment, bank or ())
    if verify:
        _verify(verify, loaded)
    elif out:
        _write(loaded, out, student)


def _write(assignment: Assignment, out: Path, student_id: str | None) -> None:
    paths = write_packs(assignment, out, student_id)
    if assignment.variants and student_id is None:
        wrote = f"Wrote a pack for each student, {len(paths)} in all, in {out}. Give each only their own."
    else:
        wrote = f"Wrote {paths[0]}."
    use = f"A student runs: grade check --pack {paths[0].name} answers.csv"
    show(wrapped(f"{wrote}\n{_WHAT_IT_HOLDS[assignment.self_check]}\n{use}"))


def _verify(path: Path, assignment: Assignment) -> None:
    reasons = staleness(path, assignment)
    show(wrapped(f"{path} is stale: {'; '.join(reasons)}." if reasons else f"{path} is current."))
    raise typer.Exit(1 if reasons else 0)
