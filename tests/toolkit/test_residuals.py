import pytest
from sympy import Matrix, Rational, diff, integrate, symbols

from grader.toolkit import (
    collocation,
    galerkin,
    integral,
    least_squares,
    least_squares_collocation,
    linear_system,
    solve_for,
    stationary,
    subdomain,
)

x, a1, a2 = symbols("x a1 a2", real=True)
a, interval, half = [a1, a2], (x, 0, 1), Rational(1, 2)
trial = x * (1 - x) * (a1 + a2 * x)
METHODS = {
    "collocation": lambda R: collocation(R, x, [half / 2, half]),
    "subdomain": lambda R: subdomain(R, (x, 0, half), (x, half, 1)),
    "least squares": lambda R: least_squares(R, a, interval),
    "sampled least squares": lambda R: least_squares_collocation(collocation(R, x, [0, half, 1]), a),
    "Galerkin": lambda R: galerkin(R, trial, a, interval),
}


def operator(u):
    return diff(u, x, 2) + u


@pytest.mark.parametrize("method", METHODS)
def test_each_method_finds_an_exact_solution_that_the_trial_can_take(method):
    R = operator(trial) - operator(trial.subs({a1: 2, a2: -3}))
    assert list(solve_for(METHODS[method](R), a)) == [2, -3]


def test_galerkin_and_rayleigh_ritz_agree_on_a_self_adjoint_equation():
    Pi = integral(diff(trial, x) ** 2 / 2 - trial**2 / 2 - x * trial, interval)
    classical = [Rational(71, 369), Rational(7, 41)]  # for u'' + u + x = 0 with fixed ends
    assert list(solve_for(METHODS["Galerkin"](operator(trial) + x), a)) == classical
    assert list(solve_for(stationary(Pi, a), a)) == classical


def test_least_squares_leaves_a_smaller_residual_than_any_other_method():
    R = operator(trial) + x

    def squared_norm(method):
        return integrate(
            (R.subs(zip(a, solve_for(METHODS[method](R), a), strict=True)) ** 2).expand(), interval
        )

    norms = {method: squared_norm(method) for method in METHODS}
    assert norms.pop("least squares") < min(norms.values())


def test_a_boundary_residual_is_traded_against_the_interior():
    assert list(solve_for(least_squares(a1, [a1], interval, boundary=3 * (a1 - 4) ** 2), [a1])) == [3]


def test_least_squares_collocation_gives_the_normal_equations_unscaled():
    Q, h = Matrix([[1, 2], [3, 5], [0, 7]]), Matrix([1, 4, 2])
    equations = least_squares_collocation(Q * Matrix(a) - h, a)
    assert linear_system(equations, a) == (Q.T * Q, Q.T * h)
