import subprocess
import sys

import pytest

from grader.checking.algebra.units import COMMON_UNITS, from_pint


@pytest.mark.parametrize("word", [word for word in COMMON_UNITS if word != "%"])
def test_the_quick_table_agrees_with_pint(word):
    assert COMMON_UNITS[word] == from_pint(word)


def test_si_units_and_exact_formulas_load_no_heavy_library():
    program = (
        "import sys; from grader import compare;"
        "compare(answer='47.5 kN', reference='47500', unit='N'); compare(answer='2PL', reference='P*L');"
        "print({'pint', 'sympy', 'numpy', 'pandas', 'mpmath'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
