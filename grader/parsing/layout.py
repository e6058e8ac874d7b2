"""Lines, labels and chains of equalities: find the part of an answer that is marked."""

from collections.abc import Sequence

from grader.model.problem import Kind
from grader.parsing.attempt import Attempt, Doubt
from grader.parsing.commas import join_commas
from grader.parsing.errors import MAX_SIDE, Hedge, LimitError, ParseError
from grader.parsing.grammar import read_cell
from grader.parsing.quantities import gather_units, unit_after_all
from grader.parsing.tables import LABEL_SIGNS, Cell, read_table
from grader.parsing.tokens import Sort, Token, has_adjacent_numbers, has_sign, sign, split_at
from grader.parsing.tree import Equation, Node, Product, SetOf

_LAYOUT_SIGNS = frozenset(("\n", ",", ";", "&", ".", "'", "or", "and", *LABEL_SIGNS))
_LINES, _BARE, _CHAIN = -3, -4, -5


def read_answer(tokens: Cell, attempt: Attempt) -> Node:
    node = _marked(tokens, attempt)
    return unit_after_all(gather_units(node)) if attempt.has_units else node


def _marked(tokens: Cell, attempt: Attempt) -> Node:
    is_bare = _LAYOUT_SIGNS.isdisjoint([token.sign for token in tokens])
    if is_bare and tokens and attempt.kind is Kind.MATRIX:
        return _one_line(tokens, 0, attempt)
    if is_bare and tokens and attempt.kind is not Kind.SET and not has_adjacent_numbers(tokens):
        return read_cell(tokens, attempt)
    lines = lines_of(tokens)
    if not lines:
        raise ParseError("There is no number or formula here. Type one.", 0)
    if attempt.kind is Kind.SET:
        return _set(lines[-1], attempt)
    for token in lines[-1]:
        if token.sign == "or":
            raise Hedge("This offers more than one value. Give one answer.", token.start)
    if attempt.kind is Kind.MATRIX:
        return _matrix(lines, attempt)
    line = join_commas(lines[-1], attempt, spaces=True) if len(lines[-1]) > 1 else lines[-1]
    if has_sign(line, ",", ";", "and"):
        if has_sign(line, "="):
            raise ParseError(
                "This gives several results. Put the one that is asked for on a line of its own."
            )
        return read_table(line, line[0].start, attempt, read_cell)
    members = members_of(line)
    end = line[-1].start
    if attempt.kind is not Kind.EQUATION or len(members) == 1 or not members[-2]:
        return read_cell(members[-1], attempt, end)
    first = len(members) > 2 and attempt.choose(Doubt.LAYOUT, _CHAIN)
    return Equation(read_cell(members[0 if first else -2], attempt, 0), read_cell(members[-1], attempt, end))


def lines_of(tokens: Cell) -> list[Cell]:
    """The lines of working. One that ends in an operator, or begins with `+`, is joined to its neighbour."""
    lines: list[list[Token]] = []
    for line in split_at(tokens, "\n", "=>"):
        if line and line[0].sign == "'":  # a spreadsheet's mark for text
            line = line[1:]
        if not line:
            continue
        unfinished = bool(lines) and lines[-1][-1].sign in ("+", "-", "/", "^", ",", "or")
        if unfinished or (lines and (line[0].sign in ("*", "or") or _adds_on(line))):
            lines[-1] += line
        else:
            lines.append(line)
    for line in lines:
        while line and line[-1].sign in (";", ".", ","):
            line.pop()
    return [line for line in lines if line]


def _adds_on(line: Cell) -> bool:
    return line[0].sign in ("+", "-") and len(line) > 1 and line[1].spaced


def members_of(line: Cell) -> list[list[Token]]:
    """The members of a chain of equalities, without a heading such as "Answer:"."""
    if line[0].sort is Sort.WORD and has_sign(line, ":"):
        line = split_at(line, ":")[-1]
    return split_at(line, "=")


def _joined(lines: Sequence[Cell]) -> list[Token]:
    return [token for line in lines for token in (sign("\n", line[0].start), *line)][1:]


def _is_list(line: Cell) -> bool:
    """Whether the line is entries that each have their own label, rather than one chain."""
    cells = split_at(line, ",", ";", "and")
    return len(cells) > 1 and all(has_sign(cell, *LABEL_SIGNS) for cell in cells)


def _holds_table(tokens: Cell) -> bool:
    return any(
        token.sort is Sort.GROUP
        and (token.text != "(" or has_sign(token.inside, ",", ";") or _holds_table(token.inside))
        for token in tokens
    )


def _matrix(lines: list[Cell], attempt: Attempt) -> Node:
    last = lines[-1]
    if _is_list(last):
        earlier = [line for line in lines[:-1] if _is_list(line)]
        block = lines[-len(earlier) - 1 :] if earlier and attempt.choose(Doubt.LAYOUT, _LINES) else [last]
        return read_table(_joined(block), last[0].start, attempt, read_cell)
    value = members_of(last)[-1]
    if len(lines) == 1 or not value:
        return _one_line(value, last[-1].start, attempt)
    if has_sign(last, *LABEL_SIGNS):
        if _holds_table(value) != bool(attempt.choose(Doubt.LAYOUT, _LINES)) or has_sign(value, ","):
            return _one_line(value, last[-1].start, attempt)
        return read_table(_joined(_labelled_lines(lines, attempt.size)), last[0].start, attempt, read_cell)
    if _holds_table(last) and not attempt.choose(Doubt.LAYOUT, _LINES):
        return (
            _one_line(value, last[-1].start, attempt) if lines[-2][-1].sign != "*" else _rows(lines, attempt)
        )
    return _rows(lines, attempt)


def _labelled_lines(lines: list[Cell], size: int) -> list[Cell]:
    """One entry a line: the last line that has each label, without the working in between."""
    latest: dict[str, Cell] = {}
    label = ""
    for line in lines:
        head = members_of(line)[0]
        if has_sign(line, *LABEL_SIGNS) and not has_sign(head, "+", "-", "*", "/"):
            if head and head[0].sort is Sort.NUMBER:
                continue
            label = _spelling(head) or label
            latest[label] = line
    return list(latest.values()) if len(latest) > 1 or len(lines) != size else lines


def _spelling(tokens: Cell) -> str:
    return "".join(token.text + _spelling(token.inside) for token in tokens)


def _rows(lines: list[Cell], attempt: Attempt) -> Node:
    """One row a line, after the last label; MATLAB prints a common factor on a line of its own."""
    first = max((index for index, line in enumerate(lines) if has_sign(line, *LABEL_SIGNS)), default=0)
    rows = [row for row in (members_of(lines[first])[-1], *lines[first + 1 :]) if row]
    if len(rows) > 1 and rows[0][-1].sign == "*":
        factor = read_cell(rows[0][:-1], attempt, rows[0][0].start)
        return Product((factor, read_table(_joined(rows[1:]), rows[1][0].start, attempt, read_cell)))
    return read_table(_joined(rows), rows[0][0].start, attempt, read_cell)


def _one_line(value: Cell, end: int, attempt: Attempt) -> Node:
    if has_sign(value, ",", ";", "&", "and"):
        return read_table(value, value[0].start, attempt, read_cell)
    if len(value) == 1 and value[0].text == "(" and value[0].inside and not _holds_table(value):
        value = value[0].inside
    if any(token.spaced for token in value[1:]) and attempt.choose(Doubt.LAYOUT, _BARE):
        return read_table(value, value[0].start, attempt, read_cell)
    return read_cell(value, attempt, end)


def _set(line: Cell, attempt: Attempt) -> Node:
    if not has_sign(line, ",", ";", "or", "and"):
        line = members_of(line)[-1]
        if len(line) == 1 and line[0].sort is Sort.GROUP:
            if not line[0].inside:
                return SetOf(())
            line = line[0].inside
    members = []
    for cell in split_at(line, ",", ";", "or", "and"):
        value = split_at(cell, *LABEL_SIGNS)[-1]
        spellings = [_with_sign(value, upper) for upper in (True, False)]
        members += spellings if spellings[0] != spellings[1] else [list(value)]
    if len(members) > MAX_SIDE:
        raise LimitError(f"This set is past the limit of {MAX_SIDE} members.")
    return SetOf(tuple(read_cell(member, attempt, line[-1].start if line else 0) for member in members))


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
