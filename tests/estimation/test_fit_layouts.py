"""`fit` reads event histories in any of their usual forms."""

import numpy as np
import pandas as pd
import pytest
from histories import coefficients, estimated, illness_and_death, late_entries
from support import write

import eventsim


def _as_dates(frame, form="%Y-%m-%d"):
    def dated(days):
        return (pd.Timestamp("1995-03-01") + pd.to_timedelta(days + frame["id"], "D")).dt.strftime(
            form
        )

    return frame.assign(start=dated(frame["start"]), stop=dated(frame["stop"]))


def _without_numbers(frame, form):
    """Rows of words and dates, but for a claim that only the dead have."""
    names = ["".join(chr(97 + int(digit)) for digit in str(n)) + " van Dyke" for n in frame["id"]]
    claims = (frame["to"] == "dead").map({True: "5000", False: ""})
    return _as_dates(frame, form).assign(id=names, claim=claims)


def _as_mstate(frame):
    moves = pd.DataFrame({"state": ["well", "well", "ill"], "aim": ["ill", "dead", "dead"]})
    long = frame.merge(moves).assign(status=lambda f: (f["to"] == f["aim"]) * 1).drop(columns="to")
    return long.rename(columns={"state": "from", "aim": "to", "start": "Tstart", "stop": "Tstop"})


def _as_reached(frame):
    first, last = (frame.groupby("id").nth(n).set_index("id") for n in (0, -1))
    ill = {"t_ill": first["stop"], "ill": first["to"] == "ill"}
    return last[["sex", "bmi"]].assign(**ill, t_dead=last["stop"], dead=last["to"] == "dead")


def _split(frame):
    middle = (frame["start"] + frame["stop"]) // 2
    return pd.concat([frame.assign(start=middle), frame.assign(stop=middle, to=frame["state"])])


def _without_to(frame):
    ends = frame[frame["to"] == "dead"].assign(state="dead", start=lambda f: f["stop"])
    return pd.concat([frame, ends]).drop(columns="to")


LAYOUTS = {
    "exponents": (lambda f: f.assign(stop=f["stop"].map("{:.6e}".format)), {}),
    "stata dates": (lambda f: _as_dates(f, "%d%b%Y"), {}),
    "day first": (lambda f: _as_dates(f, "%d.%m.%Y"), {}),
    "month first": (lambda f: _as_dates(f, "%m/%d/%Y"), {}),
    "packed dates": (lambda f: _as_dates(f, "%Y%m%d"), {}),
    "shuffled": (lambda f: f.sample(frac=1, random_state=1), {}),
    "dates": (_as_dates, {"unit": "years"}),
    "lengths": (lambda f: f.assign(duration=f.stop - f.start).drop(columns=["start", "stop"]), {}),
    "mstate": (_as_mstate, {}),
    "split": (_split, {}),
    "next row": (_without_to, {}),
    "spelling": (lambda f: f.assign(to=f.to.str.upper().replace("CENSORED", "")), {}),
    "codes": (
        lambda f: f.assign(to=f.to.map({"ill": 2, "dead": 3, "censored": 9})),
        {"labels": {"to": {"2": "ill", "3": "dead"}}, "censored": [9]},
    ),
    "reached": (_as_reached, {"reached": {"ill": ["t_ill", "ill"], "dead": ["t_dead", "dead"]}}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_fit(layout, tmp_path):
    frame = illness_and_death(200)
    frame[["start", "stop"]] = np.ceil(frame[["start", "stop"]] * 365.25)
    own = {"well -> ill": {}, "well -> dead": {}, "ill -> dead": {"clock": "duration"}}
    keys = {"transitions": own, "covariates": ["sex", "bmi"], "unit": "days"}
    change, more = LAYOUTS[layout]
    pd.testing.assert_frame_equal(
        coefficients(change(frame), tmp_path, **keys | more),
        coefficients(frame, tmp_path, **keys),
        rtol=1e-5,
    )


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%d%b%Y", "%b %d, %Y", "%Y-%m-%d"])
@pytest.mark.parametrize("claims", ["first", "last", "mixed", "none"])
def test_rows_without_a_number_are_not_taken_for_notes(form, claims, tmp_path):
    frame = illness_and_death(100).drop(columns="bmi")
    frame[["start", "stop"]] = np.ceil(frame[["start", "stop"]] * 365.25)
    worded = _without_numbers(frame, form)
    if claims in ("first", "last"):
        worded = worded.sort_values("claim", ascending=claims == "last")
    elif claims == "none":
        worded = worded.drop(columns="claim")
    text = worded.to_csv(index=False) + "Extracted on,25/03/2024\nSource: made up"
    found = estimated(write(tmp_path / "worded.csv", text), clock="duration", model="exponential")
    exact = estimated(frame, tmp_path, clock="duration", model="exponential", unit="days")
    assert any("no data on 2 lines" in each for each in found.notes)
    first, second = (e.coefficients().set_index("transition").sort_index() for e in (found, exact))
    pd.testing.assert_frame_equal(first, second, rtol=1e-5)


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%d%b%Y:%H:%M:%S", "%m/%d/%Y %I:%M %p", "xlsx"])
def test_times_of_day_are_kept(form, tmp_path):
    hours = np.array([5, 17, 30, 41])
    start = pd.Series(pd.to_datetime(["2024-01-20 22:30"] * 4))
    frame = pd.DataFrame({"start": start, "stop": start + pd.to_timedelta(hours, "h"), "status": 1})
    path = tmp_path / "stays"
    if form == "xlsx":
        frame.to_excel(path := path.with_suffix(".xlsx"), index=False)
    else:
        frame.to_csv(path, index=False, date_format=form)
    found = estimated(path, model="exponential").transitions()
    assert found["years_at_risk"][0] == pytest.approx(hours.sum() / 24 / 365.25)


def test_a_frames_index_categories_and_lengths_of_time():
    frame = late_entries(60).assign(id=np.arange(60) // 2, start=0.0)
    frame["start"] = frame.groupby("id")["stop"].shift(fill_value=0)
    frame["stop"] += frame["start"]
    frame.loc[::2, "status"], frame["region"] = 0, np.resize([10, 10, 24, 24, 35, 35], 60)
    options = {"covariates": "region", "model": "exponential", "engine": "python", "cases": 30}
    plain = eventsim.fit(frame, reference={"region": 24}, **options)
    typed = frame.assign(region=pd.Categorical(frame["region"], [24, 10, 35, 59])).set_index("id")
    for name in ("start", "stop"):
        typed[name] = pd.to_timedelta(typed[name] * 365.25, "D")
    found = eventsim.fit(typed, **options)
    assert found.info["people"] == 30
    pd.testing.assert_frame_equal(found["coefficients"], plain["coefficients"], rtol=1e-6)


def test_ages_can_be_the_times_or_be_worked_out(tmp_path):
    frame = illness_and_death(200).assign(age=lambda f: 40.0 + f["id"] % 30)
    as_ages = frame.assign(start=frame.start + frame.age, stop=frame.stop + frame.age)
    dated = frame.assign(start=frame.start + 2000, stop=frame.stop + 2000, born=2000 - frame.age)
    keys = {"model": "gompertz", "clock": "age"}
    first = coefficients(frame, tmp_path, age="age", **keys)
    for other in (as_ages, dated):
        found = coefficients(other.drop(columns="age"), tmp_path, **keys)
        pd.testing.assert_frame_equal(first, found, rtol=1e-4)


@pytest.mark.parametrize(
    ("codes", "keys"), [("NY", {}), ("FT", {}), ("12", {"censored": 1}), ("10", {"censored": 1})]
)
def test_the_usual_codes_for_an_event(codes, keys, tmp_path):
    frame = late_entries().assign(stop=lambda f: f["stop"] + 2.5e-5).assign(start=2.5e-5)
    coded = frame.assign(status=[codes[each] for each in frame["status"]])
    pd.testing.assert_frame_equal(
        coefficients(coded, tmp_path, model="exponential", **keys),
        coefficients(frame, tmp_path, model="exponential"),
    )


def test_awkward_names_reach_the_model(folder):
    frame = late_entries().rename(columns={"x": "Âge (ans)"})
    frame["weight class"] = np.array(["<=20", "ALL", "20-40", "=1+1"])[frame.index % 4]
    frame["year"], frame["to"] = frame["group"], frame.pop("status").map({0: "", 1: "Décès 1"})
    named = ["weight class", "Âge (ans)", "year"]
    study = eventsim.fit(frame, covariates=named, out="fitted", cases=400, engine="python")
    assert study["coefficients"]["term"].tolist()[-2:] == named[1:]
    assert study["incidence"]["weight_class"].nunique() == 5
    assert "=1+1" in (folder / "fitted/report.html").read_text(encoding="utf-8")
