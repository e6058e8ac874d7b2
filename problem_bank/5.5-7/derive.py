from sympy import Expr, Matrix, diag, diff, ones, pi, symbols

from grader.toolkit import edge, element_matrix, linear_triangle, load_vector, triangle


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for (1/r) ∇·(r S) = (σθ/r, 0), where S holds the stresses of the r-z plane."""
    r, lam, G, a = symbols("r lam G a", positive=True)
    z, p, l, n = symbols("z p l n", real=True)
    N_i, N_ir, N_iz, N_j, N_jr, N_jz = symbols("N_i N_ir N_iz N_j N_jr N_jz", real=True)
    stresses = sigma_r, sigma_z, sigma_t, tau_rz = symbols("sigma_r sigma_z sigma_t tau_rz", real=True)
    S = Matrix([[sigma_r, tau_rz], [tau_rz, sigma_z]])
    D = diag(lam * ones(3) + diag(2 * G, 2 * G, 2 * G), G)

    # The r of dV cancels the leading 1/r, so ∫ Nᵢ (1/r) ∇·(r S) dV = ∫ Nᵢ S n dS - ∫ S ∇Nᵢ dV.
    g = S * Matrix([N_ir, N_iz]) + N_i * Matrix([sigma_t / r, 0])
    B_i = g.jacobian(stresses).T
    B_j = B_i.subs({N_i: N_j, N_ir: N_jr, N_iz: N_jz})

    corners = [(a, 0), (2 * a, 0), (a, a)]
    N = linear_triangle((r, z), corners)
    nodes = [B_i.subs({N_i: shape, N_ir: diff(shape, r), N_iz: diff(shape, z)}) for shape in N]
    B_u, B_w = (Matrix.hstack(*(node[:, direction] for node in nodes)) for direction in (0, 1))
    centroid = sum(map(Matrix, corners), Matrix([0, 0])) / 3
    face = edge((r, z), corners[0], corners[1])
    return {
        "internal_integrand": g,
        "boundary_integrand": N_i * S * Matrix([l, n]),
        "B_node": B_i,
        "k_integrand": B_i.T * D * B_j,
        "shape_functions": N.T,
        "B_centroid": B_u.row_join(B_w).subs({r: centroid[0], z: centroid[1]}),
        "k_axial": element_matrix(B_w, 2 * pi * r * D, triangle((r, z), corners)),
        "pressure_load": load_vector(diag(N, N), 2 * pi * r * Matrix([0, p]), face),
    }
