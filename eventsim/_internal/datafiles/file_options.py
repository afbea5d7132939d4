"""The scenario keys that say how to read a data file, and the types that all keys share.

The docstrings of the keys are what a user's editor shows, one key at a time.
"""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("Input should be a number")
    return value


def as_list(value: Any) -> Any:
    """A key's value as a list, so that one item can be written without brackets."""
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
"""A list of texts. One text can be written alone, and numbers and flags count as text."""


def _numbered(value: Any) -> Any:
    return dict(enumerate(value)) if isinstance(value, list | tuple) else value


_Meanings = Annotated[
    dict[Text, Text],
    BeforeValidator(_numbered, json_schema_input_type=dict[Text, Text] | list[Text]),
]


class Section(BaseModel):
    """A group of scenario keys. A key that the group does not have is an error."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class FileOptions(Section):
    """The keys that say how to read any data file."""

    file: Text | None = None
    """The data file to read: text such as CSV, a workbook, or a statistics program's file.

    The path is relative to the scenario.
    """
    sheet: Text | None = None
    """The sheet of a workbook, file of a zip archive or object of an R file to read."""
    header: Texts = []
    """The names of the file's columns, in order, for a file that has no header."""
    encoding: str | None = None
    """The file's text encoding, such as `mac-roman`.

    UTF-8, UTF-16 and Windows-1252 are recognised without this key.
    """
    decimal: Literal[".", ","] | None = None
    """The file's decimal mark. It is needed where a number such as 1,234 could be read two ways."""
    columns: dict[str, Text] = {}
    """The name of the file's column for a dimension or state, as in `{age: AGEGRP}`."""
    rows: dict[str, Texts] = {}
    """The rows of the file to keep, by column and label, as in `{GEO: Canada, year: 2019}`.

    A list gives several labels, and `*` stands for any text.
    """
    skip: dict[str, Texts] = {}
    """The rows of the file to leave out, by column and label, as in `{GEO: Yukon}`.

    A list gives several labels, and `*` stands for any text.
    """
    labels: dict[str, _Meanings] = {}
    """The meanings of the file's codes, as in `{sex: {1: male, 2: female}}`.

    A list gives the meanings of the codes 0, 1, 2 and so on.
    """
    ignore: Texts = []
    """The columns of the file to leave unused, without a warning.

    `*` stands for any text.
    The name `notes` silences warnings about the file's titles and footnotes.
    The name `life_expectancy` silences the warning about implausible death rates.
    """


class CellOptions(FileOptions):
    """The keys that say how to read a file of values by dimensions, such as rates by age."""

    column: Texts = []
    """The column of the file that holds the values, or a list of them if they run across."""
    per: Annotated[Finite, Field(gt=0)] | None = None
    """The number that the values are divided by as they are read: 1000 for rates per 1,000."""
    period: Literal["year", "month", "week", "day"] | None = None
    """The length of time that each of a hazard's rates or probabilities is for.

    The default is a year.
    """
    same_for: Texts = []
    """The dimensions that the file lacks, such as `sex`. Its values hold for all their levels."""
    add_up: Texts = []
    """The columns whose rows are added together, such as `Sex` for counts by age alone.

    Rows that are already totals over such a column are left out.
    """
    missing: Finite | Literal["hold"] | None = None
    """The value for a cell that the file leaves empty or lacks.

    Give a number, or `hold` for the value of the previous band, such as the previous age.
    """
    by_cohort: bool | None = None
    """Whether the years in a file of hazards by age are years of birth, and not calendar years.

    By default, the file's title or name decides.
    """
    starts: bool = False
    """Whether each bare number in the labels starts a band that runs to the next number.

    With `true`, the years 1990, 1995 and 2000 are bands of five years.
    """
