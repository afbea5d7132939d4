"""What a scenario can say about how to read a file."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("Input should be a number")
    return value


def as_list(value: Any) -> Any:
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


def _as_text(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, int | float) else value


_Scalar = str | float | bool
Whole = Annotated[int, BeforeValidator(_not_a_flag)]
Finite = Annotated[float, BeforeValidator(_not_a_flag), Field(allow_inf_nan=False)]
Text = Annotated[str, BeforeValidator(_as_text, json_schema_input_type=_Scalar)]
Texts = Annotated[
    list[Text], BeforeValidator(as_list, json_schema_input_type=_Scalar | list[_Scalar])
]


def _numbered(value: Any) -> Any:
    return dict(enumerate(value)) if isinstance(value, list | tuple) else value


_Meanings = Annotated[
    dict[Text, Text],
    BeforeValidator(_numbered, json_schema_input_type=dict[Text, Text] | list[Text]),
]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class FileOptions(Section):
    file: Text | None = None
    """Text, a workbook or a statistics program's file. The path is relative to the scenario."""
    sheet: Text | None = None
    """The sheet of a workbook, the file in a zip archive, or the object in an R file."""
    header: Texts = []
    """The names of the columns, for a file that has no header."""
    encoding: str | None = None
    """The encoding, if it is not UTF-8, UTF-16 or Windows-1252."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where a number such as 1,234 could be read either way."""
    columns: dict[str, Text] = {}
    """The file's name for a dimension or state, as in `{age: AGEGRP}`."""
    rows: dict[str, Texts] = {}
    """Keep only these rows, as in `{GEO: Canada, year: 2019}`. `*` stands for any text."""
    skip: dict[str, Texts] = {}
    """Leave these rows out."""
    labels: dict[str, _Meanings] = {}
    """What the file's codes mean, as in `{sex: {1: male, 2: female}}`. A list counts from 0."""
    ignore: Texts = []
    """Columns to pass over without a warning. `*` stands for any text."""


class CellOptions(FileOptions):
    column: Texts = []
    """The column that holds the values or, if they run across the file, the columns."""
    per: Annotated[Finite, Field(gt=0)] | None = None
    """The unit: 1000 for rates per 1,000."""
    period: Literal["year", "month", "week", "day"] | None = None
    """The time that each of a hazard's rates or probabilities is for, if it is not a year."""
    same_for: Texts = []
    """Dimensions that the file does not have. Its values hold for all of their levels."""
    add_up: Texts = []
    """Columns such as `Sex`, whose rows are added together. Their totals are left out."""
    missing: Finite | Literal["hold"] | None = None
    """What to put in a cell without a value: a number, or `hold` for the previous band's."""
    by_cohort: bool | None = None
    """Whether the years of a hazard by age are years of birth. By default, as the file says."""
    starts: bool = False
    """Whether a bare number starts a band that runs to the next, as in 1990, 1995, 2000."""
