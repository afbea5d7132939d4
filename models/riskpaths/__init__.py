"""RiskPaths: Statistics Canada's teaching model of unions and first pregnancies."""

from pathlib import Path

from eventsim import Model, OpenMppNames

from .fertility import Fertility
from .mortality import Mortality
from .states import UnionOrder, UnionStatus, Woman
from .unions import Unions

__all__ = ["MODEL", "Fertility", "Mortality", "UnionOrder", "UnionStatus", "Unions", "Woman"]

MODEL = Model(
    "Unions and first pregnancies, after Statistics Canada's teaching model.",
    [Mortality, Fertility, Unions],
    OpenMppNames(
        parameters={
            "fertility.baseline": "AgeBaselinePreg1",
            "fertility.union_risk": "UnionStatusPreg1",
            "mortality.can_die": "CanDie",
            "mortality.probability": "ProbMort",
            "unions.first_formation": "AgeBaselineForm1",
            "unions.dissolution": "UnionDurationBaseline",
            "unions.second_formation": "SeparationDurationBaseline",
        },
        tables={
            "life_expectancy": "T01_LifeExpectancy",
            "population_by_age": "T02_TotalPopulationByYear",
            "fertility_by_age": "T03_FertilityByAge",
            "fertility_by_union": "T04_FertilityRatesByAgeGroup",
            "cohort_fertility": "T05_CohortFertility",
            "births_by_union": "T06_BirthsByUnion",
            "first_union_formation": "T07_FirstUnionFormation",
        },
        levels={
            UnionOrder: ["UO_FIRST", "UO_SECOND"],
            UnionStatus: [
                "US_NEVER_IN_UNION",
                "US_FIRST_UNION_PERIOD1",
                "US_FIRST_UNION_PERIOD2",
                "US_AFTER_FIRST_UNION",
                "US_SECOND_UNION",
                "US_AFTER_SECOND_UNION",
            ],
        },
    ),
    display=[Path(__file__).parent / "display.yaml"],
)
"""The `riskpaths` model: its modules, their names in OpenM++, and the layout of its report."""
