"""Paths and requirements that tests share."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "samples"
SHARED = Path(os.environ.get("ELASP_TEST_DATA", ROOT.parent / "shared"))


def _missing(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    """A file of the reference data. Without it the test is skipped, or fails in CI."""
    path = SHARED / relative
    if not path.exists():
        _missing(f"needs the reference data file {relative}")
    return path


def program(name, package):
    """A system program, looked up outside the virtual environment first."""
    path = shutil.which(name, path=os.defpath) or shutil.which(name)
    if path is None:
        _missing(f"needs {name}, from the system package {package}")
    return path
