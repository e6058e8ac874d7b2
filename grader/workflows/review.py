"""The items in a class's results that wait for a person."""

from dataclasses import dataclass

from grader.model.assignment import EVERYONE, Assignment
from grader.model.problem import Kind, Problem
from grader.model.results import PartResult, Results
from grader.scoring.rulings import index_rulings, standing_ruling
from grader.workflows.ruling import student_problem


@dataclass(frozen=True, slots=True)
class OpenItem:
    """One decision: an unreadable text with all who typed it, or one student's part to mark by hand."""

    problem: Problem  # at the first student's numbers
    result: PartResult
    students: tuple[str, ...]

    @property
    def by_hand(self) -> bool:
        return self.problem.part(self.result.part).kind is Kind.MANUAL


def open_items(assignment: Assignment, results: Results) -> list[OpenItem]:
    """In the assignment's order. What has been ruled on since the marking is left out."""
    book = index_rulings(assignment.rulings)
    order = {key: place for place, key in enumerate(assignment.parts) if key not in book.drops}
    items: dict[tuple[int, str, str], OpenItem] = {}
    for result in results.students:
        student = result.student.id
        for part in result.parts:
            key = (part.problem, part.part)
            if not part.waiting or key not in order:
                continue
            problem = student_problem(assignment, student, part.problem)
            rulings = (
                standing_ruling(book.about(who, *key), problem, part.answer) for who in (student, EVERYONE)
            )
            ruling = next(filter(None, rulings), None)
            applied = part.ruling.read_as if part.ruling else None
            if ruling and (ruling.score is not None or ruling.read_as != applied):
                continue
            # A cell that a spreadsheet destroyed (#NAME?) held something different for each student.
            alone = problem.part(part.part).kind is Kind.MANUAL or part.answer.strip()[:1] in ("", "#")
            place = (order[key], student if alone else "", part.answer.strip())
            earlier = items.get(place, OpenItem(problem, part, ()))
            items[place] = OpenItem(earlier.problem, earlier.result, (*earlier.students, student))
    return [items[place] for place in sorted(items)]
