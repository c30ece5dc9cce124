import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import find_chromium


@pytest.fixture(scope="module")
def browser():
    if (chromium := find_chromium()) is None:
        pytest.skip("no Chromium on PATH: install it, or set RSLKIT_CHROMIUM to its executable")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
