"""Gather the units that stand among the factors of an answer into one `Quantity` for each value."""

import re
from collections import Counter
from collections.abc import Mapping

from grader.parsing.errors import ParseError
from grader.parsing.tree import (
    Call,
    Matrix,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    SetOf,
    Sum,
    children,
    map_children,
    product,
    whole,
)

_NO_VALUE = whole(1)
_HIGHEST_POWER = 12
_FACTOR = re.compile(r"([*/]?)([^*/^]+)(?:\^([0-9]+))?")


def unit_atom(word: str) -> Quantity:
    return Quantity(_NO_VALUE, word)


def unit_powers(unit: str) -> dict[str, int]:
    """Take apart the unit of a `Quantity`: "kN/m^2" is kN to the 1 and m to the -2."""
    factors = _FACTOR.findall(unit)
    return {
        word: int(power or 1) * (-1 if sign == "/" else 1) for sign, word, power in factors if word != "1"
    }


def _unit_text(powers: Mapping[str, int]) -> str:
    texts = {word: word if abs(power) == 1 else f"{word}^{abs(power)}" for word, power in powers.items()}
    above = "*".join(text for word, text in texts.items() if powers[word] > 0)
    return "/".join([above or "1", *(text for word, text in texts.items() if powers[word] < 0)])


def _whole_power(exponent: Node) -> int:
    if isinstance(exponent, Negation):
        return -_whole_power(exponent.operand)
    if isinstance(exponent, Number) and exponent.value.denominator == 1 and exponent.value <= _HIGHEST_POWER:
        return int(exponent.value)
    raise ParseError("A unit can only have a small whole power, as in m^2.")


def _lift(node: Node) -> tuple[Node, Counter[str]]:
    """The node without the units among its factors, and those units."""
    powers: Counter[str] = Counter()
    match node:
        case Quantity(value, unit):
            powers.update(unit_powers(unit))
            return value, powers
        case Negation(operand):
            value, powers = _lift(operand)
            return Negation(value), powers
        case Product(factors):
            values = []
            for value, found in map(_lift, factors):
                powers.update(found)
                values += [] if value is _NO_VALUE else [value]
            return product(values) if values else _NO_VALUE, powers
        case Quotient(numerator, denominator):
            (above, powers), (below, found) = _lift(numerator), _lift(denominator)
            powers.subtract(found)
            return above if below is _NO_VALUE else Quotient(above, below), powers
        case Power(base, exponent):
            value, found = _lift(base)
            powers.update({word: power * _whole_power(exponent) for word, power in found.items()})
            return value if value is _NO_VALUE else Power(value, gather_units(exponent)), powers
        case Sum() | Matrix():
            return _lift_from_brackets(map_children(node, gather_units))
    return map_children(node, gather_units), powers


def _lift_from_brackets(node: Node) -> tuple[Node, Counter[str]]:
    """`(2 m + 3 m)` is (2 + 3) m. The members' own units are already gathered."""
    units = {member.unit if isinstance(member, Quantity) else "" for member in children(node)}
    if len(units) == 1:
        return map_children(node, _bare), Counter(unit_powers(units.pop()))
    return map_children(node, _as_hundredths) if units == {"", "%"} else node, Counter()


def _as_hundredths(node: Node) -> Node:
    return Quotient(node.value, whole(100)) if isinstance(node, Quantity) else node


def _holds_units(node: Node) -> bool:
    """Those inside a function or an exponent are not the value's."""
    inner = () if isinstance(node, Call) else (node.base,) if isinstance(node, Power) else children(node)
    return isinstance(node, Quantity) or any(map(_holds_units, inner))


def _only_scales_units(node: Node) -> bool:
    """Whether the units left in brackets are those of the whole value, as in `2 (1 m + 30 cm)`."""
    holders = [inner for inner in children(node) if _holds_units(inner)]
    if not holders or not isinstance(node, Negation | Product | Quotient | Power):
        return True
    if isinstance(node, Power):
        return not _holds_units(node.base)
    is_below = isinstance(node, Quotient) and holders[0] is node.denominator
    return len(holders) == 1 and not is_below and _only_scales_units(holders[0])


def gather_units(node: Node) -> Node:
    if isinstance(node, Sum | Matrix):
        return map_children(node, gather_units)
    value, powers = _lift(node)
    if not _only_scales_units(value) or (powers and _holds_units(value)):
        raise ParseError("Units are mixed inside brackets. Work this out, and put one unit after the value.")
    if any(abs(power) > _HIGHEST_POWER for power in powers.values()):
        raise ParseError("A unit can only have a small whole power, as in m^2.")
    return Quantity(value, _unit_text(powers)) if any(powers.values()) else value


def unit_after_all(node: Node) -> Node:
    """A unit that only the last term or entry has is the unit of them all: `3 - 2x N/m`, `1, 2 kN`."""
    if isinstance(node, Sum) and (unit := _unit_of_last(node.terms)):
        return Quantity(Sum((*node.terms[:-1], _bare(node.terms[-1]))), unit)
    if isinstance(node, Matrix):
        rows = [[unit_after_all(entry) for entry in row] for row in node.rows]
        unit = _unit_of_last(tuple(entry for row in rows for entry in row))
        if unit:
            rows[-1][-1] = _bare(rows[-1][-1])
        matrix = Matrix(tuple(map(tuple, rows)))
        return Quantity(matrix, unit) if unit else matrix
    if isinstance(node, SetOf) and node.members and (unit := _unit_of_last(node.members)):
        return Quantity(map_children(node, _bare), unit)
    return node


def _unit_of_last(members: tuple[Node, ...]) -> str | None:
    last = members[-1]
    alone = not any(isinstance(member, Quantity) for member in members[:-1])
    return last.unit if isinstance(last, Quantity) and alone else None


def _bare(node: Node) -> Node:
    return node.value if isinstance(node, Quantity) else node
