"""A small OBO ontology, and annotation files for it."""

OBO = """format-version: 1.2
ontology: t

[Term]
id: T:1
name: thing one

[Term]
id: T:2
name: größer
alt_id: T:20
def: "Stray \\" quotes { and braces" [bad xref
is_a: T:1 ! thing one
relationship: part_of T:3

[Term]
id: T:3
disjoint_from: T:1

[Term]
id: T:4
intersection_of: T:1
intersection_of: part_of T:3

[Term]
id: T:5
name: old
is_obsolete: true
replaced_by: T:2

[Typedef]
id: part_of
is_transitive: true
"""
_HPOA_ROWS = [
    "database_id disease_name qualifier hpo_id reference evidence onset frequency sex modifier aspect biocuration",
    "OMIM:1 Sjögren - T:2 PMID:1 PCS - 1/2 - - P x",
    "OMIM:1 Sjögren NOT T:3 PMID:1 PCS - - - - P x",
    "OMIM:2 Other - T:3 PMID:1 PCS - 0/5 - - P x",
    "OMIM:2 Other - T:20 PMID:1 PCS - - - - I x",
]
HPOA = "#description: test\n" + "".join(row.replace(" ", "\t").replace("-", "") + "\n" for row in _HPOA_ROWS)
GAF = "!gaf-version: 2.2\n" + "".join(
    f"DB\t{name}\tSÜM\t{qualifier}\t{term}\tPMID:1\tIDA\t\t{aspect}\t\t\tprotein\ttaxon:1\t2020\tX\t\t\n"
    for name, qualifier, term, aspect in [
        ("P1", "", "T:2", "P"),
        ("P1", "contributes_to", "T:1", "F"),
        ("P2", "NOT|enables", "T:1", "F"),
        ("P2", "", "T:5", "C"),
        ("P2", "", "T:99", "C"),
    ]
)
