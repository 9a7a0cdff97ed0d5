"""The playground in headless Chromium."""

import re
from urllib.parse import urlencode

import pytest
from browsing import caret_in, overflow, tab_to
from playwright.sync_api import expect
from server_process import serving
from support import SAMPLES

FLATS = SAMPLES / "flats.csv", SAMPLES / "flats.el"
MARKUP = "</script><script>window.ran = 1</script><img src=x onerror=window.ran=1>"
PETS = "Cat SubClassOf Mammal\nMammal SubClassOf Animal\nPet EquivalentTo Animal and owner some Person\n"
PETS += "tom Type Cat and owner some Person\n"

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def flats():
    with serving(*FLATS) as address:
        yield address


def visit(page, address, **state):
    page.goto(f"{address}#{urlencode(state, doseq=True)}")


def conclusion(page, axiom):
    return page.locator(f'.conclusion[data-axiom="{axiom}"]')


def test_an_error_in_the_text_and_its_mending(page, flats):
    visit(page, f"{flats}/playground", text=PETS)
    expect(conclusion(page, "tom Type Pet")).to_be_visible()
    page.fill("#text", PETS + "'🐕' SubClassOf )Mammal")
    expect(page.locator("#lines > :nth-child(5).faulty mark")).to_have_text(")")
    expect(page.locator("#conclusions.stale")).to_contain_text("tom")
    page.get_by_role("button", name="Go to line 5, column 16").click()
    assert caret_in(page, "#text") == (5, 16)
    page.keyboard.press("Delete")
    expect(page.locator("#conclusions:not(.stale) #hierarchy")).to_contain_text("🐕")
    expect(page.locator("#error")).to_be_empty()
    expect(page.locator(".faulty")).to_have_count(0)


def test_every_conclusion_has_a_proof(page, flats):
    text = "A SubClassOf B and C\nD EquivalentTo A\n'E e' SubClassOf D\nF SubClassOf A and G\nG DisjointWith B\n"
    visit(page, f"{flats}/playground", text=text + "x Type 'E e'\nThing SubClassOf T")
    expect(page.locator("#status")).to_contain_text("1 unsatisfiable")
    axioms = page.locator(".conclusion").evaluate_all("all => all.map(each => each.dataset.axiom)")
    assert set(axioms) == {
        *("F SubClassOf Nothing", "Thing EquivalentTo T", "A SubClassOf B", "A SubClassOf C", "A EquivalentTo D"),
        *("'E e' SubClassOf A", "x Type 'E e'"),
    }
    assert axioms.count("'E e' SubClassOf A") == 1
    for axiom in dict.fromkeys(axioms):
        conclusion(page, axiom).first.click()
        expect(page.locator("#proof .place").first).to_be_visible()

    page.fill("#text", text + "x Type F")
    conclusion(page, "Thing SubClassOf Nothing").click()
    expect(page.locator("#status")).to_have_text("Inconsistent")
    expect(page.locator("#proof").get_by_role("button", name="line 6").first).to_be_visible()


def test_a_warning_is_shown_with_the_conclusions(page, flats):
    visit(page, f"{flats}/playground", text=PETS + "Pet SubClassOf owner only Person")
    expect(page.locator("#warnings")).to_contain_text("These results may be incomplete.")
    expect(page.locator("#warnings")).to_contain_text("outside OWL 2 EL")


def test_edits_survive_a_reload_and_the_samples(page, flats):
    page.goto(f"{flats}/playground")
    expect(page.locator("#text")).to_have_value((SAMPLES / "servers.el").read_text(encoding="utf-8"))
    page.fill("#text", PETS)
    page.keyboard.type("# 100% & more")
    page.reload()
    expect(page.locator("#text")).to_have_value(PETS + "# 100% & more")
    conclusion(page, "tom Type Pet").click()
    page.reload()
    expect(page.locator("#proof")).to_contain_text("tom Type Pet")

    page.once("dialog", lambda dialog: dialog.dismiss())
    page.select_option("#sample", label="penguins.el")
    expect(page.locator("#text")).to_have_value(re.compile("more$"))
    page.once("dialog", lambda dialog: dialog.accept())
    page.select_option("#sample", label="penguins.el")
    expect(conclusion(page, "Penguin SubClassOf Nothing")).to_be_visible()
    page.go_back()
    expect(page.locator("#text")).to_have_value(re.compile("more$"))


def test_markup_in_a_label_stays_text_in_the_playground_and_its_lesson(page, flats):
    visit(page, f"{flats}/playground", text=PETS + f'Class: Cat Annotations: rdfs:label "{MARKUP}"', lesson=1)
    expect(page.locator("#hierarchy")).to_contain_text(MARKUP)
    lesson = page.frame_locator("iframe").locator("body")
    expect(lesson).to_contain_text(MARKUP, use_inner_text=True)
    assert page.locator("body script, img[src=x]").count() == 0
    assert [frame.evaluate("window.ran") for frame in page.frames] == [None, None]
    assert lesson.evaluate("() => origin") == "null"
    page.fill("#text", "Emu SubClassOf Bird\nedna Type Emu")
    expect(lesson).to_contain_text("Emu", use_inner_text=True)


def test_the_playground_by_keyboard_alone(page, flats):
    page.goto(f"{flats}/playground")
    keys = page.keyboard
    tab_to(page, page.locator("#text"))
    keys.press("Control+A")
    keys.type(PETS)
    tab_to(page, conclusion(page, "tom Type Pet"))
    keys.press("Enter")
    expect(page.locator("#proof code").first).to_have_text("tom Type Pet")
    assert set(page.locator("#proof .place").all_text_contents()) == {"line 1", "line 2", "line 3", "line 4"}
    tab_to(page, page.get_by_role("button", name="Go to line 3").first)
    keys.press("Enter")
    assert caret_in(page, "#text") == (3, 1)
    tab_to(page, page.locator("#to-lesson"), "Shift+Tab")
    keys.press("Enter")
    keys.press("Control+A")
    keys.type("Pet")
    expect(page.frame_locator("iframe").locator("body")).to_contain_text("Mammal", use_inner_text=True)
    expect(page.locator("#lesson-notices .error")).to_have_count(0)


@pytest.mark.parametrize("width", [390, 900, 1280])
def test_the_playground_does_not_scroll_sideways(page, flats, width):
    page.set_viewport_size({"width": width, "height": 800})
    name = "Long" * 40
    visit(page, f"{flats}/playground", text=PETS.replace("Mammal", name), proof="tom Type Pet")
    expect(page.locator("#proof")).to_contain_text(name)
    assert overflow(page) <= 0
