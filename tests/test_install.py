"""Installed copies, run outside the checkout. They borrow this environment's libraries, but not its elasp."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import urllib.request

import pytest
from support import ROOT, SAMPLES, program
from web.server_process import server

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    for folder in ("elasp", "encodings", "grammar", "samples"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def _wheel(source):
    subprocess.run([*PIP, "wheel", "--no-deps", "--no-build-isolation", "-w", source.parent, source], check=True)
    return next(source.parent.glob("*.whl"))


def _git_url(source):
    git = [program("git", "git"), "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]):
        subprocess.run([*git, *command], check=True, capture_output=True)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [_wheel, _git_url])
def test_an_installed_copy_runs(source, tmp_path, package):
    site = tmp_path / "site"
    subprocess.run([*PIP, "install", "--no-deps", "--no-build-isolation", "-t", site, package(source)], check=True)
    shutil.rmtree(source)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("purelib")])}

    command = [sys.executable, "-S", site / "bin" / "elasp"]

    def elasp(*arguments):
        options = {"cwd": tmp_path, "env": environment, "check": True, "capture_output": True, "text": True}
        return subprocess.run([*command, *arguments], **options).stdout

    assert elasp("encodings", "--path").strip() == str(site / "elasp" / "encodings")
    answers = json.loads(elasp("relax", SAMPLES / "servers.el", "-q", "provides some Database", "--format", "json"))
    assert [each["id"] for each in answers["answers"] if each["exact"]] == ["cedar", "delta"]
    elasp("teach", SAMPLES / "cyclic.el", "--html", "lesson.html")
    assert "practiceStep" in (tmp_path / "lesson.html").read_text(encoding="utf-8")
    with server(command=command, cwd=tmp_path, env=environment) as (_, address):
        assert json.load(_DIRECT.open(f"{address}/api/info"))["samples"][0]["text"].startswith("# Server matching")
        for page in ("/", "/playground"):
            linked = re.findall(r'(?:src|href)="(/?page/[^"]+)"', _DIRECT.open(address + page).read().decode())
            assert linked and all(_DIRECT.open(f"{address}/{each.lstrip('/')}").read() for each in linked)
