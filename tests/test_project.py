"""The project as a whole: its manual, its help, and the package that pip installs."""

import doctest
import json
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import grader
from grader.cli.main import COMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]+\.(?:md|png))?(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.is_file()
        assert not anchor or anchor in anchors(target)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_readme_commands_work(grade, tmp_path):
    shutil.copytree(ROOT / "submissions", tmp_path / "submissions")
    commands = re.findall(r"^\$ grade (.*)", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert [grade(*shlex.split(command)).returncode for command in commands] == [0, 0, 0]
    assert (tmp_path / "reports" / "index.html").is_file()


def test_the_interface_page_is_true_and_whole():
    page = ROOT / "docs" / "interface.md"
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
    names = [*(f"grader.{name}" for name in grader.__all__), *(f"grade {name}" for name in COMMANDS)]
    assert [name for name in names if f"`{name}" not in page.read_text("utf-8")] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_in_a_help_is_in_the_manual(grade, command):
    result = grade(command, "--help")
    manual = " ".join(page.read_text("utf-8") for page in PAGES)
    assert result.returncode == 0
    assert {
        option for option in re.findall(r"--[a-z][a-z-]+", result.stdout) if option not in manual
    } == set()


def test_an_error_cannot_send_escapes_to_the_terminal(grade):
    result = grade("no\x1b[2Jwhere/")
    assert result.returncode == 2
    assert "\x1b" not in result.stderr + result.stdout


def test_the_wheel_marks_the_sample_class_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)  # `python -m` looks in the working folder first
    shutil.copytree(ROOT / "submissions", tmp_path / "submissions")
    where = [sys.executable, "-c", "import grader; print(grader.__file__)"]
    assert Path(subprocess.check_output(where, cwd=tmp_path, text=True).strip()).is_relative_to(tmp_path)
    subprocess.run(
        [sys.executable, "-m", "grader", "submissions/"], cwd=tmp_path, check=True, capture_output=True
    )
    results = json.loads((tmp_path / "reports" / "results.json").read_text("utf-8"))
    assert any(student["score"] == student["max_score"] for student in results["students"])


def test_our_own_bug_does_not_exit_as_if_the_class_was_marked(monkeypatch, capsys):
    monkeypatch.setattr("grader.cli.compare.compare", lambda **_: 1 / 0)
    monkeypatch.setattr(sys, "argv", ["grade", "compare", "1", "1"])
    with pytest.raises(SystemExit, match="2"):
        main()
    assert "a fault in the grader" in capsys.readouterr().err
