"""The modules of `compas` that have yearly tables, extended to the years 1971 to 2100."""

from .. import compas
from ..canada.lexis import FIRST_FULL_YEAR, LAST_YEAR
from ..compas.care_costs import costs_by_year
from ..compas.care_use import use_by_year
from ..compas.prevalence import conditions_by_year


class Prevalence(compas.Prevalence):
    """Tables of the prevalence of diseases, risk factors, disability and long-term care."""

    conditions = conditions_by_year(FIRST_FULL_YEAR, LAST_YEAR)


class CareUse(compas.CareUse):
    """Each person's yearly use of doctors, hospitals, medication and home care."""

    care_use = use_by_year(compas.CareUse.survey, FIRST_FULL_YEAR, LAST_YEAR)


class CareCosts(compas.CareCosts):
    """The cost of each person's doctors, hospital stays and long-term care, in 2012 dollars."""

    care_costs = costs_by_year(FIRST_FULL_YEAR, LAST_YEAR)
