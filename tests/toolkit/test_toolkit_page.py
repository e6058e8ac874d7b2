import doctest
import re
from pathlib import Path

from grader import toolkit

PAGE = Path(__file__).parents[2] / "docs" / "toolkit.md"


def test_the_examples_print_what_the_page_shows():
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_the_page_describes_exactly_the_public_functions():
    described = set(re.findall(r"`(\w+)\(", PAGE.read_text(encoding="utf-8"))) - {"Rational"}
    assert described == set(toolkit.__all__)
