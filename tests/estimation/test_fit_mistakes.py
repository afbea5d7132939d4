"""`fit` names what is wrong or doubtful in its data."""

import numpy as np
import pytest
from histories import VISITS, estimated, late_entries
from support import cli, write

import eventsim

GOOD = "id,start,stop,state,to,x,g\n" + "".join(
    f"{n},0,{1 + n * 7 % 11},well,{'dead' if n % 3 else 'censored'},{n * 5 % 7},{'ab'[n % 2]}\n"
    for n in range(30)
)
BOTH = {"ill": ["a", "ill"], "dead": ["b", "dead"]}
BAD = {
    "codes of 1 and 2": ("time,status\n1,1\n2,2", {}, "which value of `status` means censored"),
    "a flag of censoring": ("time,CNSR\n1,1\n2,0", {"status": "CNSR"}, "`CNSR` means censored"),
    "two kinds of event": ("a,ill,b,dead\n1,0,5,lost\n2,1,3,yes", {"reached": BOTH}, "has both"),
    "two flags": ("time,event,death\n1,1,0\n2,1,1\n3,0,0", {}, ":2: `event` names an event, but"),
    "stop before start": (GOOD + "99,5,4,well,dead,1,a", {}, r":32: `stop` is 4, before `start`"),
    "no time": (GOOD + "99,0,,well,dead,1,a", {}, ":32: `stop` has no value"),
    "text for a time": (GOOD + "99,0,soon,well,dead,1,a", {}, ":32: `stop`: expected a number"),
    "ambiguous date": (GOOD + "99,0,01/02/2024,well,dead,1,a", {}, ":32: .*could be read two ways"),
    "negative time": (GOOD + "99,-2,4,well,dead,1,a", {}, ":32: a time is negative"),
    "unknown state": (GOOD + "99,0,4,well,deda,1,a", {"states": ["well", "dead"]}, ":32: .*`dead`"),
    "unlisted move": (
        GOOD + "99,0,4,dead,well,1,a",
        {"transitions": "well -> dead"},
        ":32: `dead -> well`",
    ),
    "overlap": (GOOD + "3,1,20,well,dead,1,a", {}, ":32: this overlaps .* line 5"),
    "jump": (GOOD + "1,8,20,well,dead,1,a", {}, ":32: .* left in `dead` on line 3"),
    "no events": (GOOD.replace("dead", "censored"), {}, "there are no events"),
    "an empty transition": (
        GOOD,
        {"transitions": ["well -> dead", "well -> ill"]},
        "`well -> ill` has no events",
    ),
    "a level without events": (
        GOOD + "99,0,4,well,,1,c",
        {"covariates": "g"},
        r"`g=c` has no events \(separation",
    ),
    "a constant": (GOOD, {"covariates": "start"}, "`start` is the same for all"),
    "text among numbers": (
        GOOD + "99,0,4,well,dead,l,a",
        {"covariates": "x"},
        ":32: `x`: expected a number",
    ),
    "no such column": (GOOD, {"covariates": "gg"}, "there is no column `gg`"),
    "no such level": (GOOD, {"covariates": "g", "reference": {"g": "z"}}, "`g` has no level `z`"),
    "negative weight": (
        GOOD + "99,0,4,well,dead,-1,a",
        {"weight": "x"},
        ":32: `x` must be 0 or more",
    ),
    "misspelt key": (GOOD, {"covariate": "x"}, "Did you mean `covariates`"),
    "needless breaks": (GOOD, {"model": "cox", "breaks": [2]}, "are for a piecewise model"),
    "no stop": (GOOD.replace("stop", "until"), {}, "say which column has the time"),
    "visits without moves": (VISITS, {"visit": "t"}, "list those that are possible.* a -> b"),
    "impossible visit": (VISITS, {"visit": "t", "transitions": "b -> a"}, ":4: .* cannot lead to"),
    "unseen rate": (
        VISITS,
        {"visit": "t", "transitions": ["a -> b", "a -> c"]},
        "because of `a -> c`",
    ),
}


@pytest.mark.parametrize("fault", BAD)
def test_bad_data_are_named_and_nothing_is_written(fault, folder):
    text, keys, message = BAD[fault]
    with pytest.raises(eventsim.InputError, match=message):
        eventsim.fit(write("data.csv", text), out="fitted", **keys)
    assert not (folder / "fitted").exists()


@pytest.mark.parametrize("model", ["cox", "weibull", "lognormal"])
def test_a_term_that_has_no_finite_effect_is_named(model, tmp_path):
    frame = late_entries(80).assign(start=0.0, status=1, stop=np.arange(1.0, 81))
    frame["rank"], frame["twice"] = -np.log(frame["stop"]), 2 * frame["x"]
    with pytest.raises(eventsim.InputError, match=r"not converge, because of `(rank|shape|sigma)`"):
        estimated(frame, tmp_path, covariates=["x", "rank"], model=model)
    with pytest.raises(eventsim.InputError, match="`twice` is a combination"):
        estimated(frame, tmp_path, covariates=["x", "twice"], model=model)


def test_doubtful_readings_get_a_warning(folder):
    for text, keys, message in (
        (GOOD + "99,0,4,well,dead,,a", {"covariates": "x"}, "without `x` are left out, 1 in all"),
        (GOOD + "99,0,4,well,deaad,1,a", {}, "`deaad` and `dead` are taken for two states"),
        ("time,status\n1,a\n2,b\n3,a", {}, "nobody is censored"),
        ("time,status\n100,1\n400,0", {}, "followed for 400 years"),
        ("time,status,weight\n1,1,70\n4,0,80", {}, "`weight` is not used"),
        ("start,stop,status\n50,60,1\n55,70,0", {}, "nobody enters until 50 years"),
        ("a,ill,b,dead\n1,0,5,1\n2,1,3,0", {"reached": BOTH}, "1 moves come after the time"),
    ):
        with pytest.warns(eventsim.EventsimWarning, match=message):
            estimated(write("data.csv", text), **keys)


def test_a_column_of_months_is_not_taken_for_years(folder):
    file = write("spells.csv", "end_month,status\n3,1\n7,0\n9,1")
    with pytest.raises(eventsim.InputError, match="`end_month` seems to be in months"):
        eventsim.fit(file, stop="end_month")


def test_the_command_lists_every_fault_since_check_cannot(folder):
    write("h.csv", GOOD + "98,0,soon,well,dead,1,a\n99,0,late,well,dead,1,a")
    lines = cli("fit", "h.csv", "--out", "fitted", status=2).splitlines()[1:]
    assert [line.split(": ")[:2] for line in lines] == [["error", f"h.csv:{n}"] for n in (32, 33)]
