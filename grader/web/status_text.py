"""The state of marks and deliveries, for a terminal."""

from collections.abc import Sequence

from grader.reports.terminal import printable
from grader.reports.wording import counted, points
from grader.web.deliveries import CALLBACK, Change
from grader.web.oversight import Status


def _place(destination: str) -> str:
    return "callback" if destination == CALLBACK else "gradebook"


def _grade(score: float | None, max_score: float | None) -> str:
    return "no grade" if score is None or max_score is None else f"{points(score)}/{points(max_score)}"


def _change(change: Change) -> str:
    old, new = _grade(change.old_score, change.old_max_score), _grade(change.score, change.max_score)
    return f"  {change.student} ({_place(change.destination)}): {old} -> {new}"


def status_text(assignment: str, status: Status) -> str:
    lines = [
        f"{assignment}: {counted(status.uploads, 'upload')} from {counted(status.students, 'student')}; "
        f"{status.unmarked} to be marked, {counted(status.unsent, 'grade')} to be sent."
    ]
    if status.faulty:
        lines.append("Not marked, by a fault of the grader (see its log; a restart tries again):")
        lines += [f"  {upload.student}: {upload.folder}" for upload in status.faulty]
    if status.failing:
        lines.append("Failing to arrive (the server keeps trying):")
        lines += [
            f"  {one.student} ({_place(one.destination)}), tried {one.tries} times. {one.error}"
            for one in status.failing
        ]
    if status.changed:
        lines += [
            "Changed since they were sent (`grade serve resend` sends them):",
            *map(_change, status.changed),
        ]
    return "\n".join(map(printable, lines))


def resend_text(assignment: str, changes: Sequence[Change], dry_run: bool) -> str:
    outcome = "would be sent" if dry_run else "queued for the server to send"
    heading = f"{counted(len(changes), 'changed grade')} {outcome}." if changes else "no grade has changed."
    return "\n".join(map(printable, [f"{assignment}: {heading}", *map(_change, changes)]))
