"""The examples in the pages on assignments, rulings and results."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from grader.course.assignment import load_assignment
from grader.model.errors import GraderError

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)


TOP, *ADDITIONS = blocks("assignments.md", "toml")


@pytest.mark.parametrize("addition", ADDITIONS, ids=lambda text: text.split()[0])
def test_each_assignment_example_has_an_effect(tmp_path, addition):
    def loaded(text):
        (tmp_path / "assignment.toml").write_text(text, encoding="utf-8")
        return repr(load_assignment(tmp_path))

    assert loaded(TOP + addition) != loaded(TOP)


def test_the_example_error(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("assignment.toml").write_text(f"{TOP}varients = true\n")
    with pytest.raises(GraderError) as caught:
        load_assignment(Path("assignment.toml"))
    assert [f"Error: {caught.value}\n"] == blocks("assignments.md", "text")


@pytest.mark.parametrize("name", ["rulings.md", "results.md"])
def test_the_commands_print_what_the_page_shows(grade, tmp_path, name):
    shutil.copytree(ROOT / "submissions", tmp_path / "submissions")
    output = None
    for line in "".join(blocks(name, "console")).splitlines():
        if line.startswith("$ grade "):
            done = grade(*shlex.split(line)[2:])
            assert done.returncode == 0, done.stdout + done.stderr
            output = done.stdout
        else:
            assert line in output
    results = json.loads((tmp_path / "reports/results.json").read_text())
    entries = [
        results,
        *results["students"],
        *(part for each in results["students"] for part in each["parts"]),
    ]
    assert [key for entry in entries for key in entry if f"`{key}`" not in page("results.md")] == []


def test_the_example_rulings_file(tmp_path):
    shutil.copytree(ROOT / "submissions", tmp_path, dirs_exist_ok=True)
    (tmp_path / "rulings.csv").write_text(*blocks("rulings.md", "csv"))
    assignment = load_assignment(tmp_path)
    assert ([ruling.score for ruling in assignment.rulings], assignment.notices) == ([0.5, 1], ())
