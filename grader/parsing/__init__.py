"""Answer text to an expression tree, by our own grammar. Nothing here executes what it reads."""

from grader.parsing.errors import Hedge, LimitError, ParseError
from grader.parsing.printing import plain
from grader.parsing.readings import parse_formula, step_spans
from grader.parsing.vocabulary import name_key

__all__ = ["Hedge", "LimitError", "ParseError", "name_key", "parse_formula", "plain", "step_spans"]
