from sympy import Eq, Expr, Matrix, diag, diff, symbols

from grader.toolkit import edge, element_matrix, gradient, linear_triangle, load_vector, triangle


def derive() -> dict[str, Expr | Matrix | Eq]:
    """Make Π = ∬ F dx dy + ∫ G dS stationary: for any field, and then for an interpolated one."""
    k_x, k_y, a, b = symbols("k_x k_y a b", positive=True)
    x, y, l, m, Q, f_B = symbols("x y l m Q f_B", real=True)
    phi, phi_x, phi_y, phi_xx, phi_yy = symbols("phi phi_x phi_y phi_xx phi_yy", real=True)
    N_i, N_ix, N_iy, N_j, N_jx, N_jy = symbols("N_i N_ix N_iy N_j N_jx N_jy", real=True)
    F = k_x * phi_x**2 / 2 + k_y * phi_y**2 / 2 - Q * phi
    G = -f_B * phi

    # Euler's equation, d/dx (∂F/∂φ,x) + d/dy (∂F/∂φ,y) - ∂F/∂φ = 0, with the chain rule for d/dx and d/dy.
    flux_x, flux_y = diff(F, phi_x), diff(F, phi_y)
    euler = diff(flux_x, phi_x) * phi_xx + diff(flux_y, phi_y) * phi_yy - diff(F, phi)

    # ∂Π/∂φᵢ, in which φⱼ = 1 stands for column j and φ = 0 leaves the loads.
    variation = diff(F, phi) * N_i + flux_x * N_ix + flux_y * N_iy
    source = -variation.subs({phi: 0, phi_x: 0, phi_y: 0})

    corners = [(0, 0), (a, 0), (0, b)]
    N, area = linear_triangle((x, y), corners), triangle((x, y), corners)
    return {
        "euler_equation": Eq(euler, 0),
        "natural_condition": Eq(l * flux_x + m * flux_y, -diff(G, phi)),
        "k_integrand": variation.subs({phi: N_j, phi_x: N_jx, phi_y: N_jy}) + source,
        "source_integrand": source,
        "boundary_integrand": -diff(G, phi) * N_i,
        "shape_functions": N.T,
        "k_triangle": element_matrix(gradient(N, x, y), diag(k_x, k_y), area),
        "source_triangle": load_vector(N, Q, area),
        "flux_triangle": load_vector(N, f_B, edge((x, y), corners[0], corners[1])),
    }
