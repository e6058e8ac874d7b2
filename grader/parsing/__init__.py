"""Answer text to an expression tree, by our own grammar. Nothing here executes what it reads."""

from grader.parsing.errors import Hedge, LimitError, ParseError
from grader.parsing.printing import plain
from grader.parsing.readings import parse_formula

__all__ = ["Hedge", "LimitError", "ParseError", "parse_formula", "plain"]
