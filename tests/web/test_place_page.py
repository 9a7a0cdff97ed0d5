"""The page for files without individuals, in headless Chromium."""

from axe_playwright_python.sync_playwright import Axe
from browsing import chromium, overflow, watched_page
from playwright.sync_api import expect
from server_process import serving
from support import SAMPLES

MARKUP = "<img src=x onerror=window.ran=1>"

expect.set_options(timeout=30_000)


def test_placing_a_concept(write):
    labels = write("labels.el", f'Class: Gazpacho Annotations: rdfs:label "{MARKUP}"')
    with serving(SAMPLES / "kitchen.el", labels) as address, chromium() as browser, watched_page(browser) as page:
        page.goto(address)
        page.fill("#query", "Soup and served some Cold and contains some Lee")
        page.get_by_role("option", name="Leek").click()
        expect(page.locator("#query")).to_have_value("Soup and served some Cold and contains some Leek")
        expect(page.locator(".parents li")).to_have_text(["ColdDish", "VegetableSoup"])
        expect(page.locator("#nearest > li").first.locator(".adds code")).to_have_text(["contains some Potato"])
        expect(page.locator("#nearest")).to_contain_text(MARKUP)
        assert Axe().run(page).response["violations"] == []

        page.locator(".children").get_by_role("button", name="Vichyssoise").click()
        expect(page.locator(".equivalent li")).to_have_text(["Vichyssoise"])
        page.fill("#require", "Salad")
        expect(page.locator("#nearest button")).to_have_text(["GreekSalad", "Salad"])
        page.set_viewport_size({"width": 360, "height": 700})
        assert overflow(page) <= 0

        page.fill("#query", "Suop")
        expect(page.locator("#messages")).to_contain_text("did you mean Soup")
        assert "--" not in page.locator("#messages").inner_text()
        page.go_back()
        expect(page.locator("#query")).to_have_value("Vichyssoise")
