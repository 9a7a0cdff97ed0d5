"""Messages that give the fix."""

import warnings

import pytest

import elasp

FLATS = """Class: Balcony, 'Bed and breakfast', 'Type 2 lift', Bed
DataProperty: size
'Roof terrace' SubClassOf Balcony
f1 Type Flat and has some Lift and 'is near' some Park
f2 Type Flat and has some 'Roof terrace'
f1 rent 810
f1 size 50
f1 in dresden
"""
MEASURES = ["elastiq", "pairing", "homomorphism", "coverage"]


@pytest.fixture(scope="module")
def kb():
    return elasp.loads(FLATS)


def message(call, text):
    with pytest.raises(elasp.ElaspError) as caught:
        call(text)
    return str(caught.value)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Flat and has Balcony", "Flat and has some Balcony"),
        ("has (Lift and Park)", "has some (Lift and Park)"),
        ("in dresden and size 50", "in value dresden and size = 50"),
        ("Flat has some Lift", "Flat and has some Lift"),
        ("Roof terrace", "has some 'Roof terrace'"),
        ("has Roof terrace", "has some 'Roof terrace'"),
        ("has some roof terrace and is near some Park", "has some 'Roof terrace' and 'is near' some Park"),
        ("has some Type 2 lift", "has some 'Type 2 lift'"),
        ("Flat and Bed and breakfast", "Flat and 'Bed and breakfast'"),
    ],
)
def test_a_query_is_corrected(kb, typed, meant):
    assert f"`{meant}`" in message(kb.relax, typed)
    assert len(kb.relax(meant)) == 4


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("f1 has some Balcony", "f1 Type has some Balcony"),
        ("f1 has some Balcony and has Lift", "f1 Type has some Balcony and has some Lift"),
        ("f1 size <= 60", "f1 Type size <= 60"),
        ("f1 is a Flat", "f1 Type Flat"),
        ("f1 Type Flat\n  and has Balcony", "f1 Type Flat and has some Balcony"),
        ("Flat has some Balcony", "Flat SubClassOf has some Balcony"),
        ("Flat SubClasOf has some Lift", "Flat SubClassOf has some Lift"),
        ("Roof terrace SubClassOf Balcony", "'Roof terrace' SubClassOf Balcony"),
    ],
)
def test_an_axiom_is_corrected_alone_and_in_a_file(kb, typed, meant):
    assert f"did you mean `{meant}`" in message(kb.entails, typed)
    assert f"did you mean `{meant}`" in message(elasp.loads, f"A SubClassOf B\n{typed} # why\nB SubClassOf C")


@pytest.mark.parametrize("typed", ["Flat and", "has some )", "Flat " * 500])
def test_nothing_is_guessed_without_a_likely_fix(kb, typed):
    assert "did you mean" not in message(kb.relax, typed)


def test_a_comparison_on_names_says_how_to_get_numbers(kb, write):
    for query in ("rent <= 850", "rent some xsd:integer[<= 850]"):
        assert "`DataProperty: rent`" in message(kb.relax, query)
    assert elasp.loads(FLATS + "DataProperty: rent").relax("rent <= 850")[0].exact
    sheet = elasp.load(write("stones.csv", "id,cut,price,depth\ns1,Good,5,1\ns2,Good,7,2\n"))
    assert "`cut = Good`" in message(sheet.relax, "cut >= 3")
    assert "`price <= 5`" in message(sheet.relax, "price")


def test_a_value_that_the_shell_split_is_put_together(cli, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("flats.el", FLATS)
    for arguments, advice in [
        ("relax flats.el -q Flat and has some Balcony --top 3", '-q "Flat and has some Balcony"'),
        ("relax --query=Flat and Lift flats.el", '--query "Flat and Lift"'),
        ("sim flats.el -c Flat -c has some Lift", '-c "has some Lift"'),
        ("entails flats.el -a f1 Type Flat", '-a "f1 Type Flat"'),
        ("relax flats.el --terms Lift, Roof terrace", '--terms "Lift, Roof terrace"'),
    ]:
        outcome = cli(*arguments.split())
        assert outcome.status == 2 and advice in outcome.err
    write("=", "")
    assert '-q "size <= 50"' in cli("relax", "flats.el", "-q", "size", "50").err
    assert "quotes" not in cli("relax", "-q", "Flat", "absent.el").err


def role_warnings(kb, query, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        kb.relax(query, **options)
    return [str(each.message) for each in caught if "lacks the role" in str(each.message)]


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize("options", [{}, {"threshold": 0.9}, {"top": 1}])
def test_a_missing_role_is_named(measure, options):
    kb = elasp.loads("Class: Castle\nLoggia SubClassOf Balcony\nf Type Flat and has some Loggia\ng Type near some Park")
    options = options | {"measure": elasp.Measure(measure)}
    (warning,) = role_warnings(kb, "Balcony and Park", **options)
    assert "roles has, near" in warning and "has some Balcony and near some Park" in warning and "--terms" in warning
    for query in ("Flat", "Castle", "Flat and Castle", "has some Balcony and near some Park"):
        assert not role_warnings(kb, query, **options)


@pytest.mark.parametrize("measure", MEASURES)
def test_a_part_without_a_share_is_missing_unless_it_is_met(measure):
    kb = elasp.loads("Class: Balcony\nf Type Flat and has some Lift\ng Type has some (near some Park)\nh Type Hut")

    def flat(parts):
        return [each for part in parts for each in (part, *flat(part.parts))]

    queries = ("Flat and has some Balcony", "has some (Balcony and near some Lift)", "has some Lift and has some Flat")
    answers = [each for query in queries for each in kb.relax(query, measure=elasp.Measure(measure), explain=True)]
    unshared = {part.status for each in answers for part in flat(each.explanation) if not part.share}
    assert unshared - {"met"} == {"missing"}
