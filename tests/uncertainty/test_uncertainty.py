"""Sets of parameters, one-way sensitivity and grids."""

import numpy as np
import pandas as pd
import pytest
from cohorts import ECONOMICS, Earner, cohort, row
from scipy import stats
from support import write

import eventsim
from eventsim import EventsimWarning, InputError
from eventsim._internal.engine.compiled import build
from eventsim._internal.scenario.parameters.uncertainties import Draw, End
from eventsim._internal.scenario.scenario import load
from eventsim._internal.uncertainty import spreads


def draws(scenario, name, count=600):
    varied = load(scenario).uncertainties.varied
    return np.array([varied(Draw(1, n)).steps[name].values.ravel() for n in range(count)])


def lone_hazard(*settings):
    module = type("Lone", (eventsim.Module,), {"x": eventsim.Hazard(over=[eventsim.AGE])})
    return {"modules": {"add": [module]}, "parameters": {"lone.x": list(settings)}}


@pytest.mark.parametrize(
    ("given", "about", "exact"),
    [
        (
            {"value": 0.5},
            {"distribution": "uniform", "interval": [0.3, 0.7]},
            stats.uniform(0.3, 0.4),
        ),
        ({"value": 0.7}, {"distribution": "beta", "sd": 0.1}, stats.beta(14, 6)),
        ({"value": 700, "per": 1000}, {"distribution": "beta", "sd": 100}, stats.beta(14, 6)),
        ({"value": {"0-4": 0.5}, "kind": "band_probability"}, {"sd": 0.05}, stats.norm(0.5, 0.05)),
    ],
)
def test_uncertainty_is_on_the_scale_on_which_the_value_was_given(given, about, exact):
    given, years = {"kind": "probability", **given}, 5 if "kind" in given else 1
    for settings in ([given | {"uncertainty": about}], [given, {"uncertainty": about}]):
        chances = -np.expm1(-years * draws(lone_hazard(*settings), "lone.x", 400)[:, 0])
        assert stats.kstest(chances, exact.cdf).pvalue > 0.001
    end = load(lone_hazard(*settings)).uncertainties.varied(End("lone.x", 1)).numbers["lone.x"]
    highest = exact.ppf(1 if "interval" in about else 0.975)
    assert end == pytest.approx(highest * given.get("per", 1))


def test_a_probability_drawn_above_one_stops_the_study():
    with pytest.raises(InputError, match="a probability of `lone.x` must be from 0 to 1"):
        draws(
            lone_hazard({"value": 0.9, "kind": "probability", "uncertainty": {"sd": 0.1}}), "lone.x"
        )


def test_an_interval_that_can_only_be_about_the_rate():
    setting = {"value": 0.5, "kind": "probability", "uncertainty": {"interval": [0.6, 0.8]}}
    with pytest.warns(EventsimWarning, match="taken to be about the converted"):
        varied = load(lone_hazard(setting)).uncertainties.varied(End("lone.x", 1))
    assert varied.steps["lone.x"].values.item() == pytest.approx(0.8)


Z = stats.norm.ppf(0.975)
DISTRIBUTIONS = [
    ({"sd": 0.05}, stats.norm(0.4, 0.05)),
    ({"interval": [0.3, 0.6]}, stats.norm(0.45, 0.15 / Z)),
    (
        {"distribution": "lognormal", "cv": 0.5},
        stats.lognorm(np.log(1.25) ** 0.5, 0, 0.4 / 1.25**0.5),
    ),
    ({"distribution": "lognormal", "interval": [0.2, 0.8]}, stats.lognorm(np.log(2) / Z, 0, 0.4)),
    ({"distribution": "gamma", "sd": 0.2}, stats.gamma(4, 0, 0.1)),
    ({"distribution": "beta", "sd": 0.2}, stats.beta(2, 3)),
    ({"distribution": "uniform", "interval": [0, 1]}, stats.uniform(0, 1)),
    ({"distribution": "triangular", "interval": [0.2, 1]}, stats.triang(0.25, 0.2, 0.8)),
]


@pytest.mark.parametrize(("keys", "exact"), DISTRIBUTIONS)
def test_distributions_and_their_ends(keys, exact):
    scenario = cohort(grant={"value": 0.4, "uncertainty": keys})
    assert stats.kstest(draws(scenario, "cohort.grant")[:, 0], exact.cdf).pvalue > 0.001
    varied = load(scenario).uncertainties.varied
    ends = [varied(End("cohort.grant", side)).numbers["cohort.grant"] for side in (-1, 1)]
    is_bounded = keys.get("distribution") in ("uniform", "triangular")
    np.testing.assert_allclose(ends, exact.interval(1 if is_bounded else 0.95), atol=1e-9)


def test_cells_vary_apart_a_scale_moves_them_together_and_a_reform_stays_on_top():
    spread = {"uncertainty": {"cv": 0.1}}
    apart = draws(cohort(rate=spread), "cohort.rate")
    assert abs(np.corrcoef(apart.T)[0, 1]) < 4 / np.sqrt(len(apart))
    together = draws(cohort(rate={"scale": 1, **spread}), "cohort.rate", 5)
    assert np.ptp(together[:, 0]) > 0 == np.ptp(together, axis=1).max()
    halved = [spread, {"scale": 0.5, "where": {"sex": "male"}}]
    np.testing.assert_allclose(draws(cohort(rate=halved), "cohort.rate", 5), apart[:5] * [1, 0.5])
    men = draws(cohort(rate={"where": {"sex": "male"}, **spread}), "cohort.rate", 5)
    assert np.ptp(men[:, 1]) > 0 == np.ptp(men[:, 0])
    narrow = {"where": {"sex": "male"}, "uncertainty": {"interval": [0.4, 0.6]}}
    men = draws(cohort(rate=[{"value": [0, 0.5]}, narrow]), "cohort.rate", 5)
    assert (men[:, 0] == 0).all() and (abs(men[:, 1] - 0.5) < 0.3).all()
    assert not load(cohort(rate=[spread, {"value": 0.1}])).uncertainties.parameters


def test_one_covariance_matrix_for_two_parameters(folder):
    write(
        "v.csv",
        """
        "",cohort.rate: female,cohort.rate: male,cohort.grant
        cohort.rate: female,0.04,,
        cohort.rate: male,0.02,0.09,
        cohort.grant,-0.1,0,1
        """,
    )
    logged = {"uncertainty": {"covariance": "v.csv", "distribution": "lognormal"}}
    scenario = cohort(rate=logged, grant={"uncertainty": {"covariance": "v.csv"}})
    rates, grants = (draws(scenario, name, 1500) for name in ("cohort.rate", "cohort.grant"))
    exact = np.array([[0.04, 0.02, -0.1], [0.02, 0.09, 0], [-0.1, 0, 1]])
    errors = np.sqrt((np.outer(*[exact.diagonal()] * 2) + exact**2) / 1500)
    assert (abs(np.cov(np.hstack([np.log(rates), grants]).T) - exact) < 4 * errors).all()
    high = load(scenario).uncertainties.varied(End("cohort.grant", 1)).steps
    assert high["cohort.grant"].values == pytest.approx(Z)
    np.testing.assert_allclose(high["cohort.rate"].values.ravel(), 0.05 * np.exp([-0.1 * Z, 0]))


@pytest.mark.parametrize(
    "text", ["set,sex,rate\n1,F,.1\n1,M,.2\n2,F,.3\n2,M,.4", "set,female,male\n1,.1,.2\n2,.3,.4"]
)
def test_supplied_sets_are_used_as_they_are_and_stored_with_a_run(text, folder):
    path = write("boot.csv", text)
    scenario = cohort(rate={"uncertainty": {"sets": {"file": "boot.csv", "kind": "rate"}}})
    eventsim.run(scenario, cases=1, out="run")
    path.unlink()
    assert draws("run", "cohort.rate", 2).tolist() == [[0.1, 0.2], [0.3, 0.4]]
    assert eventsim.uncertainty("run", cases=32).info["sets"] == 2
    with pytest.raises(InputError, match="has only 2 sets"):
        eventsim.uncertainty("run", sets=3)


class Effects(eventsim.Module):
    beta = eventsim.Linear(
        {"sex": eventsim.Person.sex, "bmi": Earner.wage},
        default={"constant": 1, "sex_male": 2, "bmi": 3},
    )


def with_effects(**keys):
    return {"modules": {"add": [Effects]}, "parameters": {"effects.beta": {"uncertainty": keys}}}


@pytest.mark.parametrize(
    "text",
    [
        "covariate,sex[T.male],bmi\nsex[T.male],0.04,0.001\nbmi,0.001,1e-04",
        "covariate,C(sex)[T.male],bmi\nC(sex)[T.male],0.04,0.001\nbmi,0.001,1e-04",
        ",sex_male,bmi\nsex_male,0.04,\nbmi,0.001,1e-04",
        '"","sexmale","bmi"\n"sexmale",0.04,NA\n"bmi",0.001,1e-04',
        '"sexmale" "bmi"\n"sexmale" 0.04 0.001\n"bmi" 0.001 1e-04',
        "Title\nterm;bmi;note;sex_male\nsex_male;0,001;a;0,04\nbmi;0,0001;b;0,001\nSource: me",
    ],
)
def test_matrices_as_programs_write_them(text, folder):
    write("v.csv", text)
    varied = load(with_effects(covariance="v.csv")).uncertainties
    steps = varied.varied(End(next(varied.factors()), 1)).steps["effects.beta"]
    np.testing.assert_allclose(steps.values.ravel(), [1, 0, 2 + 0.2 * Z, 3 + 0.005 * Z])


def test_what_a_file_of_sets_or_a_matrix_leaves_out(folder):
    write("s.csv", "set,sex_male\n1,2.5\n2,1.5")
    assert draws(with_effects(sets="s.csv"), "effects.beta", 1).tolist() == [[1, 0, 2.5, 3]]
    write("s.csv", "set,sex_male,bmi\n1,2.5,3\n2,NA,3")
    with pytest.raises(InputError, match="set 2 has no value for `sex_male`"):
        load(with_effects(sets="s.csv"))
    write("v.csv", ",bmi,effects.bta: constant\nbmi,1,0\neffects.bta: constant,0,1")
    with pytest.warns(eventsim.EventsimWarning, match="Did you mean `effects.beta`"):
        load(with_effects(covariance="v.csv"))
    write("v.csv", ",tax,grant\ntax,1,1\ngrant,1,1")
    both = {"uncertainty": {"covariance": "v.csv"}}
    taxes, grants = (
        draws(cohort(tax=both, grant=both), f"cohort.{n}", 3) for n in ("tax", "grant")
    )
    np.testing.assert_allclose(taxes, grants, atol=1e-7)


def test_the_variance_is_split_by_cause_and_nothing_is_compiled(folder, monkeypatch):
    """Mean income is the people's mean wage plus the grant. Years lived are only noise."""
    wages = np.random.default_rng(1).lognormal(0, 0.7, 100)
    pd.DataFrame({"age": 30, "wage": wages}).to_csv("people.csv", index=False)
    keys = {"starting_population": {"file": "people.csv"}}
    scenario = cohort(keys, grant={"value": 1, "uncertainty": {"sd": 0.15}})
    eventsim.run(scenario, cases=100)
    monkeypatch.setattr(build, "compile_unit", lambda *_: pytest.fail("it compiled"))
    monkeypatch.setattr(spreads, "_NUMBERS_AT_ONCE", 2000)
    study = eventsim.uncertainty(scenario, sets=150, cases=400, threads=1)
    income, years = (row(study.tables["lives"], measure=each) for each in ("income", "years"))
    assert abs(income.mean - wages.mean() - 1) < 4 * income.se
    grants = study["draws"]["value"]
    assert income.parameter_variance == pytest.approx(grants.var(), rel=0.25)
    assert income.sample_variance == pytest.approx(wages.var() / 101, rel=4 * np.sqrt(2 / 150))
    assert income.monte_carlo_variance < 1e-20
    width = 2 * 1.645 * np.sqrt(grants.var() + wages.var() / 101)
    assert income.p95 - income.p5 == pytest.approx(width, rel=0.2)
    # Resampled weights double a run's variance, and each result is the mean of two runs.
    assert years.monte_carlo_variance == pytest.approx(2 * 400 / 400 / 2, rel=4 * np.sqrt(2 / 300))
    assert years.parameter_variance + years.sample_variance < 0.4 * years.monte_carlo_variance
    assert row(study["outcomes"], outcome="lives.income").mean == pytest.approx(income.mean)


def test_the_analysis_of_variance_recovers_known_parts():
    rng, shape = np.random.default_rng(1), (40, 3, 2, 500)
    values = sum(
        sd * rng.normal(size=(*shape[:n], *[1] * (3 - n), 500))
        for n, sd in ((1, 3), (2, 2), (3, 1))
    )
    found = spreads.spread(values)
    for name, exact in (("parameter", 9), ("sample", 4), ("monte_carlo", 1 / 2)):
        each = found[f"{name}_variance"]
        assert abs(each.mean() - exact) < 4 * stats.sem(each)


def test_acceptability_curves_against_their_closed_form():
    """The treatment adds a fixed share to QALYs, at a price that is normal."""
    keys = {"cost_effectiveness": ECONOMICS}
    shared = {"rate": {"scale": 1, "uncertainty": {"cv": 0.1}}}
    price = {"value": 100, "uncertainty": {"sd": 20}}
    arms = cohort(keys, **shared), cohort(keys, utility=0.9, price=price, **shared)
    study = eventsim.uncertainty(*arms, sets=200, cases=64, threads=1)
    curves = study["acceptability"].query("scenario == 'reform'")
    exact = stats.norm.cdf(0.1 * curves["threshold"], 100, 20)
    assert np.abs(curves["probability"] - exact).max() < 1.63 / np.sqrt(200)
    prices = study["draws"].query("parameter == 'cohort.price'")["value"].to_numpy()
    plane = study["plane"].query("scenario == 'reform'")
    np.testing.assert_allclose(plane["extra_cost"] / plane["extra_effect"], prices / 0.1)
    benefits = (1000 * plane["extra_effect"] - plane["extra_cost"]).to_numpy()
    worth = benefits.clip(0).mean() - max(benefits.mean(), 0)
    assert row(curves, threshold=1000).evpi == pytest.approx(worth)
    summary = row(study["cost_effectiveness"], scenario="reform")
    assert summary.net_benefit_p5 == pytest.approx(np.quantile(benefits, 0.05))
    # Both scenarios have the same draws of the rate, and the same luck.
    same = row(study.tables["lives"], quantity="difference", measure="years")
    assert (same.p5, same.p95, same.parameter_variance) == (0, 0, 0)


def test_a_study_is_the_same_on_any_threads_and_either_engine():
    scenario = cohort(rate={"uncertainty": {"distribution": "gamma", "cv": 0.2}})
    one, two, python = (
        eventsim.uncertainty(scenario, sets=3, cases=64, **options).tables["lives"]
        for options in ({"threads": 1}, {"threads": 2}, {"engine": "python"})
    )
    pd.testing.assert_frame_equal(one, two, check_exact=True)
    pd.testing.assert_frame_equal(one, python)


def test_one_way_sensitivity(monkeypatch):
    rate = {"scale": 1, "uncertainty": {"distribution": "uniform", "interval": [0.5, 2]}}
    scenario = cohort(rate=rate, grant={"value": 1, "uncertainty": {"sd": 0.1}})
    eventsim.run(scenario, cases=1)
    monkeypatch.setattr(build, "compile_unit", lambda *_: pytest.fail("it compiled"))
    found = eventsim.sensitivity(scenario)["sensitivity"]
    years = found[found["outcome"] == "lives.years"]
    assert years["factor"].tolist() == ["cohort.rate (scale)", "cohort.grant"]
    first = years.iloc[0]
    assert (first.low, first.high) == pytest.approx(
        (2 * first.central, first.central / 2), rel=1e-6
    )
    income = row(found, outcome="lives.income", factor="cohort.grant")
    assert (income.swing, income.low_se) == pytest.approx((2 * Z * 0.1, 0))
    keys = {"cost_effectiveness": ECONOMICS}
    arms = cohort(keys), cohort(keys, price=100)
    found = eventsim.sensitivity(*arms, over={"cohort.discount": np.array([0, 0.05])})[
        "sensitivity"
    ]
    benefit = row(found, outcome="net_benefit")
    assert (benefit.low, benefit.high) == pytest.approx((-100 / 0.05, -100 / 0.1), rel=0.05)


def test_a_grid_crosses_policies_with_futures(monkeypatch):
    alone = eventsim.run(cohort(rate=0.1, grant=2, tax=0.5))["lives"]
    monkeypatch.setattr(build, "compile_unit", lambda *_: pytest.fail("it compiled"))
    over = {"cohort.rate": pd.Series([0.05, 0.1], [7, 8]), "cohort.grant": np.array([0, 1, 2])}
    found = eventsim.grid(cohort(), cohort(tax=0.5), over=over).tables["lives"]
    assert len(found) == 2 * 3 * 2 * 4
    point = found.query("`cohort.rate` == 0.1 and `cohort.grant` == 2 and scenario == 'reform'")
    np.testing.assert_array_equal(point[["value", "se"]], alone[["value", "se"]])
    change = row(point, measure="income")
    assert change.difference == pytest.approx(2 - change.value)


def test_a_key_that_would_make_the_scenarios_alike():
    arms, options = (cohort(), cohort(rate=0.1)), {"cases": 64}
    with pytest.raises(InputError, match="no longer differ in `cohort.rate`"):
        eventsim.sensitivity(*arms, over={"cohort.rate": [0.08, 0.12]}, **options)
    with pytest.warns(EventsimWarning, match="no longer differ in `cohort.rate`"):
        eventsim.grid(*arms, over={"cohort.rate": [0.08, 0.12]}, **options)
    scaled = eventsim.sensitivity(*arms, over={"cohort.rate.scale": [0.8, 1.2]}, **options)
    assert scaled["sensitivity"]["swing"].max() > 0


def test_numpy_and_pandas_values_serve_as_arguments(folder):
    uncertain = cohort(rate={"value": 0.05, "uncertainty": {"sd": 0.001}})
    given = {"names": np.array(["mine"]), "outcomes": pd.Series(["lives.income"], [3])}
    study = eventsim.uncertainty(uncertain, sets=np.int64(3), cases=64, out="study", **given)
    assert (study.info["sets"], study.info["scenarios"]) == (3, ["mine"])
    dated = cohort({"start": pd.Timestamp("2021-07-01")})
    assert eventsim.run(dated, cases=1, track=1).trajectories["time"].min() == 2021.5


def test_uncertainty_in_only_one_scenario_gets_a_warning():
    with pytest.warns(eventsim.EventsimWarning, match="uncertain in only some"):
        eventsim.uncertainty(cohort(), cohort(rate={"uncertainty": {"cv": 0.1}}), sets=2, cases=1)


@pytest.mark.parametrize(
    ("keys", "file", "message"),
    [
        ({}, "", "just one of"),
        ({"sd": 1, "cv": 1}, "", "just one of"),
        ({"distribution": "uniform", "sd": 1}, "", "needs `interval`"),
        ({"interval": [0.1, 0.2]}, "", "0.05 is outside its `interval`"),
        ({"interval": [0, 0.2], "distribution": "lognormal"}, "", "must be above 0"),
        ({"distribution": "beta", "sd": 0.5}, "", "no beta distribution has"),
        ({"sd": 0.05}, "", r"in set \d+, `cohort.rate` must be 0 or more"),
        ({"covariance": "f.csv"}, "term,female,male\nfemale,1,2\nmale,2,1", "no numbers can have"),
        ({"covariance": "f.csv"}, "term,female,male\nfemale,1,0\nmale,0.5,1", "not symmetric"),
        ({"covariance": "f.csv"}, "term,female,mael\nfemale,1,0\nmael,0,1", ":3: .*`male`"),
        ({"covariance": "f.csv"}, "term,a,b\nfemale,1,0\nmale,0,1", "the same labels"),
        ({"covariance": "f.csv"}, "term,female\nfemale,1,0\nmale,0,1", ":3: .*needs `male` once"),
        ({"covariance": "none.csv"}, "", "none.csv"),
        ({"sets": "f.csv"}, "sex,rate\nF,1\nM,2", "`set`"),
    ],
)
def test_mistakes_in_an_uncertainty(keys, file, message, folder):
    write("f.csv", file)
    with pytest.raises(InputError, match=message):
        eventsim.uncertainty(cohort(rate={"value": 0.05, "uncertainty": keys}), out="study")
    assert not (folder / "study").exists()


@pytest.mark.parametrize(
    ("verb", "options", "message"),
    [
        ("uncertainty", {}, "nothing is uncertain"),
        ("uncertainty", {"runs": 1}, "`runs` must be from 2"),
        ("uncertainty", {"samples": 2}, "there is none"),
        ("uncertainty", {"parameters": "cohort.rate"}, "not a parameter with an `uncertainty`"),
        ("sensitivity", {}, "nothing to vary"),
        ("sensitivity", {"over": {"cohort.rate": [1]}}, "a low and a high value"),
        ("grid", {"over": {"cohort.rate": [1, 1]}}, "one value twice"),
        ("grid", {"over": {"cohort.rate": [1, -1]}}, "must be 0 or more"),
        ("grid", {"over": {"cohort.rat": [1]}}, "Did you mean `cohort.rate`"),
    ],
)
def test_mistakes_in_a_study(verb, options, message):
    with pytest.raises(InputError, match=message):
        getattr(eventsim, verb)(cohort(), **options)


class ByAge(eventsim.Module):
    rate = eventsim.Hazard(over=[eventsim.AGE], default=0.1, after="hold")

    @eventsim.event(fatal=True)
    def death(self, p: eventsim.Person):
        return self.rate

    lives = eventsim.Table(years=eventsim.Exposure())


def test_two_ends_that_print_alike_are_still_told_apart():
    from lifelines import ExponentialFitter

    ends = [ExponentialFitter().fit(mean * np.array([0.5, 1, 1.5])) for mean in (2, 4)]
    assert repr(ends[0]) == repr(ends[1])
    options = {"outcomes": "lives.years", "cases": 640, "engine": "python"}
    study = eventsim.sensitivity(
        {"modules": {"add": [ByAge]}}, over={"by_age.rate": ends}, **options
    )
    found = row(study["sensitivity"])
    # The same draws give twice the life at half the hazard.
    assert found.high == pytest.approx(2 * found.low, rel=0.01)
