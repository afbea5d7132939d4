"""Tables of what each tax, benefit and pension programme takes in and pays out."""

from __future__ import annotations

from eventsim import Exposure, Module, Needs, Table, Year, derived_table
from eventsim.typing import Frame, Measure, Tables, TableSource

from ..lexis import FIRST_FULL_YEAR, LAST_YEAR
from .economy import Economy
from .fiscal_year import over_statements
from .states import Levy, Source

_SUFFIX = "_programme"
_MEASURES = ["recipients", "spending", "contributors", "contributions"]
PUBLIC_PENSIONS = ["oas", "gis", "allowance", "cpp_qpp"]


def programme(
    pays: Source | None = None, takes: Levy | None = None, in_pay: TableSource | None = None
) -> Table:
    """Declare a yearly table of what a programme pays out and takes in, in current dollars.

    Name the table `NAME_programme`, and `Programmes` includes it in the table `programmes`.

    Args:
        pays: The source of income that the programme pays. It gives the measures `recipients` and
            `spending`.
        takes: The levy that the programme collects. It gives the measures `contributors` and
            `contributions`, the employer's included.
        in_pay: A condition that holds while a person is being paid. With it, `recipients` is the
            year's average number; without it, the number paid at any time in the year.

    Returns:
        The table, to assign to an attribute of a module.

    Raises:
        ModelError: If neither `pays` nor `takes` is given.
    """
    measures: dict[str, Measure] = {}
    if pays is not None:
        at_all = over_statements(where=lambda p: p.income[pays] > 0)
        measures["recipients"] = at_all if in_pay is None else Exposure(where=in_pay)
        measures["spending"] = over_statements(lambda p: p.income[pays])
    if takes is not None:
        measures["contributors"] = over_statements(where=lambda p: p.levies[takes] > 0)
        measures["contributions"] = over_statements(
            lambda p: p.levies[takes] + p.employer_levies[takes]
        )
    parts = [f"recipients and spending of `{pays.label}`"] if pays is not None else []
    if takes is not None:
        parts += [f"contributors and contributions (employers' included) to `{takes.label}`"]
    doc = f"Yearly {', and '.join(parts)}, in people and current dollars."
    return Table(Year(FIRST_FULL_YEAR, LAST_YEAR), doc=doc, measures=measures)


class Programmes(Module):
    """Tables that set all tax, benefit and pension programmes side by side. They gather every table
    whose name ends in `_programme`.
    """

    economy = Needs(Economy)

    @derived_table
    def programmes(self, tables: Tables) -> Frame:
        """Number of recipients and contributors, and total spending and contributions in current
        dollars and dollars of 2020, by year and programme. Contributions include employers' shares,
        and taxes count as contributions.
        """
        import pandas as pd

        parts = {
            name.removesuffix(_SUFFIX): tables[name].reindex(columns=_MEASURES, fill_value=0.0)
            for name in sorted(tables)
            if name.endswith(_SUFFIX)
        }
        years = pd.RangeIndex(FIRST_FULL_YEAR, LAST_YEAR + 1, name="year")
        # A pension that has been removed pays nothing.
        nothing = pd.DataFrame(0.0, years, _MEASURES)
        parts = dict.fromkeys(PUBLIC_PENSIONS, nothing) | parts
        stacked = pd.concat(parts, names=["programme"]).swaplevel()
        stacked = stacked.reindex(
            pd.MultiIndex.from_product([years, parts], names=stacked.index.names)
        )
        prices = self.economy.prices.on([*years, LAST_YEAR + 1]).repeat(len(parts))
        return stacked.assign(
            spending_constant=stacked["spending"] / prices,
            contributions_constant=stacked["contributions"] / prices,
        )

    @derived_table
    def public_pensions(self, tables: Tables) -> Frame:
        """Average number of recipients of OAS, GIS, the Allowance and the CPP/QPP, in Canada or
        abroad, and spending before any clawback in current dollars and dollars of 2020, by year and
        programme.
        """
        every = tables["programmes"]
        wanted = every.index.get_level_values("programme").isin(PUBLIC_PENSIONS)
        return every.loc[wanted, ["recipients", "spending", "spending_constant"]]
