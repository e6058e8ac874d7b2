from sympy import Function, Matrix, diff, symbols

from grader.toolkit import by_parts, hermite, integral


def derive() -> dict[str, Matrix]:
    """The terms that -F v'' and B v add to the Galerkin equations of the cubic beam element."""
    L, B = symbols("L B", positive=True)
    x, F, v1, theta1, v2, theta2 = symbols("x F v1 theta1 v2 theta2", real=True)
    N, d, element = hermite(x, L), Matrix([v1, theta1, v2, theta2]), (x, 0, L)
    v, slope = N.dot(d), Function("slope")(x)

    inside, G = (term.subs(slope, diff(v, x)) for term in by_parts(N.T, -F * slope, x))
    on_the_left = G.subs(x, L) - G.subs(x, 0)
    return {
        "shapes": N,
        "k_sigma": integral(inside.jacobian(d), element),
        "k_foundation": integral((N.T * B * v).jacobian(d), element),
        "boundary_terms": -on_the_left,
    }
