"""The search page's work. It runs in a worker, which loads the knowledge base once."""

from __future__ import annotations

import contextlib
import dataclasses
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import elasp
from elasp.common.answer_rows import answer_fields, answer_rows, answer_titles, placement_fields
from elasp.common.delimited import delimited
from elasp.knowledge_base import reasoner_of
from elasp.results import Part
from elasp.runtime.progress import show_progress
from elasp.services.browsing.search.likeness import text_of_examples
from elasp.services.browsing.search.searching import Search
from elasp.web import browsing, limits, requests
from elasp.web.messages import for_the_page
from elasp.web.replies import Reply, document, encoded

_NAME = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|<[^<>\s]++>|[^\s(){}\[\],]++""")
_PARTS_OF_THE_EXAMPLE = 3
_CLASSES_TRIED = 20


class Loaded(NamedTuple):
    fingerprint: str
    warnings: tuple[str, ...]
    example: str | None
    # Why nothing can be searched, if so.
    obstacle: str | None
    has_individuals: bool


_kb: elasp.KnowledgeBase
_notes: list[str] = []


def load(files: Sequence[Path], options: Mapping[str, Any], fingerprint: str | None) -> Loaded:
    """Also does the work that first questions would, as that can take longer than a request may."""
    global _kb
    warnings.simplefilter("ignore", elasp.ElaspWarning)
    # Only the first worker has the terminal. Later ones load in the background.
    with contextlib.nullcontext() if fingerprint else show_progress():
        _kb = elasp.load(*files, **options)
        if fingerprint not in (None, _kb.fingerprint):
            _notes.append("the files have changed since the server started, and were read again")
        has_individuals = bool(reasoner_of(_kb).individuals)
        try:
            example, obstacle = _example(_kb) if has_individuals else _example_to_place(_kb), None
        except (elasp.InconsistentError, elasp.UnsupportedError) as error:
            example, obstacle = None, str(error)
        if has_individuals and not obstacle:
            _warm_up(_kb, example)
        browsing.start(_kb)
    _kb.forget_warnings()
    return Loaded(_kb.fingerprint, _kb.warnings, example, obstacle, has_individuals)


def _example(kb: elasp.KnowledgeBase) -> str | None:
    """A few things that are known of the first individual."""
    first = kb.relax("Thing", top=1)[0].id
    try:
        parts = kb.relax(kb.msc(first, depth=1).concept, top=1, explain=True)[0].explanation or ()
        return " and ".join(part.concept for part in parts[:_PARTS_OF_THE_EXAMPLE]) or None
    except elasp.ElaspError:
        return None


def _example_to_place(kb: elasp.KnowledgeBase) -> str | None:
    """A class with many relatives. Finding it does the work of the first questions."""
    if not (classes := kb.place("Thing", top=_CLASSES_TRIED).nearest):
        raise elasp.UnsupportedError("the knowledge base has no individuals, and no classes to rank")
    kb.find("a")

    def relatives(text: str) -> int:
        found = kb.place(text, top=1)
        return len(found.parents) * (1 + len(found.children))

    names = filter(None, (kb.lookup(each.id, kind="class") for each in classes))
    return max((name.text for name in names), key=relatives, default=None)


def _warm_up(kb: elasp.KnowledgeBase, query: str | None) -> None:
    kb.find("a")
    for text in ("", query or ""):
        search(requests.Search(text=text))
    for name in elasp.measures():
        if not elasp.Measure(name).unfolds:
            with contextlib.suppress(elasp.ElaspError):
                kb.relax(query or "Thing", measure=name, explain=True)


def _measure(request: requests.Body, name: str | None) -> elasp.Measure:
    settings = {each.name: getattr(request, each.name, None) for each in dataclasses.fields(elasp.Measure)}
    settings["name"] = name
    return elasp.Measure(**{key: value for key, value in settings.items() if value is not None})


def _answers(request: requests.Relax) -> elasp.Answers:
    _kb.forget_warnings()
    is_open = request.top is None and request.threshold is not None
    if [request.query, request.terms, request.like].count(None) != 2:
        raise elasp.ParameterError("give exactly one of query, terms and like")
    answers = _kb.relax(
        request.query,
        like=request.like,
        unlike=request.unlike,
        terms=request.terms,
        threshold=request.threshold,
        strict=request.strict,
        top=limits.ANSWERS + 1 if is_open else request.top,
        require=request.require,
        exclude=request.exclude,
        table=request.table,
        show=request.show,
        measure=_measure(request, request.measure),
        explain=request.explain,
        depth=request.depth,
    )
    if len(answers) > limits.ANSWERS:
        raise elasp.LimitError(
            f"more than {limits.ANSWERS:,} individuals pass the threshold; raise it, give top, or use `elasp relax`"
        )
    return answers


def _texts(parts: Iterable[Part]) -> Iterator[str]:
    for part in parts:
        yield from (part.concept, part.by or "", *part.common, *_texts(part.parts))


def _labels(answers: elasp.Answers) -> dict[str, str]:
    texts = {answers.query, *(text for each in answers for text in _texts(each.explanation or ()))}
    found = {token: _kb.lookup(token) for token in sorted({each for text in texts for each in _NAME.findall(text)})}
    return {token: name.label for token, name in found.items() if name and name.label and name.id == token}


def relax(request: requests.Relax) -> Reply:
    answers = _answers(request)
    fields = answer_fields(answers)
    if answers.built_query:
        fields["built_query"] = answers.built_query
    if request.labels:
        fields["labels"] = _labels(answers)
    return document(_kb, fields, _notes)


def relax_as_csv(request: requests.Relax) -> Reply:
    answers = _answers(request)
    return Reply(200, encoded(delimited([answer_titles(answers), *answer_rows(answers)], ",")), "text/csv")


def place(request: requests.Place) -> Reply:
    _kb.forget_warnings()
    measure = _measure(request, request.measure)
    found = _kb.place(request.query, top=request.top, require=request.require, measure=measure, explain=request.explain)
    return document(_kb, placement_fields(found), _notes)


def search(request: requests.Search) -> Reply:
    """The conditions come back even where they cannot be ranked, so that the page can take one away."""
    _kb.forget_warnings()
    notes = list(map(for_the_page, _kb.warnings))
    asked = Search(reasoner_of(_kb), request.text, request.logical, request.table)
    conditions = [dataclasses.replace(each, fault=each.fault and for_the_page(each.fault)) for each in asked.conditions]
    fields = {"conditions": conditions, "ranked": asked.is_ranked, "notes": notes, **asked.reading()}
    question = asked.question(request.measure, request.require)
    try:
        # One more tells whether there are more.
        answers = _kb.relax(
            question.get("query"),
            terms=question.get("terms"),
            require=question.get("require"),
            table=question.get("table"),
            measure=_measure(request, question.get("measure")),
            threshold=0,
            strict=True,
            top=request.top + 1,
            explain=asked.is_ranked,
        )
    except elasp.ElaspError as error:
        return document(_kb, {**fields, "fault": for_the_page(getattr(error, "cause", str(error)))}, _notes)
    shown = answers[: request.top]
    fields |= answer_fields(shown) | asked.result(shown) | {"more": len(answers) > request.top, "question": question}
    return document(_kb, fields, _notes)


def examples(request: requests.Examples) -> Reply:
    _kb.forget_warnings()
    text = text_of_examples(reasoner_of(_kb), request.text, request.table, request.like, request.unlike)
    return document(_kb, {"text": text}, _notes)


def find(request: requests.Find) -> Reply:
    _kb.forget_warnings()
    return document(_kb, {"names": _kb.find(request.words, top=request.top, kind=request.kind)}, _notes)


def neighbourhood(request: requests.Neighbourhood) -> Reply:
    _kb.forget_warnings()
    drawing = _kb.model(individuals=[request.individual], depth=request.depth)
    # The superclasses of each of a disease's findings would make the drawing several screens tall.
    brief = [dataclasses.replace(each, names=()) if each.title in each.names else each for each in drawing.elements]
    svg = dataclasses.replace(drawing, elements=brief).svg
    return document(_kb, {"elements": drawing.elements, "edges": drawing.edges, "svg": svg}, _notes)
