from sympy import Expr, Matrix, diff, eye, factor, symbols

from grader.toolkit import edge, element_matrix, linear_triangle, load_vector, triangle


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for ∇·S + F = 0, where S is the plane stress tensor."""
    E, nu, a = symbols("E nu a", positive=True)
    x, y, l, m, F_x, F_y, Phi_x, Phi_y, e_0, s_0 = symbols("x y l m F_x F_y Phi_x Phi_y e_0 s_0", real=True)
    N_i, N_ix, N_iy, N_jx, N_jy = symbols("N_i N_ix N_iy N_jx N_jy", real=True)
    stresses = sigma_x, sigma_y, tau_xy = symbols("sigma_x sigma_y tau_xy", real=True)
    S = Matrix([[sigma_x, tau_xy], [tau_xy, sigma_y]])
    D = E / (1 - nu**2) * Matrix([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])

    # The divergence theorem: ∬ Nᵢ ∇·S dA = ∫ Nᵢ S n dS - ∬ S ∇Nᵢ dA.
    g = S * Matrix([N_ix, N_iy])
    B_i = g.jacobian(stresses).T
    B_j = B_i.subs({N_ix: N_jx, N_iy: N_jy})
    known_stress = -D * Matrix([e_0, e_0, 0]) + Matrix([s_0, 0, 0])

    corners = [(0, 0), (a, 0), (0, a)]
    shapes, area = linear_triangle((x, y), corners), triangle((x, y), corners)
    N = Matrix.hstack(*(shape * eye(2) for shape in shapes))
    B = Matrix.hstack(*(B_i.subs({N_ix: diff(shape, x), N_iy: diff(shape, y)}) for shape in shapes))
    return {
        "internal_integrand": g,
        "boundary_integrand": N_i * S * Matrix([l, m]),
        "B_node": B_i,
        "k_integrand": (B_i.T * D * B_j).applyfunc(factor),
        "initial_load_integrand": (-B_i.T * known_stress).applyfunc(factor),
        "B_triangle": B,
        "k_triangle": element_matrix(B, D, area),
        "body_load": load_vector(N, Matrix([F_x, F_y]), area),
        "traction_load": load_vector(N, Matrix([Phi_x, Phi_y]), edge((x, y), corners[0], corners[1])),
    }
