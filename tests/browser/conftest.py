"""Real Chromium. Without it these tests skip, unless REQUIRE_BROWSER=1 makes that a failure."""

import itertools
import os
import shutil

import pytest

SIDEWAYS = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def _unavailable(reason):
    message = f"{reason}. Install Chromium, or run `playwright install chromium`."
    if os.environ.get("REQUIRE_BROWSER") == "1":
        pytest.fail(message, pytrace=False)
    pytest.skip(message)


# Playwright keeps an event loop running, which would break the asyncio tests of other folders.
@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        _unavailable("Playwright is not installed")
    installed = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=installed, chromium_sandbox=False)
        except Error as error:
            _unavailable(f"Chromium did not start ({error.message.splitlines()[0]})")
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, tmp_path):
    """Open HTML text, a Path or a URL. The page gains `.requests` (other than its own) and `.errors`."""
    contexts = []
    numbers = itertools.count()

    def open_(source, width=1100, height=800, scheme="light"):
        if isinstance(source, str) and source.lstrip().startswith("<"):
            path = tmp_path / f"page-{next(numbers)}.html"
            path.write_text(source, encoding="utf-8")
            source = path
        url = source if isinstance(source, str) else source.resolve().as_uri()
        contexts.append(browser.new_context(viewport={"width": width, "height": height}, color_scheme=scheme))
        page = contexts[-1].new_page()
        page.requests, page.errors = [], []
        page.on("request", lambda request: request.url != url and page.requests.append(request.url))
        page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on("dialog", lambda dialog: (page.errors.append("a dialog opened"), dialog.dismiss()))
        page.goto(url)
        return page

    yield open_
    for context in contexts:
        context.close()


@pytest.fixture
def audit():
    """What is wrong with an open page: console errors, sideways scrolling and axe-core's violations."""

    def faults(page):
        from axe_playwright_python.sync_playwright import Axe

        found = [f"console: {error}" for error in page.errors]
        if (excess := page.evaluate(SIDEWAYS)) > 0:
            found.append(f"scrolls sideways by {excess} px")
        for violation in Axe().run(page).response["violations"]:
            found.append(f"axe {violation['id']}: {violation['nodes'][0]['html'][:200]}")
        return found

    return faults
