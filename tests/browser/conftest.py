"""A Chromium, and the site made from the notebooks' stored outputs, which nbval verifies."""

import functools
import http.server
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from stenella.site.build import copy_sources, write_site

from .visit import Visit

# The headless shell is the same engine with no windows to draw, and takes two thirds of the time.
INSTALLED_NAMES = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
FETCH_SECONDS = 300


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """One folder for all of pytest-xdist's workers."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


def find_chromium(playwright):
    """One that is installed, or else Playwright's own, fetched if need be."""
    if installed := next(filter(None, map(shutil.which, INSTALLED_NAMES)), None):
        return installed
    own = Path(playwright.chromium.executable_path)
    if not own.exists():
        fetch = [sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]
        try:
            subprocess.run(fetch, capture_output=True, timeout=FETCH_SECONDS)
        except subprocess.TimeoutExpired:
            return None
    return own if own.exists() else None


@pytest.fixture(scope="session")
def browser(shared_folder):
    with sync_playwright() as playwright:
        with FileLock(shared_folder / "chromium.lock"):
            chromium = find_chromium(playwright)
        if chromium is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(
                "THE BROWSER TESTS DID NOT RUN: no Chromium is installed, and none could be "
                "fetched. Install Chromium or Chrome; on Debian, `apt-get install chromium`."
            )
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def site(browser, shared_folder):
    project, built = shared_folder / "project", shared_folder / "site"
    with FileLock(shared_folder / "site.lock"):
        if not built.exists():
            if project.exists():
                pytest.fail("The site did not build: see the first error.")
            project.mkdir()
            copy_sources(project)
            write_site(project).rename(built)
    return built


@pytest.fixture(scope="session")
def served(site):
    """The site's address below a folder, as on GitHub Pages."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    handler = functools.partial(Quiet, directory=site.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture
def visit(browser):
    """Open a page of a folder or an address. Afterwards, nothing may have failed or left it."""
    visits = []

    def open_page(root, name, **options):
        visits.append(Visit(browser, root, name, **options))
        return visits[-1]

    yield open_page
    for each in visits:
        each.page.context.close()
    assert [fault for each in visits for fault in each.faults] == []
