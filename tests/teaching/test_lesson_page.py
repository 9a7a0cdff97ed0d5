"""The lesson page in headless Chromium."""

import pytest
from playwright.sync_api import sync_playwright
from support import program

import elasp

LABEL = "</script><script>window.ran = 1</script>"
AXIOMS = (
    "A SubClassOf B\nB SubClassOf r some C\nr some C SubClassOf D\nx Type A and r some (C and D)\nClass: "
    f'C Annotations: rdfs:label "{LABEL}"'
)
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture
def page(browser, tmp_path):
    elasp.loads(AXIOMS).teach("A and r some B").save(tmp_path / "lesson.html")
    page, faults = browser.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    page.goto((tmp_path / "lesson.html").as_uri())
    yield page
    page.close()
    assert faults == []


@pytest.mark.parametrize("width", [1280, 375])
def test_stepping_through_everything(page, width):
    page.set_viewport_size({"width": width, "height": 760})
    assert page.is_disabled("#back")
    page.click("#next")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowLeft")
    assert page.inner_text("#counter").startswith("2 /")
    page.click("#back")
    titles = []
    while page.is_enabled("#next"):
        page.keyboard.press("ArrowRight")
        titles.append(page.inner_text("#step-title"))
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        if titles[-1] == "CR4":
            highlights = (
                "#axioms .premise",
                "#sets .premise",
                "#sets .conclusion",
                "#links .edge.premise",
                "#links .node.conclusion",
            )
            assert [page.locator(each).count() for each in highlights] == [1, 2, 1, 1, 1]
    assert {"NF4", "CR1", "CR3", "CR4", "A redundant edge", "Iteration 1", "The answers"} <= set(titles)
    assert page.locator("#plot polyline").count() == 2


def test_practice_accepts_any_valid_conclusion(page):
    def answer(member, context, role="no role"):
        for name, label in (("member", member), ("context", context), ("role", role)):
            page.select_option(f"#quiz-{name}", label=label)
        page.click("#check")
        return page.inner_text("#feedback")

    page.click("#practice")
    assert answer("D", "A").startswith("Not yet")
    assert answer("A", "B").startswith("No rule")
    # The lesson itself would start with S(A).
    assert answer("A", "{x}").startswith("Correct, by CR1")
    assert answer("A", "{x}").startswith("That is already")
    assert answer(f"'{LABEL}'", "B", "r").startswith("Correct, by CR3")
    page.click("#hint")
    assert page.inner_text("#feedback").startswith("Try CR")
    while page.is_enabled("#next"):
        page.click("#next")
    assert "complete" in page.inner_text("#step-text")


def test_a_label_with_a_script_is_shown_as_text(page):
    assert LABEL in page.inner_text("#axioms")
    page.click("text=3 Canonical model")
    assert "</script><script>window.ran" in page.text_content("#model")
    assert page.evaluate("window.ran") is None
