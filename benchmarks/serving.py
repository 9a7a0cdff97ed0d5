"""The server on HPO: the time from request to response, and several clients at once."""

import http.client
import json
import re
import signal
import statistics
import subprocess
import warnings
from concurrent.futures import ThreadPoolExecutor

import data
from timing import Result, elasp_command, milliseconds, require, timed

import elasp

_CLIENTS, _REQUESTS = 8, 200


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
    command = elasp_command("serve", *data.hpo(), "--port", "0")
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            start, line = timed(process.stdout.readline)
            address = re.search(r"http://([^/]+)", line)[1]
            alone = statistics.median(_client(address, queries, expected))
            explained = statistics.median(_client(address, queries, expected, explain=True, labels=True))
            shares = [(queries * 4)[client * _REQUESTS :][:_REQUESTS] for client in range(_CLIENTS)]
            with ThreadPoolExecutor(_CLIENTS) as pool:
                total, times = timed(lambda: list(pool.map(lambda each: _client(address, each, expected), shares)))
        finally:
            process.send_signal(signal.SIGINT)
    times = [each for own in times for each in own]
    yield Result(
        "A request on HPO with `coverage`", milliseconds(alone), f"start: {start:.1f} s", "30 ms", alone <= 0.03
    )
    yield Result("The same with explanations and labels, as the page asks", milliseconds(explained))
    measured = f"{len(times) / total:.0f} requests/s, median {milliseconds(statistics.median(times))}"
    yield Result(f"{_CLIENTS} clients, {len(times):,} requests", measured, "", "every answer right", True)
