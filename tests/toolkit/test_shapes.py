import pytest
from sympy import Matrix, diff, expand, eye, symbols

from grader.toolkit import hermite, lagrange, linear_triangle

x, y = symbols("x y", real=True)
L = symbols("L", positive=True)


@pytest.mark.parametrize("nodes", [[0, L], [L, 3 * L], [0, L / 2, L], [-1, 0, 2, 5]])
def test_a_line_element_reproduces_every_polynomial_of_its_degree(nodes):
    N = lagrange(x, nodes)
    assert N.shape == (1, len(nodes))
    assert Matrix.vstack(*(N.subs(x, node) for node in nodes)) == eye(len(nodes))
    for power in range(len(nodes)):
        assert expand(N.dot([node**power for node in nodes])) == x**power


@pytest.mark.parametrize("v", [x**0, x, x**2, (L - x) ** 3])
def test_the_beam_element_reproduces_a_cubic_from_its_end_values_and_slopes(v):
    d = [v.subs(x, 0), diff(v, x).subs(x, 0), v.subs(x, L), diff(v, x).subs(x, L)]
    assert expand(hermite(x, L).dot(d) - v) == 0


@pytest.mark.parametrize("corners", [[(0, 0), (L, 0), (0, L)], [(1, 1), (2, 4), (5, 2)]])
def test_a_triangle_reproduces_a_plane(corners):
    plane = 7 - 2 * x + 3 * y
    d = [plane.subs({x: corner[0], y: corner[1]}) for corner in corners]
    assert expand(linear_triangle((x, y), corners).dot(d)) == plane
