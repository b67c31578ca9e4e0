"""A headless browser. Each test that opens a page also fails on a console error, a dialog or a request."""

import shutil
from contextlib import ExitStack

import pytest


@pytest.fixture(scope="package")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        pytest.skip("The report is not tested in a browser, as there is no `chromium` on the PATH.")
    api = pytest.importorskip("playwright.sync_api", reason="The report is not tested in a browser without playwright.")
    with api.sync_playwright() as playwright, playwright.chromium.launch(executable_path=path) as launched:
        yield launched


@pytest.fixture
def visit(browser):
    troubles = []
    # The reader's zone is no plant's, and must never show.
    options = {"viewport": {"width": 1400, "height": 1600}, "timezone_id": "Asia/Tokyo", "offline": True}
    with ExitStack() as contexts:

        def open_page(report, *, has_touch=False):
            context = contexts.enter_context(browser.new_context(**options, has_touch=has_touch))
            page, address = context.new_page(), report.path.as_uri()
            page.on("console", lambda line: line.type in ("error", "warning") and troubles.append(line.text))
            page.on("pageerror", lambda error: troubles.append(str(error)))
            page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
            page.on(
                "request", lambda sent: sent.url == address or sent.url.startswith("data:") or troubles.append(sent.url)
            )
            page.goto(address)
            page.wait_for_selector("#status", state="detached")
            return page

        yield open_page
    assert troubles == []
