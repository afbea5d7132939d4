"""Each file in bad_inputs/ has one mistake, and expected.txt has what the user is told of it."""

import os
from pathlib import Path

import pytest
from support import cli, fresh_cli, write

import eventsim
from eventsim import EventsimError, InputError
from eventsim._internal import limits

BAD = Path(__file__).with_name("bad_inputs")
FILES = sorted(path.relative_to(BAD).as_posix() for path in BAD.glob("*/*"))


def scenario_for(name):
    uses = {"rates": {"parameters": {"mortality.rate": {"file": name}}}}
    uses["people"] = {"starting_population": {"file": name}}
    return name if name.endswith(".yaml") else {"extends": "cohort", **uses[name.split("/")[0]]}


def complaint(name, out=None):
    with pytest.raises(EventsimError) as caught:
        eventsim.run(scenario_for(name), out=out)
    return str(caught.value).replace(os.sep, "/")


@pytest.mark.parametrize("name", FILES)
def test_bad_input(name, monkeypatch, tmp_path):
    monkeypatch.chdir(BAD)
    monkeypatch.setattr("eventsim._internal.runs.run.Workers", None)
    paragraphs = (BAD / "expected.txt").read_text(encoding="utf-8").strip().split("\n\n")
    expected = dict(each.split("\n", 1) for each in paragraphs)
    assert complaint(name, tmp_path / "run").startswith(expected[name])
    assert list(tmp_path.iterdir()) == []


def test_a_file_over_the_limit_is_refused_unread(folder):
    for name, limit in (("rates/big.csv", limits.FILE_BYTES), ("big.yaml", limits.YAML_BYTES)):
        os.truncate(write(name, ""), limit + 1)
        assert complaint(name) == f"{name}: this holds more than {limit // 10**6:,} MB, the limit."
        Path(name).unlink()


@pytest.mark.parametrize("form", ["long.xlsx", "packed.csv.gz", "long.parquet", "clean.csv"])
def test_limits_hold_for_what_is_unpacked(form, folder, monkeypatch):
    from life_tables import FORMS

    content = FORMS[form][0]
    write("rates/x", "").write_bytes(content.encode() if isinstance(content, str) else content)
    monkeypatch.setattr(limits, "FILE_CELLS", 100)
    assert "this table is too large" in complaint("rates/x")
    if form.endswith(("xlsx", "gz")):
        monkeypatch.setattr(limits, "FILE_BYTES", len(content))
        assert "the limit" in complaint("rates/x")


def test_scattered_cells_cannot_ask_for_a_huge_array(folder):
    write("x.csv", "year,age,mx\n" + "".join(f"{n},{n},1\n" for n in range(10_000)))
    setting = {"file": "x.csv", "same_for": "sex", "columns": {"year": "year"}}
    with pytest.raises(InputError, match="100,000,000 cells, and the limit"):
        eventsim.run("cohort", set={"mortality.rate": setting})


def test_a_long_chain_of_scenarios_is_refused(folder):
    for number in range(60):
        write(f"{number}.yaml", f"extends: {number + 1}.yaml")
    assert "more than 50 deep" in complaint("0.yaml")


def test_a_run_gives_one_fault_and_check_gives_them_all(folder):
    write("rates.csv", "sex,age,mx\nf,0-49,-1\nf,50+,x1\nmael,0-49,1\nm,50+,1")
    write(
        "m.py",
        """
        from eventsim import *

        class Habits(Module):
            @event
            def first(self, p: Person) -> Wait:
                return constant(p.agee)

            @first.happens
            def second(self, p: Person) -> None:
                p.sex = "male"
        """,
    )
    write(
        "s.yaml",
        """
        extends: cohort
        seed: 1
        seed: 2
        csaes: 10
        modules: {add: [m.py]}
        parameters:
          mortalty.rate: 1
          mortality.rate: {file: rates.csv}
          births.sex: {scale: a, form: 1}
        tables:
          t: {by: sx, measures: {x: deaths}}
        """,
    )
    lines = fresh_cli("check", "s.yaml", status=2, EVENTSIM_CACHE="cache").splitlines()
    places = [Path(line.split(": ")[1]).name for line in lines if line.startswith("error")]
    assert places == [
        *(f"s.yaml:{line}" for line in (3, 4, 7, 9, 9, 11, 11)),
        *("rates.csv:2", "rates.csv:3", "rates.csv:4", "m.py:6", "m.py:10"),
    ]
    assert lines[-1] == "12 faults found."
    assert cli("run", "s.yaml", status=2).splitlines() == [
        lines[0],
        "`eventsim check` lists this fault and 9 more.",
    ]
    assert sorted(path.name for path in folder.iterdir()) == ["m.py", "rates.csv", "s.yaml"]
    assert cli("check", "riskpaths") == "No faults found.\n"
