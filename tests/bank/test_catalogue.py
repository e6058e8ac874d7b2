import subprocess
import sys

import pytest

from grader.bank import open_bank
from grader.model.errors import GraderError


def write(bank, problem_id, title, name="problem.toml"):
    (bank / problem_id).mkdir(parents=True)
    text = f'title = "{title}"\nstatement = "S"\n[parts.a]\nprompt = "P"\nanswer = "1"'
    (bank / problem_id / name).write_text(text)
    return bank


def test_the_first_bank_named_wins_and_the_bundled_comes_last(tmp_path):
    first, second = write(tmp_path / "a", "5.3-1", "First"), write(tmp_path / "b", "5.3-1", "Second")
    assert open_bank([first, second])["5.3-1"].title == "First"
    assert open_bank([second])["5.3-1"].title == "Second"
    assert "5.3-2" in open_bank([second])


def test_a_problem_is_loaded_once(tmp_path):
    bank = open_bank([write(tmp_path, "mine", "Mine")])
    assert bank["mine"] is bank["mine"]
    assert bank.get("absent") is None


def test_ids_are_in_counting_order_and_stray_files_are_ignored(tmp_path):
    for problem_id in ("hw10", "hw2", ".hidden"):
        write(tmp_path, problem_id, "T")
    (tmp_path / "README.md").touch()
    (tmp_path / "pictures").mkdir()
    assert open_bank([tmp_path]).ids_in([tmp_path]) == ["hw2", "hw10"]


def test_a_problems_own_folder_serves_as_a_bank(tmp_path):
    assert open_bank([write(tmp_path, "mine", "Mine") / "mine"])["mine"].id == "mine"


def test_a_broken_problem_stops_no_other(tmp_path):
    bank = open_bank([write(write(tmp_path, "good", "Good"), "bad", '"')])
    assert "bad" in bank
    assert bank["good"].title == "Good"
    problems, broken = bank.readable()
    assert bank["good"] in problems
    assert "problem.toml, line 1" in str(broken["bad"])


def test_a_misnamed_file_does_not_fall_back_to_the_bundled_key(tmp_path):
    bank = open_bank([write(tmp_path, "5.3-1", "Mine", "problem.toml.txt")])
    with pytest.raises(GraderError, match=r"has no problem\.toml"):
        bank["5.3-1"]


def test_a_missing_bank_or_problem_is_named(tmp_path):
    with pytest.raises(GraderError, match="nowhere: this is not a folder"):
        open_bank([tmp_path / "nowhere"])
    with pytest.raises(GraderError, match='Did you mean "tapered-column"'):
        open_bank().folder("tapered_column")


def test_loading_runs_no_derivation_and_no_heavy_library(tmp_path):
    write(tmp_path, "mine", "Mine")
    (tmp_path / "mine" / "derive.py").write_text("raise SystemExit(3)")
    script = (
        "import sys, pathlib, grader.bank as b; bank = b.open_bank([pathlib.Path(sys.argv[1])]);"
        "bank['mine'], bank['5.6-1']; print(sorted({'sympy', 'pint', 'pandas'} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
