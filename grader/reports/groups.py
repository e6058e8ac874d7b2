"""A part's wrong answers, gathered by what they mean rather than by how they are spelt."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.checking import group_equivalent
from grader.model.problem import Part, Problem
from grader.model.results import PartResult, StudentResult
from grader.model.verdict import Diagnosis, Verdict
from grader.reports.answers import numbers_behind

# A key is suspect when this many students, and this share of those who were judged, agree against it.
_AGREEING_STUDENTS = 3
_AGREEING_SHARE = 0.3
_SLIPS_OF_THE_WHOLE = (Diagnosis.SIGN, Diagnosis.FACTOR, Diagnosis.TRANSPOSE, Diagnosis.DOF_ORDER)


class Answered(NamedTuple):
    student: StudentResult
    result: PartResult
    problem: Problem  # at the student's numbers


@dataclass(frozen=True, slots=True)
class Group:
    answer: str  # stands for all members, in plain syntax
    members: Sequence[Answered]
    numbers: tuple[tuple[str, str], ...] = ()  # what the members share, where the part has variants

    @property
    def problem(self) -> Problem:
        return self.members[0].problem

    @property
    def verdict(self) -> Verdict:
        """That of a member with the commonest diagnosis."""
        verdicts = [member.result.verdict for member in self.members]
        usual = Counter(verdict.diagnosis for verdict in verdicts).most_common(1)[0][0]
        return next(verdict for verdict in verdicts if verdict.diagnosis is usual)

    @property
    def unruled(self) -> int:
        return sum(not is_ruled(member.result) for member in self.members)


def is_ruled(result: PartResult) -> bool:
    return result.ruling is not None and result.ruling.score is not None


def group_answers(part: Part, wrong: Iterable[Answered], varies: bool) -> list[Group]:
    """Largest first. Values compare only at the same numbers, but a known mistake is one in any variant."""
    formulas = {mistake.name: mistake.answer for mistake in part.mistakes} if varies else {}
    by_mistake: dict[str, list[Answered]] = defaultdict(list)
    by_numbers: dict[tuple[tuple[str, str], ...], list[Answered]] = defaultdict(list)
    for answered in wrong:
        mistake = answered.result.verdict.mistake
        if mistake in formulas:
            by_mistake[formulas[mistake]].append(answered)
        else:
            by_numbers[_numbers(answered.problem, part) if varies else ()].append(answered)
    groups = [Group(formula, members) for formula, members in by_mistake.items()]
    for numbers, members in by_numbers.items():
        groups += _by_value(part, members, numbers)
    return sorted(groups, key=lambda group: (-len(group.members), group.answer, group.numbers))


def _numbers(problem: Problem, part: Part) -> tuple[tuple[str, str], ...]:
    """Where answers may name the parameters, any parameter can change what an answer is worth."""
    return numbers_behind(problem, part) if problem.figures_only else tuple(problem.values.items())


def _by_value(part: Part, members: list[Answered], numbers: tuple[tuple[str, str], ...]) -> Iterator[Group]:
    by_text: dict[str, list[Answered]] = defaultdict(list)
    for member in members:
        by_text[member.result.verdict.read_as or member.result.answer].append(member)
    # Of spellings with one value the commonest leads, and goes into the group's command.
    texts = sorted(by_text, key=lambda text: (-len(by_text[text]), len(text), text))
    for same in group_equivalent(members[0].problem, part.id, texts) if len(texts) > 1 else [texts]:
        yield Group(same[0], [member for text in same for member in by_text[text]], numbers)


def agreement_against_key(groups: Sequence[Group], judged: int) -> list[Group]:
    """The groups that together make the key suspect, if any do.

    With variants, a wrong key shows as agreement within each variant, or as one slip made in all of them.
    """
    leaders: dict[Hashable, Group] = {}
    by_slip: dict[Hashable, list[Group]] = defaultdict(list)
    unruled = [group for group in groups if group.unruled]
    for group in unruled:
        if group.numbers and group.unruled > 1:
            leaders.setdefault(group.numbers, group)
        if group.numbers and (verdict := group.verdict).diagnosis in _SLIPS_OF_THE_WHOLE:
            by_slip[verdict.diagnosis, verdict.message].append(group)
    candidates = [*([group] for group in unruled), list(leaders.values()), *by_slip.values()]
    strongest = max(candidates, key=head_count)
    return strongest if head_count(strongest) >= max(_AGREEING_STUDENTS, _AGREEING_SHARE * judged) else []


def head_count(groups: Iterable[Group]) -> int:
    return sum(group.unruled for group in groups)
