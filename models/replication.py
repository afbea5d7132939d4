"""Compare three bundled models with the figures that Gaudette (2013) published.

`python -m eventsim_models.replication` prints the table in docs/health-demand.md. Every figure
comes from an exact table, so few cases are simulated.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib.resources import files

import yaml

import eventsim

Figure = Callable[..., float]
Row = tuple[str, str, str]
"""A figure's name, its published value, and the model's value."""

POLICIES = {  # Table 1.3: the waiting time, with the baseline as 100, and the welfare index.
    "fee_100": (54.7, 96.0),
    "fee_500": (36.7, 94.5),
    "fee_1000": (10.9, 92.0),
    "tax_up_1": (31.2, 94.0),
    "tax_up_2_5": (8.8, 91.7),
    "tax_down_1": (260.2, 112.2),
    "retire_67": (43.6, 94.4),
    "retire_70": (19.9, 93.9),
    "retire_60": (363.9, 121.0),
    "pension_down": (46.9, 96.3),
    "pension_up": (159.4, 104.6),
    "package": (18.0, 92.2),
}


def _figures(model: str, base: str) -> Figure:
    """A function that reads a figure from any of a model's scenarios, run on top of `base`."""

    @cache
    def run(variant: str) -> eventsim.Results | None:
        file = files("eventsim_scenarios") / f"{model}_{variant}.yaml"
        keys = yaml.safe_load(file.read_text(encoding="utf-8")) if variant else {}
        try:
            return eventsim.run(keys | {"extends": base}, cases=32)
        except eventsim.ConvergenceError:
            return None

    def figure(variant: str, table: str, measure: str, **where: object) -> float:
        if (results := run(variant)) is None:
            return math.nan
        rows = results[table]
        for column, label in {"measure": measure, **where}.items():
            rows = rows[rows[column] == label]
        return float(rows["value"].item())

    return figure


def demand(figure: Figure) -> Iterator[Row]:
    from scipy.stats import spearmanr

    base = partial(figure, "", "equilibrium")
    yield "Users, % (fitted)", "53.8", f"{100 * base('users'):.1f}"
    yield "Wait, % of the year (fitted)", "6.7", f"{100 * base('wait'):.1f}"
    yield "GDP, $bn (fitted)", "272", f"{base('gdp') / 1e9:.0f}"
    yield "Life expectancy (fitted)", "80.6", f"{base('life_expectancy'):.1f}"
    yield "Living past 99, %", "0.70", f"{100 * base('past_99'):.2f}"
    yield "Mean savings, $000", "216", f"{base('mean_savings') / 1e3:.0f}"
    yield "Elasticity of use", "-0.20", f"{base('elasticity'):.2f}"
    for name, published, groups in (
        ("aged 18-39, 40-64 and 65-79", "5, 76, 100", ("18-39", "40-64", "65-79")),
        (
            "in poor, fair and good health",
            "91, 62, 35",
            ("poor_health", "fair_health", "good_health"),
        ),
    ):
        shares = (100 * figure("", "groups", "users", group=each) for each in groups)
        yield f"Users {name}, %", published, ", ".join(f"{each:.0f}" for each in shares)
    welfare = {name: figure(name, "equilibrium", "welfare_index") for name in POLICIES}
    for name, (wait, index) in POLICIES.items():
        ours = f"{figure(name, 'against_baseline', 'wait'):.0f}, {welfare[name]:.1f}"
        yield f"`{name}`: wait and welfare indexes", f"{wait:.0f}, {index:.1f}", ours
    ranks = spearmanr(list(welfare.values()), [each[1] for each in POLICIES.values()])
    yield "Rank correlation of the welfare index", "", f"{ranks.statistic:.2f}"


def waiting_times(figure: Figure) -> Iterator[Row]:
    def path(rule: str, measure: str, scale: float, *years: int, digits: int = 0) -> str:
        found = (scale * figure(rule, "projection", measure, year=each) for each in years)
        return ", ".join(f"{each:,.{digits}f}" for each in found)

    waits = path("", "wait_index", 1, 2025, 2030, 2040)
    yield "Steady growth: wait index in 2025, 2030 and 2040", "228, about 200, under 100", waits
    rule = "constant_wait"
    yield "Constant wait: % of GDP in 2050", "15.7", path(rule, "care_share", 100, 2050, digits=1)
    yield "Its users in 2030, %", "60 or 65", path(rule, "users", 100, 2030)
    yield "Its debt in 2025, $bn", "137", path(rule, "debt", 1e-9, 2025)
    rule = "constant_share"
    yield "Constant share: wait index in 2050", "about 1,500", path(rule, "wait_index", 1, 2050)
    yield "Its users in 2025, %", "under 35", path(rule, "users", 100, 2025)
    ours = f"{path('rationed_technology', 'wait_index', 1, 2040)}, "
    ours += path("rationed_technology", "users", 100, 2040)
    yield "Rationed technology: wait index and users in 2040", "0, 100", ours


def spending(figure: Figure) -> Iterator[Row]:
    def at(year: int, measure: str, variant: str = "") -> float:
        return figure(variant, "forecast", measure, year=year)

    def change(measure: str, variant: str) -> float:
        return at(2050, measure, variant) - at(2050, measure)

    years = partial(figure, "", "life_expectancy")
    yield "Life expectancy without care", "69.7", f"{years('without_care'):.1f}"
    yield "With care (fitted)", "74.7", f"{years('with_care'):.1f}"
    for year, dollars in ((1985, 3630), (2005, 6500), (2025, 11_000), (2050, 23_000)):
        name = f"Spending per head in {year}" + " (fitted)" * (year < 2010)
        yield name, f"{dollars:,}", f"{at(year, 'spending'):,.0f}"
    yield "% of GDP in 2050", "21.5", f"{100 * at(2050, 'gdp_share'):.1f}"
    yield "Chronically ill in 2050, %", "34.3", f"{100 * at(2050, 'chronic'):.1f}"
    causes = ("income", "technology", "depreciation", "interaction")
    shares = (100 * figure("decomposition", "decomposition", "share", cause=e) for e in causes)
    name = "% of the rise from income, technology, depreciation and interaction"
    yield name, "76, 26, -2, 0", ", ".join(f"{each:.0f}" for each in shares)
    for variant, published in (("slow_technology", "14-15"), ("all_three", "14-15.5")):
        yield (
            f"`{variant}`: % of GDP in 2050",
            published,
            f"{100 * at(2050, 'gdp_share', variant):.1f}",
        )
    longer = partial(change, "life_expectancy")
    yield "`steady_wear`: life expectancy in 2050", "higher", f"{longer('steady_wear'):+.1f}"
    yield "`slow_income`: the same", "-0.3", f"{longer('slow_income'):+.1f}"
    fall = at(2010, "spending", "slow_income") / at(2005, "spending") - 1
    yield "Its spending from 2005 to 2010, %", "-21", f"{100 * fall:+.0f}"
    averse = 100 * at(2010, "gdp_share", "risk_averse")
    yield "`risk_averse`: % of GDP in 2010", "about 25", f"{averse:.1f}"
    ours = f"{longer('more_prevention'):+.1f}, {100 * change('chronic', 'more_prevention'):+.1f}"
    yield "`more_prevention`: life expectancy and % ill in 2050", "lower, -0.6", ours


def table() -> Iterator[str]:
    yield "| | Published | As printed | Recalibrated |\n|---|---|---|---|"
    models = {
        "care_demand": demand,
        "care_waiting_times": waiting_times,
        "health_spending": spending,
    }
    for model, rows in models.items():
        yield f"| **`{model}`** | | | |"
        printed, fitted = (rows(_figures(model, each)) for each in (f"{model}_as_printed", model))
        for first, (*_, last) in zip(printed, fitted, strict=True):
            yield f"| {' | '.join([*first, last])} |".replace("nan", "none")


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore", category=eventsim.EventsimWarning):
        for line in table():
            print(line, flush=True)
