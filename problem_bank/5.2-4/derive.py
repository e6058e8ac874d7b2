from sympy import Expr, Matrix, Rational, diff, symbols

from grader.toolkit import (
    collocation,
    exact_solution,
    galerkin,
    least_squares_collocation,
    linear_system,
    percent_error,
    solve_for,
)


def derive() -> dict[str, Expr | Matrix | list[Expr]]:
    """u' + k u = g x with u(0) = 0, by least-squares collocation and by Galerkin's method."""
    x, a1, a2 = symbols("x a1 a2", real=True)
    k, g = symbols("k g", positive=True)

    def residual(u: Expr) -> Expr:
        return diff(u, x) + k * u - g * x

    def sample(u: Expr) -> list[Expr]:
        return [u.subs(x, Rational(1, 2)), u.subs(x, Rational(7, 10))]

    a, trial = [a1, a2], a1 * x + a2 * x**2
    R = residual(trial)
    exact = exact_solution(residual, x, lambda u: [u.subs(x, 0)])
    at_points = collocation(R, x, [Rational(1, 4), Rational(1, 2), Rational(3, 4)])
    Q, _ = linear_system(at_points, a)
    answers = {"residual": R, "u_exact": exact, "values_exact": sample(exact), "lsc_rows": Q}

    methods = {"lsc": least_squares_collocation(at_points, a), "galerkin": galerkin(R, trial, a, (x, 0, 1))}
    for method, equations in methods.items():
        answers[f"{method}_matrix"], answers[f"{method}_rhs"] = linear_system(equations, a)
        coefficients = solve_for(equations, a)
        values = sample(trial.subs(zip(a, coefficients, strict=True)))
        answers[f"a_{method}"] = coefficients
        answers[f"values_{method}"] = values
        answers[f"errors_{method}"] = list(map(percent_error, values, sample(exact)))
    return answers
