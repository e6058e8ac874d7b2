"""`grade check`: a student's self-check."""

import re
from pathlib import Path
from typing import Annotated

import typer

from grader.model.errors import GraderError
from grader.selfcheck.commands import Options, run

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

_FLAG = re.compile(r"--[a-z]{3,}(=.*)?")


# Unknown options are let through, and there are no short ones, so that `-x/2` and `-h` are answers.
@app.command(context_settings={"ignore_unknown_options": True})
def check(
    context: typer.Context,
    words: Annotated[
        list[str] | None, typer.Argument(metavar="FILE | PROBLEM [PART ANSWER]", show_default=False)
    ] = None,
    pack: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The pack that your instructor gave you.")
    ] = None,
    bank: Annotated[
        list[Path] | None, typer.Option(metavar="DIR", help="A folder of problems, instead of a pack.")
    ] = None,
    reveal: Annotated[
        bool, typer.Option("--reveal", help="Show the reference too, if the assignment allows it.")
    ] = False,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the report as a page.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Check the file again on every save.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the verdicts as JSON.")] = False,
    save: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Where working through a problem saves. By default, answers.csv."),
    ] = None,
    student: Annotated[
        str | None, typer.Option(metavar="ID", help="Your id: to save with, or to pick from a shared file.")
    ] = None,
) -> None:
    """Check your own answers before you hand them in.

    \b
    grade check FILE                 check a file of answers
    grade check PROBLEM PART ANSWER  check one answer; put it in quotes
    grade check PROBLEM              work through a problem, and save the answers

    The exit status is 0 if nothing was found wrong, 1 if something was, and 2 if nothing could be checked.
    """
    if words == ["-h"]:
        typer.echo(context.get_help())
        return
    for word in words or ():
        if _FLAG.fullmatch(word):
            raise GraderError(f"there is no option {word}. `grade check --help` lists those that there are.")
    options = Options(pack, tuple(bank or ()), reveal, html, watch, as_json, save, student)
    raise typer.Exit(0 if run(words or [], options) else 1)
