"""`grade check`: a student's self-check.

This command alone uses argparse: starting typer takes longer than checking an answer does.
"""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from grader.model.errors import GraderError
from grader.selfcheck.commands import Options, run

_USAGE = """\
%(prog)s FILE                 check a file of answers
       %(prog)s PROBLEM PART ANSWER  check one answer; put it in quotes
       %(prog)s PROBLEM              work through a problem, and save the answers"""
_EXIT_STATUS = "Exit status: 0 if nothing was found wrong, 1 if something was, 2 if nothing could be checked."
_FLAG = re.compile(r"--[a-z]{3,}(=.*)?")
_INTERRUPTED = 130


def _parser(name: str) -> argparse.ArgumentParser:
    # No short options and no abbreviations, so that `-x/2` and `-h` are answers.
    parser = argparse.ArgumentParser(
        name,
        _USAGE,
        "Check your own answers before you hand them in.",
        _EXIT_STATUS,
        add_help=False,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--pack", type=Path, metavar="FILE", help="The pack that your instructor gave you.")
    add(
        "--bank",
        type=Path,
        metavar="DIR",
        action="append",
        dest="banks",
        default=[],
        help="A folder of problems, instead of a pack.",
    )
    add("--reveal", action="store_true", help="Show the reference too, if the assignment allows it.")
    add("--html", type=Path, metavar="FILE", help="Write the report as a page.")
    add("--watch", action="store_true", help="Check the file again on every save.")
    add("--json", action="store_true", dest="as_json", help="Print the verdicts as JSON.")
    add(
        "--save",
        type=Path,
        metavar="FILE",
        help="Where to save when you work through a problem. By default, answers.csv.",
    )
    add(
        "--student",
        metavar="ID",
        help="Your id: to save with your answers, or to pick them from a shared file.",
    )
    add("--help", action="help", help="Show this message and exit.")
    return parser


def app(args: Sequence[str], prog_name: str) -> None:
    flags, words = _parser(prog_name).parse_known_args(["--help"] if list(args) == ["-h"] else args)
    if "--" in words:
        words.remove("--")
    elif mistyped := next(filter(_FLAG.fullmatch, words), None):
        raise GraderError(f"there is no option {mistyped}. `{prog_name} --help` lists those that there are.")
    try:
        sys.exit(0 if run(words, Options(**vars(flags))) else 1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
