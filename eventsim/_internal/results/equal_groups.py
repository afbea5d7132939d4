"""A warning for tables by `EqualGroups`, such as quintiles, in which some groups are empty."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from ..errors import warn
from ..model.plan.model_plan import ModelPlan


def warn_of_empty_groups(plan: ModelPlan, tables: Mapping[str, pd.DataFrame]) -> None:
    """Warn of each `EqualGroups` dimension that has empty groups.

    People with the same value share a group, so a common value can empty the groups next to it.
    """
    for table in plan.tables:
        frame = tables[table.name]
        for name in (each.name for each in table.dimensions if each.cuts_from):
            held = frame["value"].fillna(0).ne(0).groupby(frame[name], sort=False).any()
            if held.any() and not held.all():
                empty = ", ".join(map(str, held.index[~held.to_numpy()]))
                warn(
                    f"in the table `{table.name}`, these equal groups of `{name}` are empty: "
                    f"{empty}. People with the same value share a group, so if many have one "
                    "value, such as zero, leave them out with `where`."
                )
