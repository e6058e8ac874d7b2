"""SymPy results in the plain syntax, as a person would write them: students read these."""

from collections.abc import Collection
from typing import Any

import sympy
from sympy import Expr, Matrix, MatrixBase, Mul, S, Symbol

# A product ends with its lengths and coordinates, as in q*L^2*x, and a sum rises in powers of them.
_COORDINATES = ("x", "y", "z", "r", "s", "t", "xi", "eta", "theta")
_LAST = ("L", *_COORDINATES)
_MOST_OPERATIONS_TO_TIDY = 200


def _factor_order(factor: Expr) -> tuple[int, int, str]:
    base, _ = factor.as_base_exp()
    if isinstance(base, Symbol):
        return (2, _LAST.index(base.name), "") if base.name in _LAST else (1, 0, base.name.lower())
    if isinstance(factor, sympy.Function):
        return 4, 0, str(factor)
    return (0 if factor.is_number and not base.is_Add else 3), 0, str(factor)


def _term_order(
    term: Expr, variables: Collection[str]
) -> tuple[bool, float, bool, list[tuple[int, int, str]]]:
    powers = term.as_powers_dict()
    degree = sum(float(n) for base, n in powers.items() if str(base) in variables and S(n).is_Number)
    letters = sorted(_factor_order(factor) for factor in Mul.make_args(term) if not factor.is_Number)
    return term.has(sympy.Function), degree, term.could_extract_minus_sign() and degree == 0, letters


class _Writer:
    def __init__(self, names: Collection[str]) -> None:
        self.imaginary_unit = "sqrt(-1)" if "i" in names else "i"

    def write(self, value: Expr) -> str:
        if value.is_Add:
            return self._sum(value)
        if value.is_Mul or (value.is_Pow and value.exp.is_Number and value.exp < 0):
            return self._product(value)
        if value.is_Pow:
            if value.exp == S.Half:
                return f"sqrt({self.write(value.base)})"
            return f"{self._tight(value.base)}^{self._tight(value.exp)}"
        if isinstance(value, sympy.Function):
            return f"{type(value).__name__.lower()}({', '.join(map(self.write, value.args))})"
        if value.is_Float:
            return f"{float(value):.15g}"
        if value.is_Symbol or value.is_Rational or value is S.Pi:
            return str(value)
        if value is S.Exp1 or value is S.ImaginaryUnit:
            return "exp(1)" if value is S.Exp1 else self.imaginary_unit
        raise ValueError(f"it holds {value}, which is no closed formula. Evaluate it, with doit() perhaps.")

    def _tight(self, value: Expr) -> str:
        bare = value.is_Symbol or value.is_Function or value is S.Pi or (value.is_Integer and value >= 0)
        return self.write(value) if bare else f"({self.write(value)})"

    def _sum(self, value: Expr) -> str:
        letters = list(map(str, value.free_symbols))
        variables = letters if len(letters) == 1 else _COORDINATES
        terms = [self.write(term) for term in sorted(value.args, key=lambda t: _term_order(t, variables))]
        terms.insert(0, terms.pop(next((n for n, term in enumerate(terms) if term[0] != "-"), 0)))
        return terms[0] + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in terms[1:])

    def _product(self, value: Expr) -> str:
        coefficient, rest = value.as_coeff_Mul()
        above: list[str] = []
        below: list[str] = []
        for factor in sorted(Mul.make_args(rest), key=_factor_order):
            is_divisor = factor.is_Pow and factor.exp.is_Number and factor.exp < 0
            shown = factor.base**-factor.exp if is_divisor else factor
            text = f"({self.write(shown)})" if shown.is_Add or shown.is_Mul else self.write(shown)
            (below if is_divisor else above).append(text)
        top, bottom = abs(coefficient).as_numer_denom()
        numerator = "*".join(above if top == 1 and above else [self.write(top), *above])
        divisors = below if bottom == 1 else [self.write(bottom), *below]
        denominator = f"({'*'.join(divisors)})" if len(divisors) > 1 else "".join(divisors)
        return f"{'-' if coefficient < 0 else ''}{numerator}{'/' if divisors else ''}{denominator}"

    def tidy(self, value: Expr) -> str:
        """The shortest of the usual forms. Brackets count for extra, since they are harder to read."""
        forms = [value]
        if sympy.count_ops(value) <= _MOST_OPERATIONS_TO_TIDY and not value.has(sympy.Float):
            expanded = sympy.expand(value, power_exp=False, log=False)
            forms = [sympy.factor(value), expanded, sympy.factor_terms(expanded), value]
        return min(map(self.write, forms), key=lambda text: len(text) + text.count("("))

    def _entries(self, matrix: Matrix) -> str:
        rows = [list(matrix)] if 1 in matrix.shape else matrix.tolist()
        lines = [f"[{', '.join(map(self.tidy, row))}]" for row in rows]
        return lines[0] if len(lines) == 1 else f"[{', '.join(lines)}]"

    def matrix(self, matrix: Matrix) -> str:
        forms = [self._entries(matrix)]
        common = S.One if matrix.has(sympy.Float) else _common_factor(matrix)
        if common.free_symbols:
            outside = self.write(common)
            outside = f"({outside})" if "/" in outside or " " in outside else outside
            forms.append(f"{outside}*{self._entries((matrix / common).applyfunc(sympy.factor))}")
        return min(forms, key=len)


def _common_factor(matrix: Matrix) -> Expr:
    """What every entry holds, over one denominator. A vector's entries must share that denominator."""
    entries = [sympy.factor(entry) for entry in matrix if entry != 0] or [S.One]
    numerators, denominators = zip(*map(sympy.fraction, entries), strict=True)
    below = sympy.lcm_list(denominators)
    if 1 in matrix.shape and any(sympy.cancel(below / own).free_symbols for own in denominators):
        return S.One
    common = sympy.factor(sympy.gcd_list(numerators) / below)
    return -common if all((entry / common).could_extract_minus_sign() for entry in entries) else common


def _exact(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return Matrix(
            [list(map(_exact, row)) if isinstance(row, list | tuple) else _exact(row) for row in value]
        )
    try:
        return sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        raise ValueError(f"{value!r} is not a formula, matrix, equation, set or list.") from None


def as_written(result: Any, names: Collection[str] = ()) -> str:
    """Raises ValueError for a result that the plain syntax cannot hold. `names` are the problem's own."""
    writer, value = _Writer(names), _exact(result)
    if isinstance(value, MatrixBase):
        return writer.matrix(Matrix(value))
    if isinstance(value, sympy.Equality):
        return f"{as_written(value.lhs, names)} = {as_written(value.rhs, names)}"
    if isinstance(value, sympy.FiniteSet):
        return f"{{{', '.join(map(writer.tidy, value.args))}}}"
    if not isinstance(value, Expr):
        raise ValueError(f"{value} is not a formula, matrix, equation, set or list.")
    return writer.tidy(value)


def symbol_names(result: Any) -> set[str]:
    return {str(symbol) for symbol in _exact(result).free_symbols}
