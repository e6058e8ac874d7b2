"""Who gets a sheet or a pack of their own."""

from grader.model.assignment import Assignment
from grader.model.errors import GraderError
from grader.model.submission import Student
from grader.storage.toml_file import nearest


def recipients(assignment: Assignment) -> tuple[Student, ...]:
    """The roster; nobody, where there is none and one copy can serve the whole class."""
    if assignment.variants and not assignment.roster:
        raise GraderError(
            "with variants = true each student has their own numbers, so the students must be known. "
            'List them in a file headed student,name and add roster = "roster.csv" to the assignment.'
        )
    return assignment.roster or ()


def recipient(assignment: Assignment, student_id: str) -> Student:
    student_id = student_id.strip()
    if not student_id:
        raise GraderError("--student is empty. Give a student's id.")
    if assignment.roster is None:
        return Student(student_id)
    roster = {student.id: student for student in assignment.roster}
    if student_id not in roster:
        raise GraderError(f'student "{student_id}" is not on the roster. {nearest(student_id, roster)}')
    return roster[student_id]
