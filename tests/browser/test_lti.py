"""The student's and the instructor's way through the LTI tool, in a frame on another site."""

import httpx
import pytest

from grader.web.lti.setup import set_up
from tests.web.servers import free_port, real_server
from tests.web.small_course import answer_file, eventually, write_assignment
from tests.web.stand_ins import TEACHER, Moodle


@pytest.fixture(scope="module")
def lms(browser, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("lti"), free_port()
    with Moodle(f"http://127.0.0.1:{port}") as moodle:
        set_up(folder / "data", moodle.tool, new_key=False)
        with (folder / "data" / "server.toml").open("a") as settings:
            settings.write(moodle.registration())
        with real_server(write_assignment(folder, "max_attempts = 2"), folder / "data", port):
            moodle.tool_keys = httpx.get(f"{moodle.tool}/lti/jwks", trust_env=False).json()
            yield moodle


@pytest.fixture
def course_page(open_page, lms):
    """The outer page is a local file, so the tool's cookies are a third party's, as in a real LMS."""

    def open_(query):
        frame = f'<iframe src="{lms.url}/start?{query}" style="width: 100%; height: 95vh"></iframe>'
        page = open_page(f'<!doctype html><link rel="icon" href="data:,">{frame}')
        page.set_default_timeout(90_000)
        return page, page.frame_locator("iframe")

    return open_


def test_a_student_types_sees_the_report_and_tries_again_with_a_file(course_page, lms, tmp_path):
    page, tool = course_page("user=007")
    tool.get_by_label("Answer to u of").fill("1200/(100")
    tool.get_by_text("Cannot be read").wait_for()
    tool.get_by_label("Answer to u of").fill("1200/100")
    tool.locator(".preview mfrac").wait_for()
    tool.get_by_label("Answer to K of").fill("<script>alert(1)</script>")
    tool.get_by_label("It is symmetric").check()
    tool.get_by_label("Its rows add up").check()
    tool.get_by_role("button", name="Hand in", exact=True).click()
    tool.get_by_text("Attempt 1 of 2 was handed in").wait_for()
    eventually(lambda: lms.grade_of("007") == 50)

    tool.get_by_role("link", name="Try again").click()
    assert tool.get_by_label("Answer to u of").input_value() == "1200/100"
    assert tool.get_by_label("Its rows add up").is_checked()
    (tmp_path / "answers.csv").write_bytes(answer_file())
    tool.get_by_text("Hand in a file instead").click()
    tool.locator("input[type=file]").set_input_files(tmp_path / "answers.csv")
    tool.get_by_role("button", name="Hand in the file").click()
    tool.get_by_text("You have used your 2 attempts").wait_for()
    eventually(lambda: lms.grade_of("007") == 100)
    assert page.errors == []
    assert [url for url in page.requests if not url.startswith((lms.url, lms.tool))] == []


def test_an_instructor_picks_the_assignment(course_page, lms):
    page, tool = course_page(f"user={TEACHER}&picking=1")
    tool.get_by_role("button", name="Use hw3").click()
    tool.get_by_text("Added").wait_for()
    assert (lms.picked[0]["custom"], page.errors) == ({"assignment": "hw3"}, [])


def test_the_pages_suit_a_phone_and_a_screen_reader(open_page, audit, lms):
    page = open_page(f"{lms.url}/start?user=008", width=375, scheme="dark")
    page.get_by_label("Answer to K of").fill("s*[1 -1; -1 1]")
    page.get_by_text("Read as").wait_for()
    assert audit(page) == []
    page.get_by_role("button", name="Hand in", exact=True).click()
    page.get_by_role("link", name="Try again").wait_for()
    assert audit(page) == []
    page.goto(f"{lms.url}/start?user={TEACHER}")
    page.get_by_label("Uploads and deliveries").wait_for()
    assert audit(page) == []
