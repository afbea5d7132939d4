"""Scenario files: what they mean, and what is said about a bad one."""

import math

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cell, write

import eventsim
from eventsim._internal.errors import Faults
from eventsim._internal.scenario import documents
from eventsim._internal.scenario.scenario import load

MODULE = """
    from eventsim import *

    class Province(Categories):
        QC, ON = range(2)

    class Knobs(Module):
        home = Choice(Province, Province.QC)
        on = Switch(True)
        count = Integer(1)
        small = Number(0)
        by_province = Parameter(by=[Province], default=1)
"""


def knobs(text):
    write("knobs.py", MODULE)
    scenario = load(write("s.yaml", "modules: {add: [knobs.py]}\n" + text))
    return scenario, scenario.plan.modules[0]


@pytest.mark.skipif(not yaml.__with_libyaml__, reason="PyYAML alone refuses the tab")
def test_a_harmless_tab_is_not_blamed_for_a_later_fault():
    with pytest.raises(eventsim.InputError, match="s.yaml:3"):
        documents.parse("cases: 10\t# few\nseed: 1\nend: ]\n", "s.yaml", Faults())


def test_yaml_means_what_the_person_meant(folder):
    scenario, module = knobs(
        "cases: 1e6\nparameters: {knobs.home: ON, knobs.on: no, knobs.count: 010, "
        "knobs.small: 1e-3, knobs.by_province: {ON: 2, QC: 1_000}}"
    )
    assert scenario.settings.cases == 1_000_000
    assert (module.home.name, module.on, module.count, module.small) == ("ON", False, 10, 0.001)
    assert list(module.by_province.values) == [1000, 2]


SCALARS = st.none() | st.booleans() | st.integers(-(10**20), 10**20) | st.floats(allow_nan=False)
TEXTS = st.text(max_size=8) | st.sampled_from(["ON", "no", "1e6", "010", "null", "1_0", ".inf", ""])


@given(
    st.recursive(
        SCALARS | TEXTS,
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    )
)
@settings(derandomize=True, database=None, deadline=None)
def test_a_saved_scenario_reads_back_the_same(data):
    assert documents.parse(documents.dump(data), "saved.yaml", Faults()).data == data


def test_extends_lays_each_scenario_over_the_last(folder):
    write("base/rates.csv", "sex,age,mx\nfemale,0+,0.01\nmale,0+,0.02")
    write(
        "base/base.yaml",
        "extends: cohort\nseed: 5\nparameters: {mortality.rate: {file: rates.csv, scale: 2}}",
    )
    write(
        "child.yaml",
        "extends: base/base.yaml\ncases: 7\nparameters: {mortality.rate: {scale: 3, shift: 0.1}}",
    )
    scenario = load("child.yaml")
    assert (scenario.settings.seed, scenario.settings.cases) == (5, 7)
    assert scenario.plan.modules[1].rate.values.ravel() == pytest.approx([0.16, 0.22])


def test_a_child_scenario_can_set_a_rate_to_zero(folder):
    write("child.yaml", "extends: riskpaths\nparameters: {fertility.baseline: 0}")
    results = eventsim.run("child.yaml", cases=500, out="run")
    assert cell(results, "births_by_union", "pregnancies", union_status="all").value == 0
    assert math.isnan(cell(results, "cohort_fertility", "mean_age").value)
    saved = yaml.safe_load((folder / "run" / "scenario.yaml").read_text())
    assert saved["parameters"]["fertility.baseline"] == {"value": 0}


def test_a_module_can_keep_its_defaults_in_a_file(folder):
    write(
        "model/knobs.py",
        MODULE.replace("small = Number(0)", "small, defaults = Number(), 'x/k.yaml'"),
    )
    write("model/x/small.csv", "value\n0.25")
    write("model/x/k.yaml", "parameters: {small: {file: small.csv, basis: assumed}}")
    found = eventsim.describe(modules=["model/knobs.py"], set={"knobs.small": {"scale": 2}})
    assert found.values("knobs.small")["value"].item() == 0.5
    assert found.parameters.set_index("name")["basis"]["knobs.small"] == "assumed"
    eventsim.run(modules=["model/knobs.py"], cases=1, set={"end": 1}, engine="python", out="run")
    write("model/x/k.yaml", "parameters: {smal: 1}")
    assert eventsim.describe("run").values("knobs.small")["value"].item() == 0.25
    with pytest.raises(eventsim.InputError, match="k.yaml:1: .* Did you mean `small`"):
        eventsim.describe(modules=["model/knobs.py"])


def test_removing_a_module_drops_its_parameters(folder):
    write("base.yaml", "extends: riskpaths\nparameters: {unions.first_formation: 1}")
    write("child.yaml", "extends: base.yaml\nmodules: {remove: [unions]}")
    results = eventsim.run("child.yaml", cases=500)
    assert results.info["modules"] == ["fertility", "mortality"]
    assert "first_union_formation" not in results
