"""What a student must know to give a part's answer in the right form. None of it comes from the key."""

import math

from grader.model.problem import NO_FORMULA, Kind, Part, Problem, Tolerance
from grader.reports.wording import counted

_KINDS = {
    Kind.NUMBER: "a number",
    Kind.EXPRESSION: "a formula",
    Kind.MATRIX: "a matrix",
    Kind.EQUATION: "an equation",
    Kind.SET: "a set of values, in any order",
    Kind.MANUAL: "marked by a person",
}


def part_facts(problem: Problem, part: Part) -> list[str]:
    """Points, shape, unit, symbols and precision, each a short phrase of plain text."""
    facts = [counted(part.points, "point"), _shape(part)]
    if part.kind in NO_FORMULA:
        return facts
    if part.unit and part.unit != "1":
        facts.append(f"in {part.unit}")
    if names := _names(problem, part):
        facts.append(f"may use {', '.join(names)}")
    if problem.figures_only and problem.parameters:
        facts.append("put in your values")
    return [*facts, _precision(part.tolerance)]


def _shape(part: Part) -> str:
    if part.kind is Kind.CHOICE:
        return "every letter that applies" if part.select_all else "one letter"
    if part.shape is None:
        return _KINDS[part.kind]
    rows, columns = part.shape
    return f"a vector of {rows * columns}" if 1 in part.shape else f"a {rows}×{columns} matrix"


def _names(problem: Problem, part: Part) -> list[str]:
    # All of the problem's symbols: to list only those in the reference would be a clue to it.
    names = [] if part.kind is Kind.NUMBER else [symbol.name for symbol in problem.symbols]
    return names if problem.figures_only else [*names, *problem.values]


def _precision(tolerance: Tolerance) -> str:
    if tolerance.sigfigs is not None:
        return f"exactly {counted(tolerance.sigfigs, 'significant figure')}"
    absolute = f"±{tolerance.atol:g}" if tolerance.atol else ""
    if not tolerance.rtol:
        return f"within {absolute}" if absolute else "exact values only"
    # Rounding to n figures moves a value by at most 5·10⁻ⁿ of itself.
    enough = max(1, math.ceil(round(math.log10(5 / tolerance.rtol), 9)))
    relative = f"within {tolerance.rtol * 100:g}% ({counted(enough, 'figure')} will do)"
    return f"{relative} or {absolute}" if absolute else relative
