"""Annotations in `.el` files."""

import pytest

from elasp.errors import InputError
from elasp.formats.el.reader import read_el
from elasp.logic.names import Kind


@pytest.mark.parametrize(
    "annotations",
    [
        "owl:deprecated true, IAO:0100001 EX:1",
        "IAO:0100001 <http://purl.obolibrary.org/obo/EX_1>\n  Annotations: owl:deprecated True",
        'IAO:0100001 "EX:1", owl:deprecated 1',
    ],
)
def test_an_annotation_needs_no_quotes(annotations):
    document = read_el(
        f"Class: Old  Annotations: {annotations}\nClass: Sofa  Annotations: owl:deprecated false, label 'a sofa'\n",
        "in.el",
    )
    assert document.obsolete == {"Old": ("http://purl.obolibrary.org/obo/EX_1",)}
    assert document.labels == {"Sofa": "a sofa"}
    assert not document.names[Kind.INDIVIDUAL]


@pytest.mark.parametrize(("name", "headings"), [("Old", ["Class", "Individual"]), ("has", ["ObjectProperty"])])
def test_annotations_without_a_frame_are_shown_in_one(name, headings):
    line = f"{name} Annotations: owl:deprecated true"
    with pytest.raises(InputError, match=r"in\.el:2:") as raised:
        read_el(f"A SubClassOf has some B\n{line}  # since 2020\n", "in.el")
    assert str(raised.value).endswith(
        "did you mean " + "\n    or ".join(f"`{each}: {line}`" for each in headings) + "?"
    )
