from sympy import Expr, Function, Matrix, diff, symbols

from grader.toolkit import by_parts, integral, lagrange, solve_for


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for (A k T')' = 0, with A linear and the flux q = -k T'."""
    L, k, A1, A2, A_uniform = symbols("L k A1 A2 A_uniform", positive=True)
    x, q1, q2, T1, T2 = symbols("x q1 q2 T1 T2", real=True)
    N, T, element = lagrange(x, [0, L]), Matrix([T1, T2]), (x, 0, L)
    A, T_x = N.dot([A1, A2]), Function("T_x")(x)

    inside, G = by_parts(N.T, A * k * T_x, x)
    k_T = integral(-inside.subs(T_x, diff(N.dot(T), x)), element).jacobian(T)
    r = G.subs(T_x, -q2 / k).subs(x, L) - G.subs(T_x, -q1 / k).subs(x, 0)

    uniform = k_T.subs({A1: A_uniform, A2: A_uniform})
    (equivalent_area,) = solve_for(list(uniform - k_T), [A_uniform])
    return {
        "area": A,
        "gradient_product": diff(N, x).T * diff(N, x),
        "volume": integral(A, element),
        "conductivity": k_T,
        "heat_flows": r,
        "equivalent_area": equivalent_area,
    }
