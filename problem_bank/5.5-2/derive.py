from sympy import Dummy, Expr, Matrix, solve, symbols

from grader.toolkit import element_matrix, gradient, lagrange


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for ∇·∇p + (ω²/c²) p = 0."""
    c, omega, A, L = symbols("c omega A L", positive=True)
    x, p, N_i, N_j = symbols("x p N_i N_j", real=True)
    normal = Matrix(symbols("l m n", real=True))
    grad_p = Matrix(symbols("p_x p_y p_z", real=True))
    grad_Ni = Matrix(symbols("N_ix N_iy N_iz", real=True))
    grad_Nj = Matrix(symbols("N_jx N_jy N_jz", real=True))

    # The divergence theorem: ∫ Nᵢ ∇·∇p dV = ∫ Nᵢ ∇p·n dS - ∫ ∇Nᵢ·∇p dV. A rigid wall has ∇p·n = 0.
    surface = N_i * grad_p.dot(normal)
    volume = -grad_Ni.dot(grad_p) + N_i * omega**2 / c**2 * p
    column_j = -volume.subs([(p, N_j), *zip(grad_p, grad_Nj, strict=True)])  # kᵢⱼ - ω² mᵢⱼ
    k_ij = column_j.subs(omega, 0)

    N = lagrange(x, [0, L])
    k = element_matrix(gradient(N, x), A, (x, 0, L))
    m = element_matrix(N, A / c**2, (x, 0, L))
    eigenvalue = Dummy()
    [omega_squared] = [root for root in solve((k - eigenvalue * m).det(), eigenvalue) if root != 0]
    return {
        "surface_integrand": surface,
        "k_integrand": k_ij,
        "m_integrand": (k_ij - column_j) / omega**2,
        "k_duct": k,
        "m_duct": m,
        "omega_squared": omega_squared,
    }
