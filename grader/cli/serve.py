"""`grade serve`: the upload hook and LTI tool, and the commands that look after them."""

from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from grader.model.errors import GraderError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

_SERVER_MODULES = ("fastapi", "uvicorn", "jwt", "cryptography", "python_multipart", "standardwebhooks")
_DATA_HELP = "The folder that holds uploads, database, keys and server.toml."

Data = Annotated[Path, typer.Option(metavar="DIR", file_okay=False, help=_DATA_HELP)]


def _require_libraries() -> None:
    if not all(map(find_spec, _SERVER_MODULES)):
        raise GraderError(
            "the server's libraries are not installed. "
            'In the grader\'s own folder, run: python -m pip install ".[server]"'
        )


@app.callback(invoke_without_command=True)
def serve(
    context: typer.Context,
    assignment: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="An assignment to serve. Repeat it for several.")
    ] = None,
    data: Annotated[Path | None, typer.Option(metavar="DIR", file_okay=False, help=_DATA_HELP)] = None,
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on.")] = "127.0.0.1",
    bank: Annotated[
        list[Path] | None, typer.Option(metavar="DIR", help="A problem bank of your own.")
    ] = None,
) -> None:
    """Take uploads from an LMS, mark them and return the grades. GRADE_HOOK_SECRET turns the hook on."""
    if context.invoked_subcommand:
        return
    _require_libraries()
    if not assignment or data is None:
        raise GraderError("say what to serve and where to keep it: grade serve --assignment FILE --data DIR")
    from grader.web import server

    server.serve(assignment, bank or (), data, host, port)


@app.command()
def setup(
    data: Data,
    url: Annotated[str, typer.Option(metavar="ADDRESS", help="The server's public https address.")],
    new_key: Annotated[
        bool, typer.Option("--new-key", help="Add a key; the old ones stay published.")
    ] = False,
) -> None:
    """Make the LTI key, and print what to paste into Canvas or Moodle."""
    _require_libraries()
    from grader.web.lti.setup import set_up

    print(set_up(data, url, new_key))


@app.command()
def status(data: Data) -> None:
    """Show what waits, what keeps failing and which grades have changed. Exits 1 if any needs you."""
    _require_libraries()
    from grader.web import catalogue, database, oversight, status_text

    assignments = catalogue.Catalogue.of_folder(data)
    with closing(database.Database(data)) as stored:
        statuses = {served.id: oversight.status_of(stored, served) for served in assignments}
    for name, found in statuses.items():
        print(status_text.status_text(name, found))
    raise typer.Exit(int(any(found.needs_attention for found in statuses.values())))


@app.command()
def resend(
    data: Data,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List the changed grades, and send none.")
    ] = False,
) -> None:
    """Mark again, and have the server send the grades that changed and retry those that failed."""
    _require_libraries()
    from grader.web import catalogue, database, oversight, status_text

    assignments = catalogue.Catalogue.of_folder(data)
    with closing(database.Database(data)) as stored:
        for served in assignments:
            oversight.regrade(stored, served)
            changes = (
                oversight.status_of(stored, served).changed
                if dry_run
                else oversight.send_again(stored, served)
            )
            print(status_text.resend_text(served.id, changes, dry_run))
