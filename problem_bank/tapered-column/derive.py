from sympy import Expr, Matrix, Rational, Symbol, diff, symbols

from grader.toolkit import assemble, delete_dofs, element_matrix, lagrange, load_vector, solve_supported


def derive() -> dict[str, Expr | Matrix]:
    """Three linear elements for -(EA u')' = f, with x and all forces positive upward."""
    x = Symbol("x", real=True)
    E, w, P, p_top = symbols("E w P p_top", positive=True)
    height, thickness = 3, Rational(1, 2)
    width = lagrange(x, [0, height]).dot([Rational(3, 2), Rational(1, 2)])
    A = thickness * width
    f = -w * A

    # The weak form on an element is  ∫ Bᵀ EA B dx d = ∫ Nᵀ f dx + end forces.
    k, r = [], []
    for bottom in range(height):
        N = lagrange(x, [bottom, bottom + 1])
        k.append(element_matrix(diff(N, x), E * A, (x, bottom, bottom + 1)))
        r.append(load_vector(N, f, (x, bottom, bottom + 1)))

    nodes = [(1, 2), (2, 3), (3, 4)]
    K, F_weight = assemble(k, nodes), assemble(r, nodes)
    F = F_weight + Matrix([0, 0, -2 * P, -p_top * A.subs(x, height)])
    U, R = solve_supported(K, F, fixed=[1])
    return {
        "area": A,
        "line_load": f,
        **{f"k{e}": matrix for e, matrix in enumerate(k, start=1)},
        **{f"f{e}": vector for e, vector in enumerate(r, start=1)},
        "K_global": K,
        "F_weight": F_weight,
        "K_reduced": delete_dofs(K, [1]),
        "F_reduced": delete_dofs(F, [1]),
        "displacements": delete_dofs(U, [1]),
        "reaction": R[0],
    }
