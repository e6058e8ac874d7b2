"""Judge answers against a problem, and say where the work went wrong."""

from grader.checking.display import approximate, curve, read_back, reference_text
from grader.checking.grouping import group_equivalent, magnitude, same_answer
from grader.checking.key_faults import describe_formula, formulas_equal, key_faults
from grader.checking.keys import exact_value
from grader.checking.verdicts import check_problem, is_correct

__all__ = [
    "approximate",
    "check_problem",
    "curve",
    "describe_formula",
    "exact_value",
    "formulas_equal",
    "group_equivalent",
    "is_correct",
    "key_faults",
    "magnitude",
    "read_back",
    "reference_text",
    "same_answer",
]
