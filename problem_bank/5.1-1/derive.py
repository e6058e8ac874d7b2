from sympy import Expr, Matrix, diff, symbols

from grader.toolkit import integral, linear_system, solve_for, stationary


def derive() -> dict[str, Expr | Matrix]:
    """Rayleigh-Ritz: make the potential energy stationary with respect to a1 and a2."""
    x, c, P, a1, a2 = symbols("x c P a1 a2", real=True)
    L, A, E = symbols("L A E", positive=True)
    a, u, q = [a1, a2], a1 * x + a2 * x**2, c * x

    U = integral(A * E * diff(u, x) ** 2 / 2, (x, 0, L))
    Pi = U - integral(q * u, (x, 0, L)) - P * u.subs(x, L)
    equations = stationary(Pi, a)
    K, f = linear_system(equations, a)
    coefficients = solve_for(equations, a)
    return {
        "strain_energy": U,
        "potential": Pi,
        "stiffness": K,
        "loads": f,
        "coefficients": coefficients,
        "u_ritz": u.subs(zip(a, coefficients, strict=True)),
    }
