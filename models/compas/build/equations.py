"""Writing the coefficients of the equations that the COMPAS paper prints in full."""

from __future__ import annotations

import pandas as pd

from ...common.building import Files, array
from ...common.frames import SEXES
from ..care_costs import Power
from ..care_use import Service
from .paper import TERMS, by_term, write_equations

_CLOGLOG = {
    "diseases.onset": r"^(.*)_onset$",
    "diseases.remission": r"^(.*)_remission$",
    "smoking.equation": r"^smoking_(.*)$",
}
_MULTINOMIAL = {
    "obesity.equation": r"^obesity_(.*)$",
    "disability.equation": r"^disability_(.*)$",
    "long_term_care.equation": r"^care_(.*)$",
}


def build(paper: Files) -> dict[str, pd.DataFrame]:
    """Gives the equations of transitions, by the names of their parameters."""
    binary = by_term(paper.read("cloglog_coefficients"), "equation", "coefficient")
    several = by_term(paper.read("multinomial_logit_coefficients"), "next_state", "coefficient")
    found = {}
    for table, patterns in ((binary, _CLOGLOG), (several.rename(columns=TERMS), _MULTINOMIAL)):
        for name, pattern in patterns.items():
            own = table.filter(regex=pattern).dropna(how="all")
            found[name] = own.set_axis(own.columns.str.replace(pattern, r"\1", regex=True), axis=1)
            write_equations(paper, name, found[name])
    death = binary["death"].dropna()
    paper.write("mortality.equation", death, term=death.index)
    _costs(paper)
    return found


def _costs(paper: Files) -> None:
    rows = paper.read("cost_coefficients")
    services, powers = [each.label for each in Service], [each.label for each in Power]
    printed = [f"quantity_power_{each + 1}" for each in Power]
    quartic = array(rows, "dollars_2012", service=services, sex=SEXES, term=printed)
    paper.write("care_costs.quartic", quartic, 9, service=services, sex=SEXES, power=powers)
    extra = by_term(rows[~rows["term"].isin(printed)], "sex", "dollars_2012")
    write_equations(paper, "care_costs.hospital_extra", extra)
