from sympy import Expr, Matrix, Symbol, diff, symbols

from grader.toolkit import element_matrix, lagrange, load_vector, solve_supported


def derive() -> dict[str, Expr | Matrix]:
    """One linear element for -(E A(x) u')' = ρ A(x) ω² x."""
    x = Symbol("x", real=True)
    x_1, L, E, A_1, A_2, A, rho, omega = symbols("x_1 L E A_1 A_2 A rho omega", positive=True)

    def centrifugal_loads(start: Expr) -> Matrix:
        N = lagrange(x, [start, start + L])
        q = rho * N.dot([A_1, A_2]) * omega**2 * x
        return load_vector(N, q, (x, start, start + L))

    N = lagrange(x, [0, L])
    area, B = N.dot([A_1, A_2]), diff(N, x)
    k, f = element_matrix(B, E * area, (x, 0, L)), centrifugal_loads(0)
    u, _ = solve_supported(k, f, fixed=[1])
    prismatic = {A_1: A, A_2: A}
    return {
        "shape_functions": N,
        "area": area,
        "B_vector": B,
        "k_tapered": k,
        "k_prismatic": k.subs(prismatic),
        "f_tapered": f,
        "f_prismatic": f.subs(prismatic),
        "tip_displacement": u[1],
        "f_offset": centrifugal_loads(x_1),
    }
