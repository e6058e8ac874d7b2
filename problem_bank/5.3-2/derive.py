from sympy import Eq, Expr, Function, Matrix, diff, symbols

from grader.toolkit import assemble, by_parts, integral, lagrange, solve_for


def derive() -> dict[str, Expr | Matrix | Eq]:
    """Galerkin's method for (T w')' - B w = 0, with a lateral force at each end."""
    L, T, B = symbols("L T B", positive=True)
    x, F_L, F_R, w, w_xx, w1, w2, w_x1, w_x2 = symbols("x F_L F_R w w_xx w1 w2 w_x1 w_x2", real=True)
    slope = Function("slope")(x)
    lateral, foundation = T * slope, -B * w
    piece_balance = diff(lateral, x) + foundation

    N, d, element = lagrange(x, [0, L]), Matrix([w1, w2]), (x, 0, L)
    trial = N.dot(d)
    # ∫ Nᵀ (lateral' + foundation) = 0. After integration by parts, both integrals move to the other side.
    inside, G = by_parts(N.T, lateral, x)
    k = integral(-inside.subs(slope, diff(trial, x)), element).jacobian(d)
    k_f = integral(-N.T * foundation.subs(w, trial), element).jacobian(d)

    def r(first: Expr, second: Expr) -> Matrix:
        return G.subs(slope, second).subs(x, L) - G.subs(slope, first).subs(x, 0)

    end_balance = [F_L + lateral.subs(slope, w_x1), F_R - lateral.subs(slope, w_x2)]
    left, right = solve_for(end_balance, [w_x1, w_x2])
    middle = symbols("middle", real=True)  # the same slope in both elements, since no force acts there
    mesh = [(1, 2), (2, 3)]
    return {
        "governing_equation": Eq(piece_balance.subs(diff(slope, x), w_xx), 0),
        "k_tension": k,
        "k_foundation": k_f,
        "boundary_terms": r(w_x1, w_x2),
        "end_slopes": Matrix([left, right]),
        "k_assembled": assemble([k + k_f] * 2, mesh),
        "loads_assembled": assemble([r(left, middle), r(middle, right)], mesh),
    }
