"""Health in `canada`: risks of death, tables, the disability pension, and `canada_health`."""

import math

import numpy as np
import pandas as pd
import pytest
import yaml
from lives import TICK, Lives
from statutory import on_published_amounts
from support import *

import eventsim
from eventsim import EventsimWarning
from eventsim_models.canada import Cpp, CppDisability, DisabilityLevel
from eventsim_models.canada.pensions.cpp_rules import RECORD_LENGTH
from eventsim_models.common.life_tables import life_expectancies

pytestmark = pytest.mark.slow
LIVES = "canada_without_money"
MONEY = yaml.safe_load((ROOT / "scenarios" / f"{LIVES}.yaml").read_text())["modules"]["remove"]
SOCIAL_OFF = {"mortality.by_education": False, "mortality.by_marital_status": False}
NARROW = {"births.first_cohort": 1925, "births.last_cohort": 1975, "families.partners": False}


def lifetime_table(**measures):
    return {"tables.mine": {"where": {"age": "35+"}, "measures": measures}}


@pytest.fixture(scope="module")
def without_risks():
    changes = SOCIAL_OFF | NARROW | {"health_and_mortality.by_disability": "none"}
    return eventsim.run(LIVES, cases=30_000, set=changes | lifetime_table(years="exposure"))


@pytest.mark.parametrize(
    ("level", "utility"),
    [("institution", False), ("level", False), ("none", True), ("level", True)],
)
def test_each_choice_of_risks_leaves_the_length_of_life(without_risks, level, utility):
    choice = {
        "health_and_mortality.by_disability": level,
        "health_and_mortality.by_utility": utility,
    }
    poor = {"hui": "<0.5"} if utility else {"disability_level": "institution"}
    old = {"age": "75-84"}
    table = lifetime_table(
        years="exposure",
        poor={
            "of": "mortality.death",
            "where": poor | old,
            "per": {"of": "exposure", "where": poor | old},
        },
        usual={"of": "mortality.death", "where": old, "per": {"of": "exposure", "where": old}},
    )
    results = eventsim.run(LIVES, cases=30_000, set=SOCIAL_OFF | NARROW | choice | table)
    own, usual = (cell(each, "mine", "years") for each in (results, without_risks))
    # The same people keep their luck, so the difference is surer than either figure.
    assert abs(own.value - usual.value) < 1.5 * usual.se
    assert cell(results, "mine", "poor").value > 1.5 * cell(results, "mine", "usual").value


def test_risk_that_is_counted_twice_is_warned_of():
    for changes in ({}, {"mortality.by_education": False}):
        with pytest.warns(EventsimWarning, match="counted twice"):
            eventsim.describe(LIVES, set=changes | {"health_and_mortality.by_utility": True})


def test_sullivans_method_against_a_closed_form():
    counts = pd.concat({"all": pd.DataFrame({"deaths": 0.01, "years_lived": [1.0] * 86})})
    found = life_expectancies(counts, range(86), {"e": 0}, np.where(np.arange(86) < 50, 1, 0.5))
    assert found["e"].item() == pytest.approx(100 * (1 - math.exp(-0.5) / 2), rel=1e-4)


def test_health_expectancy_is_that_of_a_cohort_when_nothing_changes():
    steady = {"mortality.rate": {"female": {"0-59": 0.002, "60+": 0.05}}}
    steady["mortality.rate"]["male"] = steady["mortality.rate"]["female"]
    measures = {
        "adjusted": {"of": "exposure", "value": "hui", "per": "entry"},
        "free": {"of": "exposure", "where": {"disability_level": "none"}, "per": "entry"},
    }
    changes = SOCIAL_OFF | steady | {"health_and_mortality.by_disability": "none"}
    changes |= {
        "tables.mine": {"where": {"born_abroad": False, "born": "1950-1979"}, "measures": measures}
    }
    results = eventsim.run(LIVES, cases=60_000, set=changes | {"families.partners": False})
    period = results["health_expectancy"].query("sex == 'all' and 2010 <= year < 2060")
    means = period.groupby("measure")["value"].mean()
    for own, kind in {"adjusted": "health_adjusted", "free": "disability_free"}.items():
        assert_near(cell(results, "mine", own), means[f"{kind}_at_birth"])


@on_published_amounts
def test_the_maximum_disability_pension(published):
    maxima = published("cpp_maxima").set_index("year")
    module = eventsim.describe("canada").module
    rules, record = module(CppDisability), np.ones(RECORD_LENGTH)
    for year in maxima.loc[1976:].index:
        earned = module(Cpp).base_pension(year, year - 45, record, 0 * record, 0, rules.least_years)
        assert rules.pension(year, earned) == pytest.approx(
            maxima.loc[year, "disability"], abs=0.03
        )
    assert rules.pension(1969.9, 100) == 0


def test_who_qualifies_and_what_is_left_out():
    module = eventsim.describe("canada").module
    record = np.zeros(RECORD_LENGTH)
    record[:20] = 1
    # Born in 1960, they paid from 1978 to 1997.
    qualifies = [
        module(CppDisability).qualifies(year, 1960, record) for year in (1981, 1982, 2000, 2001)
    ]
    assert qualifies == [False, True, True, False]
    pensions = [
        module(Cpp).base_pension(2025, 1960, record, 0 * record, years) for years in (0, 27)
    ]
    assert np.divide(pensions, module(Cpp).maximum_pension(2025)) == pytest.approx(
        [20 / (47 * 0.83), 1]
    )


def test_disability_pensions_in_lives(folder):
    cohorts = {"births.first_cohort": 1930, "births.last_cohort": 1990}
    eventsim.run("canada", cases=500, track=500, set=cohorts, out="run")
    lives = Lives(folder / "run")
    changes = lives.rows("has_disability_pension").query("age > 0")
    awards, ends = (changes[changes["value"] == each] for each in (1, 0))
    assert len(awards) > 30 and awards["time"].min() >= 1970 and changes["age"].max() == 65
    assert (lives.state("disability_level", awards) >= DisabilityLevel.SEVERE).all()
    assert (lives.state("work", awards) == 0).all()
    assert (lives.state("disability_pension", awards) > 300).all()
    at_65 = ends[ends["age"] == 65]
    assert 5 < len(at_65) < len(ends)
    assert (lives.state("cpp_pension", at_65, shift=-TICK) == 0).all()
    assert (lives.state("cpp_pension", at_65) > 0).all()


def run_with_diseases(cases, **changes):
    return eventsim.run("canada_health", cases=cases, set={"modules.remove": MONEY} | changes)


def test_diseases_plug_into_canada():
    base = run_with_diseases(60_000)
    cells = eventsim.validate(base).cells
    for name, allowed in {
        "longevity.life_expectancy_at_birth": 0.3,
        "disability.in_2006": 0.01,
    }.items():
        own = cells[cells["target"] == name]
        assert abs(own["error"].mean()) < allowed + 3 * own["se"].mean() / math.sqrt(len(own))
    assert cells.loc[cells["target"] == "patients.diseases_by_age", "error"].abs().median() < 0.03
    adults = base["population"].query("year == 2020 and sex == 'all'")["value"].iloc[6:-1].sum()
    assert cell(base, "conditions", "people", year=2020, age_group="all").value == pytest.approx(
        adults
    )
    assert (
        1500
        < cell(base, "care_costs", "per_head", year=2020, region="all", age_group="all").value
        < 6000
    )
    reform = run_with_diseases(
        60_000, **{"smoking.level": {"scale": 10, "where": {"change": "cessation"}, "from": 2020}}
    )
    old = [
        each["population"].query("sex == 'all' and age_group == '80-84'").set_index("year")["value"]
        for each in (base, reform)
    ]
    assert old[0].loc[:2019].to_numpy() == pytest.approx(old[1].loc[:2019].to_numpy())
    assert old[1].loc[2050:].sum() > old[0].loc[2050:].sum()


def test_the_engines_agree_on_the_whole_of_canada_health():
    keys = {"extends": "canada_health", "cases": 5, "track": 5}
    assert_same_lives(*(eventsim.run(keys, engine=e).trajectories for e in ("compiled", "python")))
