import json
from types import SimpleNamespace

import pytest

SPRINGS = """
format = 1
title = "Two springs"
statement = 'Springs of stiffness $k = {{ k }}$ N/m and $2k$ carry a force.'
solution = "WHOLE-SOLUTION"
[symbols]
x = { domain = "positive", unit = "m" }
[parameters]
k = { value = 100, unit = "N/m", variants = [100, 200, 300, 400, 500, 600, 700] }
[parts.force]
prompt = 'Find the force $F(x)$.'
answer = "-FACTOR*k*x"
unit = "N"
solution = "PART-SOLUTION FACTOR"
plot = { variable = "x", start = "0", end = "FACTOR" }
mistakes.one_spring = { answer = "-k*x/FACTOR", why = "MISTAKE-WHY FACTOR", credit = 0.5 }
[parts.at_two]
prompt = 'Find $F(2)$.'
answer = "-2*FACTOR*k"
unit = "N"
follows = "subs(force, x, 2)"
[parts.K]
prompt = 'Give the stiffness matrix.'
answer = "FACTOR*k*[[1, -1], [-1, 1]]"
properties = ["symmetric", "rigid-body"]
[parts.pick]
prompt = 'Which is stiffer?'
options = { a = "The first", b = "The second" }
answer = "LETTER"
"""


@pytest.fixture
def course(tmp_path, grade):
    """A course with one private problem. At k = 100 the force is -3700x."""

    def write(settings="", factor=37, letter="b", folder=tmp_path):
        problem = folder / "bank" / "springs" / "problem.toml"
        problem.parent.mkdir(parents=True, exist_ok=True)
        problem.write_text(SPRINGS.replace("FACTOR", str(factor)).replace("LETTER", letter), encoding="utf-8")
        problem.with_name("figure.svg").write_text('<svg viewBox="0 0 9 9"><path id="a" d="M0 0L9 9"/></svg>')
        (folder / "roster.csv").write_text("student,name\n007,Sample Student 1\n8,Sample Student 2\n")
        common = (
            'id = "hw"\nproblems = ["springs"]\nbank = "bank"\nroster = "roster.csv"\nseed = "SECRET-SEED"\n'
        )
        (folder / "assignment.toml").write_text(common + settings)
        return folder / "assignment.toml"

    def pack(settings="", out="hw.pack", **changes):
        from grader.course.assignment import load_assignment
        from grader.selfcheck.packing import write_packs

        return write_packs(load_assignment(write(settings, **changes)), tmp_path / out)[0]

    def statuses(*arguments):
        done = grade("check", *arguments, "--json")
        assert done.returncode in (0, 1), done.stderr
        return {part["part"]: part["status"] for part in json.loads(done.stdout)["parts"]}

    write()
    return SimpleNamespace(write=write, pack=pack, statuses=statuses)
