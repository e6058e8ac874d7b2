from sympy import Expr, Function, Matrix, diff, expand, factor, pi, symbols

from grader.toolkit import by_parts, element_matrix, lagrange, load_vector


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for (r σr)'/r - σθ/r + ρ ω² r = 0, with dV = 2π r dr."""
    r, R, E, nu, rho, omega = symbols("r R E nu rho omega", positive=True)
    sigma_r, sigma_t, N_i, N_ir, N_j, N_jr = symbols("sigma_r sigma_t N_i N_ir N_j N_jr", real=True)
    D = E / (1 - nu**2) * Matrix([[1, nu], [nu, 1]])
    body_force = rho * omega**2 * r

    def strains(u: Expr, slope: Expr) -> Matrix:
        return Matrix([slope, u / r])

    # The r of dV cancels the leading 1/r. The edge term, r W σr, is zero where no traction acts.
    W = Function("W")(r)
    first_term, _ = by_parts(W, r * sigma_r, r)
    g = expand(-(first_term / r - W * sigma_t / r)).subs(diff(W, r), N_ir).subs(W, N_i)
    B_j = strains(N_j, N_jr)

    N, disk = lagrange(r, [0, R]), (r, 0, R)
    k = element_matrix(strains(N[1], diff(N[1], r)), 2 * pi * r * D, disk)  # node 1 is held
    f = load_vector(N[:, 1], 2 * pi * r * body_force, disk)
    return {
        "internal_integrand": g,
        "B_node": B_j,
        "k_integrand": factor(g.subs(zip((sigma_r, sigma_t), D * B_j, strict=True))),
        "f_integrand": N_i * body_force,
        "k_solid": k[0],
        "f_solid": f[0],
        "rim_displacement": factor(k.solve(f)[0]),
    }
