"""Answers that were once misjudged, a few for each kind of fault. The verdicts are model-labelled."""

import pytest

from grader import compare
from grader.checking import check_problem

RIGHT, WRONG, UNREAD = "correct", "incorrect", "invalid"
VECTOR, ROOTS = "[12/7, 20/7]", "{-2, 2}"


@pytest.mark.parametrize(
    ("reference", "status", "answers"),
    [
        # What only looks like a label
        (
            "12/7",
            UNREAD,
            ["a != 1.714", "a <= 1.714", "a >= 1.714", "a =/= 1.714", r"a \not= 1.714", "a += 1.714"],
        ),
        ("1/2", UNREAD, ["1.47 at x = 0.5", "u = 1.47 for x = 0.5"]),
        ("12/7", RIGHT, ["Thus, a = 1.714", "7a = 12, so a = 12/7", "{{a -> 12/7}}", "{a: 12/7}"]),
        # Hedges
        ("12/7", WRONG, ["2 or\n1.714", "a = 2\nor a = 1.714", "a = 2 || a = 1.714", "a = 2 ∨ a = 1.714"]),
        ("12/7", WRONG, ["a = 2 and/or a = 1.714", "a = 2  a = 1.714", "a = ±\n1.714"]),
        ("-2", WRONG, ["+-2"]),
        # Lines that belong together
        ("12/7", WRONG, ["1.0e+03 *\n1.714", "2 \\times\n1.714"]),
        ("7", UNREAD, ["12\n──\n7", "12\n---\n7"]),
        # Numbers
        ("12/7", RIGHT, ["1 5/7", r"1\frac{5}{7}", r"{12 \over 7}", "1{,}714", r"1.714\ldots", "1.714 e+00"]),
        # Labels that give the order
        (
            VECTOR,
            RIGHT,
            ["(a2, a1) = (2.86, 1.71)", "a(2) = 2.86, a(1) = 1.71", "u(0.7) = 2.86, u(0.5) = 1.71"],
        ),
        (
            VECTOR,
            WRONG,
            ["(a2, a1) = (1.71, 2.86)", "a[2] = 1.71, a[1] = 2.86", "N_2(x) = 1.71, N_1(x) = 2.86"],
        ),
        (VECTOR, RIGHT, ["a1=1.71 a2=2.86", r"a_1 = 1.71 \quad a_2 = 2.86", "1.71, and 2.86"]),
        (VECTOR, UNREAD, ["1.71 at x=0.5 and 2.86 at x=0.7", "at x=0.5, u=1.71; at x=0.7, u=2.86"]),
        (VECTOR, RIGHT, ["[a; b] = 2 [6/7; 10/7] = [1.71; 2.86]"]),
        ("[x/2, x/2]", RIGHT, ["Q1 = Q2 = x/2"]),
        # Matrices from other programs
        (VECTOR, RIGHT, [r"\binom{1.71}{2.86}", "⌊1.71  2.86⌋", "[■(12/7@20/7)]", "a = 2×1\n1.7143\n2.8571"]),
        (VECTOR, RIGHT, ["{171, 286} x 10^-2", "[171 286]x10^-2", "10^-2 x [171, 286]"]),
        ("[[1, 2], [3, 4]]", RIGHT, ["[[1,2][3,4]]", "matrix([1,2],[3,4])", "{{1,2},{3,4}} // MatrixForm"]),
        ("x^2 + 2*x*y", RIGHT, ["[x y]*[1 1; 1 0]*[x; y]", "@(x, y) x.^2 + 2*x.*y"]),
        ("x", WRONG, ["⌊x⌋"]),
        # Sets
        (
            ROOTS,
            RIGHT,
            ["x = -2\nx = 2", "ans =\n-2\n2", "x == -2 || x == 2", "{{x -> -2}, {x -> 2}}", "+-2"],
        ),
        (ROOTS, RIGHT, ["FiniteSet(-2, 2)", "x ∈ {-2, 2}", "x^2 = 4\nx = ±2"]),
        ("{2}", WRONG, ["x = -2\nx = 2", "-2\n2"]),
        # Differences on a short stretch, or of a tiny size
        ("x^2 - 5*x + 6", WRONG, ["|x^2 - 5x + 6|", "sqrt((x^2 - 5x + 6)^2)"]),
        ("x^2 + 19*x + 90", WRONG, ["|x^2 + 19x + 90|"]),
        ("abs(x - 2) + abs(x - 3)", WRONG, ["|2x - 5|"]),
        ("x", WRONG, ["x + 1e-35x^2", "1.0x + exp(-200)"]),
        ("1.38e-23*x + 6.6e-34*y + 3*z", WRONG, ["1.38e-23x + 3z"]),
        ("1.38e-23*x + 6.6e-34*y + 3*z", RIGHT, ["1.381e-23x + 6.61e-34y + 3z"]),
        # Rounding
        ("x^2 - 2", RIGHT, ["(x - 1.41)(x + 1.41)"]),
        ("2*x", WRONG, ["2.012x + 1.23x - 1.23x"]),
        ("exp(x + 100)", WRONG, ["exp(x + 100.4)"]),
        ("sin(100*pi*t)", RIGHT, ["sin(314t)", "sin(314.2t)"]),
        # A stray decimal takes no slack from an exact constant beside it
        ("1 - x/L", WRONG, ["1 - x/L + 0.001", "1 - x/L - 1e-6", "1 - x/L + 1e-20", "(1 + 0.001)(1 - x/L)"]),
        ("1 - x/L", WRONG, ["(2 + 0.002)/2 - x/L", "1 - x/((1 - 0.001)L)", "(1 + 0.001)^2 - x/L"]),
        ("(x + 1)^2", WRONG, ["x^2 + 2x + 1 + 0.001", "sqrt(1 + 0.001) (x + 1)^2"]),
        ("2*x = 3", WRONG, ["2x = 3 + 0.001"]),
        ("4*x/3 + 5/3", RIGHT, ["(1 + 0.333)x + 1 + 0.667", "1.33x + 2 - 0.333", "(1 + 0.333)(x + 1.25)"]),
        ("x*sqrt(91/100)*(4/3)^3", RIGHT, ["x sqrt(1 - 0.3^2) (1 + 0.333)^3"]),
        ("x*exp(301/3)", RIGHT, ["x exp(100 + 0.333)"]),
        # Names
        ("q_0*u_xx", RIGHT, ["Subscript[q, 0] u''", "q_(0) u_xx", "q__0 u_xx"]),
        ("y = m*x + c", RIGHT, ["y(x) = mx + c", r"y &= mx + c \tag{1}"]),
    ],
)
def test_without_units(reference, status, answers):
    found = {answer: compare(answer=answer, reference=reference).status for answer in answers}
    assert found == dict.fromkeys(answers, status)


@pytest.mark.parametrize(
    ("reference", "unit", "status", "answers"),
    [
        ("100/9", "%", RIGHT, ["100/9 %", "100/9%", "11 1/9 %"]),
        ("100/9", "%", WRONG, ["0.111 rad"]),
        ("[30, 60]", "deg", RIGHT, ["[30°, 120/2°]"]),
        (
            "47500",
            "N",
            RIGHT,
            ["10.68 kips", "10,678 lbs", "47500 Newtons", "R [kN] = 47.5", r"\SI{47.5}{\kilo\newton}"],
        ),
        ("47500", "N", RIGHT, ["95 sin(30°) kN", "95 sin(30 deg) kN"]),
        ("9.81", "m/s^2", RIGHT, ["9.81 ms^-2", "9.81 m/s2", "9.81 m s-2"]),
        ("200", "GPa", RIGHT, ["2e11 Nm⁻²"]),
        ("50", "W/(m*K)", RIGHT, ["50 W/mK", "50 W/m·K", "50 W/m-K"]),
        ("300", "K", RIGHT, ["300 °K", "26.85 deg C"]),
        ("10", "rad/s", RIGHT, ["10 1/s", "95.5 RPM", "95.5 rev/min"]),
        ("0.5", "m", UNREAD, ["sqrt(0.25 m^2)", "1 ft 7.7 in"]),
    ],
)
def test_with_units(reference, unit, status, answers):
    found = {answer: compare(answer=answer, reference=reference, unit=unit).status for answer in answers}
    assert found == dict.fromkeys(answers, status)


@pytest.mark.parametrize("answer", ["R = 37.5 + 10 = 47.5 kN", "47500 = 4.8e4 = 47500"])
def test_loose_but_honest_working_is_not_called_wrong(answer):
    assert compare(answer=answer, reference="47500", unit="N").wrong_step is None


@pytest.mark.parametrize("area", ["1 + 0x", "1 + x - x", "sin^2 x + cos^2 x"])
def test_dodging_is_judged_by_value(bank, area):
    assert (
        check_problem(bank["tapered-column"], {"area": area, "line_load": "-25000"})["line_load"].status
        == WRONG
    )
