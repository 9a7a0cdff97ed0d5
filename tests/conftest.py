import json
from typing import NamedTuple

import pytest

from elasp.cli.app import run
from elasp.similarity.fixpoint import compilation


@pytest.fixture(autouse=True, scope="session")
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ELASP_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    def call(*arguments):
        return Outcome(run(list(map(str, arguments))), *capsys.readouterr())

    return call


@pytest.fixture
def write(tmp_path):
    def call(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return call


@pytest.fixture(params=["interpreted", "compiled"])
def engine(request, monkeypatch):
    choose = compilation.compiled if request.param == "compiled" else lambda _: compilation.interpreted
    monkeypatch.setattr(compilation, "sweep_for", lambda variant, _: choose(variant))
