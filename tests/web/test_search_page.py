"""The search page in headless Chromium."""

import csv
import json
import re
import shlex
import subprocess
from urllib.parse import urlencode

import pytest
from browsing import caret_in, overflow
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

expect.set_options(timeout=30_000)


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


def ranking(query=None, top=10, require=None, terms=None, **settings):
    measure = elasp.Measure(**settings)
    answers = elasp.load(*FLATS).relax(query, terms=terms, top=top, require=require, measure=measure)
    return [each.label for each in answers if each.score]


def expect_ranking(page, labels):
    expect(page.locator("#answers:not(.stale) .name")).to_have_text(labels)


def weight(page, name):
    return page.get_by_role("spinbutton", name=f"Weight of {name}")


def choice(page, text):
    return page.locator(f'.choice[title="{text}"]').first


def test_completion_takes_only_what_is_picked(page, clinic):
    visit(page, clinic)
    box, options = page.locator("#query"), page.get_by_role("listbox").get_by_role("option")
    box.press_sequentially("🐕, spider fin")
    expect(options).to_have_text([re.compile("Long fingers.*Spider fingers")])
    box.press("Enter")
    expect(box).to_have_attribute("aria-expanded", "false")
    expect(box).to_have_value("🐕, spider fin")

    box.press("ArrowDown")
    expect(options).to_have_count(1)
    box.press("ArrowDown")
    expect(box).to_have_attribute("aria-activedescendant", options.get_attribute("id"))
    box.press("Enter")
    expect(box).to_have_value("🐕, Long fingers")
    expect(page.locator("#status")).to_have_text("1 part was left out, and 2 answers meet the rest")
    expect(page.locator(".answer")).to_have_count(2)
    expect(page.locator(".reading")).to_have_text(["🐕", "has some Long fingers"])


def test_a_former_bookmark_opens_the_same_search(page, flats):
    visit(page, flats, query=QUERY, measure="elastiq")
    expect_ranking(page, ranking(QUERY))
    visit(page, flats, terms="loft, balcony", measure="pairing", top=3)
    expect_ranking(page, ranking(terms="loft, balcony", top=3, name="pairing"))
    visit(page, flats, query="Balcony", measure="coverage")
    expect(page.locator("#messages")).to_contain_text("nothing matches Balcony alone")
    expect_ranking(page, ranking("Balcony", name="coverage"))

    settings = {"weights": {"Central": 3}, "tolerances": {"rent": 40}, "similar": [("Loft", "Attic", 0.5)]}
    labels = ranking(QUERY, 4, "size >= 30", name="coverage", **settings)
    former = {"weight": "Central=3", "tolerance": "rent=40", "similar": "Loft,Attic=0.5", "drawn": "f1", "depth": 2}
    visit(page, flats, query=QUERY, measure="coverage", top=4, require="size >= 30", **former)
    for _ in range(2):
        expect(page.get_by_role("img", name="The neighbourhood of Loft above the bakery")).to_be_visible()
        expect_ranking(page, labels)
        page.reload()


def test_the_folded_settings_change_the_order_and_back_undoes_them(page, flats):
    settings = {"weights": {"Loft": 8}, "tolerances": {"rent": 40}, "similar": [("Loft", "Attic", 0.5)]}
    before = ranking(QUERY, 20, name="coverage")
    visit(page, flats, q=QUERY)
    expect_ranking(page, before)
    page.locator("#settings summary").click()
    expect(page.locator("#weights .dial > span")).to_have_text(["Loft", "district", "Central", "rent"])
    page.get_by_label("Tolerance of rent").fill("40")
    weight(page, "Loft").fill("8")
    page.fill("#require", "size >= 30")
    page.select_option("#measure", "elastiq")
    page.get_by_label("Second name").fill("Attic")
    page.get_by_label("First name").fill("lof")
    page.get_by_role("listbox").get_by_role("option").first.click()
    page.get_by_role("button", name="Add the pair").click()
    expect_ranking(page, ranking(QUERY, 20, "size >= 30", **settings))
    for _ in range(5):
        page.go_back()
    expect_ranking(page, before)
    expect(weight(page, "Loft")).to_have_value("")


def test_bars_show_the_shares(page, flats):
    query = "outdoor some (Balcony and Terrace) and rent <= 600"
    [answer] = elasp.load(*FLATS).relax(query, top=1, measure="coverage", explain=True)
    parts = [each for part in answer.explanation for each in (part, *(part.parts if part.status != "met" else ()))]
    assert len(parts) > len(answer.explanation) and parts[-1].status == "discount"
    visit(page, flats, q=query, top=1)
    page.click(".opener")
    expect(page.locator(".part .figure")).to_have_text([f"{part.share:.3f}".replace("-", "−") for part in parts])
    widths = page.locator(".part .bar").evaluate_all("all => all.map(b => b.firstChild.offsetWidth / b.offsetWidth)")
    assert widths == pytest.approx([abs(part.share) for part in parts], abs=0.01)


def test_an_error_in_a_logical_query_and_its_mending(page, flats):
    visit(page, flats, query="Loft", measure="elastiq")
    expect_ranking(page, ranking("Loft"))
    page.fill("#query", "Loft and (Cheap")
    expect(page.locator("#messages")).to_contain_text("never closed")
    expect(page.locator("#status")).to_contain_text("Out of date")
    expect(page.locator("#answers.stale .name")).to_have_text(ranking("Loft"))
    expect(page.locator("#copy")).to_be_disabled()
    page.get_by_role("button", name="Go to column 10").click()
    assert caret_in(page, "#query") == (1, 10)
    page.keyboard.press("Delete")
    expect_ranking(page, ranking("Loft and Cheap"))
    expect(page.locator("#messages")).to_be_empty()

    page.keyboard.press("Escape")
    choice(page, "Studio").click()
    page.get_by_role("button", name="Let the page choose the measure").click()
    expect_ranking(page, ranking("(Loft or Studio) and Cheap", name="coverage"))


def test_required_conditions_alone_and_one_that_nobody_meets(page, flats):
    visit(page, flats, q="(loft)!")
    expect_ranking(page, [each.label for each in elasp.load(*FLATS).relax("Loft", threshold=1, measure="coverage")])
    page.fill("#query", "(loft)!, rent under 100")
    expect(page.locator(".chip.unmet")).to_contain_text("none meets this")
    expect(page.locator("#status")).to_contain_text("No exact answer")
    page.get_by_role("button", name="Require rent").click()
    expect(page.locator("#status")).to_have_text("Nothing meets all that is required.")


def test_a_late_reply_is_dropped_and_clicks_meanwhile_are_kept(page, flats):
    visit(page, flats, q="Loft")
    expect_ranking(page, ranking("Loft", 20, name="coverage"))
    held = []
    page.route("**/api/search", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/api/search"):
        page.fill("#query", "House")
    page.fill("#query", "Studio")
    page.keyboard.press("Escape")
    choice(page, "Attic").click()
    choice(page, "OldTown").click()
    held[0].continue_()
    expect(page.locator("#query")).to_have_value("Studio or type = Attic, district = OldTown")
    expect_ranking(page, ranking("(Studio or Attic) and district some OldTown", 20, name="coverage"))


def test_the_command_and_the_download_give_the_answers_on_the_screen(page, clinic):
    text = r"(spider fingers)^0.5, nonsense, 'Baker\'s cyst, $HOME `large`', (has some Thing)!"
    visit(page, clinic, q=text, top=2, similar="S:2,S:3=0.3", weight="S:1=0.5")
    expect(page.locator(".name")).to_have_text(["bob", MARKUP])
    scores = page.locator(".score .figure").all_text_contents()

    page.click("#copy")
    expect(page.locator("#copy-status")).to_contain_text("Copied")
    command = page.evaluate("navigator.clipboard.readText()")
    script = f'elasp() {{ {shlex.join(ELASP)} "$@"; }}; {command} --format json'
    printed = json.loads(subprocess.run(["sh", "-c", script], capture_output=True, check=True).stdout)["answers"]
    with page.expect_download() as download:
        page.click("#download")
    saved = list(csv.DictReader(download.value.path().read_text(encoding="utf-8").splitlines()))
    for rows in printed, saved:
        assert [row["id"] for row in rows] == ["bob", "cid"]
        assert [f"{float(row['score']):.3f}" for row in rows] == scores


def test_markup_in_a_label_stays_text(page, clinic):
    visit(page, clinic, q="S:3")
    page.click(".opener")
    for place in ".name", ".concept", ".reading", ".mark", "#weights":
        expect(page.locator(place).first).to_contain_text(MARKUP)
    page.fill("#query", "S:3, script")
    expect(page.get_by_role("listbox")).to_contain_text(MARKUP)
    expect(page.locator(".offer")).to_contain_text(MARKUP)
    draw = page.get_by_role("button", name="Draw the neighbourhood")
    draw.press("Enter")
    expect(page.locator("dialog h2")).to_contain_text(MARKUP)
    expect(page.locator("dialog img")).not_to_have_js_property("naturalWidth", 0)
    page.keyboard.press("Escape")
    expect(draw).to_be_focused()
    assert page.locator("body script, img[src=x]").count() == 0
    assert page.evaluate("window.ran") is None


def test_every_value_survives_a_click_and_stays_text(page, tmp_path):
    values = ["<img src=x>.", "=1+1", "OMIM:1/../x y", "a, b", "it's (live", "javascript:alert(1) !", 'x or "y"']
    with (tmp_path / "odd.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("id", "a = b, c"), *((f"r{n:02}", each) for n, each in enumerate(values * 2))])
    with serving(tmp_path / "odd.csv") as address:
        visit(page, address)
        choices = page.locator(".choice")
        expect(choices).to_have_text([f"{each} 2" for each in values])
        for place in range(len(values)):
            choices.nth(place).click()
            expect(page.locator(".cell.met")).to_have_count(2 * place + 2)
        expect(page.locator(".cell .value")).to_have_text(values * 2)
        assert page.locator(".chip").count() == 1 and page.locator("#search :is(a, img)").count() == 0
        with page.expect_download() as download:
            page.click("#download")
        saved = list(csv.reader(download.value.path().read_text(encoding="utf-8").splitlines()))
        assert [row[-1] for row in saved[1:8]] == [f"'{each}" if each[0] == "=" else each for each in values]
        for each in choices.all():
            each.click()
        expect(page.locator("#query")).to_have_value("")


def test_without_files_the_search_page_leads_to_the_playground(page):
    with serving() as address:
        page.goto(address)
        expect(page.get_by_role("main")).to_contain_text("elasp serve")
        page.get_by_role("main").get_by_role("link", name="playground").click()
        expect(page.locator("#hierarchy")).to_be_visible()


@pytest.mark.parametrize("width", [390, 900, 1280])
def test_the_page_does_not_scroll_sideways(page, clinic, width):
    page.set_viewport_size({"width": width, "height": 800})
    visit(page, clinic, q=f"S:3, S:2, {'long' * 40}")
    page.locator(".opener").first.click()
    page.click("#copy")
    assert overflow(page) <= 0
