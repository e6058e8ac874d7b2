from sympy import Expr, Matrix, diff, symbols

from grader.toolkit import integral, linear_system, solve_for


def derive() -> dict[str, Expr | Matrix]:
    """Virtual work:  ∫ δε σ dV = Q₁ δu₁ + Q₂ δu₂ + the work of the load, for every δu₁ and δu₂."""
    x, a0, a1, u_1, u_2, du_1, du_2 = symbols("x a0 a1 u_1 u_2 du_1 du_2", real=True)
    L, L_1, A, E, W, w = symbols("L L_1 A E W w", positive=True)
    d, virtual_d = [u_1, u_2], [du_1, du_2]

    field = a0 + a1 * x
    coefficients = solve_for([field.subs(x, 0) - u_1, field.subs(x, L) - u_2], [a0, a1])
    u = field.subs(zip([a0, a1], coefficients, strict=True))
    N = Matrix([u]).jacobian(d)
    du = N.dot(virtual_d)
    internal_work = integral(diff(du, x) * E * diff(u, x) * A, (x, 0, L))

    def end_forces(load_work: Expr) -> Matrix:
        return Matrix([diff(internal_work - load_work, delta) for delta in virtual_d])

    # Both loads point along -x, so their virtual work is negative.
    Q_point = end_forces(-W * du.subs(x, L_1))
    Q_uniform = end_forces(integral(-w * du, (x, 0, L)))
    K, _ = linear_system(Q_point, d)
    held = {u_1: 0, u_2: 0}
    return {
        "coefficients": coefficients,
        "shape_functions": N,
        "B_vector": diff(N, x),
        "internal_work": internal_work,
        "stiffness": K,
        "Qf_point": Q_point.subs(held),
        "Qf_uniform": Q_uniform.subs(held),
        "end_forces": Q_point,
    }
