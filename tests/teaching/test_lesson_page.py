"""The lesson page in headless Chromium."""

import pytest
from browsing import chromium, watched_page
from support import SAMPLES

import elasp

LABEL = "</script><script>window.ran = 1</script>"
AXIOMS = (
    "A SubClassOf B\nB SubClassOf r some C\nr some C SubClassOf D\nx Type A and r some (C and D)\nClass: "
    f'C Annotations: rdfs:label "{LABEL}"'
)
# What scrolls sideways, and the parts of a drawing that lie outside its panel.
OVERFLOWING = """() => {
  const wide = [...document.querySelectorAll("html, .scroll")].filter(each => each.scrollWidth > each.clientWidth);
  const clipped = [...document.querySelectorAll(".drawing g")].filter(part => {
    const inner = part.getBoundingClientRect(), outer = part.closest(".drawing").getBoundingClientRect();
    return inner.width &&
      (inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom);
  });
  return [...wide, ...clipped].map(each => each.outerHTML.slice(0, 80));
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def blank(browser):
    with watched_page(browser, allowed=("file:", "data:")) as page:
        yield page


@pytest.fixture
def show(blank, tmp_path):
    def call(lesson, link=""):
        lesson.save(tmp_path / "lesson.html")
        blank.goto((tmp_path / "lesson.html").as_uri() + link)
        return blank

    return call


@pytest.fixture
def page(show):
    return show(elasp.loads(AXIOMS).teach("A and r some B"))


def answer(page, **labels):
    for name, label in labels.items():
        page.select_option(f"#quiz-{name}", label=label)
    page.click("#check")
    return page.inner_text("#feedback")


def hint(page):
    page.click("#hint")
    return page.inner_text("#feedback")


def tab_to(page, selector):
    for _ in range(60):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {selector}")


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
        assert page.evaluate(OVERFLOWING) == []
        if titles[-1] == "CR4":
            highlights = (
                "#axioms .premise",
                "#sets .premise",
                "#sets .conclusion",
                "#links .edge.premise",
                "#links .node.conclusion",
            )
            assert [page.locator(each).count() for each in highlights] == [1, 2, 1, 1, 1]
            assert page.inner_text("#rules [aria-current=true] strong") == "CR4"
    assert {"NF4", "CR1", "CR3", "CR4", "A redundant edge", "Iteration 1", "The answers"} <= set(titles)
    assert page.locator("#plot polyline").count() == 2


def test_a_large_lesson_fits_its_panels(show):
    page = show(elasp.load(SAMPLES / "cars.el").teach("FamilyCar and availableIn value dresden"))
    for width in (1280, 390):
        page.set_viewport_size({"width": width, "height": 700})
        for phase in page.locator("#phases button").all():
            phase.click()
            page.keyboard.press("ArrowRight")
            assert page.evaluate(OVERFLOWING) == []


def test_a_drawing_can_be_enlarged(show):
    page = show(elasp.loads("".join(f"x r a{n}\n" for n in range(30))).teach())
    page.click("text=3 Canonical model")
    fitted = page.locator("#model svg").bounding_box()["height"]
    page.click("#model-panel .enlarge")
    assert page.locator("#model svg").bounding_box()["height"] > 1.5 * fitted
    page.click("text=2 Completion")
    assert page.is_visible("#sets")


def test_practising_completion(page):
    def conclude(member, context, role="no role"):
        return answer(page, member=member, context=context, role=role)

    page.click("text=2 Completion")
    page.click("#practice")
    assert conclude("B", "{x}") == "Not yet. CR1 with A ⊑ B needs A ∈ S({x}). Derive that first."
    assert conclude("B", "D").endswith("a premise stays missing. CR1 with A ⊑ B needs A ∈ S(D).")
    assert conclude("A", "B", "r") == "No axiom concludes that: none has ∃r.A as its right side."
    # The lesson itself would start with S(A).
    assert conclude("A", "{x}").startswith("Correct. CR1")
    assert conclude("A", "{x}").startswith("That is already there")
    assert conclude(f"'{LABEL}'", "B", "r").startswith("Correct. CR3")
    assert hint(page) == "Try CR1: it adds something to S(A)."
    assert hint(page) == "Try CR1 on A ∈ S(A), with A ⊑ B."
    while page.is_enabled("#next"):
        page.keyboard.press("ArrowRight")
    assert "complete" in page.inner_text("#step-text")


def test_a_missing_link_is_named(show):
    axioms = "r some B SubClassOf C\nA SubClassOf r some D\nr o r SubPropertyOf s\nE SubClassOf Nothing"
    page = show(elasp.loads(axioms).teach())
    page.click("text=2 Completion")
    page.click("#practice")
    assert answer(page, member="C", context="B").endswith("needs some Y ∈ S(B, r) with B ∈ S(Y).")
    assert answer(page, member="D", context="A", role="r").startswith("Correct")
    assert answer(page, member="C", role="no role").endswith("CR4 with ∃r.B ⊑ C needs B ∈ S(D).")
    assert "CR⊥ needs ⊥ ∈ S(D)" in answer(page, member="⊥")
    assert answer(page, member="B", role="s").endswith("CR∘ with r ∘ r ⊑ s needs B ∈ S(D, r).")


def test_practising_normalisation(show):
    page = show(elasp.loads("A SubClassOf B\nA SubClassOf r some (B and C)\nA SubClassOf s some B\ns Range C").teach())
    page.click("#practice")
    assert answer(page, rule="NF5", axiom="A ⊑ B").startswith("That axiom is in normal form already")
    wrong = answer(page, axiom="A ⊑ ∃r.(B ⊓ C)")
    assert "NF5 needs a name on the left, and a conjunction" in wrong and "∃ with a complex filler" in wrong
    assert hint(page).startswith("Look at A ⊑ ∃r.(B ⊓ C)") and hint(page).startswith("Try NF4")
    assert answer(page, rule="Range", axiom="range(s): C").startswith("Not yet")
    assert answer(page, axiom="A ⊑ ∃s.B").startswith("Correct. Range")
    assert answer(page, rule="NF4", axiom="A ⊑ ∃r.(B ⊓ C)").startswith("Correct. NF4")
    assert answer(page, rule="NF5", axiom="N₁ ⊑ B ⊓ C").startswith("Correct. NF5")
    while page.is_enabled("#next"):
        page.keyboard.press("ArrowRight")
    assert "in normal form" in page.inner_text("#step-text")


def test_practising_the_normal_form(show):
    axioms = "x r a\nx r b\nx r c\nx r d\na Type A\nb Type A\nc Type C\nd s a"
    page = show(elasp.loads(axioms).teach())
    page.click("text=4 Normal form")
    page.click("#practice")
    assert answer(page, edge="d —s→ a") == "It has no sibling: that is the only s-edge of d."
    assert answer(page, edge="x —r→ c").startswith("No sibling simulates c: a lacks the name C;")
    assert "a has no s-edge to anything that simulates a" in answer(page, edge="x —r→ d")
    assert hint(page) == "Compare the r-edges of x."
    # Either of two equivalent successors may go, but not both. The lesson itself keeps a.
    assert answer(page, edge="x —r→ a").startswith("Correct. b simulates a")
    assert "in normal form" in page.inner_text("#step-text")


def test_following_one_conclusion_survives_a_reload(page):
    page.click("text=2 Completion")
    page.select_option("#follow", label="D ∈ S(A)")
    page.keyboard.press("ArrowRight")
    page.reload()
    assert page.inner_text("#counter") == "2 / 3"
    page.keyboard.press("ArrowRight")
    assert page.inner_text("#inference .conclusion") == "D ∈ S(A)" and page.is_disabled("#next")
    assert page.locator("#axioms li").count() == 3 and "{x}" not in page.inner_text("#sets")
    page.select_option("#follow", label="all steps")
    assert page.inner_text("#inference .conclusion") == "D ∈ S(A)" and "{x}" in page.inner_text("#sets")


def test_a_cell_is_chosen_by_keyboard_and_survives_a_reload(show):
    page = show(elasp.loads("Class: B\nx Type r some (A and B)\ny Type r some A").teach("r some (A and B)"))
    tab_to(page, "#phases :last-child")
    for key in ("Enter", "ArrowRight"):
        page.keyboard.press(key)
    tab_to(page, "#answers li:last-child button")
    page.keyboard.press("Enter")
    assert page.inner_text(".result") == "cell(Q, y) = (0.2 + 0.2) / (1 + 1) = 0.2"
    tab_to(page, "#upper")
    page.keyboard.press("Enter")
    page.reload()
    assert page.inner_text(".result") == "cell(Q, y) = (1 + 1) / (1 + 1) = 1"
    tab_to(page, "#working .link")
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.matches('#cells [aria-current=true]')")
    page.reload()
    assert page.inner_text(".result").endswith(", A) = (1 + 1) / (2 + 1) = 0.6667")


def test_practice_by_keyboard(page):
    tab_to(page, "#practice")
    page.keyboard.press("Enter")
    tab_to(page, "#quiz-axiom")
    for key in ("End", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    assert page.inner_text("#feedback").startswith("Correct. Rewrite")
    assert page.evaluate("document.activeElement.id") == "quiz-axiom"


@pytest.mark.parametrize("link", ["#step=9999&follow=1&answer=x", "#step=-1&cell=1.5", "#%&follow=9"])
def test_a_link_that_does_not_fit_opens_the_first_step(show, link):
    assert show(elasp.loads(AXIOMS).teach("A"), link).inner_text("#counter").startswith("1 /")


def test_what_is_left_out_stays_marked(show):
    page = show(elasp.load(SAMPLES / "family.el").teach("Mother"))
    page.click("text=5 Similarity")
    page.click("text=EL part only")
    assert "Man ≡ ¬Female ⊓ Person" in page.inner_text("#omissions")


def test_a_host_can_write_lessons_into_a_sandboxed_frame(blank):
    loader = "<script>onmessage = ({data}) => { document.open(); document.write(data); document.close() }</script>"
    blank.set_content(f'<iframe sandbox="allow-scripts" width="1000" height="600" srcdoc="{loader}"></iframe>')
    blank.evaluate("html => frames[0].postMessage(html, '*')", elasp.loads(AXIOMS).teach("A").html)
    frame = blank.frames[1]
    frame.click("text=2 Completion")
    frame.click("#practice")
    assert answer(frame, member="B", context="A").startswith("Correct")
    frame.evaluate(
        "html => { document.open(); document.write(html); document.close() }", elasp.loads("A r B").teach().html
    )
    frame.click("#next")
    assert frame.inner_text("#counter").startswith("2 /")


def test_a_label_with_a_script_is_shown_as_text(page):
    assert LABEL in page.inner_text("#axioms")
    page.click("text=3 Canonical model")
    assert "</script><script>window.ran" in page.text_content("#model")
    assert page.evaluate("window.ran") is None
