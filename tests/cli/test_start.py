"""A short command imports only what it needs."""

import json
import random
import subprocess
import sys

from support import SAMPLES

_RUN = """
import json, sys
from elasp.cli.app import run
from elasp.runtime import lifetime
lifetime.prepare_process()
assert run(sys.argv[1:]) == 0
from elasp.similarity.fixpoint import compilation
assert not compilation._ahead
print(json.dumps(list(sys.modules)), file=sys.stderr)
"""
_NEVER = ("numba", "pyarrow", "scipy", "rapidfuzz", "elasp.teaching", "elasp.web", "elasp.services.comparison")


def _relax(*arguments):
    done = subprocess.run([sys.executable, "-c", _RUN, "relax", *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout, json.loads(done.stderr.splitlines()[-1])


def test_a_plain_query_imports_no_heavy_library():
    answers, modules = _relax(SAMPLES / "servers.el", "-q", "Server and hasLoad some Low", "--no-cache")
    assert "birch" in answers and "clingo" in modules
    assert [each for each in modules if each.startswith((*_NEVER, "elasp.formats.tables.reader"))] == []


def test_a_query_on_many_annotations_needs_no_compiled_code_and_once_cached_no_reader(write):
    rng, ids = random.Random(0), [f"HP:{number:07}" for number in range(1, 11_001)]
    stanzas = [f"[Term]\nid: {each}\nis_a: {ids[place // 3]}\n" for place, each in enumerate(ids[1:])]
    rows = [f"OMIM:{number}\tD\t\t{term}\t\tTAS\t\t\t\t\tP\t" for number in range(4000) for term in rng.sample(ids, 15)]
    header = (
        "database_id\tdisease_name\tqualifier\thpo_id\treference\tevidence\tonset\tfrequency\tsex\tmodifier\taspect"
    )
    ontology = write("terms.obo", "\n".join(["format-version: 1.2\n", f"[Term]\nid: {ids[0]}\n", *stanzas]))
    arguments = ontology, write("diseases.hpoa", "\n".join([header, *rows])), "-q"
    query = " and ".join(f"has_phenotype some {row.split()[2]}" for row in rows[:8])
    (first, cold), (second, cached) = _relax(*arguments, query), _relax(*arguments, query)
    assert "OMIM:0" in first and first == second
    assert [each for each in cold + cached if each.startswith(_NEVER)] == []
    assert [each for each in cached if each.startswith(("elasp.formats.linking", "elasp.formats.obo"))] == []
