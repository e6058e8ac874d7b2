from sympy import Expr, Function, Matrix, diff, symbols

from grader.toolkit import assemble, by_parts, hermite


def derive() -> dict[str, Expr | Matrix]:
    """The boundary terms of ∫ Nᵀ (M'' - q) = 0, where M = EI v'' and V = M'."""
    x, L = symbols("x", real=True), symbols("L", positive=True)
    M_0, M_L, M_a, M_b, V_0, V_L, V_a, V_b = symbols("M_0 M_L M_a M_b V_0 V_L V_a V_b", real=True)
    N, M = hermite(x, L), Function("M")(x)
    _, G = by_parts(N.T, M, x, times=2)

    def at(end: Expr, moment: Expr, shear: Expr) -> Matrix:
        return G.subs(diff(M, x), shear).subs(M, moment).subs(x, end)

    R = -(at(L, M_L, V_L) - at(0, M_0, V_0))  # moved to the right side
    left, right = R.subs({M_L: M_a, V_L: V_a}), R.subs({M_0: M_b, V_0: V_b})
    _, _, net_force, net_moment, _, _ = assemble([left, right], [(1, 2, 3, 4), (3, 4, 5, 6)])
    return {
        "shapes": N,
        "values_at_0": N.subs(x, 0),
        "slopes_at_0": diff(N, x).subs(x, 0),
        "values_at_L": N.subs(x, L),
        "slopes_at_L": diff(N, x).subs(x, L),
        "boundary_loads": R,
        "net_force": net_force,
        "net_moment": net_moment,
    }
