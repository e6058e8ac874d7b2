from sympy import Eq, Expr, Matrix, diff, pi, sin, solve, sqrt, symbols

from grader.toolkit import assemble, by_parts, integral, lagrange, percent_error


def derive() -> dict[str, Expr | Matrix | Eq]:
    """Galerkin's method for T w'' - ρ ẅ = 0, and the lowest frequency from two elements."""
    L, T, rho_L, omega = symbols("L T rho_L omega", positive=True)
    x, t, w2, w2_tt = symbols("x t w2 w2_tt", real=True)

    N, element = lagrange(x, [0, L]), (x, 0, L)
    d, d_tt = Matrix(symbols("d1 d2")), Matrix(symbols("d1_tt d2_tt"))
    inside, _ = by_parts(N.T, T * diff(N.dot(d), x), x)
    k = integral(-inside, element).jacobian(d)
    m = integral(N.T * rho_L * N.dot(d_tt), element).jacobian(d_tt)

    mesh = [(1, 2), (2, 3)]
    K, M = assemble([k, k], mesh), assemble([m, m], mesh)
    # The supports hold nodes 1 and 3, and the boundary terms cancel at node 2.
    _, motion, _ = K * Matrix([0, w2, 0]) + M * Matrix([0, w2_tt, 0])
    harmonic = sin(omega * t)
    D = (motion.subs({w2: harmonic, w2_tt: diff(harmonic, t, 2)}) / harmonic).expand()
    (approximate,) = solve(D, omega**2)

    lowest_mode = sin(pi * x / (2 * L)) * harmonic
    residual = T * diff(lowest_mode, x, 2) - rho_L * diff(lowest_mode, t, 2)
    (exact,) = solve((residual / lowest_mode).expand(), omega**2)
    return {
        "shapes": N,
        "k_element": k,
        "m_element": m,
        "motion": Eq(motion, 0),
        "dynamic_stiffness": D,
        "omega_squared": approximate,
        "omega_squared_exact": exact,
        "frequency_error": percent_error(sqrt(approximate), sqrt(exact)),
    }
