"""Memory on files that are mostly one line of 10 MB, in every format."""

import itertools
import json
import os
import tempfile
from pathlib import Path

from timing import Result, cold, in_child, require

import elasp

SIZE = 10_000_000
_ALLOWED_MEGABYTES = 500
_IRI = "http://example.org/"
_OWL, _RDF = "http://www.w3.org/2002/07/owl#", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_RDFS = "http://www.w3.org/2000/01/rdf-schema#"
_GAF_ROW = "DB\t{}\tS\t\tGO:0000001\tPMID:1\tIDA\t\tP\t{}\t\tprotein\ttaxon:9606\t20200101\tDB\n"

# For each format: the file around its content, and how it spells each piece.
_FORMATS = {
    "el": {
        "file": "{}\nB SubClassOf D\n",
        "label": 'Class: A  Annotations: rdfs:label "{}"',
        "comment": "# {}",
        "name": "{} SubClassOf A\nex:{} SubClassOf A",
        "IRI": f"<{_IRI}{{}}> SubClassOf A",
        "right": "A SubClassOf {}",
        "left": "{} SubClassOf A",
        "operand": ("{}", " and "),
    },
    "obo": {
        "file": "format-version: 1.4\n\n[Term]\nid: X:A\n{}\n",
        "label": "name: {}",
        "synonym": 'synonym: "{}" EXACT []',
        "comment": "! {}",
        "name": "is_a: X:{}",
        "right": "{}",
        "operand": ("intersection_of: X:{}", "\n"),
    },
    "json": {
        "file": '{{"graphs": [{{{}}}]}}',
        "label": '"nodes": [{{"id": "X:A", "type": "CLASS", "lbl": "{}"}}]',
        "IRI": f'"nodes": [{{{{"id": "{_IRI}{{}}", "type": "CLASS"}}}}]',
        "right": '"logicalDefinitionAxioms": [{{"definedClassId": "X:A", "genusIds": [{}]}}]',
        "operand": ('"X:{}"', ", "),
    },
    "ofn": {
        "file": f"Prefix(:=<{_IRI}>)\nOntology(\nDeclaration(Class(:A))\n{{}}\n)\n",
        "label": 'AnnotationAssertion(rdfs:label :A "{}")',
        "comment": "# {}",
        "name": "SubClassOf(:{} :A)",
        "IRI": "SubClassOf(<ex:{}> :A)",
        "right": "SubClassOf(:A ObjectIntersectionOf({}))",
        "left": "SubClassOf(ObjectIntersectionOf({}) :A)",
        "operand": (":{}", " "),
    },
    "omn": {
        "file": f"Prefix: : <{_IRI}>\nOntology:\nClass: A\n{{}}\n",
        "label": 'Annotations: rdfs:label "{}"',
        "comment": "# {}",
        "name": "SubClassOf: {}",
        "right": "SubClassOf: {}",
        "left": "SuperClassOf: {}",
        "operand": ("{}", " and "),
    },
    "owx": {
        "file": f'<Ontology xmlns="{_OWL}" xml:base="{_IRI}"><Declaration><Class IRI="A"/></Declaration>\n'
        "{}</Ontology>",
        "label": '<AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>A</IRI>'
        "<Literal>{}</Literal></AnnotationAssertion>",
        "comment": "<!-- {} -->",
        "name": '<Declaration><Class IRI="{}"/></Declaration>',
        "right": '<SubClassOf><Class IRI="A"/><ObjectIntersectionOf>{}</ObjectIntersectionOf></SubClassOf>',
        "left": '<SubClassOf><ObjectIntersectionOf>{}</ObjectIntersectionOf><Class IRI="A"/></SubClassOf>',
        "operand": ('<Class IRI="{}"/>', ""),
        "escape": "a&lt;",
    },
    "ttl": {
        "file": f"@prefix : <{_IRI}> .\n@prefix owl: <{_OWL}> .\n@prefix rdfs: <{_RDFS}> .\n:A a owl:Class .\n{{}}\n",
        "label": ':A rdfs:label "{}" .',
        "comment": "# {}",
        "name": ":{} a owl:Class .",
        "right": ":A rdfs:subClassOf [ owl:intersectionOf ({}) ] .",
        "left": "[ owl:intersectionOf ({}) ] rdfs:subClassOf :A .",
        "operand": (":{}", " "),
    },
    "rdf": {
        "file": f'<rdf:RDF xmlns="{_OWL}" xmlns:rdf="{_RDF}" xmlns:rdfs="{_RDFS}" xml:base="{_IRI}">\n'
        '<Class rdf:about="A"/>{}</rdf:RDF>',
        "label": '<Class rdf:about="A"><rdfs:label>{}</rdfs:label></Class>',
        "comment": "<!-- {} -->",
        "name": '<Class rdf:about="{}"/>',
        "right": '<Class rdf:about="A"><rdfs:subClassOf><Class><intersectionOf rdf:parseType="Collection">{}'
        "</intersectionOf></Class></rdfs:subClassOf></Class>",
        "left": '<Class><intersectionOf rdf:parseType="Collection">{}</intersectionOf>'
        '<rdfs:subClassOf rdf:resource="A"/></Class>',
        "operand": ('<Class rdf:about="{}"/>', ""),
        "escape": "a&lt;",
    },
    "gaf": {
        "file": "!gaf-version: 2.1\n{}" + _GAF_ROW.format("P2", "other"),
        "label": _GAF_ROW.format("P1", "{}"),
        "comment": "! {}\n",
        "name": _GAF_ROW.format("{}", "one"),
    },
    "tsv": {"file": "individual\tclass\tlabel\n{}\nb\tB\tother\n", "label": "a\tA\t{}", "name": "a\t{}\tone"},
    "csv": {
        "file": "id,label,colour,size\n{}\nb,other,blue,2\n",
        "label": 'a,"{}",red,1',
        "comment": "# {}",
        "name": "a,one,{},1",
        "escape": 'a""',
    },
}


def _filled(unit, size):
    return unit * (size // len(unit)) + "end"


def _conjunction(spelling, names, size):
    operand, separator = spelling["operand"]
    parts, length = [], 0
    for name in names:
        parts.append(operand.format(name))
        if (length := length + len(parts[-1]) + len(separator)) > size:
            break
    return separator.join(parts)


def cases(suffix, size=SIZE):
    """Each as what is long, and the file's text."""
    spelling = _FORMATS[suffix]
    words, escapes, name = (_filled(each, size) for each in ("long Word ", spelling.get("escape", 'a\\"'), "long-x"))
    fillings = {
        "label": {"label": lambda: words, "label with escapes": lambda: escapes},
        "synonym": {"synonym": lambda: escapes},
        "comment": {"comment": lambda: words},
        "name": {"name": lambda: name},
        "IRI": {"IRI": lambda: name},
    }
    for side in ("right", "left"):
        fillings[side] = {
            f"{kind} names on the {side}": lambda names=names: _conjunction(spelling, names(), size)
            for kind, names in (
                ("distinct", lambda: (f"C{number}" for number in itertools.count())),
                ("long distinct", lambda: (f"C{number:0100}" for number in itertools.count())),
                ("repeated", lambda: itertools.cycle("BC")),
            )
        }
    for piece, kinds in fillings.items():
        for kind, filling in kinds.items() if piece in spelling else ():
            yield kind, spelling["file"].format(spelling[piece].format(filling(), filling()))


def checked(path):
    """The counts, or else why the file is refused."""
    with tempfile.TemporaryDirectory() as os.environ["ELASP_CACHE_DIR"]:
        try:
            return elasp.load(path).check().counts
        except elasp.InputError as error:
            return error.cause


def queried(path, kind):
    label = _filled("long Word ", SIZE)
    query = f"'{label}'" if kind == "label" else _filled("B and D and ", SIZE).removesuffix("end") + "B"
    return len(elasp.load(path, cache=False).instances(query))


def _result(work, runs, empty, remark=""):
    kind, worst = max(runs.items(), key=lambda each: each[1].megabytes)
    more = worst.megabytes - empty.megabytes
    measured = f"at most {more:,.0f} MB more ({kind}) and {max(each.seconds for each in runs.values()):.0f} s{remark}"
    return Result(work, measured, f"empty: {empty}", f"{_ALLOWED_MEGABYTES} MB more", more <= _ALLOWED_MEGABYTES)


def memory():
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "small.el")
        small.write_text("A SubClassOf B\n")
        empty = in_child(checked, str(small))
        for suffix in _FORMATS:
            path, runs = Path(folder, f"long.{suffix}"), {}
            for kind, text in cases(suffix):
                path.write_text(text)
                runs[kind] = done = in_child(checked, str(path))
                if isinstance(done.output, str):
                    require("the limit" in done.output and " names on " in kind, f"{suffix}, {kind}: {done.output}")
                else:
                    require(done.output["classes"] > 0, f"{suffix}, {kind}: no class")
            refused = sum(isinstance(each.output, str) for each in runs.values())
            yield _result(f"`check` on {len(runs)} long .{suffix} files", runs, empty, f"; {refused} refused")
        path = Path(folder, "long.el")
        path.write_text(dict(cases("el"))["label"] + "a Type A and B\n")
        runs = {kind: in_child(queried, str(path), kind) for kind in ("label", "conjunction")}
        require(all(each.output == 1 for each in runs.values()), "the long queries")
        yield _result("Long queries", runs, empty)
        runs = {
            "find": cold("find", path, "-q", "long word"),
            "JSON": cold("find", path, "-q", "long word", "--format", "json"),
            "msc": cold("msc", path, "-i", "a", "--labels"),
            "convert": cold("convert", path, "-o", Path(folder, "out.ttl")),
        }
        require(_filled("long Word ", SIZE) in json.dumps(json.loads(runs["JSON"].output)), "the label that was found")
        yield _result("Finding and printing a long label", runs, empty)
