"""Completion of a slice: picks the encodings that its facts need, and notes what it may have missed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from elasp.asp.facts.fact_base import narrows_to_individuals
from elasp.asp.facts.forms import ROLES, Form, Node, rows_of
from elasp.asp.problems.chain_free import chain_free
from elasp.asp.problems.slicing import Problem
from elasp.asp.problems.witnesses import witnesses
from elasp.asp.solver import PREFIX, Atoms, fact_text, solve
from elasp.common.arrays import Ints, ints
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER, TOP_ROLE_NUMBER


@dataclass
class Completion:
    atoms: Atoms
    # Unsatisfiable roots.
    empty: Ints
    # Roles whose range a chain could not enforce.
    unmet_ranges: Ints
    # Data properties about whose values more might follow from a split into cases.
    needing_cases: Ints
    # Contexts about which more may follow once they are assumed to have an instance.
    conditional: Ints
    consistent: bool


def uses_nominals(problem: Problem) -> bool:
    return (
        TOP_ROLE_NUMBER in problem.nodes or problem.turns_links or narrows_to_individuals(problem.facts, problem.kinds)
    )


def needed_encodings(problem: Problem) -> list[str]:
    """Parsing an encoding costs as much as a small query, so those that cannot fire are left out."""
    forms = problem.forms
    needed = {
        "roles": True,
        "completion": True,
        "chains": Form.CHAIN in forms,
        "self": bool(forms & {Form.SELF_LEFT, Form.SELF_RIGHT}),
        "nominals": uses_nominals(problem),
        "data": problem.uses_data,
        "keys": Form.KEY_START in forms,
    }
    needed["gaps"] = needed["nominals"] or needed["data"] or forms >= {Form.CHAIN, Form.RANGE}
    return [name for name, is_needed in needed.items() if is_needed]


def input_atoms(problem: Problem, only: Ints | None = None) -> Atoms:
    """The problem as the encodings' input predicates, with all its facts or `only` some."""
    facts = problem.facts if only is None else only
    forms = problem.forms if problem.uses_data else problem.forms - {Form.DATA_RIGHT}
    return {
        "top": ints([THING_NUMBER]),
        "bottom": ints([NOTHING_NUMBER]),
        "top_role": problem.nodes[problem.nodes == TOP_ROLE_NUMBER],
        "root": problem.roots,
        "role": problem.nodes_of(*ROLES, Node.DATA_PROPERTY),
        "class": problem.nodes_of(Node.CLASS),
        "individual": problem.nodes_of(Node.INDIVIDUAL),
        **{Form(form).name.lower(): rows_of(facts, Form(form)) for form in sorted(forms)},
    }


def region_atoms(problem: Problem) -> Atoms:
    """Where the problem's data ranges lie. Only the first place of a `region` is a node; the rest are ranks."""
    return problem.line.atoms() if problem.uses_data else {}


def complete(
    problem: Problem, encodings: Sequence[str], inputs: Atoms, shown: Mapping[str, int], switches: str = ""
) -> Completion:
    """Runs completion together with further `encodings`, which get `inputs` and give `shown`."""
    if "canonical_model" not in encodings:  # only a model needs the links that chains give
        problem, unsure_ranges = chain_free(problem)
        inputs, encodings = inputs | {"unsure_range": unsure_ranges}, [*encodings, *["gaps"] * bool(len(unsure_ranges))]
    text = "".join(
        fact_text(predicate, rows)
        for predicate, rows in (input_atoms(problem) | region_atoms(problem) | inputs).items()
        if len(rows)
    )
    atoms = solve(
        dict.fromkeys([*needed_encodings(problem), *encodings]),
        text + "".join(f"{PREFIX}{switch}." for switch in switches.split()),
        {**shown, "empty": 1, "unmet_range": 1, "needs_cases": 1, "conditional": 1},
    )
    empty = atoms.pop("empty").ravel()
    if needed_by := problem.everyone and problem.everyone.needed_by:
        empty = np.union1d(empty, ints([needed_by[each][1] for each in empty.tolist() if each in needed_by]))
    inhabited = (empty == THING_NUMBER) | (problem.kinds[empty] == Node.INDIVIDUAL)
    unmet, cases, conditional = (atoms.pop(name).ravel() for name in ("unmet_range", "needs_cases", "conditional"))
    return Completion(atoms, empty, unmet, cases, conditional, consistent=not inhabited.any())


def subsumers(problem: Problem, contexts: Sequence[int]) -> Completion:
    """The atoms `subsumer_of` hold the subsumers of the given roots."""
    completion = complete(problem, ["questions"], {"subsumers_wanted": ints(contexts)}, {"subsumer_of": 2})
    rows = completion.atoms["subsumer_of"]
    completion.atoms["subsumer_of"] = rows[rows[:, 1] < len(problem.kinds)]
    return completion


def confirm(problem: Problem, pairs: Sequence[tuple[int, int]]) -> Completion:
    """The atoms `confirmed` hold those pairs in which the first, a root, is subsumed by the second."""
    return complete(problem, ["questions"], {"question": ints(pairs).reshape(-1, 2)}, {"confirmed": 2})


def normal_form(problem: Problem, marks: Ints) -> Completion:
    """The atoms `name` and `normal_edge` hold the canonical model in normal form, and `value_of` its data values."""
    encodings, inputs = (
        ["canonical_model", "normal_form"],
        {"mark": marks, "visible_role": problem.nodes_of(Node.ROLE)},
    )
    fillers = rows_of(problem.facts, Form.SOME_RIGHT)[:, 2]
    if (problem.kinds[fillers] != Node.CLASS).any() or problem.forms & {Form.SELF_LEFT, Form.SELF_RIGHT}:
        encodings.append("simulation")
        inputs["witness"] = witnesses(problem, marks)
    shown = {"name": 2, "normal_edge": 3}
    if problem.wants_values and problem.uses_data:
        return complete(problem, encodings, inputs, shown | {"value_of": 6}, "build_model read_values")
    return complete(problem, encodings, inputs, shown, "build_model")


def simulation(names: Ints, edges: Ints, inputs: Atoms, shown: Mapping[str, int], *encodings: str) -> Atoms:
    """Runs simulation.lp on a model that is given as rows of `(element, name)` and `(element, role, element)`."""
    rarest_first = names[np.argsort(np.bincount(names[:, 1])[names[:, 1]], kind="stable")]
    witnesses = rarest_first[np.unique(rarest_first[:, 0], return_index=True)[1]]
    facts = {"name": names, "edge": edges, "witness": ints(np.insert(witnesses, 1, 0, axis=1)), **inputs}
    return solve(["simulation", *encodings], "".join(fact_text(*each) for each in facts.items()), shown)
