"""A knowledge base as readable ASP facts, for use in other people's programs."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from elasp.asp.completion import input_atoms, region_atoms
from elasp.asp.facts.fact_base import built_in_facts
from elasp.asp.facts.forms import DATA_RULES, ROLES, Form, Node, fact_array, rows_of
from elasp.asp.problems.slicing import Extension, Problem
from elasp.asp.solver import PREFIX, encoding_text
from elasp.asp.switches.tracing import Traced
from elasp.common.arrays import ints
from elasp.errors import ParameterError
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.values.data_ranges import Literal
from elasp.logic.vocabulary import BOTTOM_ROLE_NUMBER, NOTHING_NUMBER, THING_NUMBER, TOP_ROLE_NUMBER, Vocabulary
from elasp.resources import ENCODINGS
from elasp.results import CitedAxiom

# What a host program needs. show.lp would hide the host's own atoms.
HOST_ENCODINGS = ("roles", "completion", "chains", "self", "nominals", "data", "keys", "gaps", "switches", "interface")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\0": " "})
_NAMED_KINDS = (Node.CLASS, Node.ROLE, Node.INDIVIDUAL)


def encoding_names() -> list[str]:
    return sorted(path.stem for path in ENCODINGS.glob("*.lp"))


def encodings(names: Sequence[str]) -> str:
    """All of them where none is named."""
    known = encoding_names()
    wanted = [name.removesuffix(".lp").replace("-", "_") for name in names] or known
    for name in wanted:
        if name not in known:
            near = difflib.get_close_matches(name, known, n=1)
            advice = f"did you mean {near[0]}?" if near else f"there are {', '.join(known)}"
            raise ParameterError(f"unknown encoding {name}; {advice}")
    return "\n".join(f"% ---- {name}.lp\n{encoding_text(name)}" for name in dict.fromkeys(wanted))


def _string(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


def _terms(vocabulary: Vocabulary, extension: Extension, size: int) -> Iterator[str]:
    """A name is its id as a string. Roles have places of their own, so only a class and an individual can clash."""
    taken = set()
    for node in range(size):
        kind = extension.kind_of(node)
        if kind in _NAMED_KINDS or node <= BOTTOM_ROLE_NUMBER:
            identifier = vocabulary.ids[node] if node < len(vocabulary.ids) else extension.name_of(node)
            key = identifier, kind in (Node.ROLE, Node.HELPER_ROLE)
            yield f"{kind.name.lower()}({_string(identifier)})" if key in taken else _string(identifier)
            taken.add(key)
        else:
            yield f"helper({node})"


class Switches(NamedTuple):
    traced: Traced
    # Gives the axioms at some positions.
    cite: Callable[[list[int]], Sequence[CitedAxiom]]


def _switch_lines(switched: list[tuple[int, Form, list[int]]], switches: Switches, terms: list[str]) -> Iterator[str]:
    """A host counts axioms from 1, in the order of the files."""
    positions = sorted({position for position, _, _ in switched})
    for position, axiom in zip(positions, switches.cite(positions), strict=True):
        yield f"{PREFIX}switchable({position + 1}, {_string(axiom.axiom)})."
        yield f"{PREFIX}source({position + 1}, {_string(axiom.file)}, {axiom.line or 0})."
    for position, form, row in sorted(switched):
        yield f"{PREFIX}states({position + 1}, {form.name.lower()}, {', '.join(terms[node] for node in row)})."


def score_facts(vocabulary: Vocabulary, scores: Iterable[tuple[str | None, str, int]]) -> str:
    """Each score is a query's name, if it has one, an individual's id, and a number."""
    classes = {vocabulary.ids[node] for node in (THING_NUMBER, NOTHING_NUMBER, *vocabulary.span(Kind.CLASS))}
    lines = []
    for name, individual, score in scores:
        term = f"individual({_string(individual)})" if individual in classes else _string(individual)
        lines.append(f"{PREFIX}score({'' if name is None else _string(name) + ', '}{term}, {score}).\n")
    return "".join(lines)


def facts(
    vocabulary: Vocabulary,
    extension: Extension,
    query: Concept | None,
    is_complete: bool,
    switches: Switches | None = None,
) -> str:
    extra = {}
    if query is not None:
        tested, implied = extension.tested(query), extension.new_node()
        extension.below(implied, query)
        extra = {"query": ints([[tested, implied]])}
    own = fact_array(extension.facts)
    rows, kinds = (
        np.concatenate([extension.base.facts, own, fact_array(built_in_facts(own))]),
        extension.kinds(),
    )
    is_used = np.ones(len(kinds), bool)
    is_used[[TOP_ROLE_NUMBER, BOTTOM_ROLE_NUMBER]] = np.isin([TOP_ROLE_NUMBER, BOTTOM_ROLE_NUMBER], rows[:, 1:])
    problem = Problem(rows, ints([]), ints(np.flatnonzero(is_used)), kinds, extension.range_of)
    terms = list(_terms(vocabulary, extension, len(kinds)))
    lines = [f"{PREFIX}interface."] + [f"{PREFIX}incomplete."] * (not is_complete)
    fixed, switched = switches.traced.split(rows, extension.facts) if switches else (rows, [])
    lines += _switch_lines(switched, switches, terms) if switches else ()
    extra["visible_role"], extra["known_role"] = problem.nodes_of(Node.ROLE), problem.nodes_of(*ROLES)
    extra["known_individual"] = problem.nodes_of(Node.INDIVIDUAL)
    for predicate, arguments in (input_atoms(problem, fixed) | extra).items():
        table = arguments.reshape(len(arguments), -1).tolist() if len(arguments) else []
        lines += dict.fromkeys(f"{PREFIX}{predicate}({', '.join(terms[node] for node in row)})." for row in table)
    # Equal values are one node, so a host that lacks the rules for data misses nothing where that is all there is.
    only_values = all(len(parts) == 1 and isinstance(parts[0], Literal) for parts in extension.all_ranges())
    has_hierarchy = (kinds[rows_of(rows, Form.ROLE_SUB)] == Node.DATA_PROPERTY).any()
    if not only_values or has_hierarchy or problem.forms & (DATA_RULES - {Form.DATA_LEFT}):
        lines.append(f"{PREFIX}needs_data_rules.")
    for predicate, arguments in region_atoms(problem).items():
        for first, *rest in arguments.tolist():
            row = [terms[first] if predicate == "region" else first, *rest]
            lines.append(f"{PREFIX}{predicate}({', '.join(map(str, row))}).")
    labelled = (
        (terms[node], label) for node, label in enumerate(vocabulary.labels) if label and kinds[node] in _NAMED_KINDS
    )
    lines += [f"{PREFIX}label({term}, {_string(label)})." for term, label in labelled]
    return "\n".join(lines) + "\n"
