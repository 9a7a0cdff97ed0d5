"""The server's JSON API and its guards, over real connections on the loopback interface."""

import http.client
import json
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from urllib.parse import urlsplit

import psutil
import pytest
from server_process import server, serving
from support import SAMPLES

import elasp
from elasp.web import limits

FLATS = SAMPLES / "flats.csv", SAMPLES / "flats.el"
QUERY = "Loft and outdoor some Balcony and rent <= 800"
# With `Self` on the left, the millions of links along this path are all spelled out.
_ENDLESS = "Transitive: r\nr Self SubClassOf A\n" + "".join(f"a{n} r a{n + 1}\n" for n in range(3000))


def send(address, path, body=None, **headers):
    """Gives the status, the content and the headers. A dictionary is sent as JSON, and anything else as it is."""
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    headers = {"Content-Type": "application/json"} | {key.replace("_", "-"): value for key, value in headers.items()}
    connection.request(
        "GET" if body is None else "POST", path, json.dumps(body) if isinstance(body, dict) else body, headers
    )
    reply = connection.getresponse()
    content = reply.read().decode()
    connection.close()
    return reply.status, json.loads(content) if "json" in reply.headers["content-type"] else content, reply.headers


@pytest.fixture(scope="module")
def flats():
    with serving(*FLATS) as address:
        yield address


@pytest.mark.parametrize(
    ("body", "flags"),
    [
        ({"query": QUERY}, ["-q", QUERY]),
        ({"query": QUERY, "top": 5, "measure": "coverage"}, ["-q", QUERY, "--top", 5, "--measure", "coverage"]),
        (
            {"query": QUERY, "explain": True, "weights": {"outdoor": 4}, "tolerances": {"rent": 20}, "threshold": 0.5},
            ["-q", QUERY, "--explain", "--weight", "outdoor=4", "--tolerance", "rent=20", "-t", 0.5],
        ),
        (
            {"like": "f1", "require": "Flat", "exclude": "Loft", "similar": [["Balcony", "Garden", 0.5]]},
            ["--like", "f1", "--require", "Flat", "--exclude", "Loft", "--similar", "Balcony,Garden=0.5"],
        ),
    ],
)
def test_relax_gives_what_the_command_does(flats, cli, body, flags):
    assert send(flats, "/api/relax", body)[:2] == (200, cli("relax", *FLATS, *flags, "--format", "json").json)
    plain = [each for each in flags if each != "--explain"]
    assert send(flats, "/api/relax.csv", body)[1] == cli("relax", *FLATS, *plain, "--format", "csv").out


def test_the_other_services_give_what_their_commands_do(flats, cli):
    assert send(flats, "/api/find", {"words": "lof"})[1] == cli("find", *FLATS, "-q", "lof", "--format", "json").json
    drawn = send(flats, "/api/model", {"individual": "f1"})[1]
    svg = drawn.pop("svg")
    assert "Balcony" in svg and "OutdoorSpace" not in svg
    assert drawn == cli("model", *FLATS, "-i", "f1", "-k", 1, "--format", "json").json
    assert (
        send(flats, "/api/relax", {"terms": ["loft", "balcony"]})[1]["built_query"] == "Loft and outdoor some Balcony"
    )


def test_the_playground(flats):
    text = "A SubClassOf 'b c'\n'b c' SubClassOf D\nx Type A"
    found = send(flats, "/api/playground/classify", {"text": text})[1]
    assert [(each["text"], each["parents"]) for each in found["classes"]] == [
        ("A", ["b c"]),
        ("D", []),
        ("'b c'", ["D"]),
    ]
    assert [(each["id"], each["types"]) for each in found["individuals"]] == [("x", ["A"])]
    proof = send(flats, "/api/playground/proof", {"text": text, "axiom": "x Type D"})[1]["proof"]
    assert [each["line"] for each in proof["premises"]] == [3, 1, 2]
    assert send(flats, "/api/playground/lesson", {"text": text})[1]["html"] == elasp.loads(text).teach().html
    asked = send(flats, "/api/playground/lesson", {"text": text, "axiom": "D SubClassOf A"})[1]
    assert asked["entailed"] is False and asked["html"] == elasp.loads(text).teach(axiom="D SubClassOf A").html
    clash = send(flats, "/api/playground/classify", {"text": f"{text}\nA DisjointWith D"})[1]
    assert not clash["consistent"] and len(clash["why"]["Thing"]) == 4
    status, fault, _ = send(flats, "/api/playground/classify", {"text": "A SubClassOf B\nB SubClassOf (C"})
    assert (status, fault["line"], fault["column"]) == (400, 2, 14)


def test_every_sample_works_with_its_query(flats):
    info = send(flats, "/api/info")[1]
    assert len(info["samples"]) == 5 and send(flats, "/api/relax", {"query": info["search"]["example"]})[1]["answers"]
    for sample in info["samples"]:
        assert send(flats, "/api/playground/lesson", {"text": sample["text"], "query": sample["query"]})[0] == 200


def test_each_request_gets_its_own_warnings(write):
    path = write("kb.el", 'a Type r some B\nSymmetric: r\nClass: B Annotations: rdfs:label "bee"')
    with serving(path) as address:
        for _ in range(2):
            assert "lacks the role r" in send(address, "/api/relax", {"query": "B"})[1]["warnings"][-1]
        result = send(address, "/api/relax", {"query": "r some bee", "labels": True})[1]
    assert len(result["warnings"]) == 1 and "outside OWL 2 EL" in result["warnings"][0] and not result["complete"]
    assert result["labels"] == {"B": "bee"}


@pytest.mark.parametrize(
    ("path", "body", "status", "message"),
    [
        ("relax", {"query": "Lofft"}, 400, "did you mean `Loft`"),
        ("relax", {"query": "Loft", "like": "f1"}, 400, "exactly one of"),
        ("relax", {"query": "Loft", "measure": "best"}, 400, "must be one of"),
        ("relax", {"query": "Loft", "weights": {"Loft": -1}}, 400, "greater than 0"),
        ("relax", {"query": "\ud800"}, 422, "query"),
        ("relax", {"query": "Loft", "top": limits.ANSWERS + 1}, 422, "top"),
        ("relax", {"query": "Loft", "top": "3"}, 422, "top"),
        ("relax", {"query": "Loft", "params": "servers.toml"}, 422, "params: there is no such field"),
        ("relax", {"phenopacket": "patient.json"}, 422, "phenopacket: there is no such field"),
        ("relax", '{"query": ', 400, "not valid JSON"),
        ("relax", "[" * 100_000, 400, ""),
        ("relax", b"\xff\xfe\xfd", 400, ""),
        ("relax", '{"query": "Loft", "discount": NaN}', 400, "discount"),
        ("relax", " " * (limits.BODY_BYTES + 1), 413, "limit of 256,000 bytes"),
        ("playground/classify", {"text": "#" * (limits.TEXT_CHARACTERS + 1)}, 413, "limit of 50,000 characters"),
        ("playground/classify", {"text": "A\0"}, 400, "NUL"),
        ("nothing", {}, 404, "not found"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_bad_requests_get_a_message_and_the_next_is_served(flats, path, body, status, message):
    found, result, _ = send(flats, f"/api/{path}", body)
    assert found == status and message in result["error"]
    assert send(flats, f"/api/{path}", body, Elasp_Errors="inline")[:2] == (200, result)
    assert send(flats, "/api/relax", {"query": "Loft"})[0] == 200


def test_a_body_in_chunks_has_the_same_limit(flats):
    assert send(flats, "/api/relax", iter([b" " * limits.BODY_BYTES, b"{}"]))[0] == 413


def test_other_sites_are_refused(flats):
    port, body = urlsplit(flats).port, {"query": "Loft"}
    for host in ("other.example", f"other.example:{port}", f"localhost.other.example:{port}", "x@localhost", ""):
        assert send(flats, "/api/info", Host=host)[0] == 403
    for origin in ("http://other.example", "null", "http://127.0.0.1:1", f"https://127.0.0.1:{port}"):
        assert send(flats, "/api/relax", body, Origin=origin, Elasp_Errors="inline")[0] == 403
    assert send(flats, "/api/relax", body, Content_Type="text/plain")[0] == 415
    assert send(flats, "/api/relax", body, Host=f"localhost:{port}", Origin=f"http://localhost:{port}")[0] == 200
    assert send(flats, "/api/info")[2]["content-security-policy"].startswith("default-src 'self'")


def test_no_request_reaches_a_file(flats, write):
    for path in ("/page/../api.py", "/page/..%2Fapi.py", "/page/%2E%2E", "/page/"):
        assert send(flats, path)[0] == 404
    other = write("other.el", "Secret SubClassOf Hidden")
    result = send(flats, "/api/playground/classify", {"text": f"Import: <{other.as_uri()}>\nA SubClassOf B"})[1]
    assert "Secret" not in json.dumps(result)


def test_clients_at_once_each_get_their_own_answers(flats):
    kb, queries = elasp.load(*FLATS), [f"Loft and rent <= {500 + 10 * step}" for step in range(40)]
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda query: send(flats, "/api/relax", {"query": query})[1]["answers"], queries))
    assert [[(each["id"], each["score"]) for each in answers] for answers in results] == [
        [(each.id, each.score) for each in kb.relax(query)] for query in queries
    ]


def test_a_slow_search_does_not_hold_up_another():
    with server(*FLATS) as (process, address), ThreadPoolExecutor(2) as pool:
        first = min(psutil.Process(process.pid).children(), key=psutil.Process.create_time)
        first.suspend()
        try:
            searches = [pool.submit(send, address, "/api/relax", {"query": QUERY}) for _ in range(2)]
            status, quick, _ = next(as_completed(searches)).result()
            assert status == 200 and sum(each.done() for each in searches) == 1
        finally:
            first.resume()
        assert [each.result()[1] for each in searches] == [quick, quick]


def test_a_long_request_is_stopped_and_the_next_is_served(write):
    path = write("kb.el", "Class: A\nObjectProperty: r, s\na Type A")
    with server(path, "--time-limit", "1") as (process, address):
        status, result, _ = send(address, "/api/playground/classify", {"text": _ENDLESS})
        assert status == 503 and "limit of 1 seconds" in result["error"]
        assert send(address, "/api/playground/classify", {"text": "A SubClassOf B"})[1]["consistent"]
        path.write_text("b Type A")
        for worker in psutil.Process(process.pid).children():
            worker.kill()
        # Each of the two workers may be taken before its end is noticed.
        for _ in range(3):
            status, result, _ = send(address, "/api/relax", {"query": "A"})
            if status == 200:
                break
            assert status == 503 and "worker process" in result["error"]
        assert result["answers"][0]["id"] == "b" and "files have changed" in result["warnings"][0]


def test_an_interrupt_during_a_request_prints_no_traceback():
    with server() as (process, address), ThreadPoolExecutor(1) as pool:
        (worker,) = psutil.Process(process.pid).children()
        idle = worker.cpu_times().user
        pending = pool.submit(send, address, "/api/playground/classify", {"text": _ENDLESS})
        while worker.cpu_times().user < idle + 0.1 and not pending.done():
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert (process.wait(10), process.stderr.read()) == (130, "")


def test_too_many_answers_are_refused_rather_than_cut(write):
    with serving(write("kb.el", "".join(f"a{n} Type A\n" for n in range(limits.ANSWERS + 1)))) as address:
        assert "more than 1,000" in send(address, "/api/relax", {"query": "A", "threshold": 0})[1]["error"]
        assert len(send(address, "/api/relax", {"query": "A", "threshold": 0, "top": 1000})[1]["answers"]) == 1000


def test_it_listens_on_loopback_and_leaves_nothing_behind():
    with server() as (process, address):
        own = psutil.Process(process.pid)
        assert {each.laddr.ip for each in own.net_connections() if each.status == "LISTEN"} == {"127.0.0.1"}
        assert "nothing to search" in send(address, "/api/relax", {"query": "A"})[1]["error"]
        workers = own.children()
        process.send_signal(signal.SIGINT)
        assert (process.wait(10), process.stderr.read()) == (130, "")
    assert workers and not any(each.is_running() for each in workers)


def test_listening_everywhere_warns_that_there_is_no_login():
    with server(SAMPLES / "penguins.el", "--host", "0.0.0.0") as (process, address):
        assert "no login" in process.stderr.readline()
        assert send(address, "/api/info", Host="192.0.2.7")[0] == 200
        assert send(address, "/api/info", Host="other.example")[0] == 403


def test_what_keeps_it_from_starting(cli, write, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("serve", "--port", taken.getsockname()[1])
    assert outcome.status == 2 and "already in use; try --port" in outcome.err
    outcome = cli("serve", write("bad.el", "A SubClassOf"), "--port", 0)
    assert outcome.status == 2 and "bad.el:1:" in outcome.err
    monkeypatch.setitem(sys.modules, "fastapi", None)
    outcome = cli("serve")
    assert outcome.status == 2 and 'pip install ".[web]"' in outcome.err and "elasp[web]" in outcome.err


def test_examples_are_marked_and_their_query_can_be_sent_back(flats):
    built = send(flats, "/api/relax", {"like": ["f1", "f2"], "unlike": ["f3"], "top": 100})[1]
    marks = {each["id"]: each.pop("example") for each in built["answers"] if "example" in each}
    assert marks == {"f1": "liked", "f2": "liked", "f3": "unliked"}
    assert send(flats, "/api/relax", {"query": built["built_query"], "top": 100})[1]["answers"] == built["answers"]
