import pytest

from grader.bank import load_problem
from grader.model.errors import GraderError

PROBLEM = """\
title = "Bar"
statement = 'The load is ${{ g }}x$.'
[symbols]
x = "real"
q0 = "positive"
[parameters]
g = { value = 6, domain = "positive", variants = [3, 6] }
[parts.first]
prompt = 'One?'
answer = "g*x"
[parts.pick]
prompt = 'Two?'
options = { a = "Yes", b = "No" }
answer = "b"
[parts.last]
prompt = 'Three?'
answer = "g*x^2/2"
follows = "first*x/2"
"""
FIRST = 'answer = "g*x"'


@pytest.fixture
def load(tmp_path):
    def changed(old="", new="", encoding="utf-8", line_end="\n"):
        assert old in PROBLEM
        text = PROBLEM.replace(old, new, 1).replace("\n", line_end)
        (tmp_path / "problem.toml").write_bytes(text.encode(encoding))
        return load_problem(tmp_path)

    return changed


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("statement", "statment", "2: statment", 'Did you mean "statement"?'),
        ("{{ g }}", "{{ gg }}", "2: statement", 'Did you mean "g"?'),
        ("{{ g }}", "{{x}}", "2: statement", "must name one parameter"),
        ("{{ g }}", "{{ 2*g }}", "2: statement", "must name one parameter"),
        ('"Bar"', '"Bar {{ g }}"', "1: title", "plain text"),
        ('"real"', '"reel"', "4: symbols.x", 'Did you mean "real"?'),
        ('x = "real"', 'q_0 = "real"', "5: symbols.q0", "already a spelling of symbols.q_0"),
        ('"positive"', '{ aliases = ["x"] }', "5: symbols.q0", "already a spelling of symbols.x"),
        ("q0 =", "g =", "7: parameters.g", "already a spelling of symbols.g"),
        ("q0 =", '"2q" =', "5: symbols.2q", "starts with a letter"),
        ("parts.pick", "parts.x", "11: parts.x", "symbols.x has this name too"),
        ("value = 6", 'value = "6 kN"', "7: parameters.g.value", "not a plain number"),
        ("value = 6", 'value = "1/0"', "7: parameters.g.value", "not a plain number"),
        ("value = 6", "value = inf", "7: parameters.g.value", "not a plain number"),
        ("value = 6, ", "", "7: parameters.g.value", "missing"),
        ("[3, 6]", "[-3, 6]", "7: parameters.g.variants", "outside the domain"),
        ("[3, 6]", "[6.0, 6]", "7: parameters.g.variants", "listed twice"),
        (FIRST, "", "8: parts.first.answer", "grade bank build"),
        (FIRST, 'answer = ""', "10: parts.first.answer", "cannot read"),
        (FIRST, 'answer = "g*y"', "10: parts.first.answer", "Declare each name under [symbols]"),
        (FIRST, 'answer = "g*(x"', "10: parts.first.answer", "cannot read `g*(x`"),
        (FIRST, 'answer = "last/x"', "10: parts.first.answer", "only `follows` may name parts"),
        (FIRST, f'{FIRST}\nkind = "number"', "11: parts.first.kind", "no name but the parameters"),
        (FIRST, f'{FIRST}\nkind = "manual"', "10: parts.first.answer", "has no meaning"),
        (FIRST, f'{FIRST}\nfollows = "2*last/x"', "11: parts.first.follows", '"last" is not an earlier part'),
        (FIRST, f"{FIRST}\nrtol = 5", "11: parts.first.rtol", "not a percentage"),
        (FIRST, f"{FIRST}\npoints = -1", "11: parts.first.points", "at least 0"),
        (FIRST, f'{FIRST}\nproperties = ["symmetric"]', "11: parts.first.properties", "square matrix"),
        (FIRST, f'{FIRST}\nrigid_modes = ["[1, 1]"]', "11: parts.first.rigid_modes", "has no effect"),
        (FIRST, f'{FIRST}\nplot.variable = "y"', "11: parts.first.plot.variable", "not under [symbols]"),
        (FIRST, f'{FIRST}\nmistakes.m.answer = "x"', "11: parts.first.mistakes.m.why", "missing"),
        ("first*x/2", "pick*x", "18: parts.last.follows", '"pick" is not an earlier part with a formula'),
        ("first*x/2", "last", "18: parts.last.follows", '"last" is not an earlier part'),
        ("first*x/2", "g*x^2/2", "18: parts.last.follows", "names no earlier part"),
        ('answer = "b"', 'answer = "c"', "14: parts.pick.answer", "letters: a, b"),
        ('answer = "b"', 'answer = "a, b"', "14: parts.pick.answer", "select_all = true"),
        ('b = "No"', 'b = "Yes"', "13: parts.pick.options", "same text"),
        ('b = "No"', 'no = "No"', "13: parts.pick.options.no", "one small letter"),
    ],
)
def test_an_error_names_file_line_and_field(load, old, new, place, words):
    with pytest.raises(GraderError) as caught:
        load(old, new)
    assert f"problem.toml, line {place}: " in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("answer", "kind", "shape"),
    [
        ("4.5", "number", None),
        ('"g/3"', "number", None),
        ('"g/3"\nkind = "expression"', "expression", None),
        ('"g*x"', "expression", None),
        ('"[1, x, 0]"', "matrix", (3, 1)),
        ('"g*[[1, x], [x, 1]]"', "matrix", (2, 2)),
        ('"x = g"', "equation", None),
        ('"{1, g}"', "set", None),
    ],
)
def test_the_kind_comes_from_the_answer(load, answer, kind, shape):
    part = load('"g*x^2/2"', answer).part("last")
    assert (part.kind, part.shape) == (kind, shape)


def test_doubled_braces_of_tex_are_no_placeholder(load):
    assert "x^{{2}}" in load("{{ g }}", r"\frac{{{ g }}}{x^{{2}}}").statement


def test_the_version_follows_content_and_not_the_way_of_saving(load):
    version = load().version
    assert load(encoding="utf-8-sig", line_end="\r\n").version == version
    assert load("[symbols]", "# A remark.\n\n[symbols]", encoding="utf-16").version == version
    assert load("Bar", "Caf\u00e9").version == load("Bar", "Cafe\u0301").version
    edits = [('"g*x"', '"2*g*x"'), ("[3, 6]", "[2, 6]"), ("One?", "First?")]
    assert len({version, *(load(*edit).version for edit in edits)}) == 4


def test_a_built_answer_is_used_only_where_none_is_written(load, tmp_path):
    built = tmp_path / "answers.json"
    built.write_text('{"format": 1, "answers": {"first": "x*g"}}', encoding="utf-8-sig")
    assert load().part("first").answer == "g*x"
    before = load(FIRST, "")
    assert before.part("first").answer == "x*g"
    built.write_text('{"format": 1, "answers": {"first": "2*x*g"}}')
    assert load(FIRST, "").version != before.version


@pytest.mark.parametrize(
    "content", ["", "[]", '{"format": 1}', '{"format": 1, "answers": {"first": 2}}', '{"answers": {}}']
)
def test_damaged_built_answers_say_how_to_mend_them(load, tmp_path, content):
    (tmp_path / "answers.json").write_text(content)
    with pytest.raises(GraderError, match=r"answers\.json: .*grade bank build"):
        load()
