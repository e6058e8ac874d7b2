import pickle
from datetime import UTC, datetime

import pytest

from grader.course.assignment import load_assignment
from grader.course.implied import implied_assignment
from grader.model.errors import GraderError
from grader.model.problem import Kind, Tolerance
from tests.course.small_course import course, write_course

DUE = 'due = 2027-01-15 17:00:00\ntimezone = "America/Chicago"\n'


def test_the_defaults_give_nothing_away(tmp_path):
    assignment = course(tmp_path)
    assert (assignment.reveal, assignment.self_check, assignment.variants) == ("never", "sealed", False)
    assert [part for _, part in assignment.parts] == ["u", "W", "K", "R"]
    assert assignment.rulings_file == str((tmp_path / "rulings.csv").resolve())


@pytest.mark.parametrize(
    ("settings", "points"),
    [
        ("", {"u": 1, "W": 1, "K": 1, "R": 1}),
        ("[points]\nspring = 10", {"u": 2.5, "W": 2.5, "K": 2.5, "R": 2.5}),
        ('[points]\nspring = 10\n"spring/W" = 4', {"u": 2, "W": 4, "K": 2, "R": 2}),
        ('[points]\n"spring/W" = 0', {"u": 1, "W": 0, "K": 1, "R": 1}),
        ('[parts]\nspring = ["R", "u"]\n[points]\nspring = 3', {"u": 1.5, "R": 1.5}),
        ('[parts]\nspring = ["u"]\n[manual]\n"spring/sketch" = "Draw it."', {"u": 1, "sketch": 1}),
    ],
)
def test_points(tmp_path, settings, points):
    assignment = course(tmp_path, settings)
    assert {part: assignment.problems[0].part(part).points for _, part in assignment.parts} == points


def test_the_narrowest_tolerance_wins(tmp_path):
    settings = '[tolerances]\nrtol = 0.1\natol = 1\nspring = { rtol = 0.02 }\n"spring/W" = { sigfigs = 3 }'
    (problem,) = course(tmp_path, settings).problems
    assert problem.part("u").tolerance == Tolerance(0.02, 1)
    assert problem.part("W").tolerance == Tolerance(0.02, 1, 3)


def test_nothing_follows_from_a_part_handed_to_a_person(tmp_path):
    (problem,) = course(tmp_path, '[manual]\n"spring/u" = true').problems
    assert (problem.part("u").kind, problem.part("u").prompt) == (Kind.MANUAL, "Find the stretch.")
    assert problem.part("W").follows is None


@pytest.mark.parametrize(
    ("settings", "in_utc"),
    [
        (DUE, "2027-01-15 23:00:00"),
        ('due = "2027-07-15 17:00"\ntimezone = "America/Chicago"', "2027-07-15 22:00:00"),
        ("due = 2027-01-15T17:00:00+01:00", "2027-01-15 16:00:00"),
        ('due = 2027-01-15\ntimezone = "UTC"', "2027-01-15 23:59:59"),
        ('due = "2027-01-15"\ntimezone = "Asia/Tokyo"', "2027-01-15 14:59:59"),
    ],
)
def test_due_dates(tmp_path, settings, in_utc):
    assignment = pickle.loads(pickle.dumps(course(tmp_path, settings)))
    assert assignment.due == datetime.fromisoformat(in_utc).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("settings", "line", "said"),
    [
        ("varients = true", 5, 'Did you mean "variants"'),
        ("variants = true", 5, "seed"),
        ('reveal = "allways"', 5, 'Did you mean "always"'),
        ('reveal = "after-due"', 5, "needs a due date"),
        ("format = 2\nnew_thing = 1", 5, "Upgrade"),
        ("due = 2027-01-15 17:00:00", 5, "no time zone"),
        ('due = "15/01/2027"', 5, "year first"),
        ('timezone = "Chicago"', 5, 'Did you mean "America/Chicago"'),
        ('timezone = "../x"', 5, "not a time zone"),
        ('excused = ["7"]', 5, "not on the roster"),
        ("max_attempts = 0", 5, "at least 1"),
        ("[late]\nper_day = 0.1", 5, "needs a due date"),
        (f"{DUE}[late]\nper_day = 10", 8, "from 0 to 1"),
        (f"{DUE}[late]\nperday = 0.1", 8, 'Did you mean "per_day"'),
        (f"{DUE}[extensions]\n008 = 2027-01-18", 8, "not on the roster"),
        (f"{DUE}[extensions]\n007 = 2026-01-18", 8, "before the due date"),
        ('[points]\nspring = 4\nreveal = "always"', 7, "Move it above"),
        ('[parts]\nspring = ["uu"]', 6, 'Did you mean "u"'),
        ("[parts]\nspring = []", 6, "lists no part"),
        ('[points]\n"sprung/u" = 2', 6, 'Did you mean "spring/u"'),
        ('[points]\nspring = 1\n"spring/u" = 2', 6, "add up to 2"),
        ('[parts]\nspring = ["u"]\n[points]\n"spring/W" = 2', 8, "sets no such thing"),
        ("[tolerances]\nspring = { rtoll = 0.1 }", 6, 'Did you mean "rtol"'),
        ('[manual]\n"spring/uu" = true', 6, 'Did you mean "u"'),
        ('[manual]\n"spring/k" = "Derive it."', 6, "not the name of a symbol"),
        ("[credit.slips]\nsing = 0.5", 6, 'Did you mean "sign"'),
        ('[credit.mistakes]\n"spring/u/prod" = 0.5', 6, 'Did you mean "spring/u/product"'),
        ('[columns]\n"How far?" = "spring/uu"', 6, 'Did you mean "spring/u"'),
    ],
)
def test_a_mistake_names_its_line_and_remedy(tmp_path, settings, line, said):
    with pytest.raises(GraderError) as caught:
        course(tmp_path, settings, roster=["007"])
    assert f"assignment.toml, line {line}:" in str(caught.value)
    assert said in str(caught.value)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('id = "a"\nproblems = ["5.2-44"]', 'Did you mean "5.2-4"'),
        ('id = "a"\nproblems = ["5.2-4/residual"]', "[parts]"),
        ('id = "a"\nproblems = ["5.2-4", "5.2-4"]', "twice"),
        ('id = "a"\nproblems = ["5.2-4"]\n[points]\n5.2-4 = 3', "needs quotes"),
        ('id = "a"\nproblems = ["5.2-4"]\nroster = "absent.csv"', "no file"),
        ('id = "a"', "list the problems"),
        ('problems = ["5.2-4"]', "id: missing"),
        ('same_as = "absent.toml"', "no file"),
    ],
)
def test_an_unusable_file_is_refused(tmp_path, text, said):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(GraderError) as caught:
        load_assignment(tmp_path / "a.toml")
    assert said in str(caught.value)


def test_ids_are_tidied_as_in_submissions(tmp_path):
    settings = f'{DUE}excused = ["Zoe\u0301 "]\n[extensions]\n"Zoe\u0301" = 2027-01-18'
    it = course(tmp_path, settings, rulings="Zoe\u0301,spring,u,4,1,")
    assert {*it.excused, *it.extensions, it.rulings[0].student} == {"Zo\u00e9"}


def test_a_pointer_stands_for_the_real_file(tmp_path):
    real = write_course(tmp_path, rulings="007,spring,u,4,1,Fine\n")
    pointer = tmp_path / "uploads/assignment.toml"
    pointer.parent.mkdir()
    pointer.write_text('same_as = "../assignment.toml"')
    assignment = load_assignment(pointer)
    assert [ruling.reason for ruling in assignment.rulings] == ["Fine"]
    assert {str(real.resolve()), str(pointer.resolve())} <= set(assignment.own_files)


def test_two_assignments_in_one_folder_keep_their_rulings_apart(tmp_path):
    other = write_course(tmp_path, rulings="007,spring,u,4,1,Fine\n").rename(tmp_path / "hw4.toml")
    assignment = load_assignment(other)
    assert assignment.rulings == ()
    assert assignment.rulings_file.endswith("hw4-rulings.csv")


def test_with_no_file_each_part_counts_one_point(tmp_path):
    write_course(tmp_path)
    with (tmp_path / "bank/spring/problem.toml").open("a") as problem:
        problem.write("points = 5\n")
    assignment = implied_assignment([tmp_path / "bank"], only="spring")
    assert [part.points for part in assignment.problems[0].parts] == [1, 1, 1, 1]
    assert assignment.reveal == "always"
