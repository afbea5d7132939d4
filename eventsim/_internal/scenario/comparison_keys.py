"""The scenario keys `individuals` and `cost_effectiveness`, which say how to compare scenarios.

Only their form is checked here. The names in them are looked up when scenarios are compared, so
that a plain run need not have the states and tables that they speak of.

The docstrings of the keys are what a user's editor shows, one key at a time.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, Field

from ..datafiles.file_options import Finite, Section, Text, Texts, Whole, as_list
from ..errors import Faults, InputError, Place, check_names
from .documents import Document
from .key_errors import validate
from .layers import Layer
from .schema import Groups, MeasureKeys, Measures

S = TypeVar("S", bound=Section)
INDIVIDUALS, ECONOMICS = "individuals", "cost_effectiveness"


class IndividualKeys(Section):
    """How `eventsim compare` sets each person's life in a reform beside their life in the base."""

    cases: Annotated[Whole, Field(ge=0)] = 100_000
    """The most cases to compare person by person, counting from the first. 0 compares none."""
    where: dict[str, Texts] = {}
    """A filter on the people who are compared, as in `{sex: female}`.

    It tests their outcomes in the base scenario, or their states at the end of life there.
    """
    outcomes: Measures = {"years_lived": MeasureKeys(of=["exposure"])}
    """The outcomes to compare for each person, by name.

    The default is years lived.
    Each is written like a table's measure, and is a total, mean or ratio over one whole life.
    """
    by: Groups = {"sex": None}
    """The groups for which winners and losers are counted, as in `[sex, {wage: [15, 25]}]`.

    Each name is an outcome in the base scenario, or a state at the end of life there.
    A number needs cuts, or `{quantiles: 5}`.
    """
    income: str | None = None
    """The name of the outcome that is income.

    People are ranked into fifths by this outcome, and its poverty and inequality are measured.
    """
    poverty_line: Annotated[Finite, Field(gt=0)] = 0.5
    """The poverty line, as a share of the median of the `income` outcome."""
    tolerance: dict[str, Annotated[Finite, Field(ge=0)]] = {}
    """The largest change in an outcome that counts as no change, as in `{income: 50}`."""
    lower_is_better: Texts = []
    """The outcomes, such as costs, for which a person wins by having less."""


class CellKeys(Section):
    """A cost or an effect: one cell of a table, or the sum of several cells."""

    table: str
    """The name of the table that holds this cost or effect."""
    measure: str
    """The name of the table's measure that is this cost or effect."""
    at: dict[str, Text] = {}
    """The level of each of the table's dimensions for this cost or effect, as in `{sex: female}`.

    Give a level's label, or a number that its band holds: 2005 finds 2000-2019.
    `*` is the sum of a dimension's levels.
    A dimension that is not named is at its total, `all`, or at its only level.
    """
    times: Finite = 1
    """The number that this cost or effect is multiplied by."""


CellList = Annotated[
    list[CellKeys], BeforeValidator(as_list, json_schema_input_type=CellKeys | list[CellKeys])
]


class EconomicKeys(Section):
    """The cells of the tables that are costs, and those that are effects such as QALYs."""

    costs: CellList = []
    """The cell of a table that holds the costs, or a list of cells to add up.

    A cell counts as 0 in a scenario that lacks its table.
    """
    effects: CellList = []
    """The cell of a table that holds the effects, such as QALYs, or a list of cells to add up.

    A larger effect is better.
    A cell counts as 0 in a scenario that lacks its table.
    """
    threshold: Annotated[Finite, Field(gt=0)] = 50_000
    """The willingness to pay for one unit of effect, from which net benefit is worked out.

    Acceptability curves run from 0 to three times this threshold.
    """


class Evaluation:
    """A scenario's `individuals` and `cost_effectiveness` keys, merged over its layers.

    Each layer amends the earlier ones key by key, and `null` starts afresh. `given` has the two
    sections as they were written, and lacks a section that the scenario does not give.
    """

    def __init__(self, layers: Sequence[Layer], faults: Faults) -> None:
        self.given: dict[str, dict[str, Any]] = {}
        self._origins: dict[tuple[str, str], Document] = {}
        self.individuals = self._read(INDIVIDUALS, IndividualKeys, layers, faults)
        self.economics = self._read(ECONOMICS, EconomicKeys, layers, faults)
        with faults.caught():
            self._check()

    def _read(self, name: str, kind: type[S], layers: Sequence[Layer], faults: Faults) -> S:
        for layer in (each for each in layers if name in each.keys.model_fields_set):
            if (keys := getattr(layer.keys, name)) is None:
                self.given.pop(name, None)
                continue
            with faults.caught():
                validate(kind, keys, layer.document, (name,))
                self.given[name] = self.given.get(name, {}) | keys
                self._origins |= {(name, key): layer.document for key in keys}
        return kind.model_validate(self.given.get(name, {}))

    def place(self, name: str, key: str = "", *more: str | int) -> Place:
        """The file and line at which a key of the section `name` was last given."""
        document = self._origins.get((name, key))
        return document.place(name, key, *more) if document else Place(name)

    def _check(self) -> None:
        keys = self.individuals
        named = {"income": [keys.income] if keys.income else [], "tolerance": list(keys.tolerance)}
        for key, names in (named | {"lower_is_better": keys.lower_is_better}).items():
            place = self.place(INDIVIDUALS, key)
            check_names(names, keys.outcomes, "`{}` is not one of the `outcomes`.", place)
        for name, each in keys.outcomes.items():
            if each.quantile is not None or each.statistic not in ("sum", "mean"):
                problem = "an outcome is one person's, so it is a total, a mean or a ratio."
                raise InputError(problem, self.place(INDIVIDUALS, "outcomes", name))
        if ECONOMICS in self.given and not (self.economics.costs and self.economics.effects):
            place = self.place(ECONOMICS, next(iter(self.given[ECONOMICS]), ""))
            raise InputError(f"`{ECONOMICS}` needs both `costs` and `effects`.", place)
