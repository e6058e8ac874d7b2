from sympy import Expr, Matrix, diff, symbols, zeros

from grader.toolkit import assemble, delete_dofs, integral, lagrange, linear_system, percent_error, solve_for


def derive() -> dict[str, Expr | Matrix]:
    """Two mixed elements, with σ and u both linear, for a fixed-free bar loaded on its outer half."""
    A, E, L, c = symbols("A E L c", positive=True)
    x, s = symbols("x s", real=True)
    sigma1, u1, sigma2, u2, sigma3, u3 = d = symbols("sigma1 u1 sigma2 u2 sigma3 u3", real=True)
    N, element = lagrange(x, [0, L]), (x, 0, L)
    sigma, u = N.dot([sigma1, sigma2]), N.dot([u1, u2])

    rows = []
    for N_i in N:
        rows.append(integral(N_i * A * (diff(u, x) - sigma / E), element))
        rows.append(integral(diff(N_i, x) * A * sigma - N_i * c, element))
    k, f = linear_system(rows, [sigma1, u1, sigma2, u2])

    mesh, known = [(1, 2, 3, 4), (3, 4, 5, 6)], [d.index(u1) + 1, d.index(sigma3) + 1]
    K, F = assemble([k, k], mesh), assemble([zeros(4, 1), f], mesh)
    K_reduced, F_reduced = delete_dofs(K, known), delete_dofs(F, known)
    unknowns = [sigma1, sigma2, u2, u3]
    solution = solve_for(K_reduced * Matrix(unknowns) - F_reduced, unknowns)

    # (A σ)' + q = 0 with a free end: a section carries all the load beyond it. Then u' = σ/E.
    force_inner, force_outer = integral(c, (s, L, 2 * L)), integral(c, (s, x, 2 * L))
    tip = (integral(force_inner, (x, 0, L)) + integral(force_outer, (x, L, 2 * L))) / (A * E)
    return {
        "k_element": k,
        "f_element": f[1::2, :],
        "K_global": K,
        "K_reduced": K_reduced,
        "F_reduced": F_reduced,
        "solution": solution,
        "tip_exact": tip,
        "tip_error": percent_error(solution[-1], tip),
    }
