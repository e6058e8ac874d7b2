from sympy import Expr, Function, diff, pi, sin, symbols

from grader.toolkit import by_parts, exact_solution, integral, percent_error, solve_for


def derive() -> dict[str, Expr | list[Expr]]:
    """One-term Galerkin solution of EI v'''' = q, with v = M = 0 at both ends."""
    x, q0, a = symbols("x q0 a", real=True)
    L, E, I = symbols("L E I", positive=True)

    def moment(v: Expr) -> Expr:
        return E * I * diff(v, x, 2)

    def supports(v: Expr) -> list[Expr]:
        return [field.subs(x, end) for field in (v, moment(v)) for end in (0, L)]

    # EI v'''' is M'', so two integrations by parts leave ∫ W'' M dx + [G].
    weight, deflection = Function("W")(x), Function("v")(x)
    _, G = by_parts(weight, moment(deflection), x, times=2)
    fields = [weight, diff(weight, x), diff(deflection, x, 2), diff(deflection, x, 3)]
    names = dict(zip(fields, symbols("W W_x v_xx v_xxx", real=True), strict=True))

    # [G] vanishes, since W = 0 and M = 0 at the supports.
    W = x * (L - x)
    integrand, _ = by_parts(W, moment(a * W), x, times=2)
    K = integral(integrand, (x, 0, L)) / a
    answers = {"boundary_term": G.xreplace(names), "stiffness": K}

    for load, q in {"sine": q0 * sin(pi * x / L), "uniform": q0}.items():
        (coefficient,) = solve_for([K * a - integral(W * q, (x, 0, L))], [a])
        approximate = coefficient * W
        exact = exact_solution(lambda v, q=q: E * I * diff(v, x, 4) - q, x, supports)
        v, v_exact = approximate.subs(x, L / 2), exact.subs(x, L / 2)
        M, M_exact = moment(approximate).subs(x, L / 2), moment(exact).subs(x, L / 2)
        answers |= {
            f"a_{load}": coefficient,
            f"v_{load}": v,
            f"v_{load}_exact": v_exact,
            f"M_{load}": M,
            f"M_{load}_exact": M_exact,
            f"errors_{load}": [percent_error(v, v_exact), percent_error(M, M_exact)],
        }
    return answers
