import os
import shutil
import subprocess
import sys

import pytest
from support import ELASP, SAMPLES, scores

import elasp
from elasp.asp import completion
from elasp.models import cache, sources

SERVERS = SAMPLES / "servers.el"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ELASP_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def _answers(path=SERVERS, **options):
    return scores(elasp.load(path, **options).relax("Server and hasLoad some Low"))


def test_a_second_run_neither_reads_nor_reasons(monkeypatch):
    def results():
        kb = elasp.load(SAMPLES / "family.el", SERVERS)
        return kb.instances("Server"), kb.classify(), kb.realize(), kb.warnings, kb.complete

    first = results()
    monkeypatch.setattr(sources, "load_ontology", None)
    monkeypatch.setattr(completion, "solve", None)
    assert results() == first
    assert not first[-1]


def test_the_key_follows_content_and_code(tmp_path, monkeypatch):
    copy = shutil.copy(SERVERS, tmp_path)
    assert _answers(copy)["ember"] < 1
    status = os.stat(copy)
    (tmp_path / "servers.el").write_text(SERVERS.read_text().replace("ember Type Computer", "ember Type Server  "))
    os.utime(copy, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert _answers(copy)["ember"] == 1
    before = len(cache.entries())
    monkeypatch.setattr(cache, "code_version", lambda: b"later")
    _answers(copy)
    assert len(cache.entries()) > before


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-9],
        lambda data: data[:-2] + b"\x7f" + data[-1:],
        lambda data: os.urandom(len(data)),
    ],
)
def test_a_damaged_cache_is_rebuilt(damage):
    expected = _answers()
    whole = {entry.path: entry.path.read_bytes() for entry in cache.entries()}
    for path, data in whole.items():
        path.write_bytes(damage(data))
    assert _answers() == expected
    assert {path: path.read_bytes() for path in whole} == whole


def test_a_process_killed_while_writing_leaves_the_next_run_correct(folder):
    code = f"""
import os, signal, elasp
replace = os.replace
def die_halfway(draft, target):
    if "model" in str(target):
        os.truncate(draft, os.path.getsize(draft) // 2)
        os.kill(os.getpid(), signal.SIGKILL)
    replace(draft, target)
os.replace = die_halfway
elasp.load({str(SERVERS)!r}).relax("Server")
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == -9
    assert list(folder.glob(".*.tmp"))
    assert _answers() == _answers(cache=False)
    cache.clear()
    assert not list(folder.iterdir())


def test_processes_at_once():
    command = [*ELASP, "relax", SERVERS, "-q", "Server and hasLoad some Low"]
    running = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) for _ in range(4)]
    outputs = {process.communicate()[0] for process in running}
    assert outputs == {subprocess.run([*command, "--no-cache"], capture_output=True).stdout}


def test_it_is_skipped_where_it_cannot_be_written(folder, monkeypatch):
    expected = _answers(cache=False)
    assert not folder.exists()
    folder.write_text("a file in the way")
    assert _answers() == expected


def test_it_is_bounded(monkeypatch, write):
    monkeypatch.setattr(cache, "limit_bytes", lambda: 6000)
    for number in range(8):
        _answers(write("servers.el", f"{SERVERS.read_text()}\n# {number}"))
    assert 3000 < sum(entry.size for entry in cache.entries()) <= 6000


def test_the_command_shows_and_clears_only_its_own_files(cli, folder):
    _answers()
    (folder / "notes.txt").write_text("mine")
    assert "servers.el" in cli("cache").out
    assert "removed" in cli("cache", "clear").out
    assert [path.name for path in folder.iterdir()] == ["notes.txt"]
