"""A newcomer's searches on a sheet, on Chinook and on HPO, with the mouse alone and with the keyboard alone."""

import csv
import gzip
import re
import sqlite3

import pytest
from axe_playwright_python.sync_playwright import Axe
from browsing import overflow
from hands import Keyboard, Mouse, settle
from playwright.sync_api import expect
from server_process import serving
from support import shared

expect.set_options(timeout=30_000)


@pytest.fixture(params=[Mouse, Keyboard])
def hand(request, page):
    return request.param(page)


@pytest.fixture(scope="module")
def cars():
    path = shared("data/mpg.csv")
    with serving(path) as address:
        yield address, list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@pytest.fixture(scope="module")
def chinook(tmp_path_factory):
    path = tmp_path_factory.mktemp("chinook") / "chinook.sqlite"
    path.write_bytes(gzip.decompress(shared("data/chinook.sqlite.gz").read_bytes()))
    database = sqlite3.connect(path)
    with serving(path) as address:
        yield address, lambda query: database.execute(query).fetchone()[0]
    database.close()


@pytest.fixture(scope="module")
def hpo():
    with serving(shared("data/hp.obo.gz"), shared("data/phenotype.hpoa.gz")) as address:
        yield address, None


def facet(page, heading):
    return page.locator(f'.facet[data-heading="{heading}"]')


def value(page, heading, text):
    return facet(page, heading).locator(f'.choice[title="{text}"]').first


def button(page, name):
    return page.get_by_role("button", name=name).first


def option(page, text):
    return page.get_by_role("listbox").get_by_role("option", name=text).first


def expect_box(page, text):
    expect(page.locator("#query")).to_have_value(text)
    settle(page)


def expect_exact(page, number):
    assert number
    expect(page.locator("#status")).to_contain_text(re.compile(f"^{number:,} exact answer"))
    settle(page)


def bins_of(page, address, heading, **question):
    columns = page.request.post(f"{address}/api/overview", data=question).json()["columns"]
    return next(each["histogram"]["bins"] for each in columns if each["heading"] == heading)


def mend(hand, slip, fix):
    """The rest answers meanwhile, and no suggestion covers the message."""
    page = hand.page
    status = page.locator("#status").text_content()
    hand.write(page.locator("#query"), f", {slip}")
    chip = page.locator(".chip.unplaced", has_text=slip)
    expect(chip).to_contain_text("Left out")
    expect(page.locator("#status")).to_contain_text(f"1 part was left out, and {status.split()[0]} answer")
    assert not re.search(r"--[a-z]|terms=", page.locator("main#search").inner_text())
    listed = page.locator("#completion").bounding_box()
    assert listed["x"] + listed["width"] <= chip.bounding_box()["x"]
    hand.press(chip.get_by_role("button", name=fix, exact=True))
    expect(page.locator(".chip.unplaced")).to_have_count(0)
    settle(page)


def tune_and_browse(hand):
    """Weights, requires and removes the last condition, opens an answer, loads more and goes by examples."""
    page, box = hand.page, hand.page.locator("#query")
    chip, rows = page.locator(".chip").last, page.locator(".answer")
    rest, _, last = box.input_value().rpartition(", ")
    hand.press(button(chip, "Raise the weight"))
    expect_box(page, f"{rest}, ({last})^2")
    hand.press(button(chip, "Require"))
    expect_box(page, f"{rest}, ({last})^2!")
    expect(button(chip, "Require")).to_have_attribute("aria-pressed", "true")
    hand.press(button(chip, "Remove"))
    expect_box(page, rest)
    expect(page.locator("#ranking")).to_contain_text("Ranked by coverage: an answer earns")

    hand.press(rows.first.locator(".opener"))
    expect(rows.first.locator(".part .status").first).to_have_text("met")
    liked = rows.first.get_attribute("data-id")
    hand.press(button(rows.first, "More like"))
    expect(box).not_to_have_value(rest)
    settle(page)
    assert rows.first.locator(".badge").is_visible() and page.locator(".chip.unplaced").count() == 0
    expect(button(page.locator(f'[data-id="{liked}"]'), "More like")).to_have_attribute("aria-pressed", "true")
    built = box.input_value()
    unliked = page.locator(f'.answer:not([data-id="{liked}"])').first.get_attribute("data-id")
    hand.press(button(page.locator(f'[data-id="{unliked}"]'), "Fewer like"))
    expect(box).not_to_have_value(built)
    settle(page)
    expect(rows).to_have_count(20)
    hand.press(page.locator("#more"))
    expect(rows).to_have_count(40)


def test_on_a_sheet(hand, page, cars):
    address, rows = cars
    page.goto(address)
    expect(page.locator("#status")).to_have_text(f"{len(rows)} rows")
    expect(value(page, "manufacturer", "dodge")).to_have_text(
        f"dodge {sum(r['manufacturer'] == 'dodge' for r in rows)}"
    )
    hand.write(page.locator("#query"), "manufacturer = ")
    hand.pick(option(page, "toyota"))
    expect_box(page, "manufacturer = toyota")
    for make in "ford", "dodge", "ford":
        hand.press(value(page, "manufacturer", make))
    expect_box(page, "manufacturer = toyota or manufacturer = dodge")
    expect(facet(page, "manufacturer").locator("[aria-pressed=true]")).to_have_count(2)

    bins = bins_of(page, address, "hwy")
    hand.set_range(facet(page, "hwy"), 1, 2, bins)
    hand.set_range(facet(page, "hwy"), 11, 12, bins)
    low, high = bins[11]["low"], bins[12]["high"]
    expect_box(page, f"manufacturer = toyota or manufacturer = dodge, hwy between {low} and {high}")
    expect(facet(page, "hwy").locator(".chosen")).to_have_count(2)
    meeting = [r for r in rows if r["manufacturer"] in ("toyota", "dodge") and int(low) <= int(r["hwy"]) <= int(high)]
    expect_exact(page, len(meeting))
    near = page.locator('.cell.partial[data-heading="hwy"]').first
    assert re.fullmatch(r"≈\d+\s+\d+ (over|under)", near.inner_text())
    assert "mpg_" not in page.locator("#answers").inner_text()

    mend(hand, "compct", "compact")
    expect_exact(page, sum(row["class"] == "compact" for row in meeting))
    tune_and_browse(hand)


def test_on_linked_tables(hand, page, chinook):
    address, count = chinook
    page.goto(address)
    expect(page.locator("#table")).to_have_value("Track")
    hand.write(page.locator("#query"), "GenreId = ja")
    hand.pick(option(page, "Jazz"))
    expect_exact(page, count("select count(*) from Track join Genre g using (GenreId) where g.Name = 'Jazz'"))
    hand.press(value(page, "GenreId", "Metal"))
    tracks = "Track join Genre g using (GenreId) join Album using (AlbumId) join Artist a using (ArtistId)"
    tracks += " where g.Name in ('Jazz', 'Metal')"
    expect_exact(page, count(f"select count(*) from {tracks}"))
    expect(page.locator('.cell[data-heading="GenreId"]').first).to_have_text(re.compile("✓(Jazz|Metal)"))

    hand.press(button(page, "Columns of Album"))
    hand.press(value(page, "ArtistId", "Iron Maiden"))
    tracks += " and a.Name = 'Iron Maiden'"
    expect_exact(page, count(f"select count(*) from {tracks}"))
    expect(page.locator('.cell[data-heading="AlbumId.ArtistId"]').first).to_have_text("✓Iron Maiden")

    hand.choose(page.locator("#table"), "Album")
    for left in 2, 1:
        expect(page.locator(".chip.unplaced .why")).to_have_text(["Left out: it is about Track. Try"] * left)
        hand.press(page.locator(".chip.unplaced .offer").first)
    expect_box(page, "Track some (GenreId = Jazz or GenreId = Metal), ArtistId = 'Iron Maiden'")
    expect_exact(page, count(f"select count(distinct AlbumId) from {tracks}"))
    hand.press(button(page, "← Track"))
    bins = bins_of(page, address, "Milliseconds", table="Album", path=["Track by AlbumId"])
    usual = max(range(len(bins)), key=lambda place: bins[place]["count"])
    hand.set_range(facet(page, "Milliseconds"), usual, usual + 1, bins)
    hand.press(button(page, "Ask them of one row"))
    tracks += f" and Milliseconds between {bins[usual]['low']} and {bins[usual + 1]['high']}"
    expect_exact(page, count(f"select count(distinct AlbumId) from {tracks}"))

    hand.press(page.locator("#clear"))
    hand.choose(page.locator("#table"), "Track")
    hand.write(page.locator("#query"), "blues")
    expect_exact(page, count("select count(*) from Track join Genre g using (GenreId) where g.Name = 'Blues'"))
    mend(hand, "Eric Claptn", "Eric Clapton")
    tune_and_browse(hand)


def test_on_annotations(hand, page, hpo):
    page.goto(hpo[0])
    hand.write(page.locator("#query"), "small head")
    hand.pick(option(page, re.compile("^Microcephaly")))
    expect_box(page, "Microcephaly")
    expect(page.locator(".answer").first.locator(".mark.met")).to_have_text("✓Microcephaly")
    expect(page.locator(".chip a")).to_have_attribute("href", "https://purl.obolibrary.org/obo/HP_0000252")
    link = page.locator('.answer[data-id^="OMIM:"] a').first
    expect(link).to_have_attribute("href", f"https://omim.org/entry/{link.text_content().removeprefix('OMIM:')}")
    expect(link).to_have_attribute("rel", "noreferrer")
    expect(page.locator("#notes .notice").first).to_be_hidden()
    hand.press(page.locator("#notes summary"))
    notes = page.locator(".notice").all_inner_texts()
    assert notes and all(notes) and len(set(notes)) == len(notes)

    hand.press(button(page, "Branches of Abnormality of the eye"))
    branch = value(page, "has_phenotype", "Abnormal eye physiology")
    amount = branch.locator(".hint").text_content()
    hand.press(branch)
    expect_box(page, "Microcephaly, Abnormal eye physiology")
    expect(page.locator(".chip .hint").last).to_have_text(f"({amount})")
    mend(hand, "arachnodactily", "Arachnodactyly")
    tune_and_browse(hand)


@pytest.mark.parametrize(
    ("data", "scheme", "width", "text"),
    [
        ("cars", "light", 1280, "(audi)!, hwy over 29, cyl = 6, year = 1950, compct"),
        ("chinook", "dark", 1280, "(jazz)!, Milliseconds < 130000, InvoiceLine.Quantity = 1, Country = Brazil, blues"),
        ("hpo", "light", 390, "Arachnodactyly, Ectopia lentis, Alacrima, smal hed"),
        ("cars", "dark", 390, "audi, hwy over 29, cyl = 6"),
    ],
)
def test_nothing_serious_stands_in_anyones_way(request, browser, data, scheme, width, text):
    size = {"width": width, "height": 900}
    with browser.new_context(color_scheme=scheme, viewport=size, bypass_csp=True) as context:
        page = context.new_page()
        page.goto(f"{request.getfixturevalue(data)[0]}#top=6&q={text}")
        page.locator(".opener").last.click()
        page.locator("#settings summary").click()
        page.locator("#query").press("End")
        page.keyboard.insert_text(", man")
        expect(option(page, "man")).to_be_visible()
        settle(page)
        found = Axe().run(page).response["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(each["id"], node["html"]) for each in serious for node in each["nodes"]] == []
        assert overflow(page) <= 0
