"""Expected matrices are the standard ones of any finite-element text."""

from sympy import Matrix, diag, diff, expand, symbols

from grader.toolkit import element_matrix, gradient, hermite, lagrange, linear_triangle, load_vector, triangle

x, y = symbols("x y", real=True)
L, EI, q, k_x, k_y = symbols("L EI q k_x k_y", positive=True)


def test_the_beam_stiffness_and_fixed_end_loads():
    N = hermite(x, L)
    k = element_matrix(diff(N, x, 2), EI, (x, 0, L))
    assert list(k[0, :] * L**3 / EI) == [12, 6 * L, -12, 6 * L]
    assert list(k[1, :] * L**3 / EI) == [6 * L, 4 * L**2, -6 * L, 2 * L**2]
    assert k.is_symmetric()
    assert (k * Matrix([[1, 0], [0, 1], [1, L], [0, 1]])).is_zero_matrix
    assert list(load_vector(N, q, (x, 0, L))) == [q * L / 2, q * L**2 / 12, q * L / 2, -q * L**2 / 12]


def test_the_consistent_mass_of_a_quadratic_bar():
    N = lagrange(x, [0, L / 2, L])
    assert element_matrix(N, 1, (x, 0, L)) == L / 30 * Matrix([[4, 2, -1], [2, 16, 2], [-1, 2, 4]])


def test_rows_belong_to_the_weights():
    N = lagrange(x, [0, L])
    assert element_matrix(diff(N, x), 2, (x, 0, L), W=N) == Matrix([[-1, 1], [-1, 1]])


def test_a_triangle_holds_the_exact_energy_of_a_linear_field():
    corners, area = [(0, 0), (4, 1), (2, 3)], 5
    B = gradient(linear_triangle((x, y), corners), x, y)
    k = element_matrix(B, diag(k_x, k_y), triangle((x, y), corners))
    d = Matrix([2 * corner[0] + 3 * corner[1] for corner in corners])
    assert expand(d.dot(k * d)) == area * (4 * k_x + 9 * k_y)
