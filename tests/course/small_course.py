"""A course of one problem whose numbers can be checked by eye: F = 6, k = 2, so u = 3 and W = 9."""

from datetime import UTC, datetime

from grader.course.assignment import load_assignment
from grader.model.submission import Answer, ClassWork, Student, Submission

NOW = datetime(2027, 1, 1, tzinfo=UTC)
RULINGS_HEADER = "student,problem,part,answer,score,reason,read_as,drop\n"
SPRING = """
title = "A spring"
statement = "A force of {{ F }} N stretches a spring of stiffness {{ k }} N/m."
solution = "Secret working for the whole problem."
[parameters]
F = { value = 6, variants = [6, 17, 29, 41, 53, 71, 97] }
k = { value = 2, variants = [2, 5, 11] }
[parts.u]
prompt = "Find the stretch."
answer = "F/k"
solution = "Secret working for the stretch."
mistakes.product = { answer = "F*k", why = "Secret explanation.", credit = 0.25 }
[parts.W]
prompt = "Find the energy."
answer = "F^2/(2*k)"
follows = "k*u^2/2"
[parts.K]
prompt = "Give the stiffness matrix."
answer = "k*[[1, -1], [-1, 1]]"
[parts.R]
prompt = "Find the reaction when 1 N more is added."
answer = "-F - 1"
"""
RIGHT = {"u": "3", "W": "9", "K": "[[2, -2], [-2, 2]]", "R": "-7"}


def write_course(folder, settings="", rulings=None, roster=None):
    (folder / "bank/spring").mkdir(parents=True, exist_ok=True)
    (folder / "bank/spring/problem.toml").write_text(SPRING, encoding="utf-8")
    top = 'id = "hw"\nproblems = ["spring"]\nbank = "bank"\n'
    if roster:
        (folder / "roster.csv").write_text("student,name\n" + "".join(f"{id},Sample {id}\n" for id in roster))
        top += 'roster = "roster.csv"\n'
    if rulings is not None:
        (folder / "rulings.csv").write_text(RULINGS_HEADER + rulings, encoding="utf-8")
    (folder / "assignment.toml").write_text(top + settings, encoding="utf-8")
    return folder / "assignment.toml"


def course(folder, *arguments, **named):
    return load_assignment(write_course(folder, *arguments, **named))


def submission(student="007", submitted=None, **answers):
    typed = {part: text if isinstance(text, Answer) else Answer(text) for part, text in answers.items()}
    return Submission(Student(student), {("spring", part): each for part, each in typed.items()}, submitted)


def class_work(*submissions):
    return ClassWork(submissions)


def part_of(result, part_id):
    return next(part for part in result.parts if part.part == part_id)
