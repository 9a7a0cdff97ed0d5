"""The server on HPO, alone and with several clients at once, and the search page on the flights."""

import contextlib
import csv
import http.client
import json
import re
import shutil
import signal
import statistics
import subprocess
import warnings
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import data
import psutil
from playwright.sync_api import sync_playwright
from timing import Result, elasp_command, milliseconds, require, timed

import elasp

_IDLE_PERCENT = 20
_CLIENTS, _REQUESTS = 8, 200
# Each adds a condition, or a second value to one.
_CLICKED = [("origin", 0), ("carrier", 0), ("dest", 0), ("carrier", 1), ("dest", 1), ("origin", 1)]
# From a click to the end of the frame that shows its answers, in seconds.
_TIME_A_CLICK = """(button) => new Promise((resolve) => {
  const start = performance.now(), done = () => resolve((performance.now() - start) / 1000);
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(done));
  }).observe(document.getElementById("answers"), { childList: true });
  button.click();
})"""


@contextlib.contextmanager
def _serving(files):
    """Gives the seconds that it took to start, and its address."""
    command = elasp_command("serve", *files, "--port", "0")
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            start, line = timed(process.stdout.readline)
            yield start, re.search(r"http://([^/]+)", line)[1]
        finally:
            process.send_signal(signal.SIGINT)


def _client(address, queries, expected, **options):
    """Gives the seconds that each request took."""
    connection, seconds = http.client.HTTPConnection(address), []

    def ask(query):
        body = json.dumps({"query": query, "measure": "coverage", **options})
        connection.request("POST", "/api/relax", body, {"Content-Type": "application/json"})
        return json.loads(connection.getresponse().read())

    for query in queries:
        taken, result = timed(ask, query)
        answers = [(each["id"], each["score"]) for each in result.get("answers", ())]
        require(answers == expected[query], f"the server's answers to {query}")
        seconds.append(taken)
    return seconds


def on_hpo():
    warnings.simplefilter("ignore", elasp.ElaspWarning)
    kb, queries = elasp.load(*data.hpo()), [data.phenotype_query(terms) for _, terms in data.patients()]
    expected = {query: [(each.id, each.score) for each in kb.relax(query, measure="coverage")] for query in queries}
    with _serving(data.hpo()) as (start, address):
        alone = statistics.median(_client(address, queries, expected))
        explained = statistics.median(_client(address, queries, expected, explain=True, labels=True))
        shares = [(queries * 4)[client * _REQUESTS :][:_REQUESTS] for client in range(_CLIENTS)]
        with ThreadPoolExecutor(_CLIENTS) as pool:
            total, times = timed(lambda: list(pool.map(lambda each: _client(address, each, expected), shares)))
    times = [each for own in times for each in own]
    yield Result(
        "A request on HPO with `coverage`", milliseconds(alone), f"start: {start:.1f} s", "30 ms", alone <= 0.03
    )
    yield Result("The same with explanations and labels", milliseconds(explained))
    measured = f"{len(times) / total:.0f} requests/s, median {milliseconds(statistics.median(times))}"
    yield Result(f"{_CLIENTS} clients, {len(times):,} requests", measured, "", "every answer right", True)


def _open(page, address):
    page.goto(f"http://{address}")
    page.wait_for_selector(".answer")


def _clicks(page, first):
    """Gives the seconds of each click, and the status with all values chosen. They start at the `first` commonest."""
    values = [page.locator(f'.facet[data-heading="{each}"] .choice').nth((first + n) % 3) for each, n in _CLICKED]
    controls = [page.get_by_role("button", name=each).first for each in ("Raise the weight", "Require")]
    clicks = [each.evaluate(_TIME_A_CLICK) for each in (*values, *controls)]
    status = page.locator("#status").text_content()
    return clicks + [each.evaluate(_TIME_A_CLICK) for each in values], status


def page_on_flights():
    program, files = shutil.which("chromium"), data.flights()
    if program is None:
        raise data.MissingDataError("needs chromium")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"]).new_page()
        with _serving(files) as (start, address):
            usable, _ = timed(_open, page, address)
            early, status = _clicks(page, 0)
            while psutil.cpu_percent(1) > _IDLE_PERCENT:
                pass
            page.goto("about:blank")
            _open(page, address)
            settled, _ = _clicks(page, 2)
    with files[0].open(encoding="utf-8") as lines:
        rows = [{heading: row[heading] for heading, _ in _CLICKED} for row in csv.DictReader(lines)]
    chosen = {each: dict(Counter(row[each] for row in rows).most_common(2)) for each in rows[0]}
    expected = sum(all(row[each] in chosen[each] for each in row) for row in rows)
    require(status.startswith(f"{expected:,} exact"), f"the page's count, {status}")
    yield Result(
        "The page on the flights, until usable", f"{usable:.2f} s", f"start: {start:.1f} s", "2 s", usable <= 2
    )
    for when, clicks in ("while the second worker loads", early), ("later", settled):
        median, slowest = statistics.median(clicks), max(clicks)
        measured = f"median {milliseconds(median)}, at most {milliseconds(slowest)}"
        yield Result(f"From a click to its answers, {when}", measured, "", "150 ms", slowest <= 0.15)
