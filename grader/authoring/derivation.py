"""Run a problem's derive.py, and turn what it returns into formulas."""

import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from grader.authoring.printing import as_written, symbol_names
from grader.bank.problem_file import DERIVATION_FILE, read_problem_file
from grader.model.errors import GraderError
from grader.parsing import ParseError, parse_formula
from grader.storage.toml_file import nearest
from grader.storage.toml_source import read_text


def _failure(error: BaseException, path: Path) -> GraderError:
    frames = traceback.walk_tb(error.__traceback__)
    lines: list[int | None] = [line for frame, line in frames if frame.f_code.co_filename == str(path)]
    cause = str(error)
    if isinstance(error, SyntaxError):
        lines, cause = [*lines, error.lineno], error.msg
    place = f"{path}, line {lines[-1]}" if lines else str(path)
    return GraderError(f"the derivation failed. {type(error).__name__}: {cause}", place)


def _run(path: Path) -> dict[Any, Any]:
    # Compiled from its text, not imported: a cached .pyc could hide an edit, and would litter the bank.
    source, module = read_text(path), ModuleType("derive")
    module.__file__ = str(path)
    try:
        exec(compile(source, str(path), "exec"), vars(module))
        results = module.derive() if hasattr(module, "derive") else None
    except (Exception, SystemExit) as error:
        raise _failure(error, path) from None
    if not isinstance(results, dict):
        raise GraderError("must define derive(), which returns a dict from part id to answer.", str(path))
    return results


def _formula(result: object, names: list[str]) -> str:
    if unknown := sorted(symbol_names(result) - set(names)):
        remedy = nearest(unknown[0], names) if names else "Declare it."
        raise ValueError(f'it holds "{unknown[0]}", which is no symbol or parameter of the problem. {remedy}')
    text = as_written(result, names)
    try:
        parse_formula(text, names)
    except ParseError as error:
        raise ValueError(f"the grader cannot read `{text}`. {error.message}") from None
    return text


def derived_answers(folder: Path) -> dict[str, str]:
    """What the derivation gives now, in the order of the parts."""
    file, path = read_problem_file(folder), folder / DERIVATION_FILE
    names = [*file.table("symbols"), *file.table("parameters")]
    parts = file.table("parts")
    results = _run(path)
    for part_id in results:
        if part_id not in parts:
            remedy = nearest(str(part_id), parts)
            raise GraderError(f'derive() returns "{part_id}", which is no part. {remedy}', str(path))
    answers = {}
    for part_id in parts:
        if part_id in results:
            try:
                answers[part_id] = _formula(results[part_id], names)
            except (ValueError, TypeError) as error:
                raise GraderError(f'the result for "{part_id}" cannot be used: {error}', str(path)) from None
    return answers
