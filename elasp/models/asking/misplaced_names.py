"""Says what to type where a query uses a known name as another kind of name."""

from __future__ import annotations

from elasp.asp.facts.forms import Form, Node, rows_of
from elasp.common.arrays import joined
from elasp.logic.names import Kind
from elasp.logic.values.bounds import example_for
from elasp.logic.values.numbers import number_type
from elasp.models.asking.slips import datatypes_of
from elasp.models.reasoner import Reasoner

_CELLS_SEARCHED = 10_000
QUOTING = "\n    In a shell, put the query in quotes, or it loses its `<` and `>`."


def advice_on_kind(reasoner: Reasoner, wanted: Kind, typed: str) -> str:
    """The end of the message for an unknown name. It is empty where there is nothing to add."""
    vocabulary = reasoner.vocabulary
    kinds = vocabulary.kinds(typed)
    if wanted not in kinds and kinds == {Kind.ROLE, Kind.DATA_PROPERTY}:
        kinds = {Kind.ROLE}
    if wanted in kinds or len(kinds) != 1:
        return ""
    (kind,) = kinds
    name = vocabulary.candidates(kind, typed)[0]
    shown = vocabulary.spell_with_label(kind, name)
    if kind == Kind.DATA_PROPERTY and wanted != Kind.INDIVIDUAL:
        what, bound = example_for(number_type(datatypes_of(reasoner, name)))
        return f"\n    Compare it with {what}, as in `{shown} {bound}`." + QUOTING * (wanted == Kind.CLASS)
    if kind != Kind.ROLE or wanted not in (Kind.CLASS, Kind.DATA_PROPERTY):
        return ""
    individuals, classes = _ends(reasoner, vocabulary.numbers(Kind.ROLE)[name])
    numbers = [each for each in individuals if each.isdecimal()]
    end = f"some {classes[0]}" if classes else f"value {individuals[0]}" if individuals else "some Thing"
    example = f"{shown} {end}"
    if wanted == Kind.CLASS:
        return f"\n    Say what it leads to, as in `{example}`."
    if numbers:
        return (
            f"\n    Its values, such as {numbers[0]}, were read as names of individuals."
            f"\n    Add the line `DataProperty: {shown}` to the file that has them, to make them numbers."
        )
    return (
        f"\n    Its values are names, which cannot be compared. Ask for one, as in `{example}`."
        "\n    If it is a sheet's column of numbers, `elasp check` shows how that was read."
        f"\n    To give a column's words an order, add `--order {shown}=LEAST,...,GREATEST`."
    )


def _ends(reasoner: Reasoner, role: int) -> tuple[list[str], list[str]]:
    """The individuals and the classes that the role is told to lead to."""
    vocabulary, base = reasoner.vocabulary, reasoner.base
    links = rows_of(base.facts, Form.SOME_RIGHT)
    cells = (each.objects[:_CELLS_SEARCHED] for each in base.columns if each.property == role)
    ends = dict.fromkeys(joined([links[links[:, 1] == role, 2], *cells]).tolist())

    def shown(node_kind: Node, kind: Kind) -> list[str]:
        names = [vocabulary.names[end] for end in ends if base.kinds[end] == node_kind and end in vocabulary.span(kind)]
        return [vocabulary.spell_with_label(kind, name) for name in names[:100]]

    return shown(Node.INDIVIDUAL, Kind.INDIVIDUAL), shown(Node.CLASS, Kind.CLASS)
