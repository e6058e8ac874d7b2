import pytest

from grader.authoring import verify
from grader.bank import open_bank
from grader.bank.answers_file import read_answers
from grader.model.problem import Kind

BANK = open_bank()


@pytest.mark.parametrize("problem_id", BANK)
def test_the_problem_verifies_with_no_warning(problem_id, monkeypatch):
    # Only the column has more variants than this. `grade bank verify` tries all of them.
    monkeypatch.setattr(verify, "MOST_VARIANTS", 30)
    findings = verify.verify_problem(BANK.folder(problem_id))
    assert findings.faults == ()
    assert [warning for warning in findings.warnings if "only a sample" not in warning] == []


@pytest.mark.parametrize("problem_id", BANK)
def test_every_formula_is_derived_and_every_part_is_explained(problem_id):
    parts = BANK[problem_id].parts
    assert set(read_answers(BANK.folder(problem_id))) == {p.id for p in parts if p.kind is not Kind.CHOICE}
    assert [part.id for part in parts if not part.solution] == []
