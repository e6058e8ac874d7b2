import json

import pytest

from grader.model.errors import GraderError
from grader.selfcheck.answer_file import SavedAnswers, read_saved, save

WORK = ("check", "springs", "--bank", "bank")


def test_a_problem_is_worked_through_and_the_file_can_be_handed_in(grade, course, tmp_path):
    done = grade(*WORK, input="3700x\n-3700x\n-7400\n3700*[[1,-1],[-1,1]]\nb\n007\n")
    assert done.returncode == 0
    for text in (
        "stiffness k = 100 N/m",
        "Find the force F(x).",
        "try again>",
        "(b) The second",
        "4 correct",
    ):
        assert text in done.stdout
    assert "SOLUTION" not in done.stdout
    grade("answers.csv", "--assignment", "assignment.toml")
    students = json.loads((tmp_path / "reports" / "results.json").read_bytes())["students"]
    assert {student["id"]: student["score"] for student in students} == {"007": 4, "8": 0}


def test_stopping_loses_nothing_and_the_work_is_taken_up_again(grade, course, tmp_path):
    (tmp_path / "answers.csv").write_text(
        "student,problem,part,answer\n007,other,a,-x/2\n007,Springs,Force,\n"
    )
    assert grade(*WORK, input="-3700x\n5\n").returncode == 1
    assert "new answer>" in grade(*WORK, input="\n\na\nquit\n").stdout
    answers = {"force": "-3700x", "at_two": "5", "pick": "a"}
    expected = {("other", "a"): "-x/2"} | {("springs", part): text for part, text in answers.items()}
    assert read_saved(tmp_path / "answers.csv") == SavedAnswers("007", expected)


def test_a_personal_pack_signs_the_file(grade, course, tmp_path):
    grade("check", "springs", "--pack", course.pack("variants = true\n", out="packs"), input="x\n")
    assert read_saved(tmp_path / "answers.csv") == SavedAnswers("007", {("springs", "force"): "x"})


@pytest.mark.parametrize(
    "text", ["-x/2", "=1+1", "[1, 2; 3, 4]", 'say "a"', "σ²", "1/2", "007", "'-x", "u''"]
)
def test_a_saved_answer_reads_back_as_typed(tmp_path, text):
    saved = SavedAnswers("007", {("5.2-4", "a"): text})
    save(tmp_path / "a.csv", saved)
    assert read_saved(tmp_path / "a.csv") == saved


@pytest.mark.parametrize(
    "content",
    [
        "student,springs/force\n007,x\n",
        "student,problem,part,answer\n007,springs,K,[1,2]\n",
        "student,problem,part,answer\n007,springs,K,1\n8,springs,pick,a\n",
        "student,problem,part,answer\n007,springs,K,1\n007,springs,K,2\n",
    ],
)
def test_a_file_that_saving_would_damage_is_refused(tmp_path, content):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(GraderError, match="--save"):
        read_saved(tmp_path / "a.csv")
