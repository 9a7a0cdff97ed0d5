"""Drives the pages in headless Chromium."""

import contextlib

from playwright.sync_api import sync_playwright
from support import program

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
_MOST_TABS = 80


@contextlib.contextmanager
def chromium():
    path = program("chromium", "chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@contextlib.contextmanager
def watched_page(browser, allowed=("http://127.0.0.1:", "data:", "blob:")):
    """A page that may log nothing, raise nothing and fetch only the allowed addresses."""
    context, faults = browser.new_context(permissions=["clipboard-read", "clipboard-write"]), []
    page = context.new_page()
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(allowed) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


def tab_to(page, target, key="Tab"):
    target.wait_for()
    for _ in range(_MOST_TABS):
        if target.evaluate("node => node === document.activeElement"):
            return
        page.keyboard.press(key)
    raise AssertionError(f"{key} does not reach {target}")


def caret_in(page, field):
    """The line and column of the caret, in a field that must have the focus."""
    before = page.locator(f"{field}:focus").evaluate("node => node.value.slice(0, node.selectionStart)").split("\n")
    return len(before), len(before[-1]) + 1


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")
