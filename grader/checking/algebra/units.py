"""Units as a factor and a dimension. Pint decides, except for everyday units: it takes long to load."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from math import tau
from typing import Any

from grader.model.problem import Kind
from grader.parsing.errors import ParseError
from grader.parsing.quantities import unit_powers
from grader.parsing.readings import parse_reference
from grader.parsing.tree import Quantity, whole
from grader.parsing.vocabulary import UnitWords, units_alone

BASES = ("[mass]", "[length]", "[time]", "[current]", "[temperature]", "[substance]", "[luminosity]")


@dataclass(frozen=True, slots=True)
class Unit:
    factor: Fraction = Fraction(1)  # to SI base units
    dimension: tuple[int, ...] = (0,) * len(BASES)
    offset: Fraction = Fraction(0)

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        dimension = tuple(a + power * b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(self.factor * other.factor**power, dimension)


def _si(*dimension: int, factor: str = "1") -> Unit:
    return Unit(Fraction(factor), dimension + (0,) * (len(BASES) - len(dimension)))


_PREFIXES = {"": 0, "G": 9, "M": 6, "k": 3, "c": -2, "m": -3, "μ": -6, "u": -6, "n": -9}
_STEMS = {
    "m": _si(0, 1),
    "g": _si(1, factor="1e-3"),
    "s": _si(0, 0, 1),
    "N": _si(1, 1, -2),
    "Pa": _si(1, -1, -2),
    "J": _si(1, 2, -2),
    "W": _si(1, 2, -3),
    "Hz": _si(0, 0, -1),
    "rad": _si(),
}
COMMON_UNITS = {
    prefix + stem: unit.times(_si(factor="10"), power)
    for prefix, power in _PREFIXES.items()
    for stem, unit in _STEMS.items()
} | {"%": _si(factor="1e-2"), "K": _si(0, 0, 0, 0, 1)}
_INCH = _si(0, 1, factor="0.0254")
_POUND = _si(1, factor="0.45359237")
_POUND_FORCE = _POUND.times(_si(0, 1, -2, factor="9.80665"))
_KIP = _POUND_FORCE.times(_si(factor="1000"))
COMMON_UNITS |= {
    "in": _INCH,
    "ft": _INCH.times(_si(factor="12")),
    "lb": _POUND,
    "lbf": _POUND_FORCE,
    "kip": _KIP,
    "psi": _POUND_FORCE.times(_INCH, -2),
    "ksi": _KIP.times(_INCH, -2),
}
_MINUTE = _si(0, 0, 1, factor="60")
_DEGREE = Unit(Fraction("3.1415926535897932384626433832795028841971693993751") / 180)
_KELVIN = COMMON_UNITS["K"].dimension
COMMON_UNITS |= {
    "sec": COMMON_UNITS["s"],
    "min": _MINUTE,
    "h": _MINUTE.times(_si(factor="60")),
    "deg": _DEGREE,
    "rpm": _DEGREE.times(_si(factor="360")).times(_MINUTE, -1),
    "A": _si(0, 0, 0, 1),
    "V": _si(1, 2, -3, -1),
    "degC": Unit(Fraction(1), _KELVIN, Fraction("273.15")),
    "degF": Unit(Fraction(5, 9), _KELVIN, Fraction("459.67") * 5 / 9),
}
_FOOT = COMMON_UNITS["ft"]
_UNKNOWN_TO_PINT = {
    f"{letter}{per}": force.times(_FOOT, -power)
    for letter, force in (("p", _POUND_FORCE), ("k", _KIP))
    for per, power in (("lf", 1), ("sf", 2), ("cf", 3))
} | {"lb_per_cubic_foot": _POUND.times(_FOOT, -3)}
# What engineers mean, where pint would read something else or nothing.
_MEANT = {
    "KN": "kN",
    "Kn": "kN",
    "kn": "kN",
    "n": "N",
    "Kg": "kg",
    "KG": "kg",
    "lbs": "lb",
    "M": "m",
    "MM": "mm",
}
_MEANT |= {
    f"{typed}{pa}": f"{meant}Pa"
    for typed, meant in ("Kk", "kk", "MM", "GG", "gG")
    for pa in ("pa", "PA", "Pa")
}
_MEANT |= {"mpa": "MPa", "pa": "Pa", "hz": "Hz"}
_MEANT |= {"kips": "kip", "rev": "revolution", "RPM": "rpm", "gpa": "GPa"}
_MEANT |= {"lbm": "lb", "kgs": "kg", "kmph": "kph", "mil": "thou", "mils": "thou", "cps": "Hz"}
_MEANT |= {"revs": "revolution", "Celsius": "degC", "Fahrenheit": "degF", "Kelvin": "K"}
# The second meaning, for when the first has the wrong dimension.
_OR_ELSE = {"lb": "lbf", "lbs": "lbf", "pcf": "lb_per_cubic_foot", "C": "degC", "F": "degF"}
_QUICK_WORDS = frozenset((*COMMON_UNITS, *_UNKNOWN_TO_PINT, *_MEANT))
_TWO_UNITS = re.compile(r"([kKMG]?N|lbf?|kip|ft|in|kg|rad|Pa|m(?=[sK]))(mm|cm|m|s|K|ft|in|lbf?)")
_RAISED_UNIT = re.compile(r"([cmk]?m|s|in|ft)([234])([KCFs]?)")
_PINT_CONSTANTS = frozenset(
    ("e", "c", "k", "R", "u", "a", "b", "d", "P", "G", "pi", "π", "sigma", "σ", "α", "alpha")
)
_ANGLE = re.compile(r"[mμu]?rad|rp[ms]|(?:radian|revolution|cycle|turn|deg|degree)s?", re.IGNORECASE)


@cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)


@lru_cache(maxsize=4096)
def _named(word: str) -> Unit | None:
    word = _MEANT.get(word, word)
    if unit := COMMON_UNITS.get(word) or _UNKNOWN_TO_PINT.get(word):
        return unit
    if word in _PINT_CONSTANTS or not word.replace("_", "").isalpha():
        return None
    return from_pint(word) or (from_pint(word.lower()) if len(word) > 4 else None)


def from_pint(word: str) -> Unit | None:
    units = registry()
    try:
        zero, one = (units.Quantity(Fraction(n), units.get_name(word)).to_base_units() for n in (0, 1))
        powers = dict(one.dimensionality)
        dimension = tuple(powers.pop(base, 0) for base in BASES)
        if powers or any(power != int(power) for power in dimension):
            return None
        offset = Fraction(zero.magnitude)
        return Unit(Fraction(one.magnitude) - offset, tuple(map(int, dimension)), offset)
    except Exception:  # pint raises many sorts of error for a word that is no plain unit
        return None


def _is_common(word: str) -> bool:
    return word in _QUICK_WORDS or bool(_TWO_UNITS.fullmatch(word))


def _meanings(word: str, thorough: bool) -> list[tuple[str, ...]]:
    """`ms` is a millisecond, or metres times seconds; `Nm` is only newtons times metres."""
    if raised := _RAISED_UNIT.fullmatch(word):
        return [(f"{raised[1]}^{raised[2]}", *raised[3])]
    if word not in _MEANT and (pair := _TWO_UNITS.fullmatch(word)):
        return [(word,), pair.groups()] if word in ("ms", "mK") else [pair.groups()]
    return [(word,)] if _is_common(word) or (thorough and _named(word)) else []


def _converts(typed: str, wanted: str) -> bool:
    return conversion(typed, wanted) is not None


UNIT_WORDS = UnitWords(_is_common, _meanings, _converts)


@lru_cache(maxsize=1024)
def _powers(unit: str) -> dict[str, int]:
    """The words of an author's unit, in any spelling."""
    if unit.strip() in ("", "1"):
        return {}
    reading = parse_reference(f"1 {unit}".replace("1 1/", "1/"), units_alone(UNIT_WORDS), Kind.NUMBER)
    if not isinstance(reading.tree, Quantity) or reading.tree.value != whole(1):
        if reading.tree == whole(1):
            return {}
        raise ParseError(f'"{unit}" is not a unit. Write one such as N/m^2.')
    return unit_powers(reading.tree.unit)


def _combined(powers: dict[str, int]) -> Unit:
    result = Unit()
    for word, power in powers.items():
        unit = _named(word)
        if unit is None:
            raise ParseError(f'"{word}" is not a unit. Write one such as N/m^2.')
        if len(powers) == 1 and power == 1:
            return unit
        result = result.times(unit, power)
    return result


def dimension_of(unit: str) -> tuple[int, ...]:
    return _combined(_powers(unit)).dimension


@lru_cache(maxsize=4096)
def conversion(typed: str, wanted: str) -> tuple[Fraction, Fraction] | None:
    """The factor and offset that take a `Quantity`'s figures to the part's unit; None across dimensions."""
    source, target = unit_powers(typed), _powers(wanted)
    if source == target:
        return Fraction(1), Fraction(0)
    a, b = _combined(source), _combined(target)
    if a.dimension != b.dimension:
        a = _combined({_OR_ELSE.get(word, word): power for word, power in source.items()})
    if a.dimension != b.dimension or ("%" in source | target and _has_angle(source | target)):
        return None
    factor = a.factor / b.factor
    for here, there, power in ((source, target, 1), (target, source, -1)):
        if _has_angle(there) and _counts_cycles(here):
            factor *= Fraction(tau) ** power  # a cycle is 2 pi radians, which pint leaves out
    return factor, (a.offset - b.offset) / b.factor


def _has_angle(powers: dict[str, int]) -> bool:
    return any(_ANGLE.fullmatch(_MEANT.get(word, word)) for word in powers)


def _counts_cycles(powers: dict[str, int]) -> bool:
    """`1/s` may be radians a second, but `1/min` is always turns a minute."""
    in_hertz = any(_MEANT.get(word, word).lower().endswith(("hz", "hertz")) for word in powers)
    return in_hertz or powers == {"min": -1}
