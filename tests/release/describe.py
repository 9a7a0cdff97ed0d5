"""Describes the interface of the elasp that is importable. As a script, it prints the record of a release."""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import re
import subprocess
import sys
import tempfile
import urllib.error
import urllib.request
import warnings
from pathlib import Path

import typer

import elasp
from elasp.cli.app import _app, run

STORED = Path(__file__).with_name("stored")
SHOP = str(STORED / "shop.el")
QUERY = "Café and sells some Tea"
JSON_COMMANDS = [
    ("relax", SHOP, "-q", QUERY, "--explain"),
    ("relax", SHOP, "--queries", str(STORED / "batch.tsv")),
    ("relax", str(STORED / "unfoldable.el"), "-q", "A and B", "--measure", "homomorphism"),
    ("sim", SHOP, "-c", "Tea", "-c", "Espresso", "--explain"),
    ("sim", "-c", "A", "-c", "A and B", "--measure", "homomorphism"),
    ("matrix", SHOP),
    ("align", SHOP, SHOP),
    ("check", str(STORED / "frames.el")),
    ("classify", SHOP),
    ("realize", SHOP),
    ("instances", SHOP, "-q", "Shop"),
    ("entails", SHOP, "-a", "luna Type Café", "--why"),
    ("lcs", SHOP, "-c", "Tea", "-c", "Espresso"),
    ("msc", SHOP, "-i", "luna"),
    ("mimic", SHOP, "-q", QUERY, "-i", "luna"),
    ("approx", "-c", "A or B"),
    ("model", SHOP, "-i", "luna"),
    ("cache",),
    ("find", SHOP, "-q", "tea"),
    ("relax", SHOP, "--terms", "Tea", "--measure", "coverage", "--explain"),
    ("check", str(STORED / "sheets" / "plants.csv")),
    ("entails", SHOP, "-a", "luna Type Café", "--why", "--all"),
    ("entails", SHOP, "-a", "luna Type Café", "--proof"),
    ("repair", SHOP, "-a", "luna Type Café"),
]
TEXT = "A SubClassOf B\nB SubClassOf r some C\nx Type A"
REQUESTS = {
    "relax": {"query": QUERY, "explain": True, "labels": True},
    "relax.csv": {"query": QUERY},
    "find": {"words": "tea"},
    "model": {"individual": "luna"},
    "playground/classify": {"text": TEXT},
    "playground/proof": {"text": TEXT, "axiom": "x Type B"},
    "playground/lesson": {"text": TEXT, "query": "B"},
    "info": None,
}
SHEET_QUESTIONS = {
    "plants.csv plants.el": [
        "Plant and pot some Earthenware and height <= 0.5",
        "Tall and hardy and light some Shade",
        "companion value p2 and phone some '0123'",
        "companion some (Welcome and Herb) and height value 1.5",
    ],
    "wares.csv": ["price <= 50 and origin some Köln and weight >= 5"],
    "unnamed.tsv": ["lift and floor = 2 and view some Yard"],
    "boats.csv": ["Boat and tows some (length < 4) and moored some Quay"],
    "choir.csv": ["sings some Alto and knows some (sings some Tenor)"],
    "keepers.csv": ["start some '1981-01-20'", "start some '1981-01-20' and post some South", "start some Thing"],
    "stock.xlsx": ["shelf some Top and fragile and share >= 0.2"],
}
# The answers about its dates are promised, but not that a date is read as text.
READING_MAY_CHANGE = {"keepers.csv"}


def _parameters(function):
    """Positional ones under their place, so that a move shows."""
    return {
        f"{place}:{each.name}" if each.kind < each.KEYWORD_ONLY else each.name: [
            each.kind.name,
            "required" if each.default is each.empty else repr(each.default),
        ]
        for place, each in enumerate(inspect.signature(function).parameters.values())
    }


def _public(value):
    if not inspect.isclass(value):
        return {"parameters": _parameters(value)} if callable(value) else {}
    if issubclass(value, Exception):
        return {"bases": dict.fromkeys((each.__name__ for each in value.__mro__), True)}
    members = {name: getattr(value, name) for name in vars(value) if name[0] != "_"}
    methods = {
        name: _public(each) for name, each in members.items() if inspect.isroutine(each) or type(each) is property
    }
    return methods | ({"parameters": _parameters(value)} if dataclasses.is_dataclass(value) else {})


def _results():
    kb = elasp.load(SHOP)
    answers = kb.relax(QUERY, explain=True)
    found = {
        "relax": answers,
        "answer": answers[0],
        "part": answers[0].explanation[0],
        "compare": kb.compare("Tea", "Shop"),
        "mimic": kb.mimic(QUERY, "luna"),
        "match": next(kb.matrix()),
        "align": kb.align(kb),
        "check": kb.check(),
        "classify": kb.classify(),
        "class": kb.classify().classes[0],
        "realize": kb.realize()[0],
        "instance": kb.instances("Shop")[0],
        "entails": kb.entails("luna Type Café"),
        "cited": kb.entails("luna Type Café", why=True).why[0],
        "msc": kb.msc("luna"),
        "model": kb.model("Tea"),
        "teach": elasp.loads("A SubClassOf B").teach(),
        "found": kb.find("tea")[0],
        "justifications": kb.justifications("luna Type Café"),
        "repair": kb.repair("luna Type Café"),
        "proof": kb.proof("luna Type Café"),
        "column": elasp.load(STORED / "sheets" / "plants.csv").check().columns[0],
        "input error": elasp.InputError("cause"),
    }
    return {key: dict.fromkeys((name for name in dir(each) if name[0] != "_"), True) for key, each in found.items()}


def _flags(command):
    return {
        "parameters": {
            flag if flag[0] == "-" else f"<{flag}>": [
                "switch" if getattr(each, "is_flag", False) else "many" if each.multiple or each.nargs < 0 else "one",
                "required" if each.required else json.dumps(each.default),
            ]
            for each in command.params
            for flag in each.opts
        }
    }


def _fields(value):
    """The keys at every depth, with the type of each plain value."""
    if isinstance(value, dict):
        return {key: _fields(each) for key, each in value.items() if each is not None}
    if isinstance(value, list):
        return {"[]": _fields(value[0])} if value else {}
    return "number" if type(value) in (int, float) else type(value).__name__


def _json_of(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
        assert run([*arguments, "--format", "json"]) == 0, arguments
    return _fields(json.loads(printed.getvalue()))


def _reading_of(*paths):
    kb = elasp.load(*paths)
    with tempfile.TemporaryDirectory() as folder:
        kb.convert(Path(folder, "read.ofn"))
        lines = Path(folder, "read.ofn").read_text(encoding="utf-8").splitlines()
    axioms = (re.sub(r"<(?:urn:elasp:name|http://www.w3.org/[^#]*)#([^>]*)>", r"\1", line) for line in lines)
    return {
        "counts": kb.check().counts,
        "axioms": dict.fromkeys((each for each in axioms if re.fullmatch(r"(?!Prefix).+\)", each)), True),
    }


def _sheet(files, queries):
    paths = [STORED / "sheets" / name for name in files.split()]
    kb = elasp.load(*paths)
    found = {"labels": {each.id: each.label for each in kb.instances("Thing")}}
    for query in queries:
        found[query] = {"instances": sorted(each.id for each in kb.instances(query))} | {
            measure: {each.id: round(each.score, 6) for each in kb.relax(query, threshold=0, measure=measure)}
            for measure in ("elastiq", "pairing", "coverage")
        }
    if files not in READING_MAY_CHANGE:
        found |= _reading_of(*paths)
        found["columns"] = {str(each.name): [each.reading, each.cells] for each in kb.check().columns}
    return found


def _reply(address, body=None):
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(address, data, {"Content-Type": "application/json"})
    try:
        reply = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120)
    except urllib.error.HTTPError as refusal:
        reply = refusal
    with reply:
        return reply.status, reply.headers.get_content_type(), reply.read().decode()


def _route(address, body=None):
    status, media_type, text = _reply(address, body)
    found = {"status": status, "type": media_type}
    if media_type == "text/csv":
        found["header"] = text.partition("\n")[0]
    return found | ({"fields": _fields(json.loads(text))} if media_type == "application/json" else {})


def _body_fields(openapi, path):
    name = openapi["paths"][path]["post"]["requestBody"]["content"]["application/json"]["schema"]["$ref"]
    schema = openapi["components"]["schemas"][name.rpartition("/")[2]]
    return {
        field: ["field", "required" if field in schema.get("required", ()) else json.dumps(each.get("default"))]
        for field, each in schema["properties"].items()
    }


def _routes():
    command = [sys.executable, "-m", "elasp", "serve", SHOP, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            address = re.search(r"http://[^/]+", server.stdout.readline())[0]
            openapi = json.loads(_reply(f"{address}/api/openapi.json")[2])
            found = {path: _route(address + path) for path in ("/", "/playground")}
            for name, body in REQUESTS.items():
                path = f"/api/{name}"
                found[path] = _route(address + path, body)
                found[path] |= {"parameters": _body_fields(openapi, path)} if body else {}
            found["a query with a fault"] = _route(f"{address}/api/relax", {"query": "Tea and"})
            found["an unknown field"] = _route(f"{address}/api/relax", {"path": SHOP})
            return found
        finally:
            server.terminate()


def describe():
    # The first release took the arguments here.
    app = _app(*[[]] * len(inspect.signature(_app).parameters))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", elasp.ElaspWarning)
        found = {
            "names": {name: _public(getattr(elasp, name)) for name in elasp.__all__},
            "results": _results(),
            "commands": {name: _flags(each) for name, each in typer.main.get_command(app).commands.items()},
            "json": {" ".join(Path(each).name for each in command): _json_of(command) for command in JSON_COMMANDS},
            "el files": {path.name: _reading_of(path) for path in sorted(STORED.glob("*.el"))},
            "sheets": {files: _sheet(files, queries) for files, queries in SHEET_QUESTIONS.items()},
            "routes": _routes(),
            "parameter files": {
                path.name: dataclasses.asdict(elasp.Measure.load(path)) for path in sorted(STORED.glob("*.toml"))
            },
        }
    return json.loads(json.dumps(found))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["ELASP_CACHE_DIR"]:
        parts = (
            f"{json.dumps(section)}: {{\n"
            + ",\n".join(
                f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in entries.items()
            )
            + "\n}"
            for section, entries in describe().items()
        )
        print("{\n" + ",\n".join(parts) + "\n}")
