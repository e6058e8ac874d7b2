"""The weighted-residual methods. Each returns its equations, as a list of formulas that must vanish."""

from collections.abc import Sequence

from sympy import Expr, Symbol, diff

from grader.toolkit.integrals import Interval, Region, integral


def stationary(functional: Expr, unknowns: Sequence[Symbol]) -> list[Expr]:
    """∂Π/∂aᵢ = 0. With the potential energy for Π, this is the Rayleigh-Ritz method."""
    return [diff(functional, a) for a in unknowns]


def collocation(R: Expr, x: Symbol, points: Sequence[Expr]) -> list[Expr]:
    """R(xᵢ) = 0 at each point."""
    return [R.subs(x, point) for point in points]


def subdomain(R: Expr, *subdomains: Interval | Region) -> list[Expr]:
    """∫ R = 0 over each subdomain."""
    return [integral(R, over) for over in subdomains]


def least_squares(
    R: Expr, unknowns: Sequence[Symbol], over: Interval | Region, boundary: Expr = 0
) -> list[Expr]:
    """Minimise ∫ R² + boundary, where `boundary` holds any weighted squares of boundary residuals."""
    return stationary(integral(R**2, over) + boundary, unknowns)


def least_squares_collocation(residuals: Sequence[Expr], unknowns: Sequence[Symbol]) -> list[Expr]:
    """Minimise Σ Rᵢ². With the residuals written Q a - h, the equations are QᵀQ a - Qᵀh."""
    return stationary(sum(R**2 for R in residuals) / 2, unknowns)


def galerkin(R: Expr, trial: Expr, unknowns: Sequence[Symbol], over: Interval | Region) -> list[Expr]:
    """∫ Wᵢ R = 0, with the weights Wᵢ = ∂(trial)/∂aᵢ and no integration by parts."""
    return [integral(diff(trial, a) * R, over) for a in unknowns]
