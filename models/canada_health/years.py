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
    """Use of health care: at regular surveys, a year's use is drawn from a person's health."""

    care_use = use_by_year(compas.CareUse.survey, FIRST_FULL_YEAR, LAST_YEAR)


class CareCosts(compas.CareCosts):
    """Costs of health care: each survey's use of care is priced, in dollars of 2012."""

    care_costs = costs_by_year(FIRST_FULL_YEAR, LAST_YEAR)
