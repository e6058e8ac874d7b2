"""One pass over an answer, and the choices that it makes where honest typing has two readings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import TypeAlias

from grader.model.problem import Kind
from grader.parsing.vocabulary import Vocabulary


class Doubt(Enum):
    """A place with a second reading. The value is the note that the second reading earns."""

    LAYOUT = ""
    SLASH = "A product after a slash can be read in two ways. Brackets or * would make it plain."
    EXPONENT = "A product in an exponent can be read in two ways. Brackets would make it plain."
    ARGUMENT = "A function without brackets can be read in two ways. Brackets would make it plain."
    NAME = "A run of letters can be read in two ways. A * between names would make it plain."
    MIXED = "A whole number before a fraction can be read in two ways. A sign would make it plain."
    TEN = "A power of ten can be read in two ways. Writing it as in 2.5e-6 would make it plain."
    COMMA = "A comma in a number can be read in two ways. A point for decimals would make it plain."


# A position in the text; or the name of a habit, which holds for the whole answer; or None for everywhere.
Place: TypeAlias = tuple[Doubt, int | str | None]


@dataclass(frozen=True, slots=True)
class Wanted:
    """What the question asks for, as far as that is known."""

    size: int = 0  # the number of entries
    entry_names: tuple[str, ...] = ()  # of a vector, each as its `label_key`
    unit: str = "1"
    entry_phrases: tuple[frozenset[str], ...] = ()  # the words by which the prompt calls each entry


@dataclass(slots=True)
class Attempt:
    vocabulary: Vocabulary
    kind: Kind
    wanted: Wanted
    picks: Mapping[Place, int] = field(default_factory=dict)
    doubts: dict[Place, int] = field(default_factory=dict)  # met so far, with their numbers of readings
    notes: dict[str, None] = field(default_factory=dict)  # a set that keeps its order
    names: set[str] = field(default_factory=set)
    has_units: bool = False
    has_name_or_unit: bool = False  # a word could be either
    has_loose_unit: bool = False  # one stands elsewhere than straight after a value, at its end
    unit_brackets: set[int] = field(default_factory=set)  # where a unit may begin as in `2 [m]`
    has_arrays: bool = False  # NumPy's, between which `*` works entry by entry
    matrices: int = 0  # in the tree so far
    is_flat: bool = True  # no equation or transposition hides inside it
    depth: int = 0
    angles: int = 0  # circular functions whose argument is being read

    def choose(self, doubt: Doubt, position: int | str, count: int = 2) -> int:
        """Which of `count` readings to take here; 0 is the usual one."""
        if count < 2:
            return 0
        self.doubts[doubt, position] = count
        if not self.picks:
            return 0
        pick = min(self.picks.get((doubt, position)) or self.picks.get((doubt, None), 0), count - 1)
        if pick:
            self.note(doubt.value)
        return pick

    def note(self, text: str) -> None:
        if text:
            self.notes[text] = None
