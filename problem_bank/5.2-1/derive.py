from sympy import Expr, diff, symbols

from grader.toolkit import collocation, exact_solution, solve_for


def derive() -> dict[str, Expr]:
    """Collocation at L/3 for u'' + c x/(AE) = 0, beside the exact solution."""
    x, c, P, a1, a2 = symbols("x c P a1 a2", real=True)
    L, A, E = symbols("L A E", positive=True)

    def residual(u: Expr) -> Expr:
        return diff(u, x, 2) + c * x / (A * E)

    def boundary_residual(u: Expr) -> Expr:
        return diff(u, x).subs(x, L) - P / (A * E)

    a, trial, point = [a1, a2], a1 * x + a2 * x**2, L / 3
    R, R_B = residual(trial), boundary_residual(trial)
    coefficients = solve_for([*collocation(R, x, [point]), R_B], a)
    approximate = trial.subs(zip(a, coefficients, strict=True))
    exact = exact_solution(residual, x, lambda u: [u.subs(x, 0), boundary_residual(u)])
    return {
        "residual": R,
        "boundary_residual": R_B,
        "a2_collocation": coefficients[1],
        "a1_collocation": coefficients[0],
        "u_collocation": approximate.subs(x, point).expand(),
        "u_exact": exact,
        "u_exact_third": exact.subs(x, point).expand(),
        "difference": (approximate - exact).subs(x, point).expand(),
    }
