"""Classification and loading, beside ELK 0.6.0 through the OWL API."""

import gzip
import json
import re
import sys

import data
from commands import GO_QUERY
from timing import REPEATS, Result, cold, require, run, side_by_side

_OBO = "http://purl.obolibrary.org/obo/"
_ELK_OUTPUT = data.WORK / "elk.tsv"


def _functional_go():
    return data.made("go.ofn", lambda path: run(data.elk("convert", data.released("go.obo"), path)))


def _compare_taxonomies(own, what):
    classes = json.loads(own.output)["classes"]
    iris = {each["id"]: each["iri"] for each in classes}
    edges = {f"{each['iri']}\t{iris[parent]}" for each in classes for parent in each["parents"]}
    edges |= {f"{each['iri']}\t=\t{iris[other]}" for each in classes for other in each["equivalent"]}
    require(edges == set(_ELK_OUTPUT.read_text().splitlines()), f"the taxonomy of {what} differs from ELK's")
    return len(edges)


def classify():
    for syntax, path, most in (
        ("OBO", data.released("go.obo"), 0.6),
        ("functional syntax", _functional_go(), 0.6),
    ):
        own, elk = side_by_side(
            lambda path=path: cold("classify", path, "--format", "json"),
            lambda path=path: run(data.elk("classify", path, _ELK_OUTPUT)),
        )
        _compare_taxonomies(own, path.name)
        ratio = own.seconds / elk.seconds
        is_met = ratio <= most and own.megabytes <= elk.megabytes
        yield Result(
            f"Classify GO from {syntax}",
            f"{own}: {ratio:.2f}x",
            f"ELK: {elk}",
            f"{most}x, no more memory",
            is_met,
        )


def _beside_elk(work, path, most, repeats=REPEATS):
    own, elk = side_by_side(
        lambda: cold("classify", path, "--format", "json"),
        lambda: run(data.elk("classify", path, _ELK_OUTPUT)),
        repeats=repeats,
    )
    edges = _compare_taxonomies(own, path.name)
    ratio = own.seconds / elk.seconds
    is_met = ratio <= most and own.megabytes <= elk.megabytes
    return Result(work, f"{own}: {ratio:.2f}x, {edges:,} edges", f"ELK: {elk}", f"{most}x, no more memory", is_met)


def uberon():
    packed = data.reference("data/uberon_ext.obo.gz")
    path = data.made("uberon.obo", lambda path: path.write_bytes(gzip.decompress(packed.read_bytes())))
    yield _beside_elk("Classify Uberon", path, 0.85)


def clinical():
    command = [sys.executable, data.reference("tools/clinical_shape.py"), 350_000, 1]
    path = data.made("clinical.ofn", lambda path: path.write_bytes(run(command).output))
    yield _beside_elk("Classify 350,000 classes in the shape of SNOMED CT", path, 0.85)


def stripped_go():
    """Released GO states its inferences. Without the is_a lines of its defined terms, they must be found again."""

    def make(path):
        stanzas = data.released("go.obo").read_text(encoding="utf-8").split("\n\n")
        kept = (re.sub(r"\nis_a: .*", "", each) if "\nintersection_of:" in each else each for each in stanzas)
        path.write_text("\n\n".join(kept), encoding="utf-8")

    return data.made("go-stripped.obo", make)


def stripped():
    yield _beside_elk("Classify GO without its defined terms' is_a", stripped_go(), 1, repeats=1)


def load_and_answer():
    def make(path):
        def iri(name):
            return f"<{_OBO}{name.replace(':', '_')}>"

        assertions = [
            f"ClassAssertion(ObjectSomeValuesFrom(<urn:role:{role}> {iri(term)}) {iri(protein)})"
            for protein, role, term in data.gaf_assertions()
        ]
        path.write_text(
            _functional_go().read_text(encoding="utf-8").rstrip()[:-1] + "\n".join(assertions) + ")\n",
            encoding="utf-8",
        )

    combined = data.made("goa.ofn", make)
    own, elk = side_by_side(
        lambda: cold("relax", *data.goa(), "-q", GO_QUERY, "--format", "json"),
        lambda: run(data.elk("realize", combined, _ELK_OUTPUT)),
    )
    require(_ELK_OUTPUT.read_text().strip() == "true", "ELK finds the knowledge base inconsistent")
    require(
        "UniProtKB:O14757" in {each["id"] for each in json.loads(own.output)["answers"] if each["exact"]},
        "CHEK1",
    )
    ratio = own.seconds / elk.seconds
    yield Result(
        "GO with the human GAF, first answer",
        f"{own}: {ratio:.2f}x",
        f"ELK, load and realise: {elk}",
        "0.5x",
        ratio <= 0.5,
    )
