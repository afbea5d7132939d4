"""`fit`, against published results, lifelines' own fitters, and hazards that are known."""

import lifelines
import numpy as np
import pandas as pd
import pytest
from histories import VISITS, coefficients, estimated, illness_and_death, late_entries
from scipy import stats
from support import SHARED, cell, needs_shared, write

import eventsim
from eventsim._internal.estimation import cox
from eventsim._internal.estimation.diagnostic import aalen_johansen

DATA = SHARED / "data" / "event_histories"
MGUS2 = {"unit": "months", "reached": {"pcm": ["ptime", "pstat"], "death": ["futime", "death"]}}
KEYS = {
    "aidssi": {"covariates": ["ccr5"], "reference": {"ccr5": "WW"}},
    "mgus2": {**MGUS2, "covariates": ["age", "sex", "mspike"]},
    "ebmt3": {
        "unit": "days",
        "reached": {"PR": ["prtime", "prstat"], "RelDeath": ["rfstime", "rfsstat"]},
        "transitions": ["Tx -> PR", "Tx -> RelDeath", "PR -> RelDeath"],
        "covariates": ["dissub", "age", "drmatch", "tcd"],
        "reference": {"dissub": "AML", "drmatch": "No gender mismatch"},
    },
}
leaves_people_out = pytest.mark.filterwarnings(
    "ignore:people without", "ignore:.* moves come after"
)


def published(dataset, quantity):
    answers = pd.read_csv(DATA / "published_answers.csv")
    return answers[(answers["dataset"] == dataset) & (answers["quantity"] == quantity)]


@needs_shared
@leaves_people_out
@pytest.mark.parametrize("dataset", KEYS)
def test_published_cox_coefficients(dataset):
    found = coefficients(DATA / f"{dataset}.csv", **KEYS[dataset])
    answers = published(dataset, "cox_coefficient")
    assert len(found) == len(answers)
    for answer in answers.itertuples():
        move = answer.transition.replace("->", " -> ")
        own = found.loc[move if "->" in move else f"event-free -> {move}", answer.term]
        if dataset == "aidssi":
            assert (own.value.round(4), own.model_se.round(4)) == (answer.value, answer.se)
        assert abs(own.value - answer.value) < 0.1 * answer.se
        error = own.se if dataset == "mgus2" else own.model_se
        assert error == pytest.approx(answer.se, rel=0.015)


@needs_shared
def test_published_rates_between_visits():
    answers = published("cav", "intensity_per_year")
    model = estimated(DATA / "cav.csv", visit="years", exact=4, transitions=[*answers.transition])
    found = model.coefficients()
    np.testing.assert_allclose(np.exp(found["value"]), answers["value"], rtol=0.002)
    upper = np.exp(found["value"] + 1.96 * found["model_se"])
    np.testing.assert_allclose(upper, answers["upper95"], rtol=0.01)
    assert -2 * model.transitions()["log_likelihood"].sum() == pytest.approx(3968.798, abs=1e-3)


def test_rates_between_yearly_visits_in_closed_form(folder):
    """Half are in `b` after a year, so the rate is log 2."""
    options = {"visit": "t", "transitions": "a -> b", "cases": 20, "engine": "python"}
    study = eventsim.fit(write("visits.csv", VISITS), **options)
    assert np.exp(study["coefficients"]["value"][0]) == pytest.approx(np.log(2), rel=1e-5)
    np.testing.assert_allclose(study["visits"][["observed", "expected"]], 10, rtol=1e-5)


@needs_shared
@leaves_people_out
def test_the_fit_of_mgus2_simulates_the_published_restricted_means(folder):
    study = eventsim.fit(DATA / "mgus2.csv", out="fitted", horizon=20, **KEYS["mgus2"])
    results = eventsim.run("fitted")
    for answer in published("mgus2", "restricted_mean_years_to_20").itertuples():
        sex = {"sex=F": "female", "sex=M": "male"}[answer.term]
        years = cell(results, "years_in_state", "years_lived", sex=sex, state=answer.transition)
        assert abs(years.value - answer.value) < answer.se / 3
    curves = study["incidence"].query("years > 0")
    gaps = (curves["simulated"] - curves["aalen_johansen"]) / curves["aalen_johansen_se"]
    assert gaps.abs().max() < 3


@needs_shared
def test_aalen_johansen_gives_the_published_restricted_means():
    histories = estimated(DATA / "mgus2.csv", **MGUS2, covariates=["sex"]).histories
    sexes, months = histories.covariates["sex"].values, np.arange(240) / 12 + 1e-6
    answers = published("mgus2", "restricted_mean_years_to_20")
    for code, term in enumerate(["sex=F", "sex=M"]):
        shares, _ = aalen_johansen(histories, sexes == code, [(0, 1), (0, 2)], months)
        expected = answers.loc[answers["term"] == term, "value"]
        np.testing.assert_allclose(shares[0].sum(axis=0) / 12, expected, rtol=1e-6)


TRUE = {
    "well_to_ill.effects": {"sex_male": 0.5, "bmi": 0.1},
    "well_to_ill.level": 0.0002,
    "well_to_ill.slope": 0.05,
    "well_to_dead.rate": {"0-69": 0.01, "70+": 0.04},
    "ill_to_dead.effects": {"sex_male": -0.3},
    "ill_to_dead.shape": 1.4,
    "ill_to_dead.scale": 6,
}


def test_simulate_export_and_fit_recovers_the_truth(folder):
    rng = np.random.default_rng(3)
    people = {"age": rng.uniform(40, 70, 3000), "bmi": rng.normal(26, 3, 3000)}
    pd.DataFrame(people).to_csv("people.csv", index=False)
    transitions = [
        {"from": "well", "to": "ill", "hazard": "gompertz", "clock": "age"},
        {"from": "well", "to": "dead", "clock": "age"},
        {"from": "ill", "to": "dead", "hazard": "weibull", "clock": "duration"},
    ]
    structure = {"states": ["well", "ill", "dead"], "transitions": transitions}
    structure["covariates"] = {"sex": ["female", "male"], "bmi": "number"}
    scenario = {"model": "multistate", "structure": structure, "parameters": TRUE, "end": 20}
    scenario["starting_population"] = {"file": "people.csv"}
    eventsim.run(scenario, cases=3000, out="run")
    eventsim.export("run", "csv", "spells.csv", what="spells", states=["state", "bmi"], cases=3000)
    own = {
        "well -> ill": {"model": "gompertz", "covariates": ["sex", "bmi"]},
        "well -> dead": {"breaks": [70]},
        "ill -> dead": {"model": "weibull", "clock": "duration", "covariates": ["sex"]},
    }
    study = eventsim.fit("spells.csv", transitions=own, cases=30_000)
    truths = {"sex=male": [0.5, -0.3], "bmi": [0.1], "slope": [0.05], "log shape": [np.log(1.4)]}
    truths |= {"log rate [0.0,70.0)": [np.log(0.01)], "log rate [70.0,inf)": [np.log(0.04)]}
    for term, truth in truths.items():
        found = study["coefficients"][study["coefficients"]["term"] == term]
        # Intervals that hold all seven at once, 95 times in 100.
        assert (abs(found["value"] - truth) < stats.norm.isf(0.025 / 7) * found["se"]).all(), term
    by_cox = {"well -> ill": {}, "well -> dead": {}, "ill -> dead": {"clock": "duration"}}
    found = coefficients(folder / "spells.csv", transitions=by_cox, covariates=["sex", "bmi"])
    assert (abs(found["value"] - [0.5, 0.1, 0, 0, -0.3, 0]) < 3 * found["se"]).all()
    shares = study["occupancy"].query("years > 0")
    errors = np.hypot(shares["aalen_johansen_se"], shares["simulated_se"])
    assert (abs(shares["simulated"] - shares["aalen_johansen"]) < 4 * errors).all()


def test_intervals_cover_the_truth_about_as_often_as_they_say(tmp_path):
    covered = []
    for seed in range(40):
        frame = illness_and_death(150, seed)
        found = coefficients(
            frame,
            tmp_path,
            covariates=["sex", "bmi"],
            clock="duration",
            transitions={"well -> ill": {}, "ill -> dead": {}, "well -> dead": {"covariates": []}},
        )
        truth = [0.5, 0, 0, 0.08]
        covered += [*((found["lower95"] < truth) & (truth < found["upper95"]))]
    assert abs(np.mean(covered) - 0.95) < 3 * np.sqrt(0.95 * 0.05 / len(covered))


@pytest.mark.filterwarnings("ignore")
def test_cox_with_late_entry_ties_and_weights_is_lifelines(tmp_path):
    frame = late_entries(weighted=True)
    theirs = lifelines.CoxTimeVaryingFitter().fit(
        frame, event_col="status", start_col="start", stop_col="stop", weights_col="w"
    )
    ours = coefficients(frame, tmp_path, covariates=["x", "group"], weight="w", frequency=True)
    np.testing.assert_allclose(ours["value"], theirs.params_, atol=1e-6)
    np.testing.assert_allclose(ours["model_se"], theirs.standard_errors_, rtol=1e-4)


def test_a_large_file_gets_the_exact_estimate_from_grouped_times(tmp_path, monkeypatch):
    frame = illness_and_death(1500)
    exact = coefficients(frame, tmp_path, covariates=["sex", "bmi"])
    monkeypatch.setattr(cox, "_MOST_WORK", 0)
    grouped = coefficients(frame, tmp_path, covariates=["sex", "bmi"])
    np.testing.assert_allclose(grouped["value"], exact["value"], atol=1e-6)
    np.testing.assert_allclose(grouped["se"], exact["se"], rtol=0.01)


@pytest.mark.parametrize("model", ["cox", "weibull"])
def test_a_persons_influence_is_that_of_nudging_their_weight(model, tmp_path):
    frame = late_entries(60, seed=5, weighted=True).assign(
        stop=lambda f: f.stop + np.arange(60) * 1e-4
    )
    keys = {"covariates": ["x"], "model": model, "weight": "w"}
    whole = estimated(frame, tmp_path, **keys)

    def numbers(fit):
        [estimate] = fit.estimates
        # At x = 0, since the mean person moves with the weights.
        constant, slope, *own = (term.value for term in estimate.terms)
        if model == "weibull":
            return np.array([slope, own[0]])
        starts, rates = estimate.bands
        return np.array([slope, constant + np.log(np.diff(starts) @ rates[:-1])])

    for person in range(6):
        nudged = frame.assign(w=frame["w"] + 1e-3 * (frame.index == person))
        moved = (numbers(estimated(nudged, tmp_path, **keys)) - numbers(whole)) / 1e-3
        constant, slope, *own = whole.estimates[0].influence[person]
        if model == "cox":
            starts, rates = whole.estimates[0].bands
            ends = [float(term.cell[1:].split(",")[0]) for term in whole.estimates[0].terms[2:]]
            rises = np.add.reduceat(np.diff(starts) * rates[:-1], np.searchsorted(starts, ends))
            own = [constant + rises @ own / rises.sum()]
        np.testing.assert_allclose([slope, own[0]], moved, atol=2e-5, rtol=2e-3)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("model", ["Weibull", "LogNormal", "LogLogistic"])
def test_parametric_models_are_lifelines(model, tmp_path):
    frame = late_entries(weighted=True)
    theirs = getattr(lifelines, f"{model}AFTFitter")().fit(
        frame, "stop", "status", entry_col="start", weights_col="w"
    )
    keys = {"covariates": ["x", "group"], "weight": "w", "frequency": True}
    ours = estimated(frame, tmp_path, model=model.lower(), **keys)
    assert -1e-6 < ours.transitions()["log_likelihood"][0] - theirs.log_likelihood_ < 1e-3
    effects = theirs.params_.droplevel(0)[["x", "group"]]
    effects *= -np.exp(theirs.params_.iloc[-1]) if model == "Weibull" else 1
    np.testing.assert_allclose(ours.coefficients()["value"][:2], effects, atol=2e-3)


def test_piecewise_rates_are_events_over_exposure(tmp_path):
    frame, edges = late_entries(weighted=True), np.array([0, 2, 5, np.inf])
    rates = np.exp(coefficients(frame, tmp_path, breaks=[2, 5], weight="w")["value"])
    for rate, low, high in zip(rates, edges[:-1], edges[1:], strict=True):
        years = frame["stop"].clip(low, high) - frame["start"].clip(low, high)
        events = frame["status"] * frame["stop"].between(low, high, "right")
        assert rate == pytest.approx(frame["w"] @ events / (frame["w"] @ years))


def test_counts_of_people_are_as_good_as_their_rows(tmp_path):
    frame, keys = late_entries(weighted=True), {"covariates": ["x"], "model": "gompertz"}
    counted = coefficients(frame, tmp_path, weight="w", frequency=True, **keys)
    listed = coefficients(frame.loc[frame.index.repeat(frame["w"])], tmp_path, ignore="w", **keys)
    pd.testing.assert_frame_equal(counted, listed, rtol=1e-4)
    scaled = [
        coefficients(frame.assign(w=frame["w"] * k), tmp_path, weight="w", **keys) for k in (1, 500)
    ]
    pd.testing.assert_frame_equal(*scaled, rtol=1e-4)


@pytest.mark.parametrize("model", ["cox", "piecewise", "lognormal", "loglogistic"])
def test_the_scenario_simulates_the_fitted_hazard(model, folder):
    """For people who enter late, against the survival that the written parameters imply."""
    study = eventsim.fit(late_entries(), model=model, covariates=["x"], out="fitted", cases=20_000)
    described, people = eventsim.describe("fitted"), pd.read_csv("fitted/people.csv")
    own = described.module("event_free_to_event")
    effect = own.effects.values @ [np.ones(len(people)), people["x"]]

    def survival(t):
        if model == "lognormal":
            return stats.lognorm.sf(t, own.sigma, scale=np.exp(own.mu + effect))
        if model == "loglogistic":
            return stats.fisk.sf(t, own.shape, scale=own.scale * np.exp(effect))
        [edges] = own.rate.edges
        years = (t.to_numpy()[:, None] - edges[:-1]).clip(0, np.diff(edges))
        return np.exp(-(years @ own.rate.values) * np.exp(effect))

    [row] = study["incidence"].query("years == 3").itertuples()
    exact = 1 - np.mean(survival(people["elapsed"] + 3) / survival(people["elapsed"]))
    assert abs(row.simulated - exact) < 4 * row.simulated_se
    assert abs(row.simulated - row.aalen_johansen) < 2 * row.aalen_johansen_se
