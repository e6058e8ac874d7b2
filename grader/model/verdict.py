"""The judgement of one answer. It holds no points and no HTML, so every front end shares it."""

from dataclasses import dataclass
from enum import StrEnum


class Status(StrEnum):
    CORRECT = "correct"
    FOLLOWS = "follows"  # wrong, but right given the student's own earlier answers
    INCORRECT = "incorrect"
    INVALID = "invalid"  # unreadable or past a limit, so the mathematics was never judged
    BLANK = "blank"
    UNCHECKED = "unchecked"  # there is no key to compare with


class Diagnosis(StrEnum):
    """The slip that explains a wrong answer. The first that fits wins."""

    KNOWN_MISTAKE = "known-mistake"
    SHAPE = "shape"
    UNIT = "unit"
    ROUNDING = "rounding"
    OTHER_PART = "other-part"
    TRANSPOSE = "transpose"
    DOF_ORDER = "dof-order"
    SIGN = "sign"
    FACTOR = "factor"
    BRACKETS = "brackets"
    POWER = "power"
    MISSING_TERM = "missing-term"
    EXTRA_TERM = "extra-term"
    TERM_SIGN = "term-sign"
    NOT_SYMMETRIC = "not-symmetric"
    RIGID_BODY = "rigid-body"
    ENTRY = "entry"
    PARTITION_OF_UNITY = "partition-of-unity"
    TOTAL_LOAD = "total-load"
    BOUNDARY_CONDITION = "boundary-condition"
    DIMENSION = "dimension"


@dataclass(frozen=True, slots=True)
class Verdict:
    status: Status
    message: str = ""  # the whole explanation, as plain text; it may give the reference away
    diagnosis: Diagnosis | None = None
    hint: str = ""  # stands in for `message` while the key is withheld
    read_as: str = ""  # the marked answer in plain syntax, which our parser reads one way only
    notes: tuple[str, ...] = ()  # on the reading and the working; they give nothing away
    mistake: str | None = None  # the name of the known mistake that fits
    origin: tuple[str, ...] = ()  # for FOLLOWS: the parts where the error began
    wrong_entries: tuple[tuple[int, int], ...] = ()  # (row, column) in `read_as`, from 1
    right_entry_share: float = 0.0  # of a wrong matrix that has the right shape
    wrong_step: int | None = None  # the first line or member of the working that does not follow, from 1
