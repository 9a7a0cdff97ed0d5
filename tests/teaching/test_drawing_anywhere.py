"""Drawing on a machine that lacks the system libraries of pygraphviz's wheel."""

import json
import os
import subprocess
import urllib.error
import urllib.request
from xml.etree import ElementTree

import pytest
from support import ELASP, SAMPLES
from web.server_process import server

SERVERS = SAMPLES / "servers.el"
COMMANDS = {
    "model.svg": ("model", SERVERS, "-i", "atlas", "-o"),
    "proof.svg": ("entails", SAMPLES / "penguins.el", "-a", "Penguin SubClassOf Nothing", "--proof", "-o"),
    "lesson.html": ("teach", SAMPLES / "cyclic.el", "--html"),
}
_FAULTS = {
    "pygraphviz": "ImportError('libgobject-2.0.so.0: cannot open shared object file')",
    "wasmtime": "OSError('libgcc_s.so.1: cannot open shared object file')",
}


@pytest.fixture
def without(write, monkeypatch):
    """Makes these packages fail in new processes, as they do without their libraries."""

    def call(*packages):
        for package in packages:
            path = write(f"{package}.py", f"raise {_FAULTS[package]}")
        monkeypatch.setenv("PYTHONPATH", str(path.parent), prepend=os.pathsep)

    return call


def _parts(svg):
    """The texts of each node and edge, under the id by which a lesson's page finds it."""
    groups = [each for each in ElementTree.fromstring(svg).findall(".//{*}g") if each.get("class") in ("node", "edge")]
    return {each.get("id"): [text.text for text in each.findall(".//{*}text")] for each in groups}


def _pictures(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".svg":
        return [_parts(text)]
    drawings, _ = json.JSONDecoder().raw_decode(text.partition('"drawings": ')[2])
    return list(map(_parts, drawings.values()))


@pytest.mark.parametrize("name", COMMANDS)
def test_the_same_is_drawn_without_system_libraries(cli, without, tmp_path, name):
    usual, bare = tmp_path / f"usual-{name}", tmp_path / name
    assert cli(*COMMANDS[name], usual).status == 0
    without("pygraphviz")
    subprocess.run([*ELASP, *COMMANDS[name], bare], check=True)
    assert _pictures(bare) == _pictures(usual) and len(_pictures(bare)[0]) > 2


@pytest.mark.parametrize("name", COMMANDS)
def test_where_nothing_can_draw_the_message_says_what_to_install(without, tmp_path, name):
    without("pygraphviz", "wasmtime")
    done = subprocess.run([*ELASP, *COMMANDS[name], tmp_path / name], capture_output=True, text=True)
    assert done.returncode == 2 and not (tmp_path / name).exists()
    (line,) = done.stderr.splitlines()
    assert "libgobject-2.0.so.0" in line and "apt-get install libglib2.0-0" in line


@pytest.mark.parametrize(
    ("packages", "wanted"), [(["pygraphviz"], "svg width="), (["pygraphviz", "wasmtime"], "apt-get install")]
)
def test_the_server_draws_or_says_what_to_install(without, packages, wanted):
    without(*packages)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with server(SERVERS) as (_, address):
        for route, body in {"model": {"individual": "atlas"}, "playground/lesson": {"text": "a Type r some B"}}.items():
            headers = {"Content-Type": "application/json"}
            try:
                reply = direct.open(
                    urllib.request.Request(f"{address}/api/{route}", json.dumps(body).encode(), headers)
                )
            except urllib.error.HTTPError as refusal:
                reply = refusal
            assert wanted in reply.read().decode()
