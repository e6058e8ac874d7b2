"""Finite elements and weighted residuals in SymPy, for the `derive.py` of a problem."""

from grader.toolkit.assembly import assemble, delete_dofs, solve_supported
from grader.toolkit.elements import element_matrix, gradient, load_vector
from grader.toolkit.equations import exact_solution, linear_system, percent_error, solve_for
from grader.toolkit.integrals import by_parts, edge, integral, triangle
from grader.toolkit.residuals import (
    collocation,
    galerkin,
    least_squares,
    least_squares_collocation,
    stationary,
    subdomain,
)
from grader.toolkit.shapes import hermite, lagrange, linear_triangle

__all__ = [
    "assemble",
    "by_parts",
    "collocation",
    "delete_dofs",
    "edge",
    "element_matrix",
    "exact_solution",
    "galerkin",
    "gradient",
    "hermite",
    "integral",
    "lagrange",
    "least_squares",
    "least_squares_collocation",
    "linear_system",
    "linear_triangle",
    "load_vector",
    "percent_error",
    "solve_for",
    "solve_supported",
    "stationary",
    "subdomain",
    "triangle",
]
