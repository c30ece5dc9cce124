"""A real `rslkit lab`, and a user at it."""

import os
import re
import shutil
import socket
import subprocess
import sys
import urllib.request
from contextlib import contextmanager
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

PATIENCE = 180_000  # ms: a first run compiles the solver, perhaps on a busy machine
LAPTOP = {"width": 1366, "height": 768}

expect.set_options(timeout=PATIENCE)


def find_chromium():
    names = os.environ.get("RSLKIT_CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "chrome", "msedge"
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def served(folder, scratch):
    """Yields the address that the command prints. Jupyter's own settings and files stay in `scratch`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(scratch / name.lower()) for name in places}
    command = [sys.executable, "-m", "rslkit", "lab", str(folder), "--no-browser", "--port", str(port)]
    with (
        (scratch / "server.log").open("wb") as log,
        psutil.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log) as server,
    ):
        try:
            address = server.stdout.readline().decode().strip()
            assert address, (scratch / "server.log").read_text(encoding="utf-8")
            _wait_for(port, server)
            yield address
        finally:
            started = [server, *server.children(recursive=True)] if server.poll() is None else []
            server.terminate()
            for process in psutil.wait_procs(started, timeout=10)[1]:
                process.kill()


def _wait_for(port, server):
    while server.poll() is None:
        try:
            return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{port}/api")
        except OSError:
            psutil.wait_procs([server], timeout=0.1)
    raise AssertionError("the server stopped")


class User:
    """`outside` collects the requests that the page made to any other host; none of them is let through."""

    def __init__(self, browser, address, **options):
        self.address, self.outside = address, []
        permissions = ["clipboard-read", "clipboard-write"]
        self.context = browser.new_context(
            **{"viewport": LAPTOP, "locale": "en-US", **options}, permissions=permissions
        )
        self.context.set_default_timeout(PATIENCE)
        self.context.route(re.compile(rf"^https?://(?!{re.escape(urlsplit(address).netloc)}/)"), self._refuse)
        self.page = self.context.new_page()
        self.page.goto(address)
        self.panel = self.page.locator(".rsl-hazard")

    def go(self, step, name):
        """By the links at the top of the panel."""
        self.panel.get_by_role("link", name=step).click()
        self.panel = self.page.locator(f".rsl-{name}")
        expect(self.panel).to_be_visible()

    def field(self, name):
        return self.panel.locator(f".rsl-is-{name}")

    def result(self, name):
        return self.panel.locator(f".rsl-shows-{name}")

    def picture(self, name):
        self.settle()
        return self.result(name).locator("img").get_attribute("src")

    def cell(self, row, column):
        return self.panel.locator(".rsl-sheet tbody tr").nth(row).locator("td").nth(column).locator("input, select")

    def type(self, target, text, box=0):
        """In a cell, or in the field of that name."""
        box = self.field(target).locator("input").nth(box) if isinstance(target, str) else target
        box.click()
        box.press("ControlOrMeta+a")
        box.press_sequentially(text)
        box.press("Tab")

    def choose(self, name, label):
        self.field(name).locator("select").select_option(label=label)

    def paste(self, target, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        target.click()
        target.press("ControlOrMeta+v")

    def press(self, label):
        self.panel.get_by_role("button", name=label, exact=True).click()

    def upload(self, label, files):
        with self.page.expect_file_chooser() as chooser:
            self.press(label)
        chooser.value.set_files(files)

    def save(self):
        expect(self.panel.locator(".rsl-status")).to_have_text("Modifiche non salvate")
        self.press("Salva")
        expect(self.panel.locator(".rsl-status")).to_have_text("Tutto salvato")

    def settle(self):
        expect(self.panel).to_be_visible()
        expect(self.panel).not_to_have_class(re.compile("rsl-busy"))

    def run_cell_with(self, code):
        """Run the visible notebook's first cell that holds `code`, and give its output."""
        cell = self.page.locator(".jp-CodeCell:visible", has_text=code).first
        cell.locator(".cm-content").click()
        self.page.keyboard.press("Control+Enter")
        return cell.locator(".jp-OutputArea")

    def _refuse(self, route):
        self.outside.append(route.request.url)
        route.abort()
