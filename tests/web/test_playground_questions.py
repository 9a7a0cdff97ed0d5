"""The playground's question and its lessons, in headless Chromium, with the mouse alone and the keyboard alone."""

from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from browsing import chromium, overflow, tab_to, watched_page
from playwright.sync_api import expect
from server_process import serving
from support import SAMPLES

import elasp

PETS = """Cat SubClassOf Mammal
Dog SubClassOf Mammal
Pet EquivalentTo Mammal and owner some Person
tom Type Cat and owner some Person
"""
SAMPLE_QUERY = "hasLoad some Low and provides some VideoStreaming"

expect.set_options(timeout=30_000)


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, target):
        target.click()

    def write(self, field, words):
        picker = self.page.locator({"question": "#question-words", "lesson-query": "#lesson-words"}[field])
        if picker.get_attribute("open") is None:
            picker.locator("summary").click()
        for word in ("Clear", *words.split(), "and", "Take back"):
            picker.get_by_role("button", name=word, exact=True).click()

    def drop_the_last_axioms(self):
        """As the menu of the right mouse button does, which a headless browser lacks."""
        self.page.locator("#text").click()
        self.page.locator("#text").evaluate("""field => {
            field.setSelectionRange(field.value.indexOf("birch Type"), field.value.length);
            document.execCommand("delete");
        }""")


class Keyboard:
    def __init__(self, page):
        self.page = page

    def _reach(self, target):
        is_earlier = "node => node.compareDocumentPosition(document.activeElement) === Node.DOCUMENT_POSITION_FOLLOWING"
        tab_to(self.page, target, "Shift+Tab" if target.evaluate(is_earlier) else "Tab")

    def press(self, target):
        self._reach(target)
        self.page.keyboard.press("Space")

    def write(self, field, words):
        self._reach(self.page.locator(f"#{field}"))
        self.page.keyboard.press("Control+A")
        self.page.keyboard.insert_text(words)

    def drop_the_last_axioms(self):
        self._reach(self.page.locator("#text"))
        for key in ("Control+End", *["Shift+ArrowUp"] * 5, "Delete"):
            self.page.keyboard.press(key)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def playground():
    with serving() as address:
        yield f"{address}/playground"


@pytest.fixture
def page(browser):
    with watched_page(browser, allowed=("http://127.0.0.1:", "data:", "file:")) as page:
        yield page


@pytest.fixture(params=[Mouse, Keyboard])
def user(request, page):
    return request.param(page)


def test_a_question_gets_its_proof_or_a_no_and_a_lesson(page, user, playground):
    page.goto(f"{playground}#{urlencode({'text': PETS})}")
    verdict, lesson = page.locator("#verdict"), page.frame_locator("iframe")
    user.write("question", "Cat and owner some Person SubClassOf Pet")
    expect(verdict).to_contain_text("Yes, it follows.")
    assert set(verdict.locator(".place").all_text_contents()) == {"line 1", "line 3"}
    user.write("question", "Dog SubClassOf Pet")
    expect(verdict).to_contain_text("No, it does not follow.")
    user.press(verdict.get_by_role("button", name="Show the lesson for this"))
    page.reload()
    expect(page.locator("#question")).to_have_value("Dog SubClassOf Pet")
    expect(lesson.locator("#goal")).to_contain_text("Does Dog ⊑ Pet follow?")
    user.press(lesson.get_by_role("button", name="3 Answer"))
    user.press(lesson.locator("#next"))
    expect(lesson.locator("#step-title")).to_have_text("No, it does not follow")
    expect(lesson.locator("#model")).to_contain_text("Dog, Mammal")


def test_a_no_shows_what_is_unmet_and_a_button_adds_what_is_missing(page, user, playground):
    page.goto(f"{playground}#{urlencode({'text': PETS.rstrip(), 'ask': 'Dog SubClassOf Pet'})}")
    verdict, addition = page.locator("#verdict"), "Dog SubClassOf owner some Person"
    expect(verdict.locator(".unmet")).to_have_text(addition)
    expect(verdict.locator(".additions code").first).to_have_text(addition)
    assert "--" not in verdict.inner_text() and serious(page) == []
    user.press(verdict.get_by_role("button", name=f"Add {addition}", exact=True))
    expect(page.locator("#text")).to_have_value(f"{PETS}{addition}\n")
    expect(verdict).to_contain_text("Yes, it follows.")
    page.fill("#question", "Dog DisjointWith Cat")
    expect(verdict).to_contain_text("No, it does not follow.")
    expect(verdict.locator(".unmet")).to_have_count(0)


def test_a_lesson_on_the_users_text_has_only_the_users_query(page, user, playground):
    page.goto(playground)
    field, lesson = page.locator("#lesson-query"), page.frame_locator("iframe")
    user.press(page.locator("#to-lesson"))
    expect(field).to_have_value(SAMPLE_QUERY)
    expect(lesson.locator("#axioms")).to_contain_text("Q ⊑")
    page.reload()
    user.drop_the_last_axioms()
    expect(field).to_have_value("")
    expect(lesson.get_by_role("button", name="5 Similarity")).to_be_disabled()
    user.write("lesson-query", "provides some Streaming")
    expect(lesson.locator("#axioms")).to_contain_text("Q ⊑ ∃provides.Streaming")
    page.fill("#text", "a Type provides some Streaming")
    expect(field).to_have_value("provides some Streaming")


def test_a_question_follows_the_text_and_its_errors(page, playground):
    page.goto(f"{playground}#{urlencode({'text': PETS, 'ask': 'Dog SubClassOf Pett'})}")
    verdict = page.locator("#verdict")
    expect(verdict).to_contain_text("did you mean Pet")
    page.fill("#text", PETS + "Dog SubClassOf (")
    expect(verdict).to_have_text("There is no answer while the text has an error.")
    page.fill("#text", PETS + "Dog SubClassOf Pett or Pet")
    expect(verdict).to_contain_text("No proof was found.")
    page.fill("#question", "")
    expect(verdict).to_be_empty()


def test_an_earlier_address_opens_as_before_and_a_conclusion_leads_to_its_lesson(page, playground):
    address = f"{playground}#{urlencode({'lesson': 1, 'proof': 'tom Type Pet', 'query': 'Dog', 'text': PETS})}"
    page.goto(address)
    lesson = page.frame_locator("iframe")
    expect(lesson.locator("#axioms")).to_contain_text("Q ⊑ Dog")
    assert page.url == address
    page.locator("#proof").get_by_role("button", name="Show the lesson for this").click()
    expect(lesson.locator("#goal")).to_contain_text("Does Pet(tom) follow?")
    page.get_by_label("The whole text").check()
    expect(lesson.locator("#axioms")).to_contain_text("Q ⊑ Dog")


def test_the_other_steps_can_be_shown_with_the_goals_marked(page, tmp_path):
    lesson = elasp.loads(PETS).teach(axiom="tom Type Pet")
    lesson.save(tmp_path / "lesson.html")
    page.goto((tmp_path / "lesson.html").as_uri())
    walk = """() => Array.from({length: Number(slider.max)}, () => {
        next.click();
        return [document.getElementById("step-title").textContent, !bearing.hidden, document.body.innerText];
    })"""
    focused = page.evaluate(walk)
    assert [title for title, *_ in focused] == [step.title for step in lesson.steps[1:]]
    assert not any("Dog" in shown for *_, shown in focused)
    page.get_by_label("Only the steps that bear on this").uncheck()
    page.get_by_role("button", name="1 Normalisation").click()
    page.reload()
    every = page.evaluate(walk)
    assert len(every) > len(focused)
    rules = [title for title, *_ in focused if title.startswith(("CR", "NF", "Rewrite"))]
    assert [title for title, is_marked, _ in every if is_marked] == rules


def serious(page):
    found = Axe().run(page, options={"iframes": False, "resultTypes": ["violations"]}).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]


@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (390, "dark")])
def test_nothing_serious_bars_access(page, playground, tmp_path, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    state = {"text": PETS, "ask": "tom Type Pet", "proof": "tom Type Pet", "lesson": 1, "axiom": "tom Type Pet"}
    page.goto(f"{playground}#{urlencode(state)}")
    page.click("#question-words summary")
    expect(page.locator("iframe")).to_be_visible()
    expect(page.locator("[aria-busy=true]")).to_have_count(0)
    assert serious(page) == [] and overflow(page) <= 0
    kb = elasp.load(SAMPLES / "servers.el")
    for name, lesson in ("goal", kb.teach(axiom="cedar Type MediaServer")), ("query", kb.teach(SAMPLE_QUERY)):
        lesson.save(tmp_path / f"{name}.html")
        page.goto((tmp_path / f"{name}.html").as_uri())
        for phase in page.locator("#phases button").all()[:: 1 if name == "goal" else 4]:
            phase.click()
            assert serious(page) == [] and overflow(page) <= 0
