"""Students, and the work that they handed in."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import TypeAlias

from grader.model.errors import Notice

PartKey: TypeAlias = tuple[str, str]  # (problem id, part id)


@dataclass(frozen=True, slots=True)
class Student:
    id: str
    name: str = ""
    lms_ids: tuple[tuple[str, str], ...] = ()  # (kind of id, value), such as ("canvas", "1042")


@dataclass(frozen=True, slots=True)
class Doubt:
    """What else a cell may stand for. It matters only if the answer is wrong and one of these is right."""

    readings: tuple[str, ...]
    message: str
    is_accepted: bool = False  # the right reading counts, with a note; otherwise the answer is invalid


@dataclass(frozen=True, slots=True)
class Answer:
    text: str
    file: str | None = None
    row: int | None = None
    damage: str | None = None  # what a spreadsheet did to it beyond recovery; makes the answer invalid
    repair: str | None = None  # what was undone to recover `text`; shown as a note
    doubt: Doubt | None = None


@dataclass(frozen=True, slots=True)
class Submission:
    """The one attempt of a student that counts."""

    student: Student
    answers: Mapping[PartKey, Answer]
    submitted: datetime | None = None  # with a time zone


@dataclass(frozen=True, slots=True)
class ClassWork:
    submissions: tuple[Submission, ...]  # one a student, sorted by id
    notices: tuple[Notice, ...] = ()
    unsigned: frozenset[str] = frozenset()  # the ids that stand in no file, but at most in a file's name
