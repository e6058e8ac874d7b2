"""The members of a set: in braces, in a list, joined by `or`, one a line, or under a ±."""

from collections.abc import Sequence

from grader.parsing.attempt import Attempt
from grader.parsing.errors import MAX_SIDE, LimitError
from grader.parsing.grammar import read_cell
from grader.parsing.labels import LABEL_SIGNS, labelled
from grader.parsing.lines import members_of
from grader.parsing.tokens import Cell, Sort, Token, has_sign, sign, split_at
from grader.parsing.tree import Node, SetOf

_BETWEEN = (",", ";", "or", "and")
_CONSTRUCTORS = frozenset(("set", "finiteset", "array", "matrix"))


def read_set(lines: Sequence[Cell], attempt: Attempt) -> Node:
    members = []
    for cell in _cells(lines):
        value = labelled(cell)[1]
        spellings = [_with_sign(value, upper) for upper in (True, False)]
        members += spellings if spellings[0] != spellings[1] else [list(value)]
    if len(members) > MAX_SIDE:
        raise LimitError(f"This set is past the limit of {MAX_SIDE} members.")
    return SetOf(tuple(read_cell(member, attempt, lines[-1][-1].start) for member in members))


def _cells(lines: Sequence[Cell]) -> list[Cell]:
    line = lines[-1]
    if not has_sign(line, *_BETWEEN):
        line = members_of(line)[-1]
        if len(line) == 2 and line[0].text.lower() in _CONSTRUCTORS and line[1].sort is Sort.GROUP:
            line = line[1].inside if len(line[1].inside) == 1 else line[1:]
        if len(line) != 1 or line[0].sort is not Sort.GROUP:
            return _one_a_line(lines)
        line = line[0].inside
    return [cell for cell in split_at(line, *_BETWEEN) if cell]


def _one_a_line(lines: Sequence[Cell]) -> list[Cell]:
    """The last lines that each give one value, bare or with a name; what comes before them is working."""
    is_bare = not has_sign(lines[-1], *LABEL_SIGNS)
    cells = [lines[-1]]
    for line in reversed(lines[:-1]):
        if has_sign(line, *_BETWEEN) or (has_sign(line, *LABEL_SIGNS) if is_bare else not labelled(line)[0]):
            break
        cells.insert(0, line)
    return cells


def _with_sign(tokens: Cell, upper: bool) -> list[Token]:
    """Take the upper or the lower sign of each ±."""
    chosen = []
    for token in tokens:
        if token.sign in ("±", "∓"):
            token = sign("+" if upper == (token.sign == "±") else "-", token.start, token.spaced)
        elif token.inside:
            token = Token(token.sort, token.text, token.start, token.spaced, _with_sign(token.inside, upper))
        chosen.append(token)
    return chosen
