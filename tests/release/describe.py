"""Describes the interface of the elasp that is importable. As a script, it prints the record of a release."""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import re
import tempfile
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
]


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


def _reading_of(path):
    kb = elasp.load(path)
    with tempfile.TemporaryDirectory() as folder:
        kb.convert(Path(folder, "read.ofn"))
        lines = Path(folder, "read.ofn").read_text(encoding="utf-8").splitlines()
    axioms = (re.sub(r"<(?:urn:elasp:name|http://www.w3.org/[^#]*)#([^>]*)>", r"\1", line) for line in lines)
    return {
        "counts": kb.check().counts,
        "axioms": dict.fromkeys((each for each in axioms if re.fullmatch(r"(?!Prefix).+\)", each)), True),
    }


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
