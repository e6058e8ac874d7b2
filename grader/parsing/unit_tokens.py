"""Units that would otherwise read as arithmetic: `%`, `°C`, `kN-m`, `m s-2`, `10 1/s`."""

from collections.abc import Sequence
from itertools import pairwise

from grader.parsing.attempt import Attempt
from grader.parsing.errors import ParseError
from grader.parsing.tokens import Sort, Token, sign

_DEGREES = ("°", "deg", "degs", "degree", "degrees")
_SCALES = {
    spelling: unit
    for name, unit in (("Celsius", "degC"), ("Fahrenheit", "degF"), ("Kelvin", "K"), ("Rankine", "degR"))
    for spelling in (name, name.lower(), name[0])
}


def with_temperatures(tokens: Sequence[Token]) -> Sequence[Token]:
    """`°C` and `degrees Celsius` as one unit, before the C can be taken for a symbol."""
    places = [n for n, token in enumerate(tokens) if token.text in _SCALES and n]
    for place in reversed(places):
        degrees = tokens[place - 1]
        if degrees.text.lower() in _DEGREES:
            unit = Token(Sort.UNIT, _SCALES[tokens[place].text], degrees.start, degrees.spaced)
            tokens = [*tokens[: place - 1], unit, *tokens[place + 1 :]]
    return tokens


def tidy_units(tokens: list[Token], attempt: Attempt) -> list[Token]:
    """`tokens` are resolved, and so end with an END."""
    # In sin(30°), and where no unit is asked for, the grammar turns degrees into radians.
    keeps_degrees = attempt.vocabulary.units and not attempt.angles
    out: list[Token] = []
    for token, after in zip(tokens, [*tokens[1:], tokens[-1]], strict=True):
        before = out[-1] if out else tokens[-1]
        keeps_degrees = keeps_degrees and token.sort is not Sort.FUNCTION
        if token.sign == "%" or (token.sign == "°" and keeps_degrees):
            token = Token(Sort.UNIT, "%" if token.sign == "%" else "deg", token.start, token.spaced)
        elif token.sign == "-" and not token.spaced and not after.spaced and _ends_in_unit(out):
            if after.sort is Sort.UNIT:
                token = sign("*", token.start)
            elif after.text in ("1", "2", "3") and before.sort is Sort.UNIT and before.text != "%":
                out.append(sign("^", token.start))
        elif token.sort is Sort.UNIT and [t.text for t in out[-2:]] == ["1", "/"] and out[-3:-2]:
            if out[-3].sort is Sort.NUMBER:
                del out[-2]
        elif token.sort is Sort.NUMBER and before.sort is Sort.UNIT and after.sort is Sort.UNIT:
            raise ParseError("Two quantities stand side by side. Put a sign between them.", token.start)
        out.append(token)
    if len(out) > 2 and out[-2].inside and out[-2].spaced and out[-3].sort in (Sort.NUMBER, Sort.GROUP):
        attempt.unit_brackets.add(out[-2].inside[0].start)
    attempt.has_loose_unit |= _has_loose_unit(out, tokens[0].start in attempt.unit_brackets)
    return out


def _ends_in_unit(tokens: list[Token]) -> bool:
    """Or in a unit's power, as in `W/m²-K`."""
    place = -3 if len(tokens) > 2 and tokens[-2].sign == "^" else -1
    return bool(tokens) and tokens[place].sort is Sort.UNIT


def _has_loose_unit(tokens: list[Token], follows_a_value: bool) -> bool:
    """In `2 m/s^2` and `2 m + x` the unit ends a term. `2*m` and `2 m/k` more likely name a symbol."""
    in_unit = tokens[0].sort is Sort.UNIT
    if in_unit and not follows_a_value:
        return True
    for before, token in pairwise(tokens[:-1]):
        if token.sort is Sort.UNIT:
            if not in_unit and before.sort is Sort.SIGN:
                return True
            in_unit = True
        elif token.sign in ("+", "-") and before.sign != "^":
            in_unit = False
        elif in_unit and token.sort is not Sort.SIGN and before.sign not in ("^", "-"):
            return True
    return False
