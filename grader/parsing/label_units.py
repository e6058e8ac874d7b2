"""A unit that stands in a label, as in `R (kN) = 47.5` or `d in mm = 3`."""

from collections.abc import Callable
from typing import TypeAlias

from grader.model.problem import Kind
from grader.parsing.attempt import Attempt
from grader.parsing.errors import ParseError
from grader.parsing.quantities import gather_units
from grader.parsing.tokens import Cell, Sort
from grader.parsing.tree import Node, Product, Quantity, units_in
from grader.parsing.vocabulary import units_alone

ReadCell: TypeAlias = Callable[[Cell, Attempt, int], Node]


def split_unit(label: Cell, attempt: Attempt, read_cell: ReadCell) -> tuple[Cell, Quantity | None]:
    """The label without its unit, and that unit, if it fits the part: `R(A)` is only a label."""
    units = attempt.vocabulary.units
    if len(label) < 2 or not units:
        return label, None
    cut = next((n for n, token in enumerate(label[:-1]) if n and token.text == "in"), len(label) - 1)
    spelt = label[cut + 1 :] or label[cut].inside
    words = [token.text for token in spelt if token.sort is Sort.WORD]
    # A lone letter is more likely an argument, and not worth loading the rarer units for.
    if not words or (len(words) == len(words[0]) == 1 and not units.is_common(words[0])):
        return label, None
    try:
        unit = gather_units(read_cell(spelt, Attempt(units_alone(units), Kind.NUMBER, attempt.wanted), 0))
        if isinstance(unit, Quantity) and units.converts(unit.unit, attempt.wanted.unit):
            return label[:cut], unit
    except ParseError:
        pass
    return label, None


def in_unit(node: Node, unit: Quantity | None, attempt: Attempt) -> Node:
    """A unit of the value's own wins."""
    if unit is None or units_in(node):
        return node
    attempt.note("The unit was taken from the label.")
    attempt.has_units = True
    return Product((node, unit))
