"""What a scenario says about comparing people, and about costs and effects.

Only the form is checked here. The names are looked up when scenarios are compared, so that a run
need not have the states and tables that they speak of.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, Field

from ..datafiles.file_options import Finite, Section, Text, Texts, Whole, as_list
from ..errors import Faults, InputError, Place, suggest
from .documents import Document
from .key_errors import validate
from .layers import Layer
from .schema import Groups, MeasureKeys, Measures

S = TypeVar("S", bound=Section)
INDIVIDUALS, ECONOMICS = "individuals", "cost_effectiveness"


class IndividualKeys(Section):
    """What `compare` sets side by side for each person."""

    cases: Annotated[Whole, Field(ge=0)] = 100_000
    """The most cases to compare, from the first. 0 is none."""
    where: dict[str, Texts] = {}
    """Only those who have these outcomes in the base, or end their life there in these states."""
    outcomes: Measures = {"years_lived": MeasureKeys(of=["exposure"])}
    """Measures, as in a table, each over one whole life."""
    by: Groups = {"sex": None}
    """States at the end of the life in the base. A number needs cuts or `quantiles`."""
    income: str | None = None
    """The outcome that ranks people into fifths, and whose poverty and inequality are measured."""
    poverty_line: Annotated[Finite, Field(gt=0)] = 0.5
    """As a share of its median."""
    tolerance: dict[str, Annotated[Finite, Field(ge=0)]] = {}
    """For an outcome, the largest change that counts as none."""
    lower_is_better: Texts = []
    """The outcomes, such as costs, whose winners are those who have less."""


class CellKeys(Section):
    """One cell of a table, or the sum of several."""

    table: str
    measure: str
    at: dict[str, Text] = {}
    """Its level of each dimension. By default `all`; `*` adds up the levels."""
    times: Finite = 1
    """Multiply by this."""


Cells = Annotated[
    list[CellKeys], BeforeValidator(as_list, json_schema_input_type=CellKeys | list[CellKeys])
]


class EconomicKeys(Section):
    """Which cells of the tables are costs, and which are effects such as QALYs."""

    costs: Cells = []
    """They are added up. A table that a scenario lacks counts for nothing there."""
    effects: Cells = []
    """The same for effects, of which more is better."""
    threshold: Annotated[Finite, Field(gt=0)] = 50_000
    """What a unit of effect is worth, for net benefit. Curves run to three times this."""


class Evaluation:
    """Each layer amends the last key by key, and `null` starts afresh."""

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
        document = self._origins.get((name, key))
        return document.place(name, key, *more) if document else Place(name)

    def _check(self) -> None:
        keys = self.individuals
        named = {"income": [keys.income] if keys.income else [], "tolerance": list(keys.tolerance)}
        for key, names in (named | {"lower_is_better": keys.lower_is_better}).items():
            for name in (each for each in names if each not in keys.outcomes):
                problem = f"`{name}` is not one of the `outcomes`. {suggest(name, keys.outcomes)}"
                raise InputError(problem, self.place(INDIVIDUALS, key))
        for name, each in keys.outcomes.items():
            if each.quantile is not None or each.statistic not in ("sum", "mean"):
                problem = "an outcome is one person's, so it is a total, a mean or a ratio."
                raise InputError(problem, self.place(INDIVIDUALS, "outcomes", name))
        if ECONOMICS in self.given and not (self.economics.costs and self.economics.effects):
            place = self.place(ECONOMICS, next(iter(self.given[ECONOMICS]), ""))
            raise InputError(f"`{ECONOMICS}` needs both `costs` and `effects`.", place)
