"""Which lines and members of an answer make up the vector or matrix that is marked."""

import re
from collections.abc import Sequence

from grader.parsing.attempt import Attempt, Doubt
from grader.parsing.commas import join_commas
from grader.parsing.entry_order import in_order
from grader.parsing.grammar import read_cell
from grader.parsing.labels import LABEL_SIGNS, is_name, names_listed, spelling, with_commas
from grader.parsing.lines import members_of, refuse_conditions
from grader.parsing.tables import read_table
from grader.parsing.tokens import Cell, Sort, has_sign, sign, split_at
from grader.parsing.tree import Node, Product

_SIZE = re.compile(r"[0-9]+[*x][0-9]+(?:double|sym)?")  # MATLAB may print this above the rows


def read_matrix(lines: list[Cell], attempt: Attempt) -> Node:
    lines = _with_thousands(_as_assignments(lines), attempt)
    last = lines[-1]
    if not has_sign(last, ",", ";", "and") and (listed := with_commas(last)):
        last = listed if attempt.choose(Doubt.LAYOUT, "spaced labels") else last
    if _is_list(last):
        earlier = [line for line in lines[:-1] if _is_list(line)]
        block = lines[-len(earlier) - 1 :] if earlier and attempt.choose(Doubt.LAYOUT, "lines") else [last]
        return _table(block, attempt)
    members = members_of(last)
    refuse_conditions(members)
    value = members[-1]
    all_named = len(members) - 1 == attempt.wanted.size and all(map(is_name, members[:-1]))
    all_named = all_named and len(set(map(spelling, members[:-1]))) == attempt.wanted.size
    if (
        all_named and value and not _holds_table(value) and attempt.choose(Doubt.LAYOUT, "all equal")
    ):  # F1 = F2 = 5
        return _table([value] * attempt.wanted.size, attempt)
    if len(lines) > 1 and value:
        takes_more_lines = _holds_table(value) == bool(attempt.choose(Doubt.LAYOUT, "lines"))
        if len(members) == 1 and (takes_more_lines or not _holds_table(value) or lines[-2][-1].sign == "*"):
            return _rows(lines, attempt)
        if takes_more_lines and not has_sign(value, ","):
            return _table(_labelled_lines(lines, attempt.wanted.size), attempt)
    labels = names_listed(members[0]) if len(members) > 1 else []
    return in_order(one_line(value, last[-1].start, attempt), labels, attempt)


def _as_assignments(lines: list[Cell]) -> list[Cell]:
    """MATLAB prints each of several values on the line after its `a1 =`, or in a structure as `a1: 3`."""
    if len(lines) < 2:
        return lines
    if all(map(_is_field, lines[-2:])):
        return [[line[0], sign("=", line[1].start), *line[2:]] for line in lines if _is_field(line)]
    names, values = lines[len(lines) % 2 :: 2], lines[len(lines) % 2 + 1 :: 2]
    in_turn = all(name[-1].sign == "=" and is_name(name[:-1]) for name in names)
    if len(names) > 1 and in_turn and not any(has_sign(value, *LABEL_SIGNS) for value in values):
        return [[*name, *value] for name, value in zip(names, values, strict=True)]
    return lines


def _is_field(line: Cell) -> bool:
    return len(line) > 2 and line[1].sign == ":" and not has_sign(line[2:], ",", *LABEL_SIGNS)


def _with_thousands(lines: list[Cell], attempt: Attempt) -> list[Cell]:
    """In `R1 = 3,333, R2 = 1,667` each entry has its label, so a comma between figures parts none."""
    labels = sum(token.sign == "=" for line in lines for token in line)
    if labels != attempt.wanted.size or labels < 2:
        return lines
    trial = Attempt(attempt.vocabulary, attempt.kind, attempt.wanted)
    cells = [cell for line in lines for cell in split_at(join_commas(line, trial, False), ",", ";", "and")]
    if not trial.notes or len(cells) != labels:
        return lines
    if len(lines) > 1 and attempt.choose(Doubt.LAYOUT, "thousands"):  # the earlier lines may be working
        return lines
    return [join_commas(line, attempt, spaces=False) for line in lines]


def _table(lines: Sequence[Cell], attempt: Attempt) -> Node:
    tokens = [token for line in lines for token in (sign("\n", line[0].start), *line)]
    return read_table(tokens[1:], lines[0][0].start if lines else 0, attempt, read_cell)


def _is_list(line: Cell) -> bool:
    """Whether the line is entries that each have their own label, rather than one chain."""
    cells = [cell for cell in split_at(line, ",", ";", "and") if cell]
    return len(cells) > 1 and all(has_sign(cell, *LABEL_SIGNS) for cell in cells)


def _holds_table(tokens: Cell) -> bool:
    groups = (token for token in tokens if token.sort is Sort.GROUP)
    return any(g.text != "(" or has_sign(g.inside, ",", ";") or _holds_table(g.inside) for g in groups)


def _labelled_lines(lines: list[Cell], size: int) -> list[Cell]:
    """One entry a line: the last line that has each label, without the working in between."""
    latest: dict[str, Cell] = {}
    label = ""
    for line in lines:
        head = members_of(line)[0]
        is_working = has_sign(head, "+", "-", "*", "/") or (bool(head) and head[0].sort is Sort.NUMBER)
        if has_sign(line, *LABEL_SIGNS) and not is_working and line[-1].sign != ":":
            label = spelling(head) or label
            latest[label] = line
    return list(latest.values()) if len(latest) > 1 or len(lines) != size else lines


def _rows(lines: list[Cell], attempt: Attempt) -> Node:
    """One row a line, after the last label; MATLAB prints a common factor on a line of its own."""
    first = max((index for index, line in enumerate(lines) if has_sign(line, *LABEL_SIGNS)), default=0)
    head = members_of(lines[first])[-1]
    size = spelling(head)
    is_size = _SIZE.fullmatch(size) and has_sign(lines[first], "=") and len(lines) - first > 2
    rows = [row for row in (() if is_size else head, *lines[first + 1 :]) if row]
    if len(rows) > 1 and rows[0][-1].sign == "*":
        return Product((read_cell(rows[0][:-1], attempt, rows[0][0].start), _table(rows[1:], attempt)))
    return _table(rows, attempt)


def one_line(value: Cell, end: int, attempt: Attempt) -> Node:
    if has_sign(value, ",") and any(has_sign(token.inside, ",", ";") for token in value):
        value = join_commas(value, attempt, spaces=False)  # in a common factor
    if has_sign(value, ",", ";", "&", "and"):
        return read_table(value, value[0].start, attempt, read_cell)
    if len(value) == 1 and value[0].text == "(" and value[0].inside and not _holds_table(value):
        value = value[0].inside
    if any(token.spaced for token in value[1:]) and attempt.choose(Doubt.LAYOUT, "bare list"):
        return read_table(value, value[0].start, attempt, read_cell)
    return read_cell(value, attempt, end)
