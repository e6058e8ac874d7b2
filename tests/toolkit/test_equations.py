import pytest
from sympy import Matrix, cosh, diff, exp, simplify, symbols

from grader.toolkit import exact_solution, linear_system, percent_error, solve_for

x, a, b = symbols("x a b", real=True)
k, L, C1 = symbols("k L C1", positive=True)


def test_the_system_keeps_each_rows_sign_and_scale():
    K, f = linear_system([k * (2 * a - 4), 6 - b], [a, b])
    assert (K, f) == (Matrix([[2 * k, 0], [0, -1]]), Matrix([4 * k, -6]))


@pytest.mark.parametrize(
    ("equations", "message"), [([a + b, a + b - 1], "No values of a, b"), ([a + b - 1], "do not fix a, b")]
)
def test_equations_without_exactly_one_solution_are_refused(equations, message):
    with pytest.raises(ValueError, match=message):
        solve_for(equations, [a, b])


@pytest.mark.parametrize(
    ("residual", "conditions", "expected"),
    [
        (lambda u: diff(u, x) + k * u, lambda u: [u.subs(x, 0) - L], L * exp(-k * x)),
        (lambda u: diff(u, x, 2) - u, lambda u: [u.subs(x, 0) - 1, diff(u, x).subs(x, 0)], cosh(x)),
        (lambda u: diff(u, x, 2) + 2 * k, lambda u: [u.subs(x, 0), u.subs(x, L)], k * x * (L - x)),
        # An author's symbol may have the name that SymPy gives to a constant of integration.
        (lambda u: diff(u, x) - k, lambda u: [u.subs(x, 0) - symbols("C1")], k * x + symbols("C1")),
        (lambda u: diff(u, x) - C1, lambda u: [u.subs(x, 0) - 1], C1 * x + 1),
    ],
)
def test_exact_solutions(residual, conditions, expected):
    assert simplify((exact_solution(residual, x, conditions) - expected).rewrite(exp)) == 0


def test_a_percent_error_is_relative_to_the_exact_value():
    assert percent_error(-3 * k, -4 * k) == -25
