from contextlib import ExitStack

import pytest

from mincut_connector.report import write_report
from tests.report.browser import chromium
from tests.report.page import opened


# Playwright keeps an event loop running in this thread, which other tests must not meet.
@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Write an analysis's report and open it."""
    with ExitStack() as stack:

        def show(analysis, width=1280, touch=False, **options):
            write_report(analysis, tmp_path / "report.html", **options)
            return stack.enter_context(opened(browser, tmp_path / "report.html", width, touch))

        yield show
