"""Verdicts on answers as they came out of a file. A fault of ours costs one answer, never the class."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.checking import check_problem
from grader.model.problem import Problem
from grader.model.submission import Answer
from grader.model.verdict import Status, Verdict

OUR_FAULT = "The grader failed on this answer, so a person will mark it. The fault is the grader's."


def fault_message(error: Exception) -> str:
    return f"{OUR_FAULT} ({type(error).__name__})"


def _check_one_by_one(
    problem: Problem, part_ids: Sequence[str], texts: Mapping[str, str]
) -> dict[str, Verdict]:
    """Add the answers one at a time, leaving out each that makes the checker fail."""
    verdicts: dict[str, Verdict] = {}
    faults: dict[str, Verdict] = {}
    usable: dict[str, str] = {}
    for part_id in part_ids:
        trial = {**usable, part_id: texts.get(part_id, "")}
        try:
            verdicts = check_problem(problem, trial, part_ids)
            usable = trial
        except Exception as error:
            faults[part_id] = Verdict(Status.INVALID, fault_message(error), hint=OUR_FAULT)
    return verdicts | faults


def judge(problem: Problem, part_ids: Sequence[str], answers: Mapping[str, Answer]) -> dict[str, Verdict]:
    """A damaged answer is invalid, and no later part follows from it."""
    texts = {part_id: answer.text for part_id, answer in answers.items() if answer.damage is None}
    try:
        verdicts = dict(check_problem(problem, texts, part_ids))
    except Exception:
        verdicts = _check_one_by_one(problem, part_ids, texts)
    for part_id, answer in answers.items():
        if answer.damage is not None:
            verdicts[part_id] = Verdict(Status.INVALID, answer.damage, hint=answer.damage)
        elif answer.repair:
            verdicts[part_id] = replace(verdicts[part_id], notes=(answer.repair, *verdicts[part_id].notes))
    return verdicts
