import re
from pathlib import Path

import pytest

from grader.bank.figure import clean_figure
from grader.model.errors import GraderError


def cleaned(inside, root='viewBox="0 0 9 9"'):
    names = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return clean_figure(f"<svg {names} {root}>{inside}</svg>", "Bar", Path("figure.svg"))


@pytest.mark.parametrize(
    ("inside", "kept", "left_out"),
    [
        ('<path d="M0 0h9" transform="rotate(5)"/>', '<path d="M0 0h9" transform="rotate(5)" />', ()),
        ("<text>a &lt;b&gt;<tspan>c</tspan>d</text>", "<text>a &lt;b&gt;<tspan>c</tspan>d</text>", ()),
        ('<rect style="fill: red; position: fixed"/>', '<rect fill="red" />', ()),
        ('<rect onclick="f()" class="score" fill="url(http://localhost/a)"/>', "<rect />", ()),
        ('<use xlink:href="other.svg#a"/>', "<use />", ()),
        ('<a href="page.html"><circle r="1"/></a>', '<g><circle r="1" /></g>', ()),
        ("<script>f()</script><style>p{}</style><!-- c -->", "", ("script", "style")),
        ('<foreignObject><p/></foreignObject><image href="a.png"/>', "", ("foreignObject", "image")),
    ],
)
def test_only_drawing_survives(inside, kept, left_out):
    figure = cleaned(inside)
    assert figure.svg.endswith(f"<title>Bar</title>{kept}</svg>")
    assert figure.left_out == left_out


def test_arrowheads_survive_under_ids_that_no_other_figure_has():
    first, second = (
        cleaned(f'<marker id="m"/><path d="{d}" marker-end="url(#m)"/>').svg for d in ("M0", "M1")
    )
    name = re.search(r'<marker id="(.*?)"', first)[1]
    assert f'marker-end="url(#{name})"' in first
    assert name not in second


def test_a_figure_gets_a_size_and_a_label():
    svg = cleaned("<title>A beam</title>", 'width="40px" height="20" onload="f()"').svg
    assert 'viewBox="0 0 40 20" role="img" aria-label="A beam"' in svg
    assert "onload" not in svg


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<svg>", "not valid SVG"),
        ("<html/>", "not an SVG picture"),
        ("<svg/>", "has no size"),
        ('<!DOCTYPE svg [<!ENTITY a "b">]><svg/>', "entities"),
    ],
)
def test_what_is_no_figure_is_refused(text, cause):
    with pytest.raises(GraderError, match=f"figure.svg: .*{cause}"):
        clean_figure(text, "Bar", Path("figure.svg"))
