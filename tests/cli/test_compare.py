import json

import pytest


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (["PL/AE", "P*L/(A*E)"], 0, "correct\nRead as: P*L/(A*E)\n"),
        (["-x/2", "-0.5*x"], 0, "correct"),
        (["-h*x", "h*x"], 1, "incorrect (sign)"),
        (["sqrt(L^2)", "L", "--symbol", "L=positive"], 0, "correct"),
        (["47.5 kN", "47500", "--unit", "N"], 0, "correct"),
        (["(x", "x"], 1, "is not closed"),
        (["1", "1/"], 2, "Error: The reference cannot be read."),
    ],
)
def test_compare(grade, arguments, code, said):
    result = grade("compare", *arguments)
    assert result.returncode == code
    assert said in result.stdout + result.stderr


def test_json(grade):
    assert json.loads(grade("compare", "2x", "x", "--json").stdout)["diagnosis"] == "factor"
