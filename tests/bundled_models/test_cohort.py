"""The cohort model against life-table arithmetic."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT, SHARED, assert_near, cell, needs_shared, write

import eventsim
from eventsim_models.cohort import build

SOURCE = SHARED / "data" / "canada" / "life_table_qx_2021_2023.csv"


@needs_shared
@pytest.mark.parametrize("sex", ["female", "male"])
def test_the_published_life_table_comes_back(sex):
    results = eventsim.run("cohort")
    qx = pd.read_csv(SOURCE).query("sex == @sex")["qx"].to_numpy()
    lx, mx = np.r_[1, np.cumprod(1 - qx)], -np.log1p(-qx)
    years = np.r_[lx[:-1] * qx / mx, lx[-1] / mx[-1]]
    assert_near(cell(results, "life_expectancy", "life_expectancy", sex=sex), years.sum())
    assert_near(cell(results, "life_table", "ex", sex=sex, age=65), years[65:].sum() / lx[65])
    assert_near(cell(results, "life_table", "lx", sex=sex, age=90), lx[90])
    table = results["life_table"].query("sex == @sex and measure == 'qx'")[:100]
    assert 0.75 < np.sqrt(np.mean(((table["value"] - qx[:100]) / table["se"]) ** 2)) < 1.3


@needs_shared
def test_the_committed_rates_are_what_the_build_gives():
    assert build.rates(SOURCE) == (ROOT / "models" / "cohort" / "canada_2021_2023.csv").read_text()


def test_an_abridged_table_gives_probabilities_over_whole_groups(folder):
    groups = {0: 0.1, 1: 0.2, 5: 0.3, 10: 0.4, 15: 0.5}
    write(
        "table.csv",
        "sex,age,qx\n"
        + "".join(f"{s},{a},{q}\n" for s in ("female", "male") for a, q in groups.items()),
    )
    results = eventsim.run("cohort", cases=50_000, set={"mortality.rate": {"file": "table.csv"}})
    assert_near(cell(results, "life_table", "lx", sex="male", age=10), 0.9 * 0.8 * 0.7)
