"""Two ways to work the search page. A scenario that takes either is run with both."""

from playwright.sync_api import expect

_MOST_KEYS = 150
# The key that moves the focus towards a node, or null once it is there. A toolbar takes arrows.
_NEXT_KEY = """node => {
  const here = document.activeElement, toolbar = node.closest("[role=toolbar]");
  if (here === node) return null;
  if (toolbar?.contains(here)) return "ArrowRight";
  return here.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_PRECEDING ? "Shift+Tab" : "Tab";
}"""


def settle(page):
    expect(page.locator("#answers")).to_have_attribute("aria-busy", "false")


class Mouse:
    """It presses no key. Text arrives as if it were pasted."""

    def __init__(self, page):
        self.page = page

    def press(self, control):
        control.click()

    def write(self, field, text):
        size = field.bounding_box()
        field.click(position={"x": size["width"] - 50, "y": size["height"] - 20})
        self.page.keyboard.insert_text(text)

    def pick(self, option):
        option.click()

    def choose(self, menu, value):
        # A headless browser draws no menu to click in.
        menu.select_option(value)

    def set_range(self, facet, first, last, bins):
        bars = facet.locator(".bin")
        bars.nth(first).hover()
        self.page.mouse.down()
        bars.nth(last).hover()
        self.page.mouse.up()


class Keyboard:
    def __init__(self, page):
        self.page = page

    def _reach(self, control):
        node = control.element_handle()
        for _ in range(_MOST_KEYS):
            if (key := node.evaluate(_NEXT_KEY)) is None:
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"the keys do not reach {control}")

    def press(self, control):
        self._reach(control)
        self.page.keyboard.press("Enter")

    def write(self, field, text):
        self._reach(field)
        self.page.keyboard.press("Control+End")
        self.page.keyboard.type(text)

    def pick(self, option):
        for _ in range(_MOST_KEYS):
            if option.get_attribute("aria-selected") == "true":
                break
            self.page.keyboard.press("ArrowDown")
        self.page.keyboard.press("Enter")

    def choose(self, menu, value):
        self._reach(menu)
        steps = menu.evaluate("(m, v) => [...m.options].findIndex((o) => o.value === v) - m.selectedIndex", value)
        for _ in range(abs(steps)):
            self.page.keyboard.press("ArrowDown" if steps > 0 else "ArrowUp")

    def set_range(self, facet, first, last, bins):
        for place, text in enumerate((bins[first]["low"], bins[last]["high"])):
            self._reach(facet.locator("input").nth(place))
            self.page.keyboard.press("Control+A")
            self.page.keyboard.type(text)
            self.page.keyboard.press("Enter")
            settle(self.page)
