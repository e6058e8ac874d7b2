"""Shape functions, each as the row N for which u = N d."""

from collections.abc import Callable, Sequence

from sympy import Expr, Matrix, Symbol, diff, expand

from grader.toolkit.integrals import Point


def _interpolation(basis: Sequence[Expr], dofs: Callable[[Matrix], Sequence[Matrix]]) -> Matrix:
    """With u = X a and d = A a, eliminate the coefficients a:  N = X A⁻¹."""
    X = Matrix([basis])
    A = Matrix.vstack(*dofs(X))
    return (X * A.inv()).applyfunc(expand)


def lagrange(x: Symbol, nodes: Sequence[Expr]) -> Matrix:
    """The line element with a value at each node: linear for two nodes, quadratic for three, and so on."""
    powers = [x**n for n in range(len(nodes))]
    return _interpolation(powers, lambda X: [X.subs(x, node) for node in nodes])


def hermite(x: Symbol, L: Expr) -> Matrix:
    """The cubic beam element on 0 ≤ x ≤ L, for d = [v₁, θ₁, v₂, θ₂] with θ = dv/dx."""
    return _interpolation(
        [1, x, x**2, x**3], lambda X: [dof.subs(x, end) for end in (0, L) for dof in (X, diff(X, x))]
    )


def linear_triangle(coordinates: Sequence[Symbol], corners: Sequence[Point]) -> Matrix:
    """The three-node triangle, with a value at each corner."""
    return _interpolation(
        [1, *coordinates],
        lambda X: [X.subs(dict(zip(coordinates, corner, strict=True))) for corner in corners],
    )
