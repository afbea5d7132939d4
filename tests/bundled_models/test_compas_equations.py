"""Each equation of `compas`, simulated for two years, against the paper's own table."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.special import softmax
from support import *

import eventsim
from eventsim import Person

pytestmark = [needs_shared, pytest.mark.slow]
PAPER = SHARED / "published" / "compas_2019"
EACH = 40_000
DISEASES = [
    "diabetes",
    "hypertension",
    "cancer",
    "heart_disease",
    "stroke",
    "lung_disease",
    "dementia",
]
# The paper's names of the levels, with the omitted one first, and then the model's.
LEVELS = {
    "sex": {"man": "male", "woman": "female"},
    "education": {
        "no_diploma": "no_diploma",
        "high_school_graduate": "secondary",
        "college_degree": "college",
        "university_degree": "university",
    },
    "region": {
        f"region_{name}": name
        for name in ("atlantic", "quebec", "ontario", "prairies", "british_columbia")
    },
    "smoking": {"never": "never", "current_smoker": "current", "former_smoker": "former"},
    "obesity": {
        "lean": "none",
        "class_i_obesity": "class_i",
        "classes_ii_iii_obesity": "class_ii_iii",
    },
    "disability": {
        "able": "none",
        "cognitive_impairment_only": "cognitive",
        "iadl_limitations_only": "iadl",
        "adl_limitations_only": "adl",
        "cognitive_impairment_and_iadl_limitations": "cognitive_iadl",
        "adl_and_iadl_limitations": "adl_iadl",
        "cognitive_impairment_and_adl_and_iadl_limitations": "all_three",
    },
    "care": {"no_care": "none", "home_care": "home_care", "ltc_facility": "facility"},
}
SMOKING = {"never": "initiation", "current_smoker": "cessation", "former_smoker": "reuptake"}
AGES = [30, 36.5, 44, 49, 53, 59.5, 62, 66, 71, 77, 80, 84.5, 88, 95]


def make_profiles():
    """Every level of every state comes up at least twice."""
    random = np.random.default_rng(2019)
    found = pd.DataFrame({"age": AGES})
    for state, levels in LEVELS.items():
        found[state] = random.permutation(np.resize(list(levels), len(AGES)))
    for flag in ("immigrant", *DISEASES):
        found[flag] = random.permutation(np.arange(len(AGES)) < 5)
    return found


PROFILES = make_profiles()


def covariates(profile):
    x = {"constant": 1, "year_2002_and_after": 1} | {profile[state]: 1 for state in LEVELS}
    x |= {flag: profile[flag] for flag in ("immigrant", *DISEASES)}
    for knot in (45, 50, 60, 85):
        x[f"age_up_to_{knot}"], x[f"age_above_{knot}"] = (
            min(profile.age, knot),
            max(profile.age - knot, 0),
        )
    for low, high in ((60, 64), (65, 69), (70, 74), (75, 79), (80, 110)):
        x[f"aged_between_{low}_and_{high}"] = low <= profile.age < high + 1
    words = profile.disability.split("_")
    x |= {f"{kind}_limitations": kind in words for kind in ("adl", "iadl")}
    x["cognitive_impairment"] = "cognitive" in words
    x["receives_home_care_services"] = profile.care == "home_care"
    x["living_in_a_long_term_care_facility"] = profile.care == "ltc_facility"
    return x


def predictors(name, column, profile):
    table = pd.read_csv(PAPER / f"{name}_coefficients.csv")
    values = table["term"].map(covariates(profile)).astype(float).fillna(0)
    return (table["coefficient"] * values).groupby(table[column]).sum()


class Profiled(Person):
    profile: int = 0


class Marks(eventsim.Module):
    @eventsim.starts
    def nothing(self, p: Profiled) -> None:
        pass


def two_years_on(folder, mode, dying):
    """For each profile, the share of those who started it who are alive in each state."""
    file = folder / "profiles.csv"
    PROFILES.replace(LEVELS).assign(profile=PROFILES.index, weight=1).to_csv(file, index=False)
    tests = {flag: {flag: True} for flag in DISEASES} | {"alive": {}}
    for state in ("smoking", "obesity", "disability", "care"):
        tests |= {name: {state: own} for name, own in LEVELS[state].items()}
    measures = {n: {"of": "headcount", "date": 2012, "where": where} for n, where in tests.items()}
    keys = {
        "extends": "compas",
        "end": 2012,
        "entrants": False,
        "cases": EACH * len(PROFILES),
        "modules": {"add": [Marks], "remove": ["migration"]},
        "starting_population": {"file": str(file), "exact_age": True},
        "parameters": {"timing.mode": mode, "mortality.alignment": float(dying)},
        "tables": {"later": {"by": {"profile": list(range(len(AGES)))}, "measures": measures}},
    }
    table = eventsim.run(keys)["later"]
    return table["value"].to_numpy().reshape(-1, len(tests))[1:], list(tests)


def assert_chances(found, exact):
    found, exact = np.array(found), np.array(exact)
    errors = np.sqrt(exact * (1 - exact) / EACH)
    assert (np.abs(found - exact) < 4 * errors + 2 / EACH).all()
    common = EACH * np.minimum(exact, 1 - exact) > 30
    z = (found - exact)[common] / errors[common]
    assert abs(np.mean(z**2) - 1) < 4 * math.sqrt(2 / len(z))


@pytest.fixture(scope="module", params=["stepped", "continuous"])
def survivors(request, tmp_path_factory):
    shares, names = two_years_on(tmp_path_factory.mktemp("compas"), request.param, dying=False)
    return request.param, pd.DataFrame(shares, columns=names)


def test_multinomial_equations_in_both_kinds_of_time(survivors):
    found, exact = [], []
    for number, profile in PROFILES.iterrows():
        xb = predictors("multinomial_logit", "next_state", profile)
        for state in ("obesity", "disability", "care"):
            names = list(LEVELS[state])
            chances = softmax([xb.get(name, 0) for name in names])
            exact += [0, 0, 1] if profile[state] == "ltc_facility" else list(chances)
            found += list(survivors[1].loc[number, names])
    assert_chances(found, exact)


def test_diseases_and_smoking(survivors):
    mode, shares = survivors
    found, exact = [], []
    for number, profile in PROFILES.iterrows():
        chances = -np.expm1(-np.exp(predictors("cloglog", "equation", profile)))
        for disease in DISEASES:
            stays = 1 - chances.get(f"{disease}_remission", 0)
            exact.append(stays if profile[disease] else chances[f"{disease}_onset"])
            found.append(shares.loc[number, disease])
        exact.append(1 - chances[f"smoking_{SMOKING[profile.smoking]}"])
        found.append(shares.loc[number, profile.smoking])
    if mode == "stepped":
        assert_chances(found, exact)
    else:
        # Within two years people can now change twice, and one change can alter another's risk.
        assert 0.001 < np.abs(np.subtract(found, exact)).mean() < 0.01


def test_death(folder):
    shares, names = two_years_on(folder, "stepped", dying=True)
    xb = [predictors("cloglog", "equation", profile)["death"] for _, profile in PROFILES.iterrows()]
    assert_chances(shares[:, names.index("alive")], np.exp(-np.exp(xb)))
