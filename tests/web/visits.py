"""What a student does on the pages behind a launch."""

import html
import re

from tests.web.small_course import eventually


def words(response):
    return " ".join(
        html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", response.text, flags=re.S)).split()
    )


def settled(browser, response):
    """Follow the page that says the work is being marked, as a browser does."""
    if response.status_code != 202:
        return response
    return eventually(lambda: (again := browser.get(response.url)).status_code != 202 and again)


def hand_in(browser, page, **answers):
    fields = {f"spring/{part}": answer for part, answer in answers.items()}
    return settled(browser, browser.post(page.url.join("hand-in"), data=fields))


def upload(browser, page, content, filename="answers.csv"):
    return settled(browser, browser.post(page.url.join("hand-in"), files={"file": (filename, content)}))


def preview(browser, page, part, answer):
    response = browser.post(page.url.join("preview"), data={"part": f"spring/{part}", "answer": answer})
    return response.raise_for_status().json()["html"]
