"""Runs the examples in the README and the manual, and compares what they print."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, SAMPLES, program, shared

import elasp

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|el|toml|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)")
REAL_DATA = {"HPO": ("hp.obo", "phenotype.hpoa"), "GO": ("go.obo", "goa_human.gaf")}


def run_example(command, folder):
    """What it prints, warnings first."""
    if command.startswith("make "):
        # The environment that runs this test stands in for the one that make would set up.
        options = ["-s", "-C", str(ROOT), f"VENV={sys.prefix}", "-o", f"{sys.prefix}/.has-base"]
        command = shlex.join([program("make", "make"), *options, *command.split()[1:]])
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "MAKEFLAGS": "",
    }
    done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == done.stdout.startswith("not entailed"), done.stderr
    return done.stderr + done.stdout


def _real_data_in(text):
    return next((name for name, files in REAL_DATA.items() if re.search(rf"(relax|find) {files[0]}", text)), None)


def _examples():
    for page in PAGES:
        blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
        for data in (None, *REAL_DATA):
            if chosen := [block for block in blocks if _real_data_in(block[1]) == data]:
                yield pytest.param(chosen, id=page.name + f" on {data}" * bool(data))


@pytest.mark.parametrize("blocks", list(_examples()))
def test_examples(blocks, tmp_path):
    (tmp_path / "samples").symlink_to(SAMPLES)
    for name in REAL_DATA.get(_real_data_in(blocks[0][1]), ()):
        (tmp_path / name).symlink_to(shared(f"data/{name}.gz"))
    for kind, text in blocks:
        if kind == "console":
            for command, printed in COMMAND.findall(text):
                assert run_example(command, tmp_path) == printed
        elif kind == "python":
            run_example(shlex.join([sys.executable, "-c", text]), tmp_path)
        else:
            path = tmp_path / text.split()[1]
            path.write_text(text, encoding="utf-8")
            assert elasp.load(path).complete if kind == "el" else elasp.Measure.load(path) != elasp.Measure()


def test_the_demo_prints_the_first_example(tmp_path):
    _, printed = COMMAND.search(BLOCK.search(PAGES[0].read_text(encoding="utf-8"))[2]).groups()
    assert run_example("make demo", tmp_path) == printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
