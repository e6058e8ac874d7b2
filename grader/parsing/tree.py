"""The expression tree. It keeps an answer as it was written, and compares and hashes by structure."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias


@dataclass(frozen=True, slots=True)
class Number:
    value: Fraction  # never negative, if typed
    text: str  # the figures as typed: "0.50", "2e-3", "12"; empty for a value that the checker worked out

    @property
    def is_decimal(self) -> bool:
        return "." in self.text or "e" in self.text


@dataclass(frozen=True, slots=True)
class Name:
    name: str  # as the problem declares it


@dataclass(frozen=True, slots=True)
class Constant:
    name: str  # "pi", "e" or "i"


@dataclass(frozen=True, slots=True)
class Negation:
    operand: "Node"


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple["Node", ...]  # a subtracted term is a Negation


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Quotient:
    numerator: "Node"
    denominator: "Node"


@dataclass(frozen=True, slots=True)
class Power:
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True, slots=True)
class Call:
    function: str  # "sqrt", "abs", "exp", "log", "sin", "factorial", "transpose"...
    arguments: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Matrix:
    rows: tuple[tuple["Node", ...], ...]  # a vector is one row or one column, as typed


@dataclass(frozen=True, slots=True)
class SetOf:
    members: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Equation:
    left: "Node"
    right: "Node"


@dataclass(frozen=True, slots=True)
class Quantity:
    value: "Node"
    unit: str  # in plain syntax: "kN/m^2", "%"


Node: TypeAlias = (
    Number
    | Name
    | Constant
    | Negation
    | Sum
    | Product
    | Quotient
    | Power
    | Call
    | Matrix
    | SetOf
    | Equation
    | Quantity
)


def whole(value: int) -> Node:
    number = Number(Fraction(abs(value)), str(abs(value)))
    return Negation(number) if value < 0 else number


def product(factors: Sequence[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors)) if factors else whole(1)


def total(terms: Sequence[Node]) -> Node:
    return terms[0] if len(terms) == 1 else Sum(tuple(terms)) if terms else whole(0)


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Number | Name | Constant):
        return ()
    match node:
        case Product(parts) | Sum(parts) | Call(_, parts) | SetOf(parts):
            return parts
        case Quotient(first, second) | Power(first, second) | Equation(first, second):
            return first, second
        case Negation(only) | Quantity(only):
            return (only,)
        case Matrix(rows):
            return tuple(entry for row in rows for entry in row)


def walk(node: Node) -> Iterator[Node]:
    """Every node, parents first and left to right."""
    waiting = [node]
    while waiting:
        current = waiting.pop()
        yield current
        waiting.extend(reversed(children(current)))


def names_in(node: Node) -> frozenset[str]:
    return frozenset(part.name for part in walk(node) if isinstance(part, Name))


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    match node:
        case Product(factors):
            return Product(tuple(map(change, factors)))
        case Sum(terms):
            return Sum(tuple(map(change, terms)))
        case Quotient(numerator, denominator):
            return Quotient(change(numerator), change(denominator))
        case Power(base, exponent):
            return Power(change(base), change(exponent))
        case Negation(operand):
            return Negation(change(operand))
        case Call(function, arguments):
            return Call(function, tuple(map(change, arguments)))
        case Matrix(rows):
            return Matrix(tuple(tuple(map(change, row)) for row in rows))
        case SetOf(members):
            return SetOf(tuple(map(change, members)))
        case Equation(left, right):
            return Equation(change(left), change(right))
        case Quantity(value, unit):
            return Quantity(change(value), unit)
    return node
