"""Solve the equations that a method gives, and measure the result against the exact solution."""

from collections.abc import Callable, Sequence

from sympy import Dummy, Expr, Function, Matrix, Symbol, dsolve, expand, factor, linear_eq_to_matrix, linsolve


def linear_system(equations: Sequence[Expr], unknowns: Sequence[Symbol]) -> tuple[Matrix, Matrix]:
    """(K, f) such that the equations, each a formula that must vanish, read K a - f. No row is scaled."""
    K, f = linear_eq_to_matrix([expand(equation) for equation in equations], list(unknowns))
    return K.applyfunc(factor), f.applyfunc(factor)


def solve_for(equations: Sequence[Expr], unknowns: Sequence[Symbol]) -> Matrix:
    """The column of the unknowns' values that makes every equation vanish."""
    solutions = list(linsolve(linear_system(equations, unknowns), list(unknowns)))
    names = ", ".join(map(str, unknowns))
    if not solutions:
        raise ValueError(f"No values of {names} meet all the equations.")
    if solutions[0].has(*unknowns):
        raise ValueError(f"The equations do not fix {names}. Is a support or a condition missing?")
    return Matrix(solutions[0]).applyfunc(factor)


def exact_solution(
    residual: Callable[[Expr], Expr], x: Symbol, conditions: Callable[[Expr], Sequence[Expr]]
) -> Expr:
    """The u(x) for which `residual(u)`, a linear differential equation, and all `conditions(u)` vanish."""
    u = Function("u_exact")(x)
    equation = residual(u)
    general = dsolve(equation, u).rhs
    # SymPy calls its constants C1, C2..., and so might a symbol in the conditions.
    renamed = {C: Dummy(C.name) for C in sorted(general.free_symbols - equation.free_symbols, key=str)}
    general, constants = general.xreplace(renamed), list(renamed.values())
    values = solve_for(conditions(general), constants)
    return general.subs(zip(constants, values, strict=True))


def percent_error(approximate: Expr, exact: Expr) -> Expr:
    """The signed error of an approximation, in percent of the exact value."""
    return 100 * (approximate / exact - 1)
