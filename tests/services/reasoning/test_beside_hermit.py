"""Random ontologies beside HermiT. ELASP_HERMIT_SEEDS=0-5000 runs more of them."""

import os
import re
from collections import Counter
from pathlib import Path

import pytest
from random_owl import CLASSES, INDIVIDUALS, Generator, WithInverses, WithMoments, document
from support import owl_api

import elasp
from elasp.formats.owl.functional import read_functional
from elasp.logic.printing import show, show_axiom

SEEDS = range(*map(int, os.environ.get("ELASP_HERMIT_SEEDS", "0-300").split("-")))
# Here elasp concludes more than HermiT, and the OWL 2 Direct Semantics is on its side.
_HERMIT_MISSES = {
    (Generator, 1596): "3/2 is asserted and 1.5 is denied, which is a clash",
    (Generator, 3834): "1.0 is asserted and 01 is denied, which is a clash",
    (Generator, 2219): "r is transitive, as r o r is below t, and t is below r",
    (WithInverses, 36): "r, s and t are one symmetric role, so the two chains lead from a back to a",
    (Generator, 3430): "a key on a role above the top role makes all named individuals one",
}
_INCLUSIONS = [(sub, sup) for sub in CLASSES for sup in (*CLASSES, "Nothing") if sub != sup]
_MEMBERSHIPS = [(individual, name) for individual in INDIVIDUALS for name in CLASSES]


def _case(generator):
    axioms, concept = generator.axioms(), generator.tested_concept()
    questions = [
        *(f"SubClassOf(:{sub} {'owl' * (sup == 'Nothing')}:{sup})" for sub, sup in _INCLUSIONS),
        *(f"ClassAssertion(:{name} :{individual})" for individual, name in _MEMBERSHIPS),
        *(f"ClassAssertion({concept} :{individual})" for individual in INDIVIDUALS),
        *(generator.question() for _ in range(4)),
    ]
    return axioms, questions


def _read(question):
    return read_functional(document([question]), "question").axioms[0]


def _above(kb):
    result = kb.classify()
    above = {each.id: {each.id, *each.parents, *each.equivalent} for each in result.classes}
    everywhere = {each.id for each in result.classes if "Thing" in each.equivalent}
    for _ in CLASSES:
        above = {
            name: found.union(everywhere, *(above.get(each, ()) for each in found)) for name, found in above.items()
        }
    return above | {name: {*CLASSES, "Nothing"} for name in result.unsatisfiable}


def _types(kb):
    above = _above(kb)
    return {each.id: set().union(*(above[name] for name in each.types)) for each in kb.realize()}


def _instances(kb, question):
    query = re.sub(r"(<urn:x#.)-back>", r"inverse \1>", show(_read(question).concept))
    try:
        return {each.id for each in kb.instances(query)}
    except elasp.UnsatisfiableError:
        return set()


def _verdicts(path, questions):
    """Each answer, with whether its service claimed to be complete. Every service gets a knowledge base of its own."""

    def asked(ask):
        kb = elasp.load(path, cache=False, allow_new_names=True)
        return ask(kb), kb.complete

    above, complete = asked(_above)
    yield from ((sup in above[sub], complete) for sub, sup in _INCLUSIONS)
    types, complete = asked(_types)
    yield from ((name in types[individual], complete) for individual, name in _MEMBERSHIPS)
    *_, concept, first, second, third, fourth = questions
    found, complete = asked(lambda kb: _instances(kb, concept))
    yield from ((individual in found, complete) for individual in INDIVIDUALS)
    for question in (first, second, third, fourth):
        yield asked(lambda kb, question=question: bool(kb.entails(show_axiom(_read(question)))))


def _differences(path, questions, truth, tally):
    kb = elasp.load(path, cache=False)
    consistent = kb.check().consistent
    if truth == "inconsistent" or not consistent:
        tally["inconsistent"] += not consistent
        if consistent != (truth != "inconsistent") and (kb.complete or not consistent):
            yield f"HermiT says {truth}"
        return
    for question, expected, (found, complete) in zip(questions, truth, _verdicts(path, questions), strict=True):
        tally["entailed" if found else "not entailed" if complete else "warned"] += 1
        tally["missed with a warning"] += expected == "1" and not found and not complete
        if found != (expected == "1") and (found or complete):
            yield f"{question} is {expected} for HermiT"


@pytest.mark.parametrize(
    ("generator", "seeds", "most_warned"),
    [
        (Generator, SEEDS, 0.15),
        (WithInverses, SEEDS[: len(SEEDS) // 4], 1),
        (WithMoments, SEEDS[: len(SEEDS) // 6], 0.15),
    ],
)
def test_no_difference_from_hermit_is_hidden(generator, seeds, most_warned, write):
    cases = {seed: _case(generator(seed)) for seed in seeds}
    lines = (
        "\t".join([document(axioms), *(document([each]) for each in questions)]) for axioms, questions in cases.values()
    )
    text = re.sub(r"(:.)-back", r"ObjectInverseOf(\1)", "\n".join(lines))
    truths = owl_api(Path(__file__).with_name("Hermit.java"), write("cases.txt", text)).splitlines()
    tally, differences = Counter(), []
    for (seed, (axioms, questions)), truth in zip(cases.items(), truths, strict=True):
        tally["refused" if truth.startswith("refused") else "compared"] += 1
        if not truth.startswith("refused"):
            found = list(_differences(write("case.ofn", document(axioms)), questions, truth, tally))
            differences += (
                [f"seed {seed}: {found[0]}, given {' '.join(axioms)}"]
                if found and (generator, seed) not in _HERMIT_MISSES
                else []
            )
    print(dict(tally))
    assert not differences, "\n".join(differences)
    assert tally["compared"] > 0.75 * len(seeds) and tally["inconsistent"] < 0.4 * len(seeds)
    assert tally["entailed"] > 2 * len(seeds) and tally["warned"] < most_warned * tally["not entailed"]
