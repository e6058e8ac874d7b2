"""The members of a set: in braces, in a list, joined by `or`, one a line, or under a ±."""

from collections.abc import Sequence

from grader.parsing.attempt import Attempt, Doubt
from grader.parsing.errors import MAX_SIDE, LimitError
from grader.parsing.grammar import read_cell
from grader.parsing.labels import LABEL_SIGNS, is_name, labelled
from grader.parsing.lines import members_of
from grader.parsing.tables import cut_at, gaps_in
from grader.parsing.tokens import Cell, Sort, Token, has_sign, sign, split_at
from grader.parsing.tree import Node, SetOf

_BETWEEN = (",", ";", "or", "and")
_CONSTRUCTORS = frozenset(("set", "finiteset", "array", "matrix"))


def read_set(lines: Sequence[Cell], attempt: Attempt) -> Node:
    members = []
    for cell in _cells(lines, attempt):
        value = labelled(cell)[1]
        spellings = [_with_sign(value, upper) for upper in (True, False)]
        members += spellings if spellings[0] != spellings[1] else [list(value)]
    if len(members) > MAX_SIDE:
        raise LimitError(f"This set is past the limit of {MAX_SIDE} members.")
    return SetOf(tuple(read_cell(member, attempt, lines[-1][-1].start) for member in members))


def _cells(lines: Sequence[Cell], attempt: Attempt) -> list[Cell]:
    line = lines[-1]
    if [token.sign or token.sort for token in line[:4]] == [Sort.WORD, ",", Sort.NUMBER, "="]:  # λ1,2 =
        line = line[4:] or line
        lines = [line]
    if not has_sign(line, *_BETWEEN):
        line = members_of(line)[-1]
        if len(line) == 2 and line[0].text.lower() in _CONSTRUCTORS and line[1].sort is Sort.GROUP:
            line = line[1].inside if len(line[1].inside) == 1 else line[1:]
        if (
            len(line) > 1
            and line[1].sort is Sort.WORD
            and len(listed := _listed(line[0].inside, attempt)) > 1
        ):
            return [_times(labelled(cell)[1], line[1:]) for cell in listed]  # a unit after the brackets
        if len(line) != 1 or line[0].sort is not Sort.GROUP:
            is_last_row = len(lines) > 1 and not has_sign([*lines[-2], *lines[-1]], *LABEL_SIGNS)
            spaced = [] if is_last_row else _listed(line, attempt)
            return spaced if len(spaced) > 1 else _one_a_line(lines)
        if line[0].text == "[" and not has_sign(line[0].inside, *_BETWEEN):
            return _listed(line[0].inside, attempt, is_sure=True)
        line = line[0].inside
    return _listed(line, attempt)


def _listed(tokens: Cell, attempt: Attempt, is_sure: bool = False) -> list[Cell]:
    """With no commas, members stand apart as NumPy and MATLAB print them: `-3 -2` is two."""
    if has_sign(tokens, *_BETWEEN):
        return [cell for cell in split_at(tokens, *_BETWEEN) if cell]
    gaps = gaps_in(tokens, attempt)
    are_figures = all(tokens[gap].sign == "-" or tokens[gap].sort is Sort.NUMBER for gap in gaps)
    if not gaps or not are_figures or (not is_sure and attempt.choose(Doubt.LAYOUT, "spaces")):
        return [tokens] if tokens else []
    return [*cut_at(tokens, gaps)]


def _times(member: Cell, rest: Cell) -> Cell:
    return [Token(Sort.GROUP, "(", rest[0].start, inside=member), *rest]


def _one_a_line(lines: Sequence[Cell]) -> list[Cell]:
    """The last lines that each give one value, bare or with a name; what comes before them is working."""
    is_bare = not has_sign(lines[-1], *LABEL_SIGNS)
    cells = [lines[-1]]
    for line in reversed(lines[:-1]):
        if has_sign(line, *_BETWEEN) or (
            has_sign(line, *LABEL_SIGNS) if is_bare else not is_name(labelled(line)[0])
        ):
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
