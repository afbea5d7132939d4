"""`calibrate` and `validate`."""

import math
import os
import shutil

import numpy as np
import pandas as pd
import pytest
from support import *

import eventsim
from eventsim import *


class Smoker(Person):
    smokes: bool = False


class Risks(Module):
    rate = Hazard(by=[Sex], over=[AGE], default=0.03)
    alignment = Parameter(by=[Sex], over=[AGE], default=1)
    smokers = Number(0.5, minimum=0, maximum=1)
    risk = Number(3, minimum=0)
    idle = Number(1)

    @starts
    def begin(self, p: Smoker) -> None:
        p.sex, p.smokes = draw.sex(), draw.chance(self.smokers)

    @event(fatal=True)
    def death(self, p: Smoker) -> Wait:
        return self.rate[p.sex] * self.alignment[p.sex, p.age] * (self.risk if p.smokes else 1)

    deaths = Table(
        By(Person.sex, margin=True),
        Age([0, 10, 30], name="age_group", margin=True),
        By(Smoker.smokes, margin=True),
        rate=Events(death) / Exposure(),
        years=Exposure() / 1000,
    )
    lives = Table(
        By(Person.sex),
        years=Exposure() / Events(ENTRY),
        smokers=Mean(Events(ENTRY, value=Smoker.smokes)),
    )


TARGET = {"0-9": (0.01, 0.02), "10-29": (0.02, 0.03), "30+": (0.1, 0.2)}


@pytest.fixture
def base(folder, monkeypatch):
    monkeypatch.setenv(
        "PYTHONPATH", str(ROOT / "tests" / "calibration") + os.pathsep + str(ROOT / "tests")
    )
    write(
        "observed.csv",
        "Âge;Femmes;Hommes\n" + "".join(f"{a};{f};{m}\n" for a, (f, m) in TARGET.items()),
    )
    return write(
        "base.yaml",
        f"""
        modules: {{add: [{__name__}:Risks]}}
        cases: 100_000
        targets:
          rates: {{table: deaths, measure: rate, file: observed.csv, tolerance: 1%, source: Us}}
          years: {{table: lives, measure: years, value: 30, at: {{sex: F}}, tolerance: 0.1}}
        """,
    )


@pytest.mark.parametrize("parameter", ["risks.alignment", "risks.rate"])
def test_alignment_meets_the_target_and_keeps_relative_risks(parameter, base):
    found = eventsim.calibrate(base, out="aligned", set={"targets.rates.aligns": parameter})
    assert found.converged and found.validation.cells["within"].all()
    # Other random numbers than those that were aligned on, so both runs' errors count.
    fresh = eventsim.run("aligned", seed=2)
    for age, rates in TARGET.items():
        for sex, rate in zip(("female", "male"), rates, strict=True):
            where = {"sex": sex, "age_group": age}
            both, low, high = (
                cell(fresh, "deaths", "rate", smokes=each, **where)
                for each in ("all", "false", "true")
            )
            assert abs(both.value - rate) < 4 * math.sqrt(2) * both.se
            assert abs(high.value - 3 * low.value) < 4 * math.hypot(high.se, 3 * low.se)
    described = eventsim.describe("aligned").parameters.set_index("name").loc[parameter]
    assert (described["basis"], described["source"]) == ("calibrated", "Calibrated to Us")


def test_a_reform_reuses_the_bases_factors(base):
    eventsim.calibrate(base, out="aligned", set={"targets.rates.aligns": "risks.alignment"})
    reform = write("reform.yaml", "extends: aligned\nparameters: {risks.risk: {scale: 0.5}}")
    assert (
        value_of("risks.alignment", reform).values == value_of("risks.alignment", "aligned").values
    ).all()
    where = {"sex": "male", "age_group": "0-9"}
    before, after = eventsim.open_run("aligned"), eventsim.run(reform)
    rate = cell(before, "deaths", "rate", smokes="true", **where).value
    assert_near(cell(after, "deaths", "rate", smokes="true", **where), rate / 2)
    assert cell(after, "deaths", "rate", smokes="false", **where) == cell(
        before, "deaths", "rate", smokes="false", **where
    )


def test_fitting_recovers_known_parameters(folder):
    """Mean life is (1 - s + s / r) / rate, for a share s of smokers with the risk r."""
    write("years.csv", f"sex,years\nf,{(0.8 + 0.2 / 3) / 0.02}\nm,{(0.8 + 0.2 / 3) / 0.06}")
    targets = {
        "years": {"table": "lives", "measure": "years", "file": "years.csv"},
        "smokers": {"table": "lives", "measure": "smokers", "value": 0.2, "at": {"sex": "male"}},
    }
    found = eventsim.calibrate(
        {"targets": targets},
        modules=[Risks],
        out="fitted",
        fit=["risks.rate by sex", "risks.smokers"],
    )
    assert found.converged
    assert list(found.estimates["cell"]) == ["sex female", "sex male", ""]
    error = 4 * 1.2 / math.sqrt(50_000)
    assert value_of("risks.rate", "fitted").values.ravel() == pytest.approx([0.02, 0.06], rel=error)
    assert abs(value_of("risks.smokers", "fitted") - 0.2) < 4 * math.sqrt(0.16 / 50_000)
    assert set(eventsim.validate("fitted").summary["role"]) == {"calibration"}


def test_the_command_line(base):
    output = cli("calibrate", base, "--out", "fitted", "--target", "years", "--fit", "risks.risk")
    assert "risks.risk" in output and "Used in calibration" in output
    [estimate] = pd.read_csv("fitted/calibration/estimates.csv")["estimate"]
    assert estimate == pytest.approx(1.25, abs=4 * 0.012)
    shutil.move("fitted", "moved")
    for name in ("observed.csv", "base.yaml"):
        (base.parent / name).unlink()
    used, held_out = cli("validate", "moved", "--out", "cells.csv").split("Held out")
    assert used.splitlines()[1].split()[:3] == ["years", "1", "1"]
    assert held_out.splitlines()[1].split()[:3] == ["rates", "6", "0"]
    assert len(pd.read_csv("cells.csv")) == 7


def test_validation_allows_two_standard_errors(base):
    results = eventsim.run(base, set={"targets.rates": None})
    years = cell(results, "lives", "years", sex="female")
    for errors, within in ((1.9, True), (2.1, False)):
        target = years.value - 0.1 - errors * years.se
        found = eventsim.validate(
            eventsim.run(base, set={"targets.rates": None, "targets.years.value": target})
        )
        [row] = found.cells.itertuples()
        assert (row.within, row.se, row.error) == (within, years.se, years.value - target)


def test_check_finds_a_targets_wrong_measure_and_label():
    keys = {"table": "life_table", "measure": "lx", "value": 0.9, "at": {"sex": "f", "age": 65}}
    targets = {
        "a": keys,
        "b": keys | {"measure": "lxx"},
        "c": keys | {"at": {"sex": "f", "age": 650}},
    }
    first, second = eventsim.check({"extends": "cohort", "targets": targets})["message"]
    assert "Did you mean `lx`" in first and "no age `650`" in second


def test_one_figure_for_every_level(base):
    found = eventsim.validate(eventsim.run(base, cases=100, set={"targets.years.at.sex": "*"}))
    assert list(found.cells["cell"][-2:]) == ["sex female", "sex male"]


def test_a_target_out_of_reach_is_reported(base):
    keys = {"targets.years": {"value": 100, "aligns": "risks.smokers", "elasticity": -1}}
    with pytest.warns(EventsimWarning, match="had not converged after 3 rounds"):
        found = eventsim.calibrate(base, out="aligned", rounds=3, cases=5000, set=keys)
    assert not found.converged and not found.validation.cells["within"].any()


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "nothing to calibrate"),
        ({"targets": ["yaers"]}, "Did you mean `years`"),
        ({"fit": ["risks.rsk"]}, "Did you mean `risks.risk`"),
        ({"set": {"targets.years.aligns": "risks.rate"}}, "`elasticity` negative"),
        ({"fit": ["risks.idle"]}, "`risks.idle` has no effect"),
        ({"fit": ["risks.rate by sx"]}, "Did you mean `sex`"),
        ({"fit": ["risks.rate by sex"], "targets": ["years"]}, "2 unknowns to 1 figures"),
        (
            {"fit": ["risks.risk"], "set": {"targets.years.measure": "yeras"}},
            "Did you mean `years`",
        ),
        ({"fit": ["risks.risk"], "set": {"targets.years.at": {}}}, "say which sex is meant"),
        (
            {"fit": ["risks.risk"], "set": {"targets.rates.file": "wrong.csv"}},
            "wrong.csv:3: `deaths` has no age_group `10-19`",
        ),
    ],
)
def test_mistakes(options, expected, base):
    write("wrong.csv", "age,rate\n0-9,1\n10-19,1")
    with pytest.raises(InputError, match=expected):
        eventsim.calibrate(base, out="out", cases=1000, **options)
    assert not np.any([path.name.startswith("out") for path in base.parent.iterdir()])
