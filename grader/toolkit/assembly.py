"""Assemble elements, apply supports and solve. D.o.f. are numbered from 1, as in the book."""

from collections.abc import Collection, Sequence

from sympy import Dummy, Matrix, factor, zeros

from grader.toolkit.equations import solve_for


def assemble(elements: Sequence[Matrix], dofs: Sequence[Sequence[int]]) -> Matrix:
    """Add square matrices, or columns, into one. `dofs[e]` numbers the rows of `elements[e]` globally."""
    size = max(max(numbers) for numbers in dofs)
    is_vector = all(element.cols == 1 for element in elements)
    total = zeros(size, 1 if is_vector else size)
    for element, numbers in zip(elements, dofs, strict=True):
        _check_numbers(numbers, size)
        columns = [1] if is_vector else numbers
        if element.shape != (len(numbers), len(columns)):
            raise ValueError(f"An element of shape {element.shape} does not fit the d.o.f. {list(numbers)}.")
        for i, row in enumerate(numbers):
            for j, column in enumerate(columns):
                total[row - 1, column - 1] += element[i, j]
    return total


def delete_dofs(matrix: Matrix, fixed: Collection[int]) -> Matrix:
    """Strike out the rows of the fixed d.o.f., and their columns too unless `matrix` is a column."""
    _check_numbers(fixed, matrix.rows)
    free = [row for row in range(matrix.rows) if row + 1 not in fixed]
    return matrix.extract(free, [0] if matrix.cols == 1 else free)


def solve_supported(K: Matrix, F: Matrix, fixed: Collection[int]) -> tuple[Matrix, Matrix]:
    """Solve K d = F + R with the `fixed` d.o.f. held at zero. Returns d and the reactions R, both whole."""
    d = Matrix([0 if row + 1 in fixed else Dummy(f"d{row + 1}") for row in range(K.rows)])
    unknowns = list(delete_dofs(d, fixed))
    values = solve_for(delete_dofs(K * d - F, fixed), unknowns)
    d = d.subs(dict(zip(unknowns, values, strict=True)))
    return d, (K * d - F).applyfunc(factor)


def _check_numbers(numbers: Collection[int], size: int) -> None:
    if not all(1 <= number <= size for number in numbers):
        raise ValueError(f"D.o.f. are numbered from 1 to {size}, but {list(numbers)} were given.")
