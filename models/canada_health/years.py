"""The modules whose tables are by year, over the years of `canada`."""

from .. import compas
from ..canada.lexis import FIRST_FULL_YEAR, LAST_YEAR
from ..compas.care_costs import costs_by_year
from ..compas.care_use import use_by_year
from ..compas.prevalence import conditions_by_year


class Prevalence(compas.Prevalence):
    """Diseases, risk factors, disability and care by age."""

    conditions = conditions_by_year(FIRST_FULL_YEAR, LAST_YEAR)


class CareUse(compas.CareUse):
    """At regular surveys, a year's use of care is drawn from a person's health."""

    care_use = use_by_year(compas.CareUse.survey, FIRST_FULL_YEAR, LAST_YEAR)


class CareCosts(compas.CareCosts):
    """Each survey's use of care is priced, in dollars of 2012."""

    care_costs = costs_by_year(FIRST_FULL_YEAR, LAST_YEAR)
