"""Aligning the model to its targets, and keeping the result as its defaults."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

from ...common.building import align
from ..health.health_and_mortality import ByDisability
from .files import DATA

LIVES = "canada_without_money"
MONEY_TARGETS = [
    "incomes.median_by_period",
    "housing.ownership_by_age",
    "housing.ownership_from_55",
    "saving.saving_nothing",
    "bequests.balance",
]


def align_lives(cases: int, rounds: int, targets: Sequence[str]) -> None:
    """Align demography, work and health. Money has no effect on them, so it is left out."""
    align(LIVES, DATA, cases, rounds, targets)


def align_health_risks(cases: int, rounds: int, targets: Sequence[str]) -> None:
    """Align each choice of the health risks of death but the default, which `align_lives` does."""
    for level, utility in product(ByDisability, (False, True)):
        if utility or level != ByDisability.LEVEL:
            choice: dict[str, Any] = {"by_disability": level.label, "by_utility": utility}
            changes = {f"health_and_mortality.{name}": value for name, value in choice.items()}
            align(LIVES, DATA, cases, rounds, ["health_and_mortality.mean_risk"], changes)


def align_money(cases: int, rounds: int, targets: Sequence[str]) -> None:
    align("canada", DATA, cases, rounds, targets or MONEY_TARGETS)
