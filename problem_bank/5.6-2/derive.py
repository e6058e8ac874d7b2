from sympy import Expr, Function, Matrix, diff, symbols

from grader.toolkit import by_parts, delete_dofs, exact_solution, integral, lagrange, linear_system, solve_for


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for v'' - M/EI = 0 and M'' - q = 0, with M and v both linear."""
    L, E, I = symbols("L E I", positive=True)
    x, q, P, M_x, v_x, N_i, N_ix, N_j, N_jx = symbols("x q P M_x v_x N_i N_ix N_j N_jx", real=True)
    M1, M2, v1, v2 = d = symbols("M1 M2 v1 v2", real=True)
    W, M, v = (Function(name)(x) for name in ("W", "M", "v"))

    # Each weighted equation is ∫ inside = [ends], with its sign changed for the sake of the diagonals.
    from_v, slope_ends = by_parts(W, diff(v, x), x)
    from_M, shear_ends = by_parts(W, diff(M, x), x)
    curvature, balance = -(from_v - W * M / (E * I)), -(from_M - W * q)

    N, element = lagrange(x, [0, L]), (x, 0, L)
    fields = {M: N.dot([M1, M2]), v: N.dot([v1, v2])}
    rows = [inside.subs({W: N_k, **fields}).doit() for inside in (curvature, balance) for N_k in N]
    H, loads = linear_system([integral(row, element) for row in rows], d)

    # The cantilever: M' = P at the free end and v' = 0 at the clamp. The other two are unknown reactions.
    ends = Matrix([term.subs(W, N_k) for term in (slope_ends, shear_ends) for N_k in N])
    at_clamp = ends.subs({diff(v, x): 0, diff(M, x): M_x}).subs(x, L)
    at_free_end = ends.subs({diff(v, x): v_x, diff(M, x): P}).subs(x, 0)
    known = [d.index(M1) + 1, d.index(v2) + 1]
    H_reduced, F_reduced = delete_dofs(H, known), delete_dofs(loads + at_clamp - at_free_end, known)

    M_exact = exact_solution(
        lambda M: diff(M, x, 2) - q, x, lambda M: [M.subs(x, 0), diff(M, x).subs(x, 0) - P]
    )
    v_exact = exact_solution(
        lambda v: diff(v, x, 2) - M_exact / (E * I), x, lambda v: [v.subs(x, L), diff(v, x).subs(x, L)]
    )

    def in_letters(term: Expr) -> Expr:
        return term.subs(diff(W, x), N_ix).subs(W, N_i)

    return {
        "H11_integrand": in_letters(diff(curvature, M) * N_j),
        "H12_integrand": in_letters(diff(curvature, diff(v, x)) * N_jx),
        "end_term": in_letters(shear_ends.subs(diff(M, x), M_x)),
        "H11": H[:2, :2],
        "H12": H[:2, 2:],
        "load_vector": -loads[2:, :],
        "H_element": H,
        "H_reduced": H_reduced,
        "F_reduced": F_reduced,
        "solution": solve_for(H_reduced * Matrix([M2, v1]) - F_reduced, [M2, v1]),
        "tip_exact": v_exact.subs(x, 0),
    }
