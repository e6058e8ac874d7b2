from sympy import Expr, Matrix, diff, symbols

from grader.toolkit import (
    collocation,
    integral,
    least_squares,
    least_squares_collocation,
    linear_system,
    solve_for,
    subdomain,
)


def derive() -> dict[str, Expr | Matrix]:
    """Five weighted-residual methods for u'' + c/(AE) = 0, with u(0) = 0 and u'(L) = P/(AE)."""
    x, c, P, a1, a2 = symbols("x c P a1 a2", real=True)
    L, A, E = symbols("L A E", positive=True)
    a, u, bar = [a1, a2], a1 * x + a2 * x**2, (x, 0, L)
    load, end_slope = c / (A * E), P / (A * E)
    R = diff(u, x, 2) + load
    R_B = diff(u, x).subs(x, L) - end_slope

    a_collocation = solve_for([*collocation(R, x, [L / 2]), R_B], a)
    K_ls, f_ls = linear_system(least_squares(R, a, bar, boundary=R_B**2 / L), a)
    sampled = [*collocation(R, x, [L / 3, L]), R_B / L]
    Q, _ = linear_system(sampled, a)
    K_lsc, f_lsc = linear_system(least_squares_collocation(sampled, a), a)

    # -∫ W R dx, by parts. W(0) = 0, and the slope at x = L is given.
    weak_form = [
        integral(diff(W, x) * diff(u, x) - W * load, bar) - W.subs(x, L) * end_slope for W in (x, x**2)
    ]
    K_G, f_G = linear_system(weak_form, a)
    return {
        "residual": R,
        "boundary_residual": R_B,
        "a_collocation": a_collocation,
        "u_collocation": u.subs(zip(a, a_collocation, strict=True)),
        "a_subdomain": solve_for([*subdomain(R, bar), R_B], a),
        "ls_matrix": K_ls,
        "ls_rhs": f_ls,
        "lsc_rows": Q,
        "lsc_matrix": K_lsc,
        "lsc_rhs": f_lsc,
        "galerkin_matrix": K_G,
        "galerkin_rhs": f_G,
        "a_galerkin": solve_for(weak_form, a),
    }
