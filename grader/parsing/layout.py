"""Find the part of an answer that is marked, and read it as the kind that is asked for."""

from grader.model.problem import Kind
from grader.parsing.attempt import Attempt, Doubt
from grader.parsing.commas import join_commas
from grader.parsing.errors import ParseError, hedged
from grader.parsing.grammar import read_cell
from grader.parsing.label_units import in_unit, split_unit
from grader.parsing.labels import LABEL_SIGNS, is_name
from grader.parsing.lines import condition, lines_of, members_of, refuse_conditions
from grader.parsing.quantities import gather_units, unit_after_all
from grader.parsing.sets import read_set
from grader.parsing.tables import read_table
from grader.parsing.tokens import Cell, Sort, has_adjacent_numbers, has_sign, sign, split_at
from grader.parsing.tree import Equation, Node
from grader.parsing.vectors import one_line, read_matrix

_LAYOUT_SIGNS = frozenset(("\n", ",", ";", "&", ".", "'", "or", "and", *LABEL_SIGNS))


def read_answer(tokens: Cell, attempt: Attempt) -> Node:
    if attempt.kind is not Kind.EQUATION and len(tokens) == 2 and tokens[0].text == "Eq":
        tokens = _solved_for(tokens)
    is_bare = bool(tokens) and _LAYOUT_SIGNS.isdisjoint([token.sign for token in tokens])
    if is_bare and attempt.kind is Kind.MATRIX:
        node = one_line(tokens, 0, attempt)
    elif is_bare and attempt.kind is not Kind.SET and not has_adjacent_numbers(tokens):
        node = read_cell(tokens, attempt)
    else:
        lines = lines_of(tokens, has_rows=attempt.kind is Kind.MATRIX)
        if not lines:
            raise ParseError("There is no number or formula here. Type one.", 0)
        node = _marked(lines, attempt)
        if not isinstance(node, Equation):
            node = in_unit(node, split_unit(_label_of(lines[-1]), attempt, read_cell)[1], attempt)
    return unit_after_all(gather_units(node)) if attempt.has_units else node


def _label_of(line: Cell) -> Cell:
    members = members_of(line) if has_sign(line, "=") else split_at(line, ":")
    return members[0] if len(members) > 1 else ()


def _solved_for(call: Cell) -> Cell:
    """SymPy's `Eq(u(x), 2*x)` as a label and its value."""
    label, *values = split_at(call[1].inside, ",")
    return [*label, sign("=", call[1].start), *values[0]] if len(values) == 1 and is_name(label) else call


def _is_column(lines: list[Cell]) -> bool:
    """As MATLAB prints one: `ans =`, and then a number a line."""
    first = max((index for index, line in enumerate(lines) if line[-1].sign == "="), default=len(lines))
    sorts = [[token.sort for token in line if token.sign != "-"] for line in lines[first + 1 :]]
    return len(sorts) > 1 and all(found == [Sort.NUMBER] for found in sorts)


def _marked(lines: list[Cell], attempt: Attempt) -> Node:
    if attempt.kind is Kind.SET:
        return read_set(lines, attempt)
    for token in lines[-1]:
        if token.sign == "or":
            raise hedged(token.start)
    if attempt.kind is Kind.MATRIX:
        return read_matrix(lines, attempt)
    line: Cell = join_commas(lines[-1], attempt, spaces=True)
    *before, line = cells = split_at(line, ",", ";", "and")
    if before and len(line) > 2 and line[1].text == "in":  # `2t, t in seconds`
        raise condition(line[1])
    if before and not any(has_sign(cell, "=") for cell in cells):
        return read_table(lines[-1], lines[-1][0].start, attempt, read_cell)
    if not line or _is_column(lines) or any(not has_sign(line, "=") or _has_value(cell) for cell in before):
        raise ParseError("This gives several results. Put the one that is asked for on a line of its own.")
    members = members_of(line)
    refuse_conditions(members)
    end = line[-1].start
    if attempt.kind is not Kind.EQUATION or len(members) == 1 or not members[-2]:
        return read_cell(members[-1], attempt, end)
    first = len(members) > 2 and attempt.choose(Doubt.LAYOUT, "chain")
    return Equation(_side(members[0 if first else -2], attempt), read_cell(members[-1], attempt, end))


def _has_value(cell: Cell) -> bool:
    """More than a word or two of introduction, such as "Finally"."""
    return any(token.sort is not Sort.WORD for token in cell)


def _side(tokens: Cell, attempt: Attempt) -> Node:
    """The left side of an equation, where `y(x)` may be just y."""
    is_call = len(tokens) == 2 and tokens[1].text == "(" and [t.sort for t in tokens[1].inside] == [Sort.WORD]
    if (
        is_call
        and attempt.vocabulary.declared(tokens[0].text)
        and attempt.choose(Doubt.LAYOUT, tokens[1].start)
    ):
        tokens = tokens[:1]
    return read_cell(tokens, attempt, 0)
