"""A headless Chromium for the tests. ``python -m tests.report.browser`` installs one if there is none."""

import os
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Error, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
ADVICE = (
    "The report's tests need Chromium. `python -m tests.report.browser` tries to install one; "
    "you can also install your system's (`apt-get install chromium`), "
    "or set MINCUT_TEST_CHROMIUM to the path of one."
)


def find_chromium(playwright):
    if chosen := os.environ.get("MINCUT_TEST_CHROMIUM"):
        return shutil.which(chosen)
    return next(filter(None, map(shutil.which, (*NAMES, playwright.chromium.executable_path))), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        if not (path := find_chromium(playwright)):
            raise RuntimeError(ADVICE)
        # No name resolves, so neither a page nor the browser itself can reach a host.
        flags = ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-gpu", "--disable-quic"]
        with playwright.chromium.launch(executable_path=path, args=flags) as browser:
            yield browser


def install_commands():
    """Root in a bare Debian lacks the libraries that Playwright's own build needs, and apt brings them."""
    release = Path("/etc/os-release")
    if release.exists() and "ID=debian" in release.read_text().split() and os.geteuid() == 0:
        return [
            ["apt-get", "update", "-qq"],
            ["apt-get", "install", "-qq", "--no-install-recommends", "chromium"],
        ]
    return [[sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]]


def provide():
    with sync_playwright() as playwright:
        is_missing = not find_chromium(playwright)
    if is_missing and (chosen := os.environ.get("MINCUT_TEST_CHROMIUM")):
        sys.exit(f"MINCUT_TEST_CHROMIUM is {chosen}, which is no program.")
    for command in install_commands() if is_missing else ():
        print("Installing Chromium for the report's tests:", *command, flush=True)
        if subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}).returncode:
            sys.exit(f"`{shlex.join(command)}` failed. {ADVICE}")
    try:
        with chromium() as browser:
            print(f"The report's tests will run in Chromium {browser.version}.")
    except (Error, RuntimeError) as error:
        sys.exit(f"Chromium does not start: {error}\n{ADVICE}")


if __name__ == "__main__":
    provide()
