"""A word that is both a name and a unit, as `m` is where the mass is m and the part is in metres."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from grader.checking.algebra.units import UNIT_WORDS, conversion
from grader.checking.keys import Key
from grader.model.problem import Kind
from grader.parsing import ParseError
from grader.parsing.attempt import Doubt
from grader.parsing.readings import Reading, readings
from grader.parsing.tree import Quantity, walk


def readings_for(key: Key, text: str, kind: Kind) -> Iterator[Reading]:
    """The usual reading first. At the end of a value, such a word is the unit if that fits the part."""
    found = readings(text, key.vocabulary, kind, key.wanted)
    doubtful = _doubtful_names(key) if key.unit != "1" else None
    return _unit_first(key, found, doubtful) if doubtful else found


def printed_reading(key: Key, text: str, kind: Kind) -> Reading:
    """Of text that `plain` wrote, where every product has its sign, and so only a unit has none."""
    found = readings(text, key.vocabulary, kind)
    return next(_unit_first(key, found, _unit_like(key.setting.names)) if key.unit != "1" else found)


def _doubtful_names(key: Key) -> frozenset[str]:
    """A symbol that the answer ought to hold is no unit."""
    names = _unit_like(key.setting.names)
    wanted = key.reference.entries if names and key.has_reference else ()
    return names.difference(*(entry.names for entry in wanted))


@lru_cache(maxsize=512)
def _unit_like(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(filter(UNIT_WORDS.is_common, names))


def _unit_first(key: Key, found: Iterator[Reading], doubtful: frozenset[str]) -> Iterator[Reading]:
    usual = next(found)
    others = [] if usual.names.isdisjoint(doubtful) else list(found)
    fitting = (each for each in (usual, *others) if others and _has_fitting_unit(each, key.unit))
    best = min(fitting, key=lambda each: len(each.names & doubtful), default=usual)
    if best is usual:
        yield from chain([usual], others, found)
        return
    yield replace(best, notes=tuple(note for note in best.notes if note != Doubt.NAME.value))
    others = [replace(usual, notes=(*usual.notes, Doubt.NAME.value)), *others]
    # Figures and a unit have no second meaning: `0.5 m` must not pass for a reference that is half the mass.
    yield from (each for each in others if each is not best and (best.names or not each.names))


def _has_fitting_unit(reading: Reading, unit: str) -> bool:
    typed = (node.unit for node in walk(reading.tree) if isinstance(node, Quantity))
    try:
        return reading.ends_in_unit and all(conversion(each, unit) for each in typed)
    except ParseError:
        return False
