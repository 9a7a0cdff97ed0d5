"""The bodies that the API takes. None has a field for a path, and other fields are refused."""

from __future__ import annotations

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictInt

from elasp.web import limits

_Short = Annotated[str, Field(max_length=limits.QUERY_CHARACTERS)]
_Number = Annotated[float, Field(strict=True)]
_Count = Annotated[StrictInt, Field(ge=1, le=limits.ANSWERS)]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Measured(Body):
    measure: _Short | None = None
    discount: _Number | None = None
    base_weight: _Number | None = None
    weighting: _Short | None = None
    weights: dict[str, _Number] | None = None
    tolerances: dict[str, _Number] | None = None
    similar: list[tuple[str, str, _Number]] | None = None
    breadth_penalty: _Number | None = None
    nu: _Number | None = None
    role_nu: dict[str, _Number] | None = None
    combine: _Short | None = None


class Relax(Measured):
    """The options of `elasp relax`, and the settings of a parameter file."""

    query: _Short | None = None
    terms: _Short | list[_Short] | None = None
    like: _Short | list[_Short] | None = None
    unlike: _Short | list[_Short] | None = None
    top: _Count | None = None
    threshold: _Number | None = None
    strict: StrictBool = False
    require: _Short | None = None
    exclude: _Short | None = None
    table: _Short | None = None
    show: _Short | list[_Short] | StrictBool | None = None
    explain: StrictBool = False
    depth: StrictInt | None = None
    labels: StrictBool = Field(False, description="Also give the label of each id in the query and the explanations.")


class Place(Measured):
    """The options of `elasp place`, and the settings of a parameter file."""

    query: _Short
    top: _Count = 10
    require: _Short | None = None
    explain: StrictBool = False


class Overview(Body):
    table: _Short | None = None
    path: Annotated[list[_Short], Field(max_length=limits.LINKS)] | None = None
    branch: _Short | None = None


class Suggest(Body):
    text: _Short
    caret: Annotated[StrictInt, Field(description="In code points, as are the `start` and `end` of the result.")]
    table: _Short | None = None


class Box(Body):
    text: _Short = Field(default="", description="What the search page's box holds.")
    table: _Short | None = None


class Search(Box):
    logical: StrictBool = Field(default=False, description="Read the text as a query, and not as a list of terms.")
    top: _Count = 20
    require: _Short | None = None
    measure: _Short | None = None
    weights: dict[str, _Number] | None = None
    tolerances: dict[str, _Number] | None = None
    similar: list[tuple[str, str, _Number]] | None = None


class Examples(Box):
    like: list[_Short] = []
    unlike: list[_Short] = []


class Find(Body):
    words: _Short
    top: _Count = 10
    kind: _Short | list[_Short] | None = None


class Neighbourhood(Body):
    individual: _Short
    depth: StrictInt = 1


class Text(Body):
    text: Annotated[str, Field(max_length=limits.TEXT_CHARACTERS, description="A knowledge base in `.el` syntax.")]


class Proof(Text):
    axiom: _Short


class Lesson(Text):
    query: _Short | None = None
    axiom: _Short | None = None
