import pickle

import pytest

from grader.model.assignment import Reveal
from grader.model.errors import GraderError
from grader.storage.toml_file import parse_toml, read_toml

SETTINGS = """\
title = "Café"
notes = '''
rate = 1
'''
[late]
rate = 2.50
days = [
  { id = "a" },
  { hours = true },
]
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "settings.toml"
    path.write_bytes(SETTINGS.replace("\n", line_end).encode(encoding))
    file = read_toml(path)
    assert (file.text("title"), file.text("notes")) == ("Café", "rate = 1\n")
    assert file.table("late").error("rate", "").row == 6


def test_fields_have_types_and_defaults():
    file = parse_toml('a = 2.50\nb = 2e9\nc = 3\nd = "x"\ne = "Never"', "f")
    assert (file.number("a"), file.integer("c"), file.flag("absent")) == (2.5, 3, False)
    assert [file.text(key, numbers=True) for key in "abc"] == ["2.50", "2e9", "3"]
    assert (file.texts("d"), file.texts("absent"), file.text("absent", None)) == (("x",), (), None)
    assert file.option("e", Reveal) is Reveal.NEVER


@pytest.mark.parametrize(
    ("read", "expected"),
    [
        (lambda f: f.allow("titel", "notes", "late"), 'line 1: title: unknown key. Did you mean "titel"?'),
        (lambda f: f.number("title"), "line 1: title: must be a number without quotes, not the text 'Café'."),
        (lambda f: f.option("title", Reveal), "Use one of: always, after-due, never."),
        (lambda f: f.table("notes"), "line 2: notes: must be a table"),
        (lambda f: f.table("late").number("rate", least=0, most=1), "line 6: late.rate: must be from 0 to 1"),
        (lambda f: f.table("late").integer("rate"), "line 6: late.rate: must be a whole number"),
        (lambda f: f.table("late").text("rate"), "line 6: late.rate: must be text in quotes"),
        (lambda f: f.table("late").text("cap"), "line 5: late.cap: missing."),
        (lambda f: f.table("late").tables("days")[1].number("hours"), "line 9: late.days[2].hours: must be"),
        (lambda f: f.text("id"), "f.toml: id: missing."),
    ],
)
def test_an_error_names_line_and_field(read, expected):
    with pytest.raises(GraderError) as caught:
        read(parse_toml(SETTINGS, "f.toml"))
    assert expected in str(caught.value)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("b = “x”", "curly quotes"),
        ('b = "$\\sigma$"', "single quotes"),
        ('b = "$\\frac{1}{2}$"', "backslash of \\frac"),
        ('b = "$\\nu$"', "backslash of \\nu"),
        ('b = "$\\theta$"', "backslash of \\theta"),
        ('b = "data\\roster.csv"', "backslash of \\roster"),
        ("b = 'Young's modulus'", "three quotes"),
        ("b\u00a0= 1", "special space"),
        ("a = 2", "given twice"),
        ("b = hw3", "text in quotes"),
        ("b = '''text\nc = 1", "Close the quotes"),
        ("b = [1,", "every bracket closed"),
    ],
)
def test_a_slip_of_syntax_gets_its_remedy(line, remedy):
    with pytest.raises(GraderError) as caught:
        parse_toml(f"a = 1\n{line}\n", "f.toml").text("b")
    assert str(caught.value).startswith("f.toml, line 2: ")
    assert remedy in str(caught.value)


@pytest.mark.parametrize("value", ["'''$\\nu$ and\nu'''", '"one\\nTwo"', '"""a \\\\nu\nu"""'])
def test_backslashes_that_are_meant_are_left_alone(value):
    assert "\n" in parse_toml(f"b = {value}", "f").text("b")


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "no such file"), (b"PK\3\4\0\0\x81" * 9, "not a text")]
)
def test_a_file_that_is_no_text_is_named(tmp_path, content, cause):
    if content:
        (tmp_path / "a.toml").write_bytes(content)
    with pytest.raises(GraderError, match=f"a.toml: .*{cause}"):
        read_toml(tmp_path / "a.toml")
