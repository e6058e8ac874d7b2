"""Exact integrals over an interval, a triangle or an edge, and integration by parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from sympy import Dummy, Expr, Matrix, MatrixBase, Poly, S, Symbol, diff, expand, factor, integrate

Interval: TypeAlias = tuple[Symbol, Expr, Expr]  # (x, start, end), as SymPy writes it
Point: TypeAlias = Sequence[Expr]


@dataclass(frozen=True)
class Region:
    """A region as the image of natural coordinates."""

    mapping: tuple[tuple[Symbol, Expr], ...]  # each physical coordinate in the natural ones
    jacobian: Expr
    limits: tuple[Interval, ...]  # of the natural coordinates, innermost first


def triangle(coordinates: Sequence[Symbol], corners: Sequence[Point]) -> Region:
    """The area of a triangle. Its corners may run either way round."""
    first, second, third = (Matrix(corner) for corner in corners)
    xi, eta = Dummy("xi"), Dummy("eta")
    J = Matrix.hstack(second - first, third - first)
    position = first + J * Matrix([xi, eta])
    mapping = tuple(zip(coordinates, position, strict=True))
    return Region(mapping, abs(J.det()), ((eta, 0, 1 - xi), (xi, 0, 1)))


def edge(coordinates: Sequence[Symbol], start: Point, end: Point) -> Region:
    """A straight edge, measured by its length."""
    xi = Dummy("xi")
    side = Matrix(end) - Matrix(start)
    mapping = tuple(zip(coordinates, Matrix(start) + xi * side, strict=True))
    return Region(mapping, side.norm(), ((xi, 0, 1),))


def integral(integrand: Expr | Matrix, over: Interval | Region) -> Expr | Matrix:
    """Integrate a formula, or each entry of a matrix, over `(x, start, end)`, a `triangle` or an `edge`."""
    if isinstance(integrand, MatrixBase):
        return integrand.applyfunc(lambda entry: integral(entry, over))
    region = over if isinstance(over, Region) else Region((), S.One, (over,))
    result = region.jacobian * (S.One * integrand).subs(region.mapping, simultaneous=True)
    for x, start, end in region.limits:
        result = expand(result)
        if result.is_polynomial(x):
            # Nearly every element integral is one of these, and SymPy's general method is far slower.
            primitive = Poly(result, x).integrate().as_expr()
            result = primitive.subs(x, end) - primitive.subs(x, start)
        else:
            result = integrate(result, (x, start, end))
    return factor(result)


def by_parts(W: Expr | Matrix, F: Expr, x: Symbol, times: int = 1) -> tuple[Expr | Matrix, Expr | Matrix]:
    """Move `times` derivatives from F onto the weight W, a formula or a matrix of them.

    Returns (integrand, G), where  ∫ W dⁿF/dxⁿ dx = ∫ integrand dx + [G]  and n is `times`.
    """
    G = 0 * W
    for step in range(times):
        G += (-1) ** step * diff(W, x, step) * diff(F, x, times - 1 - step)
    return (-1) ** times * diff(W, x, times) * F, G
