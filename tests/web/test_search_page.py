"""The search page in headless Chromium."""

import csv
import json
import re
import shlex
import subprocess
from urllib.parse import urlencode

import pytest
from browsing import caret_in, chromium, tab_to, watched_page
from playwright.sync_api import expect
from server_process import serving
from support import ELASP, SAMPLES

import elasp

FLATS = SAMPLES / "flats.csv", SAMPLES / "flats.el"
QUERY = "Loft and district some Central and rent <= 600"
MARKUP = "</script><script>window.ran = 1</script><img src=x onerror=window.ran=1>"
SIGNS = f"""format-version: 1.2

[Term]
id: S:1
name: Long fingers
synonym: "Spider fingers" EXACT []

[Term]
id: S:2
name: Baker's cyst, $HOME `large`

[Term]
id: S:3
name: {MARKUP}
"""
PATIENTS = f"""
ann Type has some S:1
bob Type has some S:2
cid Type has some S:1 and has some S:3
Individual: cid Annotations: rdfs:label "{MARKUP}"
"""
PETS = "Cat SubClassOf Mammal\nMammal SubClassOf Animal\nPet EquivalentTo Animal and owner some Person\n"
PETS += "tom Type Cat and owner some Person\n"

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    with watched_page(browser) as page:
        yield page


@pytest.fixture(scope="module")
def flats():
    with serving(*FLATS) as address:
        yield address


@pytest.fixture(scope="module")
def clinic(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clinic")
    files = {folder / "the doctor's signs.obo": SIGNS, folder / "patients.el": PATIENTS}
    for path, text in files.items():
        path.write_text(text, encoding="utf-8")
    with serving(*files) as address:
        yield address


def visit(page, address, **state):
    page.goto(f"{address}#{urlencode(state, doseq=True)}")


def ranking(query, top=10, require=None, **settings):
    answers = elasp.load(*FLATS).relax(query, top=top, require=require, measure=elasp.Measure(**settings))
    return [each.label for each in answers]


def expect_ranking(page, labels):
    expect(page.locator("#answers:not(.stale) .name")).to_have_text(labels)


def weight(page, name):
    return page.get_by_role("spinbutton", name=f"Weight of {name}")


def conclusion(page, axiom):
    return page.locator(f'.conclusion[data-axiom="{axiom}"]')


def test_completion_takes_only_what_is_picked(page, clinic):
    visit(page, clinic, query="")
    box, options = page.locator("#query"), page.get_by_role("listbox").get_by_role("option")
    box.press_sequentially("has some spider fin")
    expect(options).to_have_text([re.compile("Long fingers also called “Spider fingers”.*S:1")])
    box.press("Enter")
    expect(box).to_have_attribute("aria-expanded", "false")
    expect(box).to_have_value("has some spider fin")

    box.press("ArrowDown")
    expect(options).to_have_count(1)
    box.press("ArrowDown")
    expect(box).to_have_attribute("aria-activedescendant", options.get_attribute("id"))
    box.press("Enter")
    expect(box).to_have_value("has some 'Long fingers'")
    expect(page.locator("#status")).to_have_text("3 answers, 2 exact")
    expect(page.locator(".concept").first).to_contain_text("has some Long fingers")

    box.press_sequentially(" and has some 'bak")
    expect(options).to_contain_text(["Baker's cyst"])
    box.press("Escape")
    expect(options).to_have_count(0)
    box.press("e")
    options.click()
    expect(page.locator("#status")).to_have_text("3 answers, none exact")


def test_a_list_of_terms(page, clinic):
    visit(page, clinic)
    page.get_by_label("List of terms").check()
    for beginning, label in ("spider", "Long fingers"), ("bak", "Baker's cyst"):
        page.locator("#query").press_sequentially(beginning)
        page.get_by_role("option", name=label).click()
    expect(page.locator("#built-query")).to_have_text(re.compile("has some 'Long fingers' and has some .*cyst"))
    expect(weight(page, "Baker's cyst")).to_be_visible()
    page.get_by_role("button", name="Edit as a query").click()
    expect(page.locator("#query")).to_have_value(re.compile("^has some 'Long fingers' and"))


def test_a_weight_changes_the_order_and_back_undoes_it(page, flats):
    before, after = ranking(QUERY), ranking(QUERY, weights={"Loft": 8})
    assert before[0] != after[0]
    visit(page, flats, query=QUERY)
    expect_ranking(page, before)
    expect(page.locator("#weights .dial > span")).to_have_text(["Loft", "district", "Central", "rent"])
    expect(page.locator("#tolerances .dial > span")).to_have_text(["rent"])
    weight(page, "Loft").fill("8")
    expect_ranking(page, after)
    page.go_back()
    expect_ranking(page, before)
    expect(weight(page, "Loft")).to_have_value("")


def test_bars_show_the_shares(page, flats):
    query = "outdoor some (Balcony and Terrace) and rent <= 600"
    [answer] = elasp.load(*FLATS).relax(query, top=1, measure="coverage", explain=True)
    parts = [each for part in answer.explanation for each in (part, *(part.parts if part.status != "met" else ()))]
    assert len(parts) > len(answer.explanation) and parts[-1].status == "discount"
    visit(page, flats, query=query, measure="coverage", top=1)
    expect(page.locator(".part .figure")).to_have_text([f"{part.share:.3f}".replace("-", "−") for part in parts])
    widths = page.locator(".part .bar").evaluate_all("all => all.map(b => b.firstChild.offsetWidth / b.offsetWidth)")
    assert widths == pytest.approx([abs(part.share) for part in parts], abs=0.01)


def test_an_error_in_the_query_and_its_mending(page, flats):
    visit(page, flats, query="Loft")
    expect_ranking(page, ranking("Loft"))
    page.fill("#query", "Loft and (Cheap")
    expect(page.locator("#error")).to_contain_text("never closed")
    expect(page.locator("#status")).to_contain_text("Out of date")
    expect(page.locator("#answers.stale .name")).to_have_text(ranking("Loft"))
    expect(page.locator("#copy")).to_be_disabled()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Go to column 10").click()
    assert caret_in(page, "#query") == (1, 10)
    page.keyboard.press("Delete")
    expect_ranking(page, ranking("Loft and Cheap"))
    expect(page.locator("#error")).to_be_empty()


def test_a_late_reply_is_dropped(page, flats):
    visit(page, flats, query="Loft")
    expect_ranking(page, ranking("Loft"))
    held = []
    page.route("**/api/relax", lambda route: held.append(route))
    with page.expect_request("**/api/relax"):
        page.fill("#query", "House")
    page.fill("#query", "Studio")
    with page.expect_request("**/api/relax"):
        held[0].continue_()
    expect_ranking(page, ranking("Loft"))
    held[1].continue_()
    expect_ranking(page, ranking("Studio"))


def test_a_link_holds_the_whole_search(page, flats):
    visit(page, flats)
    expect(page.locator(".answer").first).to_contain_text("exact")
    page.fill("#query", QUERY)
    page.select_option("#measure", "coverage")
    page.fill("#top", "4")
    page.fill("#require", "size >= 30")
    weight(page, "Central").fill("3")
    page.get_by_label("Tolerance of rent").fill("40")
    page.get_by_label("First name").fill("Loft")
    page.get_by_label("Second name").fill("Attic")
    page.get_by_label("Second name").press("Enter")
    settings = {"weights": {"Central": 3}, "tolerances": {"rent": 40}, "similar": [("Loft", "Attic", 0.5)]}
    labels = ranking(QUERY, 4, "size >= 30", name="coverage", **settings)
    expect_ranking(page, labels)
    page.get_by_role("button", name=f"Draw the neighbourhood of {labels[0]}").click()
    figures = page.locator(".figure").all_text_contents()

    page.reload()
    expect(page.get_by_role("img", name=f"The neighbourhood of {labels[0]}")).to_be_visible()
    page.keyboard.press("Escape")
    expect_ranking(page, labels)
    expect(page.locator(".figure")).to_have_text(figures)
    expect(weight(page, "Central")).to_have_value("3")
    expect(page.locator("#require")).to_have_value("size >= 30")
    expect(page.locator("#similar")).to_contain_text("Loft ~ Attic = 0.5")


def test_the_command_and_the_download_give_the_same_answers(page, clinic):
    query = r"has some 'Long fingers' and has some 'Baker\'s cyst, $HOME `large`'"
    visit(page, clinic, query=query, measure="coverage", top=2, require="has some Thing", similar="S:2,S:3=0.3")
    expect(page.locator(".name").first).to_have_text("bob")
    weight(page, "Long fingers").fill("9")
    expect(page.locator(".name")).to_have_text(["ann", MARKUP])
    scores = page.locator("summary .figure").all_text_contents()

    page.click("#copy")
    expect(page.locator("#copy-status")).to_contain_text("Copied")
    command = page.evaluate("navigator.clipboard.readText()")
    script = f'elasp() {{ {shlex.join(ELASP)} "$@"; }}; {command} --format json'
    printed = json.loads(subprocess.run(["sh", "-c", script], capture_output=True, check=True).stdout)["answers"]
    with page.expect_download() as download:
        page.click("#download")
    saved = list(csv.DictReader(download.value.path().read_text(encoding="utf-8").splitlines()))
    for rows in printed, saved:
        assert [row["id"] for row in rows] == ["ann", "cid"]
        assert [f"{float(row['score']):.3f}" for row in rows] == scores


def test_markup_in_a_label_stays_text_in_the_search(page, clinic):
    visit(page, clinic, query="has some S:3")
    for place in ".name", ".concept", "#weights":
        expect(page.locator(place).first).to_contain_text(MARKUP)
    page.fill("#query", "has some script")
    expect(page.get_by_role("listbox")).to_contain_text(MARKUP)
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Draw the neighbourhood").first.click()
    expect(page.locator("dialog h2")).to_contain_text(MARKUP)
    expect(page.locator("dialog img")).not_to_have_js_property("naturalWidth", 0)
    assert page.locator("body script, img[src=x]").count() == 0
    assert page.evaluate("window.ran") is None


def test_the_search_by_keyboard_alone(page, flats):
    visit(page, flats, query="")
    keys = page.keyboard
    tab_to(page, page.locator("#query"))
    keys.type("Loft and district some cent")
    expect(page.get_by_role("listbox").get_by_role("option")).to_contain_text(["Central"])
    keys.press("ArrowDown")
    keys.press("Tab")
    keys.type(" and rent <= 600")
    expect_ranking(page, ranking(QUERY))
    tab_to(page, page.get_by_role("slider", name="Weight of Loft"))
    keys.press("End")
    labels = ranking(QUERY, weights={"Loft": 8})
    expect_ranking(page, labels)
    tab_to(page, page.locator(".answer summary").nth(3))
    keys.press("Enter")
    draw = page.get_by_role("button", name=f"Draw the neighbourhood of {labels[3]}")
    tab_to(page, draw)
    keys.press("Enter")
    expect(page.locator("dialog img")).to_be_visible()
    keys.press("Escape")
    expect(draw).to_be_focused()


def test_without_files_the_search_page_leads_to_the_playground(page):
    with serving() as address:
        page.goto(address)
        expect(page.get_by_role("main")).to_contain_text("elasp serve")
        page.get_by_role("main").get_by_role("link", name="playground").click()
        expect(page.locator("#hierarchy")).to_be_visible()
