"""Fuzz the parser and checker: `python -m benchmarks.fuzz -max_total_time=600`. Needs atheris."""

import sys

import atheris

with atheris.instrument_imports(include=["grader"]):
    from grader.checking.pair import compare
    from grader.model.verdict import Status

SYMBOLS = {"x": "real", "L": "positive", "n": "integer", "z": "complex", "u_x": "real", "u": "real"}
REFERENCES = ("2", "x*L/3 + 1", "[1, x]", "L*[[1, -1], [-1, 1]]", "x = 2*L", "{1, 2}", "sin(x)/3")
# Bytes above 127 stand for whole words, so that a mutation can find them.
WORDS = [r"sin", r"cos", r"tan", r"exp", r"log", r"log_", r"sqrt", r"abs", r"floor", r"asin", r"atan2", r"max", r"binomial", r"sign", r"Eq", r"Matrix", r"transpose", r"du/dx", r"pi", r"10^", r"e-", r"0.333", r"1.0", r"47,500", r"999", r"kN", r"mm", r"ft", r"degC", r"Hz", r"rad", r"%", r"°", r"²", r"⁻¹", r"₁", r"½", r"√", r"×", r"−", r"±", r"≈", r"→", r"π", r"ρ", r"∂", r"ũ", r"ᵀ", r"\frac", r"\sqrt", r"\left", r"\right", r"\\", r"\text{", r"\tilde", r"\begin{bmatrix}", r"\end{bmatrix}", r"\begin{array}{c}", r"\end{array}", r"\[Pi]", r"\cdot", r"\,", r"{,}", r"*^", r".*", r"^T"] + [" or ", " and ", "(x+1)", "[1 -1; -1 1]", "\n= "]


def one_input(data: bytes) -> None:
    if not data:
        return
    text = "".join(chr(byte) if byte < 128 else WORDS[byte % len(WORDS)] for byte in data[1:])
    reference, unit = REFERENCES[data[0] % len(REFERENCES)], "N" if data[0] >= 128 else None
    try:
        verdict = compare(answer=text, reference=reference, symbols=SYMBOLS, unit=unit)
        if verdict.status is Status.CORRECT:
            again = compare(answer=verdict.read_as, reference=reference, symbols=SYMBOLS, unit=unit)
            assert again.status is Status.CORRECT, f"what was read, {verdict.read_as!r}, is {again.status}"
    except Exception as error:
        raise RuntimeError(f"answer={text!r}, reference={reference!r}, unit={unit!r}") from error


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
