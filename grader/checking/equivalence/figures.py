"""Find the typed numbers in a tree that may have been rounded, and give each a factor near 1 to move by."""

from dataclasses import dataclass, field

from grader.checking.algebra.rationals import rational_value
from grader.checking.algebra.terms import factors_of, from_factors, terms_of
from grader.checking.equivalence.numbers import digits_of
from grader.parsing.tree import (
    Matrix,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
    children,
    map_children,
    total,
    walk,
)

FEWEST_FIGURES = 3


def half_unit(number: Number) -> float:
    """Half a unit of the last significant digit, as a share of the number."""
    digits = digits_of(number)
    if not number.is_decimal and len(digits.rstrip("0")) > 1:  # 4170 may be 4167, but 1000 is 1000
        digits = digits[: max(FEWEST_FIGURES, len(digits.rstrip("0")))]
    return 1 / (2 * int(digits)) if digits else 0.0


def is_rounded(number: Number) -> bool:
    return number.is_decimal or len(number.text.lstrip("0")) >= FEWEST_FIGURES


@dataclass(frozen=True, slots=True)
class Figure:
    """One coefficient. Its decimals move as one, so padding such as `+5.0-5.0` gains nothing."""

    numbers: tuple[Number, ...]

    @property
    def is_whole(self) -> bool:
        return not self.numbers[0].is_decimal

    def last_digits(self, fewest: int = 1) -> float:
        """The share by which correct rounding to at least `fewest` figures can have moved it."""
        counted = [number for number in self.numbers if len(digits_of(number)) >= fewest]
        plain = [number for number in counted if digits_of(number).rstrip("0") != "1"]
        return sum(map(half_unit, plain if len(self.numbers) > 1 else counted))


def _is_constant(node: Node) -> bool:
    return type(node) is Number or (
        not isinstance(node, Name | Matrix | Quantity) and all(map(_is_constant, children(node)))
    )


@dataclass(slots=True)
class Loosening:
    """Factor number n is the name "#n"."""

    figures: list[Figure] = field(default_factory=list)

    def factor(self, figure: Figure) -> Name:
        self.figures.append(figure)
        return Name(f"#{len(self.figures) - 1}")

    def loosen(self, node: Node, wholes: bool = True) -> Node:
        if type(node) is Name:
            return node
        if isinstance(node, Number | Product | Quotient | Negation) or _is_constant(node):
            return self._term(node, wholes)
        if isinstance(node, Sum):
            terms = [(term, _is_constant(term)) for term in terms_of(node)]
            constants = [term for term, is_constant in terms if is_constant]
            others = [self.loosen(term, wholes) for term, is_constant in terms if not is_constant]
            return total([*others, self._term(total(constants), wholes)] if constants else others)
        if isinstance(node, Power):
            power = rational_value(node.exponent)
            is_count = power is not None and power.denominator == 1
            return Power(
                self.loosen(node.base, wholes),
                node.exponent if is_count else self.loosen(node.exponent, False),
            )
        return map_children(node, lambda child: self.loosen(child, wholes))

    def _term(self, node: Node, wholes: bool) -> Node:
        negative, above, below = factors_of(node)
        constants: list[Node] = []
        for side in (above, below):
            for index, factor in enumerate(side):
                if _is_constant(factor):
                    constants.append(factor)
                else:
                    side[index] = self.loosen(factor, wholes)
        typed = [
            part
            for constant in constants
            for part in walk(constant)
            if isinstance(part, Number) and part.text
        ]
        decimals = [number for number in typed if number.is_decimal and number.value]
        # A whole number is a rounded coefficient only where it stands alone: 100x/999 is exact.
        alone = (
            wholes and len(typed) == 1 and typed[0] in constants and is_rounded(typed[0]) and typed[0].value
        )
        if decimals or alone:
            numbers = decimals or typed
            side = below if len(numbers) == 1 and any(factor is numbers[0] for factor in below) else above
            side.append(self.factor(Figure(tuple(numbers))))
        return from_factors(negative, above, below)
