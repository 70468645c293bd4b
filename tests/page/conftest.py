"""One browser for all the tests, which shows one page after another."""

import pytest
from browser import Browser


@pytest.fixture(scope="session")
def chromium():
    browser = Browser()
    yield browser
    browser.driver.quit()


@pytest.fixture
def show(chromium, tmp_path):
    def open_page(pyramid, view=(740, 360, False), **options):
        chromium.resize(*view)
        pyramid.export(tmp_path / "page.html", **options)
        chromium.open(tmp_path / "page.html")
        return chromium

    yield open_page
    assert chromium.faults() == []
