from dataclasses import replace

import pytest

from grader.model.errors import Notice
from grader.model.results import SharedNumbers
from grader.model.submission import Student
from tests.reports.small_class import handed_in, homework, marked, overview

MARKUP = "</script><script>alert(1)</script>\"'><img src=x.png>"


@pytest.fixture(scope="module")
def busy():
    assignment = homework(parts=("force", "stress", "u", "k", "end", "proof"), roster=(Student("absent"),))
    work = [
        handed_in("s0", MARKUP, u=MARKUP, end="a", k="[2 -2; -2 3]/L"),
        handed_in("s1", "Sample Student " + "W" * 60, force="859", stress="214.75", u="", k="w" * 400),
        *(handed_in(f"s{number}", force="-959") for number in range(2, 6)),
    ]
    results = marked(assignment, work, [Notice(MARKUP, 3, MARKUP)])
    return overview(assignment, replace(results, shared_numbers=(SharedNumbers("s0", "s1", ("bar/u",)),)))


@pytest.mark.parametrize(
    "screen", [{}, {"scheme": "dark", "width": 375, "height": 667}], ids=["light desktop", "dark phone"]
)
def test_the_class_page_is_sound_and_asks_the_network_for_nothing(open_page, audit, busy, screen):
    page = open_page(busy, **screen)
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert audit(page) == []
    assert page.requests == []


def test_markup_in_a_name_an_answer_or_a_notice_shows_as_text(open_page, busy):
    page = open_page(busy)
    assert MARKUP in page.locator(".typed").all_inner_texts()
    assert MARKUP in page.locator(".rows a").all_text_contents()
    assert f"{MARKUP}, row 3: {MARKUP}" in page.inner_text("#attention")
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)


def test_a_command_is_copied_with_one_click(open_page, busy):
    page = open_page(busy)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.click(".command button")
    page.get_by_text("Copied").wait_for()
    assert page.evaluate("navigator.clipboard.readText()") == (
        'grade rule bar force --assignment=assignment.toml --answer="-959" '
        '--score 1 --reason "Accepted as correct"'
    )


def test_a_student_is_found_and_a_cell_leads_to_its_part(open_page, busy, tmp_path):
    (tmp_path / "students").mkdir()
    (tmp_path / "students" / "s1.html").write_text("<title>s1</title>", encoding="utf-8")
    page = open_page(busy)
    page.fill("#find", "sample student")
    row = page.locator(".rows > div:visible")
    assert row.count() == 1
    row.locator(".invalid").click()
    page.wait_for_url("**/students/s1.html#bar/k")
