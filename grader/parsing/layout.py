"""Find the part of an answer that is marked, and read it as the kind that is asked for."""

from grader.model.problem import Kind
from grader.parsing.attempt import Attempt, Doubt
from grader.parsing.commas import join_commas
from grader.parsing.errors import ParseError, hedged
from grader.parsing.grammar import read_cell
from grader.parsing.labels import LABEL_SIGNS
from grader.parsing.lines import lines_of, members_of, refuse_conditions
from grader.parsing.quantities import gather_units, unit_after_all
from grader.parsing.sets import read_set
from grader.parsing.tables import read_table
from grader.parsing.tokens import Cell, Sort, Token, has_adjacent_numbers, has_sign, split_at
from grader.parsing.tree import Equation, Node, Product
from grader.parsing.vectors import one_line, read_matrix

_LAYOUT_SIGNS = frozenset(("\n", ",", ";", "&", ".", "'", "or", "and", *LABEL_SIGNS))


def read_answer(tokens: Cell, attempt: Attempt) -> Node:
    is_bare = bool(tokens) and _LAYOUT_SIGNS.isdisjoint([token.sign for token in tokens])
    if is_bare and attempt.kind is Kind.MATRIX:
        node = one_line(tokens, 0, attempt)
    elif is_bare and attempt.kind is not Kind.SET and not has_adjacent_numbers(tokens):
        node = read_cell(tokens, attempt)
    else:
        lines = lines_of(tokens, has_rows=attempt.kind is Kind.MATRIX)
        if not lines:
            raise ParseError("There is no number or formula here. Type one.", 0)
        node = _in_unit_of_label(_marked(lines, attempt), members_of(lines[-1]), attempt)
    return unit_after_all(gather_units(node)) if attempt.has_units else node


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
    if before and not any(has_sign(cell, "=") for cell in cells):
        return read_table(lines[-1], lines[-1][0].start, attempt, read_cell)
    if not line or any(not has_sign(line, "=") or _has_value(cell) for cell in before):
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


def _in_unit_of_label(node: Node, members: list[list[Token]], attempt: Attempt) -> Node:
    """`R [kN] = 47.5` may mean 47.5 kN."""
    label, vocabulary = members[0], attempt.vocabulary
    if len(members) < 2 or len(label) < 2 or attempt.has_units or not vocabulary.units:
        return node
    words = [token.text for token in label[-1].inside if token.sort is Sort.WORD]
    if not words or not vocabulary.units.is_common(words[0]) or isinstance(node, Equation):
        return node
    if not attempt.choose(Doubt.LAYOUT, label[-1].start):
        return node
    attempt.note("The unit was taken from the label.")
    return Product((node, read_cell(label[-1].inside, attempt, label[-1].start)))
