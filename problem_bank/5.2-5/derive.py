from sympy import Expr, Matrix, Rational, diff, symbols

from grader.toolkit import (
    collocation,
    exact_solution,
    least_squares_collocation,
    linear_system,
    solve_for,
    stationary,
    subdomain,
)


def derive() -> dict[str, Expr | Matrix | list[Expr]]:
    """u'' + c x = 0 with u(0) = 0 and u'(L) = b, under several choices of points and weights."""
    x, b, c, a1, a2, x_m = symbols("x b c a1 a2 x_m", real=True)
    L, alpha, n = symbols("L alpha n", positive=True)
    test_case, half = {b: 0, c: 1, L: 1}, Rational(1, 2)

    def residual(u: Expr) -> Expr:
        return diff(u, x, 2) + c * x

    def boundary_residual(u: Expr) -> Expr:
        return diff(u, x).subs(x, L) - b

    a, trial = [a1, a2], a1 * x + a2 * x**2
    R, R_B = residual(trial), boundary_residual(trial)
    exact = exact_solution(residual, x, lambda u: [u.subs(x, 0), boundary_residual(u)])
    answers = {"residual": R, "boundary_residual": R_B, "u_exact": exact}

    four_residuals = [*collocation(R, x, [0, L / 2, L]), R_B / L]
    cases = {
        "a": [*collocation(R, x, [L / 2]), R_B],
        "b": [*subdomain(R, (x, 0, L / 2)), R_B],
        "c": least_squares_collocation(four_residuals, a),
        "d": least_squares_collocation([*collocation(R, x, [L / 3]), R_B / L], a),
    }
    answers["rows_c"], answers["constants_c"] = linear_system(four_residuals, a)
    answers["matrix_c"], answers["rhs_c"] = linear_system(cases["c"], a)

    solutions = {"exact": exact}
    for case, equations in cases.items():
        answers[f"coefficients_{case}"] = coefficients = solve_for(equations, a)
        solutions[case] = trial.subs(zip(a, coefficients, strict=True))
    for case, solution in solutions.items():
        answers[f"test_{case}"] = u = solution.subs(test_case)
        values = [u.subs(x, point) for point in (half, 1)]
        answers[f"table_{case}"] = values + [diff(u, x).subs(x, point) for point in (0, half, 1)]

    # R is linear in x, so Σ R(xᵢ)² is n R(x_m)² plus a term that is free of a1 and a2.
    case_e = stationary((n * R.subs(x, x_m) ** 2 + (alpha * R_B) ** 2) / 2, a)
    answers["matrix_e"], answers["rhs_e"] = linear_system(case_e, a)
    answers["coefficients_e"] = solve_for(case_e, a)
    return answers
