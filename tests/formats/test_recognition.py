"""How a file's format is told."""

import pytest

import elasp

SIGNS = [
    *("format-version: 1.2", "[Term]", "Ontology: <http://x.org/>", "!gaf-version: 2.2", "!gpa-version: 1.1"),
    *("hpo_id,aspect", "a, b, c", "subject_id\tpredicate_id\tobject_id", "see this.", "A SubClassOf B", "]>"),
]
HOSTS = [
    'Prefix: : <http://x.org/>\nOntology: <http://x.org/o>\nAnnotations: rdfs:comment "\n%s\n"\nClass: B\n'
    "Individual: a Types: B",
    'a Type B\na says "%s"',
    "# %s\na Type B",
    "#%s\n#more, and more\na Type B",
    "<http://x.org/a> <http://x.org/r> <http://x.org/b> # %s\na Type B",
    "<http://x.org/a> a <http://x.org/B> . # %s\n<http://x.org/B> a <http://www.w3.org/2002/07/owl#Class> .",
    "Ontology( # %s\nClassAssertion(<http://x.org/B> <http://x.org/a>))",
    'individual,class,label\na,B,"\n%s\n"',
    "! %s\n[Instance]\nid: a\ninstance_of: B",
    '<!DOCTYPE Ontology [<!-- %s -->]><Ontology xmlns="http://www.w3.org/2002/07/owl#"><ClassAssertion>'
    '<Class IRI="http://x.org/B"/><NamedIndividual IRI="http://x.org/a"/></ClassAssertion></Ontology>',
]


@pytest.mark.parametrize("host", HOSTS, ids=range(len(HOSTS)))
def test_strings_and_comments_decide_nothing(write, host):
    for sign in SIGNS:
        assert [each.id for each in elasp.load(write("file", host % sign)).instances("B")] == ["a"], sign


def test_commas_in_strings_make_no_table(write):
    assert elasp.load(write("file", "a says \"yes, no\"\n'b, c' knows a")).entails('a Type says value "yes, no"')


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("#tax_id\tGeneID\tGO_ID\n9606\t1\tGO:1\tIEA\tenables\tcutting\t-\tFunction", "gene2go"),
        ("hpo_id\thpo_name\tncbi_gene_id\tgene_symbol\tdisease_id\nHP:1\tx\t1\tG\tOMIM:1", "phenotype_to_genes"),
        ("ncbi_gene_id\tgene_symbol\tassociation_type\tdisease_id\tsource", "genes_to_disease"),
        ("!gpi-version: 2.0\nDB:1\tsymbol\tname", "GPI"),
        ('{\t"phenotypicFeatures": []}', "phenopacket"),
        ('{"note": "\\"graphs\\": []"}', "this is none of them"),
        ("# curie_map:\nsubject_id\tpredicate_id\tobject_id\nA:1\tskos:exactMatch\tB:1", "SSSOM"),
        ("id\teffectiveTime\tactive\tmoduleId", "RF2"),
        ("(define-primitive-concept A B)", "KRSS"),
        ("graphs:\n- id: x", "YAML"),
    ],
)
def test_other_formats_are_refused_by_name(write, content, name):
    with pytest.raises(elasp.InputError, match=name):
        elasp.load(write("file.txt", content))
