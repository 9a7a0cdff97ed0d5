"""Warns of a question that is sound, and yet most likely not the one that was meant."""

from __future__ import annotations

from elasp.common.wording import listing
from elasp.logic.names import Kind
from elasp.models.asking.asked import Asked
from elasp.models.asking.paths import through_links
from elasp.models.asking.roles import by_columns, lacking_roles, replaced
from elasp.models.asking.schema import Schema
from elasp.models.reasoner import Reasoner


def as_meant(reasoner: Reasoner, asked: Asked, table: str | None) -> Asked:
    """With the roles and the links that it lacks."""
    meant = by_columns(reasoner, replaced(asked, dict(lacking_roles(reasoner, asked))))
    return through_links(reasoner, meant, table) or meant


def warn_of_omissions(reasoner: Reasoner, asked: Asked, table: str | None, has_answers: bool) -> bool:
    """Gives whether it warned."""
    if lacking := lacking_roles(reasoner, asked):
        spell, schema = reasoner.vocabulary.spell_with_label, reasoner.derived(Schema)
        names = listing([spell(Kind.CLASS, name) for name in lacking])
        roles = list(dict.fromkeys(each.role for each in lacking.values()))
        noun = "column" if all(schema.tables_with(role) for role in roles) else "role"
        reasoner.notes.warn(
            f"nothing matches {names} alone, as the query lacks the {noun}{'s' * (len(roles) > 1)} "
            f"{listing([spell(Kind.ROLE, role) for role in roles])}. Try\n"
            f"    {as_meant(reasoner, asked, table).text(reasoner)}\n"
            f"    or give the words with --terms (`terms=` in Python), which adds the {noun}s."
        )
        return True
    # Axioms may carry a column over to another table, and then there are answers.
    if not has_answers and (meant := through_links(reasoner, asked, table)):
        subject = f"{table} lacks some of these columns" if table else "no table has all these columns"
        reasoner.notes.warn(f"{subject}. To follow the links to them, try\n    {meant.text(reasoner)}")
        return True
    return False
