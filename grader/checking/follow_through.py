"""Whether a wrong answer is right given the student's own earlier answers."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from grader.checking.algebra.budget import Allowance
from grader.checking.algebra.calculus import derivative
from grader.checking.algebra.floats import differ
from grader.checking.algebra.formula import Formula
from grader.checking.algebra.rationals import ONE, exact
from grader.checking.algebra.values import Value, transposed
from grader.checking.equivalence.figures import Loosening
from grader.checking.equivalence.matching import matches
from grader.checking.equivalence.nudging import can_be_nudged
from grader.checking.judging import Candidate, judge
from grader.checking.keys import Key
from grader.model.problem import Kind, Tolerance
from grader.parsing import ParseError
from grader.parsing.tree import Call, Matrix, Name, Negation, Node, Product, Sum, names_in, walk

_PADDED = 100  # an earlier answer whose terms are this much larger than itself gets no slack


@lru_cache(maxsize=20_000)
def following_reading(key: Key, text: str, earlier: tuple[str | None, ...]) -> int | None:
    """Which of the answer's candidates follows, if any. `earlier` has None for a part that was not set."""
    given: dict[Key, Candidate] = {}
    for other, typed in zip(key.inputs, earlier, strict=True):
        if typed is not None:
            candidates = judge(other, typed).candidates
            if not candidates or candidates[0].obstacle or not candidates[0].value:
                return None
            given[other] = candidates[0]
    values = {other: candidate.value for other, candidate in given.items() if candidate.value}
    if not all(value.has_shape(*other.form) for other, value in values.items()):
        return None
    if all(_is_exactly(value, other.reference) for other, value in values.items()):
        return None
    try:
        with Allowance():
            return _first_that_follows(key, judge(key, text).candidates, given, values)
    except ParseError:  # the step is singular, or past a limit
        return None


def _is_exactly(value: Value, reference: Value) -> bool:
    return all(map(Formula.has_print_of, value.entries, reference.entries))


def _first_that_follows(
    key: Key, answers: Sequence[Candidate], given: Mapping[Key, Candidate], values: Mapping[Key, Value]
) -> int | None:
    if any(_dodges(key, other, value) for other, value in values.items()):
        return None
    expected = key.carry({other.part.id: value.as_node() for other, value in values.items()})
    if all(entry.is_zero for entry in expected.entries):
        return None
    fitting = [
        (index, answer.value)
        for index, answer in enumerate(answers)
        if answer.value and answer.value.has_shape(expected.kind, expected.shape)
    ]
    if any(map(_is_placeholder, values.values())):
        fitting = [(index, value) for index, value in fitting if not _is_placeholder(value)]
    for index, value in fitting:
        if matches(value, expected, key.part.tolerance, rounded_key=False):
            return index
    if fitting and expected.kind in (Kind.EXPRESSION, Kind.MATRIX) and not key.part.tolerance.sigfigs:
        return _within_rounding(key, fitting[:2], expected, given)
    return None


def _is_placeholder(value: Value) -> bool:
    """Ones or zeros typed to fill the space."""
    return all(entry.is_zero for entry in value.entries) or all(e.top == e.bottom for e in value.entries)


def _varies_with(value: Value, name: str) -> bool:
    return any(
        name in entry.names and not Formula(derivative(entry.node, name), entry.space).is_zero
        for entry in value.entries
    )


def _dodges(key: Key, earlier: Key, value: Value) -> bool:
    """An earlier answer so simple that the step has nothing left to do, as with `area = 1`."""
    if _is_exactly(value, earlier.reference):
        return False
    if any(e.names for e in earlier.reference.entries) and not any(e.names for e in value.entries):
        return True
    assert key.follows is not None
    variables = {
        node.arguments[1].name
        for node in walk(key.follows)
        if isinstance(node, Call)
        and node.function in ("subs", "diff")
        and isinstance(node.arguments[1], Name)
        and earlier.part.id in names_in(node.arguments[0])
    }
    return any(
        _varies_with(earlier.reference, name) and not _varies_with(value, name) for name in sorted(variables)
    )


def _is_padded(value: Value, reference: Value) -> bool:
    return any(
        typed.probe[1] > _PADDED * max(abs(typed.probe[0]), right.probe[1])
        for typed, right in zip(value.entries, reference.entries, strict=True)
        if typed.probe and right.probe
    )


def _within_rounding(
    key: Key, answers: Sequence[tuple[int, Value]], expected: Value, given: Mapping[Key, Candidate]
) -> int | None:
    """The student may have gone on with more figures than they wrote."""
    loosening = Loosening()
    bounds: list[float] = []
    inputs = {}
    for other, candidate in given.items():
        assert candidate.value is not None
        inputs[other.part.id] = candidate.value.as_node()
        rounded = any(entry.has_figures for entry in candidate.value.entries)
        if (
            rounded
            and candidate.value.kind is not Kind.EQUATION
            and not _is_padded(candidate.value, other.reference)
        ):
            node = other.lowering().lower(loosening.loosen(candidate.reading.tree))
            is_row = isinstance(node, Matrix) and len(node.rows) == 1
            inputs[other.part.id] = (
                Matrix(transposed(node.rows)) if isinstance(node, Matrix) and is_row else node
            )
            bounds += [
                min(other.part.tolerance.rtol, f.last_digits()) for f in loosening.figures[len(bounds) :]
            ]
    if not any(bounds):
        return None
    if _out_of_reach(answers, expected, bounds, key.part.tolerance):
        return None
    loose = key.carry(inputs)
    for index, answer in answers:
        if _can_meet(answer, expected, loose, Loosening(list(loosening.figures)), list(bounds), key):
            return index
    return None


def _out_of_reach(
    answers: Sequence[tuple[int, Value]], expected: Value, bounds: list[float], tolerance: Tolerance
) -> bool:
    """A quick bound from the entries' sizes, which spares most wrong answers the fit."""
    share = 8 * max(*bounds, tolerance.rtol)
    return all(
        any(
            differ(typed.probe, right.probe, share)
            and abs(typed.probe[0] - right.probe[0]) > 2 * tolerance.atol
            for typed, right in zip(answer.entries, expected.entries, strict=True)
            if typed.probe and right.probe
        )
        for _, answer in answers
    )


def _can_meet(
    answer: Value, expected: Value, loose: Value, loosening: Loosening, bounds: list[float], key: Key
) -> bool:
    """One choice of the earlier figures must explain every entry at once."""
    tolerance = key.part.tolerance
    sides: list[tuple[Node, Node, Formula]] = []
    for typed, right, moving in zip(answer.entries, expected.entries, loose.entries, strict=True):
        if not typed.has_print_of(moving):
            is_number = not typed.names and not right.names
            sides.append(
                (
                    typed.node if is_number else loosening.loosen(typed.node),
                    moving.node,
                    typed if is_number else moving,
                )
            )
    bounds += [figure.bound(tolerance.rtol) for figure in loosening.figures[len(bounds) :]]
    pairs = []
    for left, right_node, formula in sides:
        if not formula.names and formula.probe:
            room = max(tolerance.rtol * abs(formula.probe[0]), tolerance.atol)
            slack = Product((exact(room), Sum((Name(f"#{len(bounds)}"), Negation(ONE)))))
            left = Sum((left, slack))
            bounds.append(1.0)
        pairs.append((left, right_node))
    entries = answer.entries + expected.entries
    space = key.setting.space if any(entry.names for entry in entries) else None
    size = max(entry.size for entry in loose.entries) + 8 * len(entries)
    return can_be_nudged(pairs, bounds, space, size, not any(entry.atoms for entry in entries))
