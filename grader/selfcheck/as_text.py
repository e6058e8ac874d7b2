"""A notebook's value as the text that a student would type. It imports neither SymPy nor NumPy itself."""

import numbers
import sys
from decimal import Decimal
from typing import Any


def as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        raise TypeError(
            "the answer is True or False. Write an equation as sympy.Eq(left, right), or as text."
        )
    if hasattr(value, "magnitude") and hasattr(value, "units"):  # a pint quantity
        magnitude = as_text(value.magnitude)
        return f"{magnitude} {value.units:~C}".strip()
    if hasattr(value, "toarray"):  # a SciPy sparse matrix
        return as_text(value.toarray())
    if "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray):
        # Entry by entry, since a float32 would gain false digits as a Python float.
        array = sys.modules["numpy"].asarray(value)
        return as_text(list(array) if array.ndim else array[()])
    if isinstance(value, numbers.Real | Decimal):
        return str(value)
    if hasattr(value, "tolist"):  # a SymPy matrix, a pandas column, a NumPy truth value
        return as_text(value.tolist())
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_text, value))}]"
    if isinstance(value, set | frozenset):
        return f"{{{', '.join(sorted(map(as_text, value)))}}}"
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic):
        return _sympy_text(value)
    if isinstance(value, complex):
        return f"{value.real!r} + ({value.imag!r})*sqrt(-1)" if value.imag else repr(value.real)
    raise TypeError(
        f"a {type(value).__name__} cannot be checked. "
        "Give text, a number, a list, a NumPy array or a SymPy expression."
    )


def _sympy_text(value: Any) -> str:
    import sympy

    if isinstance(value, sympy.Equality):
        return f"{as_text(value.lhs)} = {as_text(value.rhs)}"
    if isinstance(value, sympy.MatrixExpr):
        return as_text(value.doit().as_explicit())
    if isinstance(value, sympy.Tuple):
        return as_text(list(value))
    # SymPy prints its constants as E and I, which in a problem may be a modulus and a second moment.
    spelt = {sympy.E: sympy.Symbol("exp(1)"), sympy.I: sympy.Symbol("sqrt(-1)")}
    with sympy.evaluate(False):
        return str(sympy.sstr(value.xreplace(spelt), full_prec=False))
