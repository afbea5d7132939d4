"""An example plug-in that adds deaths from summer heat to `canada`. Its figures are made up."""

from eventsim import Events, Exposure, Module, Number, Table, Year, multiplies
from eventsim_models.canada import Canadian, Mortality

JULY, SEPTEMBER, OLD_AGE = 6 / 12, 8 / 12, 65


def is_exposed(p: Canadian) -> bool:
    return p.resident and p.age >= OLD_AGE and JULY <= p.time % 1 < SEPTEMBER


class Heat(Module):
    """Older residents are more likely to die in July and August."""

    risk = Number(
        1,
        minimum=0,
        unit="ratio",
        doc="Relative risk of death in July and August for residents aged 65 and over.",
        basis="assumed",
    )

    @multiplies(Mortality.death)
    def excess_mortality(self, p: Canadian) -> float:
        return self.risk if is_exposed(p) else 1.0

    summer_deaths = Table(
        Year(2000, 2099, 25, name="period"),
        where=is_exposed,
        deaths=Events(Mortality.death),
        rate=Events(Mortality.death) / Exposure(),
        doc="Deaths of residents aged 65 and over in July and August, and their rate per "
        "person-year, by 25-year period.",
    )
