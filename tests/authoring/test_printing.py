import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, Eq, FiniteSet, I, Integral, Matrix, Rational, exp, oo, pi, sin, sqrt, symbols, sympify

from grader.authoring.printing import as_written

A, E, L, g, k, x = LETTERS = symbols("A E L g k x", positive=True)


@pytest.mark.parametrize(
    ("result", "text"),
    [
        (L**2 * g / (3 * A * E), "g*L^2/(3*A*E)"),
        (-x / L + 1, "1 - x/L"),
        (2 * x**3 + 1 - 3 * x**2, "1 - 3*x^2 + 2*x^3"),
        (L**-2, "1/L^2"),
        (exp(-k * x) / 2, "exp(-k*x)/2"),
        (pi * sqrt(g / L), "pi*sqrt(g)/sqrt(L)"),
        (x ** Rational(3, 2), "x^(3/2)"),
        (Abs(x - 1), "abs(x - 1)"),
        (Rational(-12, 7), "-12/7"),
        (0.1 * x, "0.1*x"),
        (Matrix([[1, -1], [-1, 1]]) * A * E / L, "(A*E/L)*[[1, -1], [-1, 1]]"),
        (Matrix([[g * L / 3, g * L / 6], [g * L / 6, g * L / 3]]), "(g*L/6)*[[2, 1], [1, 2]]"),
        (Matrix([[1 - x / L, x / L]]), "[1 - x/L, x/L]"),
        (Matrix([0, 0]), "[0, 0]"),
        ([[1, 2], [3, 4]], "[[1, 2], [3, 4]]"),
        (Eq(k * x - g, 0), "k*x - g = 0"),
        (FiniteSet(1, 2 * I), "{1, 2*i}"),
    ],
)
def test_results_read_as_a_person_would_write_them(result, text):
    assert as_written(result) == text


def test_the_imaginary_unit_gives_way_to_a_declared_i():
    assert as_written(2 * I, ["i"]) == "2*sqrt(-1)"


@pytest.mark.parametrize("result", ["x + 1", None, True, oo, Integral(x, x), x > 1, [[1, 2], [3]]])
def test_what_is_no_closed_formula_is_refused(result):
    with pytest.raises(ValueError):
        as_written(result)


def grow(smaller):
    return st.one_of(
        st.builds(lambda a, b: a - b, smaller, smaller),
        st.builds(lambda a, b: a * b, smaller, smaller),
        st.builds(lambda a, b: a / (b**2 + 1), smaller, smaller),
        st.builds(lambda a, n: (a**2 + 1) ** n, smaller, st.sampled_from([-2, Rational(-1, 2), 2])),
        st.builds(sin, smaller),
    )


FORMULAS = st.recursive(st.sampled_from([A, L, x, pi, Rational(-2, 3), sqrt(2)]), grow, max_leaves=4)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(FORMULAS, FORMULAS)
def test_tidying_never_changes_a_value(first, second):
    vector = Matrix([first * second, first / 3])
    text = as_written(vector).replace("[", "Matrix([").replace("]", "])")
    read = sympify(text, {letter.name: letter for letter in LETTERS})
    assert (read - vector).subs({A: 0.7, L: 1.3, x: 0.4}).evalf().norm() < 1e-9
