import pytest
from sympy import Matrix, diff, symbols

from grader.toolkit import assemble, delete_dofs, element_matrix, hermite, solve_supported

x = symbols("x", real=True)
L, EI, P = symbols("L EI P", positive=True)
SPRING = Matrix([[1, -1], [-1, 1]])


def test_entries_go_to_their_dofs_and_add_where_elements_meet():
    K = assemble([Matrix([[1, 2], [3, 4]]), 10 * SPRING], [(3, 1), (1, 2)])
    assert K.tolist() == [[14, -10, 3], [-10, 10, 0], [2, 0, 1]]
    assert list(assemble([Matrix([1, 2]), Matrix([10, 20])], [(3, 1), (1, 2)])) == [12, 20, 1]


def test_deleting_dofs_takes_rows_and_columns():
    assert delete_dofs(Matrix(3, 3, range(9)), [2]).tolist() == [[0, 2], [6, 8]]
    assert list(delete_dofs(Matrix([5, 6, 7]), [1, 3])) == [6]


def test_a_cantilever_has_the_deflection_and_reactions_of_beam_theory():
    k = element_matrix(diff(hermite(x, L / 2), x, 2), EI, (x, 0, L / 2))
    K = assemble([k, k], [(1, 2, 3, 4), (3, 4, 5, 6)])
    d, R = solve_supported(K, Matrix([0, 0, 0, 0, P, 0]), fixed=[1, 2])
    assert d[4:] == [P * L**3 / (3 * EI), P * L**2 / (2 * EI)]
    assert list(R) == [-P, -P * L, 0, 0, 0, 0]


def test_a_load_on_a_support_goes_into_its_reaction():
    d, R = solve_supported(2 * SPRING, Matrix([3, 4]), fixed=[1])
    assert (list(d), list(R)) == ([0, 2], [-7, 0])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: assemble([SPRING], [(0, 1)]), "numbered from 1"),
        (lambda: assemble([SPRING], [(1, 2, 3)]), "does not fit"),
        (lambda: delete_dofs(SPRING, [0]), "numbered from 1"),
        (lambda: solve_supported(SPRING, Matrix([1, 1]), fixed=[3]), "numbered from 1 to 2"),
        (lambda: solve_supported(SPRING, Matrix([1, -1]), fixed=[]), "support or a condition missing"),
    ],
)
def test_a_slip_in_the_model_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
