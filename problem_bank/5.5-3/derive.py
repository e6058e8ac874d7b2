from sympy import Expr, Matrix, factor, solve, symbols

from grader.toolkit import element_matrix, gradient, lagrange, load_vector


def derive() -> dict[str, Expr | Matrix]:
    """Galerkin's method for ∇·(k ∇φ) + Q = 0 in cylindrical coordinates."""
    r, k, r_1, r_2, h = symbols("r k r_1 r_2 h", positive=True)
    Q, f_B, l, n, N_i, phi_r = symbols("Q f_B l n N_i phi_r", real=True)

    def grad(prefix: str) -> Matrix:
        d_r, d_theta, d_z = symbols(f"{prefix}r {prefix}t {prefix}z", real=True)
        return Matrix([d_r, d_theta / r, d_z])

    # The divergence theorem, on a surface whose normal has no component around the axis.
    inflow = k * grad("phi_").dot([l, 0, n])
    surface = N_i * inflow
    volume = -k * grad("N_i").dot(grad("N_j")) + N_i * Q  # with φ = Nⱼ, for column j
    k_ij = -volume.subs(Q, 0)

    # One radian of the ring has dV = h r dr, and each of its curved faces has the area h r.
    N, ring = lagrange(r, [r_1, r_2]), (r, r_1, r_2)
    return {
        "surface_integrand": surface,
        "k_integrand": k_ij,
        "source_integrand": volume + k_ij,
        "flux_integrand": factor(surface.subs(phi_r, solve(inflow - f_B, phi_r)[0])),
        "k_ring": element_matrix(gradient(N, r), k * h * r, ring),
        "source_ring": load_vector(N, Q * h * r, ring),
        "flux_ring": (N.T * f_B * h * r).subs(r, r_2).applyfunc(factor),
    }
