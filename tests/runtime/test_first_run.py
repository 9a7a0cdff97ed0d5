"""What a first run shares out among the cores gives what one core does."""

import random

import pytest
from support import scores

import elasp
from elasp.asp.problems import splitting
from elasp.formats import loading
from elasp.models.individuals import building
from elasp.runtime import cores

_TERMS = "format-version: 1.2\n\n[Term]\nid: GO:1\n\n[Term]\nid: GO:2\nis_a: GO:1\n"
_ROW = "DB\t{}\tP\t{}\tGO:{}\tref\tTAS\t\t{}\t\t\tprotein\ttaxon:1\t20200101\tDB\n"


@pytest.fixture(autouse=True)
def _two_cores(monkeypatch):
    monkeypatch.setattr(cores, "_limit", 2)


@pytest.mark.parametrize("seed", range(15))
def test_the_fillers_in_parts_give_the_same_model(seed, monkeypatch):
    rng, terms = random.Random(seed), [f"T{number}" for number in range(20)]
    lines = [f"{term} SubClassOf {rng.choice(terms[:place])}" for place, term in enumerate(terms) if place]
    lines += [f"{rng.choice(terms)} SubClassOf part some {rng.choice(terms)}" for _ in range(5)]
    lines += [f"D{n} EquivalentTo {rng.choice(terms)} and part some {rng.choice(terms)}" for n in range(3)]
    lines += [f"i{number // 3} Type has some {rng.choice(terms)}" for number in range(30)]
    lines += ["part o part SubPropertyOf part", *[f"{rng.choice(terms[10:])} SubClassOf Nothing"] * (seed % 3 == 0)]
    query, counts = f"has some {terms[1]} and has some (part some {terms[2]})", []

    def outcome():
        try:
            return scores(elasp.loads("\n".join(lines)).relax(query, threshold=0))
        except elasp.InconsistentError as error:
            return str(error)

    whole = outcome()
    monkeypatch.setattr(splitting, "FACTS_PER_PART", 5)
    monkeypatch.setattr(
        building, "in_parallel", lambda run, parts: counts.append(len(parts)) or splitting.in_parallel(run, parts)
    )
    assert outcome() == whole and counts == [2]


@pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")
def test_annotations_that_a_helper_reads_give_the_same_answers_warnings_and_faults(write, monkeypatch):
    rows = [_ROW.format(*each) for each in [(1, "", 1, "P"), (2, "", 2, "P"), (2, "NOT", 1, "P"), (3, "", 2, "?")]]
    terms, good, bad = (
        write(*each)
        for each in [("go.obo", _TERMS), ("a.gaf", "".join(rows)), ("b.gaf", "!gaf-version: 2.1\n" + rows[3])]
    )

    def outcome():
        kb = elasp.load(terms, good, cache=False)
        with pytest.raises(elasp.InputError) as fault:
            elasp.load(terms, bad, cache=False)
        return scores(kb.relax("involved_in some GO:2", threshold=0)), kb.warnings, str(fault.value)

    alone, read_here, read_file = outcome(), [], loading.read_file
    monkeypatch.setattr(loading, "_BYTES_WORTH_A_HELPER", 0)
    monkeypatch.setattr(loading, "read_file", lambda *given: read_here.append(given[0]) or read_file(*given))
    assert outcome() == alone
    assert str(good) not in read_here and str(bad) in read_here
