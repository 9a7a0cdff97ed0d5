"""Justifications, repairs and proofs on GO, and how grounding grows with a host program's choices."""

import random
import re
import statistics
import warnings

import clingo
from beside_elk import stripped_go
from timing import Result, require, timed

import elasp

_SUBSUMPTIONS = 20


def inferred(kb, path):
    """Direct subsumptions that no line states, not even as the genus of a definition."""
    stanzas = (each for each in path.read_text(encoding="utf-8").split("\n\n") if each.startswith("[Term]"))
    names = (re.findall(r"^(?:id|is_a|intersection_of): (GO:\d+)", each, re.MULTILINE) for each in stanzas)
    told = {(term, parent) for term, *parents in names for parent in parents}
    pairs = sorted({(each.id, parent) for each in kb.classify().classes for parent in each.parents} - told)
    return [f"{sub} SubClassOf {sup}" for sub, sup in pairs]


def _leaves(step):
    return {step.axiom} if step.file else set().union(*map(_leaves, step.premises))


def _follows(axioms, question):
    return bool(elasp.loads("\n".join(axioms), allow_new_names=True).entails(question))


def on_go():
    warnings.simplefilter("ignore", elasp.OutsideELWarning)
    path = stripped_go()
    kb = elasp.load(path)
    questions = random.Random(0).sample(inferred(kb, path), _SUBSUMPTIONS)
    first = timed(kb.justifications, questions[0])[0]
    services = {"Ten justifications": kb.justifications, "Ten repairs": kb.repair, "A proof": kb.proof}
    runs = {work: [timed(service, each) for each in questions] for work, service in services.items()}
    for question, (_, reasons), (_, repairs), (_, proof) in zip(questions, *runs.values(), strict=True):
        sets = [{axiom.axiom for axiom in each} for each in reasons.justifications]
        require(all(_follows(each, question) for each in sets), f"a justification of {question} is not enough")
        require(not any(_follows(sets[0] - {each}, question) for each in sets[0]), f"{question} has a spare axiom")
        removed = [{axiom.axiom for axiom in each} for each in repairs.repairs]
        require(removed and all(one & other for one in removed for other in sets), f"a repair leaves {question}")
        require(len(_leaves(proof.root)) == len(sets[0]), f"the proof of {question} is not from a smallest set")
        require(_follows(_leaves(proof.root), question), f"the proof of {question} lacks an axiom")
    require(not any("budget" in each for each in kb.warnings), "a search ran out of time")
    for work, results in runs.items():
        seconds = [each for each, _ in results]
        median = statistics.median(seconds)
        measured = f"{median:.2f} s, at worst {max(seconds):.2f} s"
        yield Result(f"{work} on GO, warm", measured, f"the first call: {first:.1f} s", "2 s", median <= 2)


_TYPES = '{ elasp_type(I, "A") } :- item(I).'
_PATH = '{ elasp_related(I, "r", I + 1) } :- item(I).'
_CONSTRUCTS = {
    "subclasses and `and`": ("A SubClassOf B and C\nB and C SubClassOf D", _TYPES),
    "`some` on the right": ("A SubClassOf r some B\nr some B SubClassOf C", _TYPES),
    "`some` on the left, domains and ranges": ("r some A SubClassOf A\nr Domain B\nr Range A", _PATH),
    "disjoint classes": ("A SubClassOf B\nDisjointClasses: A, B, C", _TYPES),
    "numbers": ("DataProperty: p\nA SubClassOf p value 3\np <= 5 SubClassOf B", _TYPES),
    "a functional data property": ("DataProperty: p\nFunctional: p\nA SubClassOf p value 3 and p <= 5", _TYPES),
    "sub-roles": ("r SubPropertyOf s\ns some Thing SubClassOf A", _PATH),
    "`Self`": ("A SubClassOf r Self\nr Self SubClassOf B", _TYPES),
    "the top role in a restriction": ("owl:topObjectProperty some A SubClassOf B", _TYPES),
    "`value`": ("A SubClassOf r value a\nr value a SubClassOf B", _TYPES),
    "a chain that does not feed itself": ("r o r SubPropertyOf s\ns some Thing SubClassOf A", _PATH),
    "a transitive role": ("Transitive: r\nr some Thing SubClassOf A", _PATH),
    "a chain that feeds itself": ("r SubPropertyOf s\ns o r SubPropertyOf s\ns some Thing SubClassOf A", _PATH),
    "a class equal to a nominal": ("A EquivalentTo {a}", _TYPES),
    "a key": ("A SubClassOf r value a\nA HasKey: r", _TYPES),
}


def _grounded(text, host, choices):
    control = clingo.Control(["--warn=none"])
    elasp.loads(text).add_to(control)
    control.add("base", [], f"item(1..{choices}). {host}")
    counter = _Counter()
    control.register_observer(counter, replace=True)
    control.ground([("base", [])])
    return counter.rules


class _Counter(clingo.Observer):
    rules = 0

    def rule(self, choice, head, body):
        self.rules += 1


def choices():
    for construct, (text, host) in _CONSTRUCTS.items():
        few, many = (_grounded(text, host, each) for each in (20, 40))
        yield Result(f"Ground rules for 40 choices, with {construct}", f"{many:,}: {many / few:.1f}x", f"20: {few:,}")
