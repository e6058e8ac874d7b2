from sympy import Eq, Expr, Matrix, diff, symbols

from grader.toolkit import integral, lagrange, linear_system, solve_for, stationary


def derive() -> dict[str, Expr | Matrix | Eq]:
    """Make the mixed functional of a bar stationary: as fields, for any element, and for the linear one."""
    L, A, E = symbols("L A E", positive=True)
    x, q, sigma, sigma_x, u, u_x = symbols("x q sigma sigma_x u u_x", real=True)
    N_i, N_ix, N_j, N_jx = symbols("N_i N_ix N_j N_jx", real=True)
    F = (sigma * u_x - sigma**2 / (2 * E) - q * u / A) * A  # Π = ∫ F dx

    # The Euler equations. F holds no σ', and ∂F/∂u' varies with x through σ alone.
    (stress,) = solve_for([diff(F, sigma)], [sigma])
    equilibrium = diff(F, u_x, sigma) * sigma_x - diff(F, u)

    # By the chain rule, these are the integrands of ∂Π/∂σᵢ and ∂Π/∂uᵢ.
    stress_row = diff(F, sigma) * N_i
    displacement_row = diff(F, u_x) * N_ix + diff(F, u) * N_i

    d = symbols("sigma1 sigma2 u1 u2", real=True)
    N = lagrange(x, [0, L])
    fields = {sigma: N.dot(d[:2]), u: N.dot(d[2:]), u_x: diff(N.dot(d[2:]), x)}
    k, r = linear_system(stationary(integral(F.subs(fields), (x, 0, L)), d), d)
    return {
        "stress_equation": Eq(sigma, stress),
        "displacement_equation": Eq(equilibrium, 0),
        "kss_integrand": -diff(stress_row, sigma) * N_j,
        "ksu_integrand": diff(stress_row, u_x) * N_jx,
        "kus_integrand": diff(displacement_row, sigma) * N_j,
        "load_integrand": -displacement_row.subs(sigma, 0),
        "k_ss": -k[:2, :2],
        "k_su": k[:2, 2:],
        "k_element": k,
        "load_vector": r[2:, :],
    }
