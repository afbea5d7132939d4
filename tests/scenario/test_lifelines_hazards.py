"""A fitted lifelines object as a hazard."""

import math

import lifelines
import numpy as np
import pytest
from histories import late_entries
from support import assert_near, cell, read, table_bytes

import eventsim
from eventsim import AGE, DURATION, Hazard, Linear, Sex

FRAME = late_entries().rename(columns={"group": "sex"})
FROM_ZERO = FRAME.drop(columns="start")
TIMES = np.unique(FRAME.query("status == 1")["stop"])[10::20]


def cumulative(rates, times):
    [edges] = rates.edges
    return rates.values @ (times - edges[:-1, None]).clip(0, np.diff(edges)[:, None])


@pytest.mark.parametrize(
    "fitter",
    [
        lifelines.WeibullFitter(),
        lifelines.LogNormalFitter(),
        lifelines.PiecewiseExponentialFitter([2, 5]),
        lifelines.NelsonAalenFitter(),
        lifelines.KaplanMeierFitter(),
    ],
    ids=lambda each: type(each).__name__,
)
def test_a_curve(fitter):
    fitter.fit(FRAME["stop"], FRAME["status"])
    is_survival = isinstance(fitter, lifelines.KaplanMeierFitter)
    theirs = (
        -np.log(fitter.predict(TIMES)) if is_survival else fitter.cumulative_hazard_at_times(TIMES)
    )
    ours = cumulative(read(Hazard(over=[DURATION]), value=fitter), TIMES)
    np.testing.assert_allclose(ours, theirs, rtol=0.002)


@pytest.mark.parametrize("fitter", [lifelines.CoxPHFitter, lifelines.WeibullAFTFitter])
def test_a_regression_by_the_hazards_own_dimension(fitter):
    fitted = fitter().fit(FROM_ZERO.drop(columns="x"), "stop", "status")
    theirs = fitted.predict_cumulative_hazard(FRAME.iloc[:2].assign(sex=[0, 1]), times=TIMES)
    ours = cumulative(read(Hazard(by=[Sex], over=[AGE]), value=fitted, scale=2), TIMES)
    np.testing.assert_allclose(ours, 2 * theirs.T, rtol=0.002)


def test_a_cox_baseline_allows_for_late_entry():
    fitted = lifelines.CoxPHFitter().fit(
        FRAME.drop(columns="x"), "stop", "status", entry_col="start"
    )
    risks = np.exp(fitted.params_["sex"] * FRAME["sex"])
    breslow = sum(
        1 / risks[(FRAME["start"] < time) & (time <= FRAME["stop"])].sum()
        for time in FRAME.query("status == 1 and stop <= 5")["stop"]
    )
    ours = cumulative(read(Hazard(by=[Sex], over=[AGE]), value=fitted), np.array([5.0]))
    assert ours[Sex.FEMALE, 0] == pytest.approx(breslow)


class Patient(eventsim.Person):
    x: float = 1.5


class Relapse(eventsim.Module):
    rate = Hazard(over=[AGE])
    effects = Linear({"x": Patient.x, "sex": eventsim.Person.sex}, default={"constant": 0})

    @eventsim.event(final=True)
    def relapse(self, p: Patient):
        return self.rate * math.exp(self.effects.predictor(p))

    relapses = eventsim.Table(share=eventsim.Events(relapse) / eventsim.Events(eventsim.ENTRY))


def test_a_cox_model_is_simulated_and_stored_without_the_object(folder):
    frame = FROM_ZERO.assign(sex=FRAME["sex"].map({0: "female", 1: "male"}))
    cox = lifelines.CoxPHFitter().fit(frame, "stop", "status", formula="x + sex")
    keys = {"relapse.rate": cox, "relapse.effects": cox, "end": 2.5}
    results = eventsim.run(modules=[Relapse], set=keys, cases=20_000, out="first")
    survival = cox.predict_survival_function(frame.iloc[:1].assign(x=1.5, sex="female"), [2.5])
    assert_near(cell(results, "relapses", "share"), 1 - survival.iloc[0, 0])
    eventsim.run("first", out="again")
    assert table_bytes("again") == table_bytes("first")
    with pytest.warns(eventsim.EventsimWarning, match="someone with the usual x, sex"):
        eventsim.describe(modules=[Relapse], set={"relapse.rate": cox})


def test_what_cannot_be_a_hazard():
    in_days = lifelines.WeibullFitter().fit(FRAME["stop"] * 365, FRAME["status"])
    stratified = lifelines.CoxPHFitter().fit(FROM_ZERO, "stop", "status", strata="sex")
    for declared, value, message in (
        (Hazard(over=[AGE]), lifelines.WeibullFitter(), "has not been fitted"),
        (Hazard(over=[AGE]), lifelines.CoxPHFitter(), "has not been fitted"),
        (Hazard(over=[AGE]), in_days, "must be in years"),
        (Hazard(over=[AGE]), stratified, "has strata"),
        (eventsim.Number(), in_days, "only a `Hazard`"),
    ):
        with pytest.raises(eventsim.InputError, match=message):
            read(declared, value=value)
