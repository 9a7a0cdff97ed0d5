"""`place`, against defining a new name and classifying with ELK."""

import gzip
import random
import re
from pathlib import Path

import generators
import pytest
from reference import text
from support import owl_api, shared

import elasp

pytestmark = pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")

OBO = "http://purl.obolibrary.org/obo/"
DEFINITION = re.compile(
    r"^EquivalentClasses\(obo:\w+ ObjectIntersectionOf\(obo:(\w+) ObjectSomeValuesFrom\(obo:(\w+) obo:(\w+)\)", re.M
)


def random_cases(folder):
    for seed in range(12):
        rng, axioms = generators.case(seed, clashes=seed % 3 == 0)
        defined = [f"K{number} EquivalentTo {text(generators.concept(rng))}" for number in range(8)]
        kb = elasp.loads("\n".join([*axioms.lines(), *defined]))
        kb.convert(path := folder / f"{seed}.ofn")
        yield kb, path, [text(generators.concept(rng)) for _ in range(4)]


def cell_ontology(folder):
    """Parts of its definitions, as they are and mixed."""
    whole = gzip.decompress(shared("data/cl-edit.owl.gz").read_bytes()).decode()
    (path := folder / "cl.ofn").write_text(re.sub(r"^Import\(.*", "", whole, flags=re.M), encoding="utf-8")
    queries = []
    for parts in random.Random(0).sample(DEFINITION.findall(whole), 8):
        genus, role, filler = (f"<{OBO}{each}>" for each in parts)
        link = f"{role} some {filler}"
        queries += [f"{genus} and {link}", link, f"<{OBO}CL_0000540> and {link}", f"{genus} and {role} some Thing"]
    return elasp.load(path), path, queries


def placed(kb, query):
    try:
        found = kb.place(query, top=1)
    except elasp.UnsatisfiableError:
        return "unsatisfiable"
    groups = found.equivalent, found.parents, found.children
    return ";".join(
        " ".join(sorted(re.sub(".*[/#]", "", each.id).replace(":", "_") for each in group)) for group in groups
    )


def test_it_equals_elk(tmp_path):
    cases, lines = [*random_cases(tmp_path), cell_ontology(tmp_path)], []
    for _, path, queries in cases:
        paths = [path.with_suffix(f".{number}.ofn") for number in range(len(queries))]
        for query, own in zip(queries, paths, strict=True):
            elasp.loads(f"New EquivalentTo {query}").convert(own)
        lines.append("\t".join(map(str, [path, *paths])))
    (tmp_path / "cases.tsv").write_text("\n".join(lines))
    expected = owl_api(Path(__file__).with_name("PlaceWithElk.java"), tmp_path / "cases.tsv").splitlines()
    asked = [(kb, query) for kb, _, queries in cases for query in queries]
    assert [(query, placed(kb, query)) for kb, query in asked] == [
        (query, line) for (_, query), line in zip(asked, expected, strict=True)
    ]
    assert sum(all(line.split(";")[1:]) for line in expected if ";" in line) > 10
