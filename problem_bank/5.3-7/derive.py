from sympy import Expr, Function, Matrix, symbols

from grader.toolkit import assemble, by_parts, lagrange, solve_for


def derive() -> dict[str, Expr | Matrix]:
    """The boundary terms of Galerkin's method for (A k T')' = 0, with the flux q = -k T'."""
    L, k, A1, A2 = symbols("L k A1 A2", positive=True)
    x, q_a, q_b1, q_b2, q_c = symbols("x q_a q_b1 q_b2 q_c", real=True)
    N, T_x = lagrange(x, [0, L]), Function("T_x")(x)

    def r(A: Expr, q_left: Expr, q_right: Expr) -> Matrix:
        _, G = by_parts(N.T, A * k * T_x, x)
        return G.subs(T_x, -q_right / k).subs(x, L) - G.subs(T_x, -q_left / k).subs(x, 0)

    first, second = r(A1, q_a, q_b1), r(A2, q_b2, q_c)
    assembled = assemble([first, second], [(1, 2), (2, 3)])
    heat_arriving, heat_leaving = A1 * q_b1, A2 * q_b2
    (flux_after_joint,) = solve_for([heat_arriving - heat_leaving], [q_b2])
    return {
        "flows_first": first,
        "flows_second": second,
        "flows_assembled": assembled,
        "flux_after_joint": flux_after_joint,
        "flows_final": assembled.subs(q_b2, flux_after_joint),
    }
