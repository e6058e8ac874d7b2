from sympy import Expr, Rational, diff, symbols

from grader.toolkit import (
    collocation,
    exact_solution,
    galerkin,
    least_squares,
    least_squares_collocation,
    percent_error,
    solve_for,
    subdomain,
)


def derive() -> dict[str, Expr | list[Expr]]:
    """Five weighted-residual methods for u'' + k u = f, with u(0) = u0 and u(1) = 1."""
    x, a = symbols("x a", real=True)
    k, f, u0 = symbols("k f u0", positive=True)

    def residual(u: Expr) -> Expr:
        return diff(u, x, 2) + k * u - f

    def sample(u: Expr) -> list[Expr]:
        return [u.subs(x, Rational(1, 2)), u.subs(x, Rational(7, 10))]

    trial, interval = u0 + (1 - u0) * x + a * (x**2 - x), (x, 0, 1)
    R = residual(trial)
    at_thirds = collocation(R, x, [Rational(1, 3), Rational(2, 3)])
    exact = exact_solution(residual, x, lambda u: [u.subs(x, 0) - u0, u.subs(x, 1) - 1])
    answers = {"residual": R, "u_exact": exact, "sum_of_squares": sum(R_i**2 for R_i in at_thirds)}
    answers["u05_exact"], answers["u07_exact"] = sample(exact)

    methods = {
        "collocation": collocation(R, x, [Rational(1, 2)]),
        "subdomain": subdomain(R, interval),
        "ls": least_squares(R, [a], interval),
        "lsc": least_squares_collocation(at_thirds, [a]),
        "galerkin": galerkin(R, trial, [a], interval),
    }
    for method, equations in methods.items():
        (coefficient,) = solve_for(equations, [a])
        u = trial.subs(a, coefficient)
        answers[f"a_{method}"], answers[f"u_{method}"] = coefficient, u
        answers[f"u05_{method}"], answers[f"u07_{method}"] = sample(u)
        answers[f"errors_{method}"] = list(map(percent_error, sample(u), sample(exact)))
    return answers
