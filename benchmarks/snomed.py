"""The synthetic clinical ontology as an RF2 release, and the time that it takes to read."""

import hashlib
import re
import sys
import time
import uuid

import data
from timing import Result, in_child, require, run, side_by_side

SIZE = 350_000
ROLE_GROUP = 609096000
_FAMILIES = ("Body", "Form", "Substance", "Organism", "Action", "Finding", "Procedure", "Product")
_ROLES = (
    *("site", "directSite", "agent", "associatedWith", "ingredient", "modificationOf"),
    *("morphology", "method", "using", "doseForm"),
)
_UNGROUPED = ("modificationOf",)
_FULL_NAME, _SYNONYM = 900000000000003001, 900000000000013009
_PREFERRED, _ACCEPTABLE = 900000000000548007, 900000000000549004
_US_ENGLISH, _GB_ENGLISH = 900000000000509007, 900000000000508004
_NAME = re.compile(r":([A-Za-z]+[0-9]*)")
_MEMBER = "refsetId\treferencedComponentId"


def concept_id(name):
    """The made-up id of a name such as `Finding12` or `site`. Its preferred term is `Finding 12` or `site`."""
    if name == "group":
        return ROLE_GROUP
    if name in _ROLES:
        return 9_000_000 + _ROLES.index(name)
    family = name.rstrip("0123456789")
    return (_FAMILIES.index(family) + 1) * 10_000_000 + int(name.removeprefix(family))


def _content(size):
    """The axioms with ids for names, and each concept's fully specified name, preferred term and other synonym."""
    text = run([sys.executable, data.reference("tools/clinical_shape.py"), size, 1]).output.decode()
    text = "\n".join(text.splitlines()[2:-1])
    ids = {name: concept_id(name) for name in dict.fromkeys(_NAME.findall(text))}
    words = {number: re.sub(r"(?<=[a-z])(?=[0-9])", " ", name) for name, number in ids.items()}
    terms = {number: (f"{term} (made-up concept)", term, f"Other term for {term}") for number, term in words.items()}
    return _NAME.sub(lambda found: f":{ids[found[1]]}", text).splitlines(), terms


def write_release(folder, size):
    """A snapshot with `size` classes, each with three descriptions in two language reference sets."""
    axioms, terms = _content(size)

    def write(name, headings, rows):
        path = folder / "Snapshot" / f"{name}_INT_20240101.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", encoding="utf-8", newline="\r\n") as file:
            file.write(f"id\teffectiveTime\tactive\tmoduleId\t{headings}\n")
            file.writelines(f"{key}\t20240101\t1\t900000000000207008\t{cells}\n" for key, cells in rows)

    def members(rows):
        return ((uuid.UUID(bytes=hashlib.md5(row.encode()).digest()), row) for row in rows)

    described = [(100 * number + place, number, place) for number in terms for place in range(3)]
    write("Terminology/sct2_Concept_Snapshot", "definitionStatusId", ((each, 900000000000074008) for each in terms))
    write(
        "Terminology/sct2_Description_Snapshot-en",
        "conceptId\tlanguageCode\ttypeId\tterm\tcaseSignificanceId",
        (
            (key, f"{number}\ten\t{_SYNONYM if place else _FULL_NAME}\t{terms[number][place]}\t900000000000448009")
            for key, number, place in described
        ),
    )
    write(
        "Terminology/sct2_sRefset_OWLExpressionSnapshot",
        f"{_MEMBER}\towlExpression",
        members(f"733073007\t{re.search('[0-9]+', axiom)[0]}\t{axiom}" for axiom in axioms),
    )
    write(
        "Refset/Language/der2_cRefset_LanguageSnapshot-en",
        f"{_MEMBER}\tacceptabilityId",
        members(
            f"{refset}\t{key}\t{_PREFERRED if place < 2 else _ACCEPTABLE}"
            for key, _, place in described
            for refset in (_US_ENGLISH, _GB_ENGLISH)
        ),
    )
    write(
        "Refset/Metadata/der2_cissccRefset_MRCMAttributeDomainSnapshot",
        f"{_MEMBER}\tdomainId\tgrouped\tattributeCardinality\tattributeInGroupCardinality\truleStrengthId\tcontentTypeId",
        members(
            f"723561005\t{concept_id(role)}\t138875005\t{int(role not in _UNGROUPED)}\t0..*\t0..*\t723597001\t723596005"
            for role in _ROLES
        ),
    )


def release(size=SIZE):
    """The folder of the release, which is written once."""
    return data.made(f"clinical-rf2-{size}", lambda folder: write_release(folder, size))


def _functional(size):
    """The same axioms, with the descriptions as annotations."""

    def make(path):
        axioms, terms = _content(size)
        annotations = (
            f'AnnotationAssertion({annotation} :{number} "{term}"@en)'
            for number, own in terms.items()
            for annotation, term in zip(("skos:altLabel", "rdfs:label", "skos:altLabel"), own, strict=True)
        )
        head = "Prefix(:=<http://snomed.info/id/>)\nPrefix(skos:=<http://www.w3.org/2004/02/skos/core#>)\nOntology("
        path.write_text("\n".join([head, *axioms, *annotations, ")\n"]), encoding="utf-8")

    return data.made(f"clinical-terms-{size}.ofn", make)


def read(path):
    """The processor time from the path to the linked axioms, and a digest of what was read."""
    from pathlib import Path

    from elasp.logic.printing import show_axiom
    from elasp.models.sources import Sources

    start = time.process_time()
    ontology = Sources.read([Path(path)], use_cache=False).ontology()
    seconds = time.process_time() - start
    found = [show_axiom(axiom) for axiom in ontology.written_axioms()]
    for document in ontology.documents:
        found += map(" ".join, [*document.labels.items(), *document.synonyms])
    return seconds, hashlib.sha256("\n".join(sorted(found)).encode()).hexdigest()


def reading(size=SIZE):
    def timed(path):
        done = in_child(read, str(path))
        return done._replace(seconds=done.output[0], output=done.output[1])

    own, other = side_by_side(lambda: timed(release(size)), lambda: timed(_functional(size)))
    require(own.output == other.output, "the release and the OWL file give different axioms or terms")
    ratio = own.seconds / other.seconds
    yield Result(
        f"Read {size:,} clinical classes from RF2",
        f"{own.seconds:.2f} s: {ratio:.2f}x",
        f"Functional syntax with the same terms: {other.seconds:.2f} s",
        "1x",
        ratio <= 1,
    )
