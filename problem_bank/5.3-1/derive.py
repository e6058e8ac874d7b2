from sympy import Eq, Expr, Function, Matrix, diff, symbols

from grader.toolkit import by_parts, integral, lagrange, solve_for


def derive() -> dict[str, Expr | Matrix | Eq]:
    """Galerkin's method for (AE u')' - c1 u = 0, with a force at x = 0 and a spring at x = L."""
    L, A, E, c1, c2 = symbols("L A E c1 c2", positive=True)
    x, P, u, u_xx, u1, u2, u_x1, u_x2 = symbols("x P u u_xx u1 u2 u_x1 u_x2", real=True)
    strain = Function("strain")(x)
    force, medium = A * E * strain, -c1 * u
    slice_balance = diff(force, x) + medium

    N, d, element = lagrange(x, [0, L]), Matrix([u1, u2]), (x, 0, L)
    trial = N.dot(d)
    # ∫ Nᵀ (force' + medium) = 0. After integration by parts, both integrals move to the other side.
    inside, G = by_parts(N.T, force, x)
    k = integral(-inside.subs(strain, diff(trial, x)), element).jacobian(d)
    k_f = integral(-N.T * medium.subs(u, trial), element).jacobian(d)
    r = G.subs(strain, u_x2).subs(x, L) - G.subs(strain, u_x1).subs(x, 0)

    # Tension pulls the left end along +x and the right end along -x.
    end_balance = [P + force.subs(strain, u_x1), -force.subs(strain, u_x2) - c2 * u2]
    end_loads = r.subs(zip([u_x1, u_x2], solve_for(end_balance, [u_x1, u_x2]), strict=True))
    return {
        "governing_equation": Eq(slice_balance.subs(diff(strain, x), u_xx), 0),
        "shapes": N,
        "k_bar": k,
        "k_medium": k_f,
        "boundary_terms": r,
        "end_loads": end_loads,
        "k_total": k + k_f - end_loads.jacobian(d),
    }
