"""`entails` and `repair`."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import elasp
from elasp import ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, with_groups
from elasp.cli.output.messages import LOGICAL_NO, report
from elasp.cli.output.targets import emit, protect, reserve
from elasp.cli.rendering.text import json_document, lines_text, rows_text
from elasp.common.files import DRAWING_SYNTAXES, syntax_for
from elasp.common.numbers import positive_number
from elasp.common.wording import count
from elasp.results import CitedAxiom, ProofStep, WhyNot

_Budget = Annotated[
    float | None,
    Option(
        "--budget",
        metavar="SECONDS",
        callback=lambda value: None if value is None else positive_number("the budget", value),
        help="Stop searching after this long. [default: 30]",
    ),
]
_Top = Annotated[
    int | None, Option("--top", metavar="K", callback=opt.at_least(1, "top"), help="The K first sets. [default: 10]")
]


def _verdict(kb: elasp.KnowledgeBase, entailed: bool) -> str:
    return "entailed" if entailed else "not entailed" if kb.complete else "not entailed by what could be used"


def _sets_text(form: Format, noun: str, sets: Sequence[Sequence[CitedAxiom]], exhaustive: bool) -> str:
    ending = f"{count(len(sets), noun)}; " + ("there are no others" if exhaustive else "there may be more")
    if form != Format.TABLE:
        report("note", ending)
        rows = [(n, each.file, each.line, each.axiom) for n, axioms in enumerate(sets, 1) for each in axioms]
        return rows_text(form, (noun, "file", "line", "axiom"), rows)
    verb = "remove " * (noun == "repair")
    lines = []
    for number, axioms in enumerate(sets, 1):
        lines += [f"{noun} {number}: {verb}{count(len(axioms), 'axiom')}", *(f"    {each}" for each in axioms)]
    return lines_text([*lines, ending])


def _proof_rows(step: ProofStep, parent: int | None, numbers: Iterator[int]) -> Iterator[tuple[object, ...]]:
    number = next(numbers)
    yield number, parent, step.file, step.line, step.axiom
    for premise in step.premises:
        yield from _proof_rows(premise, number, numbers)


def _one_reason(kb: elasp.KnowledgeBase, axiom: str, why: bool, labels: bool, form: Format) -> bool:
    result = kb.entails(axiom, why=why, labels=labels)
    if form == Format.JSON:
        emit(json_document({"axiom": axiom, "entailed": result.entailed, **({"why": result.why or ()} if why else {})}))
    elif form == Format.TABLE:
        reason = "" if result.why is None else ", because of:" if result.why else ", whatever the axioms"
        emit(lines_text([_verdict(kb, result.entailed) + reason, *(f"    {each}" for each in result.why or ())]))
        if not result.entailed:
            report("note", "--why-not shows what is missing")
    elif result.why:
        rows = [(True, each.file, each.line, each.axiom) for each in result.why]
        emit(rows_text(form, ("entailed", "file", "line", "axiom"), rows))
    else:
        emit(rows_text(form, ("entailed",), [(result.entailed,)]))
    return result.entailed


def _all_reasons(kb: elasp.KnowledgeBase, axiom: str, labels: bool, form: Format, search: dict[str, Any]) -> bool:
    result = kb.justifications(axiom, labels=labels, **search)
    sets = result.justifications
    if form == Format.JSON:
        fields = {"why": sets[0] if sets else (), "justifications": sets, "exhaustive": result.exhaustive}
        emit(json_document({"axiom": axiom, "entailed": result.entailed, **fields}))
    elif form == Format.TABLE and not any(sets):
        emit(lines_text([_verdict(kb, result.entailed) + ", whatever the axioms" * result.entailed]))
    else:
        emit("entailed\n" * (form == Format.TABLE) + _sets_text(form, "justification", sets, result.exhaustive))
    return result.entailed


def _proof(
    kb: elasp.KnowledgeBase, axiom: str, labels: bool, form: Format, search: dict[str, Any], output: Path | None
) -> bool:
    proof = kb.proof(axiom, labels=labels, **search)
    if proof and output:
        proof.save(output)
    if form == Format.JSON:
        emit(json_document({"axiom": axiom, "entailed": proof is not None, "proof": proof and proof.root}))
    elif form != Format.TABLE:
        rows = list(_proof_rows(proof.root, None, itertools.count(1))) if proof else []
        emit(rows_text(form, ("step", "premise_of", "file", "line", "axiom"), rows))
    elif proof and (proof.root.premises or proof.root.file):
        emit(lines_text(proof.lines()))
    else:
        emit(lines_text([_verdict(kb, proof is not None) + ", whatever the axioms" * bool(proof)]))
    return proof is not None


def _missing_lines(kb: elasp.KnowledgeBase, result: WhyNot) -> Iterator[str]:
    yield _verdict(kb, False)
    yield f"{count(len(result.unmet_axioms), 'condition')} unmet:"
    yield from (f"    {each}" for each in result.unmet_axioms)
    for number, axioms in enumerate(result.missing, 1):
        yield f"option {number}: add {count(len(axioms), 'axiom')}"
        yield from (f"    {each}" for each in axioms)
    yield _options_ending(result)


def _options_ending(result: WhyNot) -> str:
    if not result.missing:
        return "found no axioms between names that make it follow and leave everything satisfiable"
    rest = "no other single axiom would do" if result.exhaustive else "there may be more"
    return f"{count(len(result.missing), 'option')}; {rest}"


def _why_not(kb: elasp.KnowledgeBase, axiom: str, labels: bool, form: Format, search: dict[str, Any]) -> bool:
    result = kb.why_not(axiom, labels=labels, **search)
    ending = "entailed, so nothing is missing" if result.entailed else _options_ending(result)
    if form == Format.JSON:
        fields = {"unmet": result.unmet, "missing": result.missing, "exhaustive": result.exhaustive}
        emit(json_document({"axiom": axiom, "entailed": result.entailed, **fields}))
    elif form == Format.TABLE:
        emit(lines_text([ending] if result.entailed else list(_missing_lines(kb, result))))
    else:
        report("note", ending)
        rows: list[tuple[object, ...]] = [("unmet", None, each) for each in result.unmet_axioms]
        rows += [("missing", n, each) for n, axioms in enumerate(result.missing, 1) for each in axioms]
        emit(rows_text(form, ("kind", "option", "axiom"), rows))
    return result.entailed


def _given(**settings: object) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


@with_groups
def entails(
    loading: Loading,
    files: opt.Files,
    axiom: Annotated[str, Option("--axiom", "-a", metavar="AXIOM", help="The axiom, in .el syntax.")],
    why: Annotated[bool, Option("--why", help="Show a minimal set of axioms that it follows from.")] = False,
    every: Annotated[bool, Option("--all", help="With --why, show every such set, smallest first.")] = False,
    why_not: Annotated[
        bool, Option("--why-not", help="Show what is unmet, and the axioms to add so that it follows.")
    ] = False,
    top: _Top = None,
    proof: Annotated[bool, Option("--proof", help="Show how it follows, step by step.")] = False,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="OUT", help="Draw the proof, in an .svg or .dot file.")
    ] = None,
    budget: _Budget = None,
    labels: opt.Labels = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Decide whether an axiom follows. The exit status is 1 if it does not."""
    if proof and (why or every):
        raise ParameterError("give either --proof or --why; the leaves of a proof are a justification")
    if why_not and (why or every or proof):
        raise ParameterError("--why-not is for an axiom that does not follow; give it without --why, --all and --proof")
    if (top and not (every or why_not)) or (output and not proof) or (budget and not (every or proof or why_not)):
        raise ParameterError("--top goes with --why --all or --why-not, -o with --proof, and --budget with any of them")
    if output:
        syntax_for(output, None, DRAWING_SYNTAXES)
    reserve(output, files)
    kb, search = loading.load(files), _given(top=top, budget=budget)
    protect(output, kb.files)
    if proof:
        is_entailed = _proof(kb, axiom, labels, form, search, output)
    elif why_not:
        is_entailed = _why_not(kb, axiom, labels, form, search)
    elif every:
        is_entailed = _all_reasons(kb, axiom, labels, form, search)
    else:
        is_entailed = _one_reason(kb, axiom, why, labels, form)
    if not is_entailed:
        raise typer.Exit(LOGICAL_NO)


@with_groups
def repair(
    loading: Loading,
    files: opt.Files,
    axiom: Annotated[
        str | None,
        Option("--axiom", "-a", metavar="AXIOM", help="What should not follow. [default: what `check` finds]"),
    ] = None,
    keep: Annotated[
        list[Path] | None,
        Option("--keep", metavar="FILE", help="Axioms that must stay. It is read with the other files. Repeatable."),
    ] = None,
    top: _Top = None,
    budget: _Budget = None,
    labels: opt.Labels = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """List the minimal sets of axioms whose removal ends an entailment or a clash. No file is changed."""
    kb = loading.load([*files, *(keep or ())])
    result = kb.repair(axiom, keep=keep or (), labels=labels, **_given(top=top, budget=budget))
    if form == Format.JSON:
        emit(json_document(result))
    elif result.reason is None:
        emit(_sets_text(form, "repair", result.repairs, result.exhaustive))
    elif form == Format.TABLE:
        emit(lines_text([result.reason]))
    else:
        report("note", result.reason)
        emit(rows_text(form, ("repair", "file", "line", "axiom"), []))
    if not result.repairs:
        raise typer.Exit(LOGICAL_NO)
