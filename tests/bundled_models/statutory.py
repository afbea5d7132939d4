"""Canada's published pension amounts: the selections in `answers`, and the whole tables."""

import pandas as pd
import pytest
from support import ROOT, SHARED, needs_shared

WHOLE_TABLES = {
    "cpp_maxima": "cpp_maximum_benefits_1967_2018",
    "gis_by_income": "gis_rate_tables_2022q2",
    "oas_by_quarter": "oas_gis_quarterly",
}


def selected(name):
    return pd.read_csv(ROOT / "tests" / "answers" / f"{name}.csv")


def whole(name):
    return pd.read_csv(SHARED / "data" / "canada" / f"{WHOLE_TABLES[name]}.csv")


# Gives a test each reader in turn, as its argument `published`.
on_published_amounts = pytest.mark.parametrize(
    "published", [selected, pytest.param(whole, marks=needs_shared)]
)
