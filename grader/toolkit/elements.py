"""Element matrices and consistent load vectors."""

from sympy import Expr, Matrix, Symbol, diff

from grader.toolkit.integrals import Interval, Region, integral


def gradient(N: Matrix, *coordinates: Symbol) -> Matrix:
    """The matrix B with a row for each coordinate, so that B d is the gradient of N d."""
    return Matrix.vstack(*(diff(N, coordinate) for coordinate in coordinates))


def element_matrix(B: Matrix, D: Expr | Matrix, over: Interval | Region, W: Matrix | None = None) -> Matrix:
    """∫ Bᵀ D B, or ∫ Wᵀ D B where the weights W differ from B. With N for B it is a mass matrix."""
    weights = B if W is None else W
    return integral(weights.T * D * B, over)


def load_vector(N: Matrix, q: Expr | Matrix, over: Interval | Region) -> Matrix:
    """∫ Nᵀ q: the nodal loads that do the same work as the distributed load q."""
    return integral(N.T * q, over)
