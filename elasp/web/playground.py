"""The playground's work. It runs in a worker, and each request brings its own knowledge base."""

from __future__ import annotations

import contextlib
import warnings

import elasp
from elasp.common.json_text import fields_of
from elasp.results import ClassifiedClass, RealizedIndividual
from elasp.web import limits, requests
from elasp.web.replies import Reply, document


def prepare() -> None:
    warnings.simplefilter("ignore", elasp.ElaspWarning)
    elasp.loads("A SubClassOf B").classify()


def _with_text(kb: elasp.KnowledgeBase, row: ClassifiedClass | RealizedIndividual, kind: str) -> dict[str, object]:
    name = kb.lookup(row.id, kind=kind)
    return fields_of(row) | {"text": name.text if name else row.id}


def classify(request: requests.Text) -> Reply:
    kb = elasp.loads(request.text)
    check = kb.check()
    classes, individuals = (kb.classify().classes, kb.realize()) if check.consistent else ((), ())
    return document(
        kb,
        {
            "consistent": check.consistent,
            "unsatisfiable": check.unsatisfiable,
            "why": check.why,
            "unsupported": check.unsupported,
            "classes": [_with_text(kb, each, "class") for each in classes],
            "individuals": [_with_text(kb, each, "individual") for each in individuals],
        },
    )


def prove(request: requests.Proof) -> Reply:
    kb = elasp.loads(request.text)
    proof = kb.proof(request.axiom)
    why_not = None
    if proof is None:
        # The answer stands where nothing can be said of what is missing.
        with contextlib.suppress(elasp.UnsupportedError, elasp.LimitError):
            why_not = kb.why_not(request.axiom, top=limits.ADDITIONS, budget=limits.SECONDS_FOR_ADDITIONS)
    fields = {"entailed": proof is not None, "proof": proof and proof.root, "why_not": why_not}
    return document(kb, {"axiom": request.axiom, **fields})


def teach(request: requests.Lesson) -> Reply:
    kb = elasp.loads(request.text)
    lesson = kb.teach(request.query or None, axiom=request.axiom or None)
    return document(kb, {"html": lesson.html, "entailed": lesson.entailed})
