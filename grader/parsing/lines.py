"""The lines of an answer, and the members of each chain of equalities."""

from grader.parsing.errors import ParseError, hedged
from grader.parsing.tokens import Cell, Sort, Token, has_sign, split_at

_UNFINISHED = ("+", "-", "/", "^", ",", "or", "±")
CONDITIONS = frozenset(("at", "for", "when", "where", "if", "with", "@"))
_COORDINATES = frozenset(("x", "y", "z", "r", "t", "ξ", "xi"))


def lines_of(tokens: Cell, has_rows: bool = False) -> list[Cell]:
    """A line that ends in an operator, or begins with one and a space, is joined to its neighbour.

    With `has_rows`, a line that ends in `*` stays apart: MATLAB prints a matrix's common factor so.
    """
    lines: list[list[Token]] = []
    for line in split_at(tokens, "\n", "=>"):
        if line and line[0].sign == "'":  # a spreadsheet's mark for text
            line = line[1:]
        if len(line) > 3 and line[0].sign == "*" and line[2].sign in ("=", ":"):  # a bullet
            line = line[1:]
        if not line:
            continue
        if lines and len(line) > 1 and all(token.sign == "-" for token in line):
            raise ParseError("A fraction is drawn over several lines. Write it as (a)/(b).", line[0].start)
        end = lines[-1][-1].sign if lines else ""
        if end in _UNFINISHED or (end == "*" and not has_rows) or (lines and _goes_on(line)):
            lines[-1] += line
        else:
            lines.append(line)
    for line in lines:
        while line and line[-1].sign in (";", ".", ","):
            line.pop()
    return [line for line in lines if line]


def _goes_on(line: Cell) -> bool:
    first = line[0].sign
    return first in ("*", "/", "or") or (first in ("+", "-") and len(line) > 1 and line[1].spaced)


def members_of(line: Cell) -> list[list[Token]]:
    """The members of a chain of equalities, without a heading such as "Answer:"."""
    if line[0].sort is Sort.WORD and has_sign(line, ":"):
        line = split_at(line, ":")[-1]
    return split_at(line, "=")


def refuse_conditions(members: list[list[Token]]) -> None:
    """In `1.47 at x = 0.5` and in `a = 2  a = 3`, the last member is not the one answer."""
    before = members[-2] if len(members) > 1 else []
    for index, token in enumerate(before[1:-1], 1):
        is_condition = token.text in CONDITIONS and token.spaced
        if is_condition and (
            len(members) > 2 or before[-1].text in _COORDINATES or _is_value(before[:index])
        ):
            raise condition(token)
    repeats = (
        len(members) > 2 and len(members[0]) == 1 < len(before) and before[-1].text == members[0][0].text
    )
    if repeats and before[-1].sort is Sort.WORD and before[-1].spaced and before[-2].sign in ("", "|"):
        raise hedged(before[-1].start)


def _is_value(tokens: Cell) -> bool:
    """Rather than the start of a label, as in `moment at A = 3`."""
    figures = [token.sort is Sort.NUMBER for token in tokens]
    return figures[0] or tokens[0].sign == "-" or (any(figures) and has_sign(tokens, "+", "-", "*", "/"))


def condition(word: Token) -> ParseError:
    return ParseError(f'Leave out "{word.text}" and its condition. Give just the value.', word.start)
