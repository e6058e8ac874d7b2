import pytest
from sympy import Matrix, Rational, diff, exp, factorial, pi, simplify, sin, sqrt, symbols

from grader.toolkit import by_parts, edge, integral, linear_triangle, triangle

x, y = symbols("x y", real=True)
L = symbols("L", positive=True)


@pytest.mark.parametrize(
    ("integrand", "over", "expected"),
    [
        (3, (x, 1, L), 3 * (L - 1)),
        (0, (x, 0, L), 0),
        (x**2 / L, (x, 0, L), L**2 / 3),
        (x * y / sqrt(L), (x, 0, 2), 2 * y / sqrt(L)),
        (x * sin(pi * x / L), (x, 0, L), L**2 / pi),
        (1, triangle((x, y), [(0, 0), (L, 0), (0, 2)]), L),
        (1, triangle((x, y), [(0, 0), (0, 2), (L, 0)]), L),  # clockwise
        (x, triangle((x, y), [(L, 0), (2 * L, 0), (L, L)]), L**2 / 2 * 4 * L / 3),  # area times centroid
        (1, edge((x, y), (0, 0), (3 * L, 4 * L)), 5 * L),
        (x, edge((x, y), (L, 0), (0, L)), L**2 / sqrt(2)),
    ],
)
def test_integrals_known_from_calculus_and_geometry(integrand, over, expected):
    assert simplify(integral(integrand, over) - expected) == 0


def test_a_matrix_is_integrated_entry_by_entry():
    assert integral(Matrix([[1, x], [x**2, 0]]), (x, 0, 3)) == Matrix([[3, Rational(9, 2)], [9, 0]])


@pytest.mark.parametrize(("i", "j", "k"), [(1, 0, 0), (2, 0, 0), (1, 1, 0), (1, 1, 1), (0, 3, 2)])
def test_area_coordinates_obey_the_factorial_formula(i, j, k):
    corners, area = [(1, 1), (5, 2), (2, 4)], Rational(11, 2)
    N1, N2, N3 = linear_triangle((x, y), corners)
    expected = 2 * area * factorial(i) * factorial(j) * factorial(k) / factorial(i + j + k + 2)
    assert integral(N1**i * N2**j * N3**k, triangle((x, y), corners)) == expected


@pytest.mark.parametrize("times", [1, 2, 3])
def test_integration_by_parts_keeps_the_integrand(times):
    W, F = Matrix([x**4, sin(x)]), exp(2 * x)
    integrand, G = by_parts(W, F, x, times)
    assert (integrand + diff(G, x) - W * diff(F, x, times)).expand().is_zero_matrix
    assert integrand == (-1) ** times * diff(W, x, times) * F
