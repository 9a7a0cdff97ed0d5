"""Links from individuals that were read as annotations. They become roles where a file asks for it, or are counted."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.formats.name_annotations import may_state_facts
from elasp.formats.owl.context import OwlDocument, declarations_of
from elasp.logic.names import Kind, local_name
from elasp.logic.ontology import Document


def settle_annotation_links(documents: list[Document]) -> None:
    def is_named(name: str, kind: Kind) -> bool:
        return any(name in each.names[kind] for each in documents)

    def is_term(name: str) -> bool:
        return any(is_named(name, kind) for kind in Kind) or any(
            name in each.iris or any(name in names for names in each.declared_here.names.values()) for each in in_owl
        )

    in_owl = [each for each in documents if isinstance(each, OwlDocument)]
    for document in in_owl:
        # What is kept could still turn out to be about an individual, if a file were added.
        document.annotation_links = [
            link
            for link in dict.fromkeys(document.annotation_links)
            if is_named(link.subject, Kind.INDIVIDUAL) or not is_term(link.subject)
        ]
    if not any(each.annotation_links for each in in_owl):
        return
    roles = declarations_of(documents).names["ObjectProperty"]
    for document in in_owl:
        unused: Counter[str] = Counter()
        for link in document.annotation_links:
            if link.role in roles:
                document.add(link)
                document.names[Kind.ROLE][link.role] = None
                document.names[Kind.INDIVIDUAL] |= dict.fromkeys((link.subject, link.object))
            elif may_state_facts(link.role) or is_named(link.subject, Kind.INDIVIDUAL):
                unused[link.role] += 1
        if unused:
            ranked = sorted(unused, key=lambda name: (-unused[name], name))
            document.warnings.append(
                f"{Path(document.source).name}: {count(unused.total(), 'link')} read as annotation and not used: "
                + listing([f"{local_name(name)} ({unused[name]:,})" for name in ranked], 3)
                + f". To use one as a role, add an .el file with the line `ObjectProperty: <{ranked[0]}>`"
            )
