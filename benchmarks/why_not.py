"""Whether `--why-not` finds an `is_a` that was taken out of GO, and how long it takes."""

import copy
import dataclasses
import itertools
import random
import re
import statistics
import warnings

import numpy as np
from beside_elk import stripped_go
from causes import inferred
from timing import Result, require, timed

import elasp
from elasp.asp.entailment import attempt, goals_of
from elasp.asp.facts.forms import Form
from elasp.knowledge_base import reasoner_of
from elasp.models.user_text import read_axioms

_DRAWS = 100
_IS_A = re.compile(r"GO:\d+ SubClassOf GO:\d+")


def _without(kb, is_a):
    """Loading GO again would take ten seconds, so the axiom's fact is taken out of a copy.

    It shares the cached hierarchy, which only tells what to check for clashes, and has more than its own would.
    """
    reasoner = copy.copy(reasoner_of(kb))
    (axiom,), base, names = read_axioms(reasoner, is_a), reasoner.base, reasoner.extension()
    sub, sup = names.atom(axiom.sub), names.atom(axiom.sup)
    (row,) = np.flatnonzero((base.facts == (Form.SUB, sub, sup, 0)).all(axis=1))
    starts = base.starts.copy()
    starts[sub + 1 :] -= 1
    reasoner.base = dataclasses.replace(base, facts=np.delete(base.facts, row, axis=0), starts=starts)
    reasoner.sources, reasoner._derived = reasoner_of(kb).sources, {}
    return elasp.KnowledgeBase(reasoner)


def _follows(kb, added, axiom):
    reasoner = reasoner_of(kb)
    more = [each for text in added for each in read_axioms(reasoner, text)]
    goals = (goal._replace(assumptions=(*more, *goal.assumptions)) for goal in goals_of(*read_axioms(reasoner, axiom)))
    return all(attempt(reasoner.vocabulary, reasoner.base, goal)[0] for goal in goals)


def _draws(kb, path):
    """Inferred subsumptions with one justification, each with one of its `is_a` axioms."""
    rng, questions = random.Random(0), inferred(kb, path)
    for question in rng.sample(questions, len(questions)):
        reasons = kb.justifications(question, top=1)
        stated = [each.axiom for each in reasons.justifications[0] if _IS_A.fullmatch(each.axiom)]
        if reasons.exhaustive and stated:
            yield question, rng.choice(stated)


def _trial(kb, question, removed):
    """The seconds, whether the first five sets have the axiom or a weaker one, and one that is no rewording."""
    lacking = _without(kb, removed)
    seconds, result = timed(lacking.why_not, question)
    require(not result.entailed, f"{question} follows without {removed}")
    require(all(_follows(lacking, each, question) for each in result.missing), f"a set is not enough for {question}")
    others = (each for each in result.missing[:5] if each != (question,))
    weaker = [each for each in others if all(_follows(kb, [], axiom) for axiom in each)]
    is_telling = any(not _follows(lacking, [question], axiom) for each in weaker for axiom in each)
    return seconds, bool(weaker), is_telling


def on_go():
    warnings.simplefilter("ignore", elasp.OutsideELWarning)
    kb = elasp.load(path := stripped_go())
    trials = [_trial(kb, *each) for each in itertools.islice(_draws(kb, path), _DRAWS)]
    seconds, found, telling = zip(*trials, strict=True)
    yield Result(
        "A removed `is_a`, or a weaker axiom, is among the first five sets of `--why-not`",
        f"{sum(found)} of {len(found)}",
        f"without mere rewordings of the question: {sum(telling)}",
        "80%",
        statistics.mean(found) >= 0.8,
    )
    most = statistics.quantiles(seconds, n=10, method="inclusive")[-1]
    others = f"median {statistics.median(seconds):.2f} s, at worst {max(seconds):.2f} s"
    yield Result("`--why-not` on GO, warm, 90th percentile", f"{most:.2f} s", others, "2 s", most <= 2)
