"""Exports agree with the run's own tables, keep text as text, and lose nothing."""

import csv
import json
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pytest
from households import SCENARIO
from support import cli, write

import eventsim
from eventsim import InputError
from eventsim._internal.biographies import trajectories
from eventsim._internal.results.storage import sinks

CASES = 300


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("households") / "run"
    return eventsim.open_run(eventsim.run(SCENARIO, cases=CASES, track=CASES, out=out).folder)


def wide(results, name, by):
    return results[name].pivot(index=by, columns="measure", values="value")


def weighted(frame, values, by):
    return (values * frame["weight"]).groupby(frame[by]).sum()


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_kaplan_meier_on_exported_spells_gives_the_runs_life_table(folder):
    from lifelines import KaplanMeierFitter

    cli("run", "cohort", "--cases", 5000, "--out", "run")
    cli("export", "run", "--what", "spells", "--cases", 5000, "--format", "csv", "--out", "s.csv")
    spells, table = pd.read_csv("s.csv"), eventsim.open_run("run")["life_table"]
    for sex, own in spells.groupby("sex"):
        fitted = KaplanMeierFitter().fit(own["stop"], own["observed"], entry=own["start"])
        lx = table["value"][(table["sex"] == sex) & (table["measure"] == "lx")]
        assert len(lx) == 111
        np.testing.assert_allclose(fitted.predict(np.arange(111)), lx, atol=1e-12)


def test_late_entry_gives_five_years_of_exposure(folder):
    write("people.csv", "sex,age\nfemale,60")
    people = {"file": "people.csv", "exact_age": True}
    keys = {"starting_population": people, "start": 2000.5, "end": 2005.5, "mortality.rate": 0}
    results = eventsim.run("cohort", cases=1, track=1, set=keys, engine="python")
    [spell] = results.spells().itertuples()
    assert (spell.start, spell.stop, spell.event, spell.observed) == (60, 65, "censored", 0)
    assert list(results.panel()["exposure"]) == [0.5, 1, 1, 1, 1, 0.5]


def test_spells_give_the_runs_exposures_and_events(run):
    spells, table = run.spells("health"), wide(run, "by_health", "health")
    found = {
        "years": spells["stop"] - spells["start"],
        "onsets": spells["event"] == "life.onset",
        "deaths": spells["died"],
    }
    for name, values in found.items():
        np.testing.assert_allclose(weighted(spells, values, "health")[table.index], table[name])
    assert (spells["stop"] > spells["start"]).all()
    censored = spells.query("observed == 0")
    assert len(censored) > 5
    assert (censored["stop_time"] == 2045.25).all()
    following = spells.groupby("case")["health"].shift(-1)
    assert spells["next_health"].fillna("").equals(following.fillna(""))
    everyone = run.spells("health", everyone=True)
    years = weighted(everyone, everyone["stop"] - everyone["start"], "health")
    np.testing.assert_allclose(years, wide(run, "all_by_health", "health")["years"][years.index])
    assert everyone.query("person == 1").groupby("case")["start"].min().min() > 17


class Brief(eventsim.Person):
    frail: bool = False
    k: bool = False
    next_k: int = 7


class Edges(eventsim.Module):
    """A third die at birth, and the rest at New Year, on a birthday."""

    @eventsim.starts
    def begin(self, p: Brief):
        p.frail = p.case % 3 == 0

    @eventsim.event(priority=1)
    def birthday(self, p: Brief):
        return eventsim.birthdays(p)

    @eventsim.event(fatal=True)
    def death(self, p: Brief):
        return eventsim.when(p.age, 0 if p.frail else 3)

    years = eventsim.Table(
        eventsim.Year(2000, 2003),
        died=eventsim.Events(death),
        edges_birthday=eventsim.Events(birthday),
    )

    @eventsim.derived_table
    def cut(self, tables):
        return pd.DataFrame({"x": [1.0, 2.0]}, pd.interval_range(0, 2, name="band"))


def test_events_at_birth_and_at_new_year_are_not_lost(folder):
    results = eventsim.run(modules=[Edges], cases=9, track=9, set={"start": 2000}, engine="python")
    panel, table = results.panel(events=["birthday"]), wide(results, "years", "year")
    pd.testing.assert_frame_equal(
        panel.groupby("year")[list(table)].sum(), table, check_dtype=False, check_names=False
    )
    spells = results.spells(states=["next_k", "k"])
    assert (spells["died"].sum(), set(spells["stop"]), set(spells["state_next_k"])) == (
        9,
        {0, 3},
        {7},
    )
    frail = results.spells(cases=3, where="frail = true")["case"]
    assert list(results.spells(numbers=frail)["case"]) == [0, 3, 6]
    eventsim.export(results, "csv", "cut.csv", tables=["cut"])
    assert list(pd.read_csv("cut.csv")["band"]) == ["(0, 1]", "(1, 2]"]


def test_a_spell_can_end_by_anothers_event_or_by_time(run):
    spells = run.spells(["widowed", "senior", "earned"])
    widowed = spells[spells["next_widowed"].eq(True) & ~spells["widowed"]]
    assert set(zip(widowed["event"], widowed["died"], strict=True)) == {("other:life.death", 0)}
    aged = spells.query("event == 'time'")
    assert len(aged) > 50
    assert (aged["stop"] == 65).all()
    np.testing.assert_allclose(spells["earned"], 10 * np.maximum(spells["start"] - 30, 0))


def test_the_panel_gives_the_runs_years(run):
    panel, table = run.panel(["health", "in_state"], events=["onset"]), wide(run, "by_year", "year")
    on_new_year = panel["age"] + panel["born"] == panel["year"]
    found = {
        "years": panel["exposure"],
        "onsets": panel["life_onset"],
        "deaths": panel["died"],
        "ill": (panel["health"] == "ill") & on_new_year,
    }
    for name, values in found.items():
        sums = weighted(panel, values, "year").reindex(table.index, fill_value=0)
        np.testing.assert_allclose(sums, table[name].fillna(0), atol=1e-9)
    assert not panel.duplicated(["case", "year"]).any()
    well = panel.query("health == 'well'")
    np.testing.assert_allclose(well["in_state"], well["age"])
    ends = run.panel(["earned", "visits"], at="end")
    expected = 10 * np.maximum(ends["age"] + ends["exposure"] - 30, 0)
    np.testing.assert_allclose(ends["earned"], expected, atol=1e-9)
    np.testing.assert_array_equal(ends["visits_1"], panel.groupby("case")["life_onset"].cumsum())


@pytest.mark.parametrize("kind", ["parquet", "csv"])
def test_trajectories_read_back_exactly(kind, run, folder):
    eventsim.export(run, kind, "out", what="trajectories")
    assert json.loads((folder / "out/format.json").read_text())["eventsim.trajectories"] == 1

    def read(name):
        path = f"out/{name}.{kind}"
        return pd.read_csv(path, engine="pyarrow") if kind == "csv" else pd.read_parquet(path)

    lives = run.trajectories
    parts = pd.concat(
        [read("events"), read("states"), read("links").rename(columns={"other": "value"})]
    )
    parts, rest = parts.sort_values(["case", "step"]), lives.query("kind != 'person'")
    for column in ("case", "person", "time", "age", "name", "value", "index", "in_past"):
        np.testing.assert_array_equal(parts[column], rest[column])
    people = read("people")
    assert len(people) == run.info["counts"]["people"]
    assert people["died"].sum() == (lives["name"] == "life.death").sum()
    assert list(people["exit_time"]) == list(
        lives.query("name == 'exit'").sort_values(["case", "person"])["time"]
    )


@pytest.mark.parametrize("what", ["spells", "panel"])
def test_batches_and_replays_change_nothing(what, run, folder, monkeypatch):
    options = {"what": what, "states": ["health", "pay"], "everyone": True}
    eventsim.export(run, "parquet", "whole.parquet", **options)
    monkeypatch.setattr(trajectories, "ROWS_PER_BATCH", 1500)
    eventsim.export(run, "parquet", "stored.parquet", **options)
    eventsim.export(run, "parquet", "replayed.parquet", cases=CASES, **options)
    for name in ("stored.parquet", "replayed.parquet"):
        assert pq.ParquetFile(name).num_row_groups > 10
        pd.testing.assert_frame_equal(pd.read_parquet(name), pd.read_parquet("whole.parquet"))


def test_tables_in_each_format(run, folder, monkeypatch):
    monkeypatch.setattr(sinks, "SHEET_ROWS", 300)
    eventsim.export(run, "xlsx", "all.xlsx")
    eventsim.export(run, "parquet", "parquet")
    eventsim.export(run, "csv", "csv")
    sheets = pd.read_excel("all.xlsx", sheet_name=None, dtype={"age": str})
    assert list(sheets)[:5] == [
        "About the run",
        "by_health",
        "all_by_health",
        "by_year",
        "by_year (2)",
    ]
    for name, table in ((name, run.marked(name)) for name in run):
        pd.testing.assert_frame_equal(
            pd.read_parquet(f"parquet/{name}.parquet"), table, check_dtype=False, check_exact=True
        )
        text = pd.read_csv(f"csv/{name}.csv", engine="pyarrow")
        pd.testing.assert_frame_equal(text, table, check_dtype=False, check_exact=True)
        parts = [each for title, each in sheets.items() if title.split(" (")[0] == name]
        pd.testing.assert_frame_equal(pd.concat(parts, ignore_index=True), table, check_dtype=False)


FORMULAS = ["=1+1", "+cmd|' /c calc'!a0", "-2+3", "@sum(a1)", "\t=1", "'=1", "#n/a", "a\x07b", "-1"]
TEXT_OR_NUMBER = {"s", "inlineStr", "n"}
Odd = eventsim.Categories("Odd", FORMULAS, start=0)


class Labelled(eventsim.Person):
    odd: Odd = Odd(0)


class Spreadsheets(eventsim.Module):
    @eventsim.starts
    def label(self, p: Labelled):
        p.odd = Odd(p.case)

    a_table_with_a_very_long_name_indeed = eventsim.Table(
        eventsim.By(Labelled.odd, name="=name"), doc="=HYPERLINK()", years=eventsim.Exposure()
    )
    a_table_with_a_very_long_name_as_well = eventsim.Table(years=eventsim.Exposure())


def test_text_is_never_a_formula(folder):
    count, name = len(FORMULAS), "a_table_with_a_very_long_name_indeed"
    eventsim.run(
        modules=[Spreadsheets], cases=count, track=count, set={"end": 1}, engine="python", out="run"
    )
    assert list(eventsim.open_run("run")[name]["=name"]) == FORMULAS
    for kind in ("csv", "openmpp"):
        eventsim.export("run", kind, kind)
    eventsim.export("run", "csv", "lives", what="trajectories")
    eventsim.export("run", "csv", "spells.csv", what="spells", states=["odd"])
    cells = {
        cell
        for path in folder.rglob("*.csv")
        for row in csv.reader(path.read_text().splitlines())
        for cell in row
    }
    assert {cell for cell in cells if cell.startswith(tuple("=+-@\t"))} == {"-1"}
    assert {"'=1+1", "''=1", "'=name"} <= cells
    eventsim.export("run", "xlsx", "tables.xlsx")
    book = openpyxl.load_workbook("tables.xlsx")
    assert len({title.lower() for title in book.sheetnames if len(title) <= 31}) == 3
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= TEXT_OR_NUMBER | {
        "b"
    }
    assert [cell.value for cell in book.worksheets[1]["A"]] == [
        "=name",
        *(each.replace("\x07", " ") for each in FORMULAS),
    ]


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("pdf", "x"), {}, "no format `pdf`"),
        (("xlsx", "x"), {}, "ends in .xlsx"),
        (("csv", "x.csv"), {}, "a folder of 7 files"),
        (("csv", "x"), {"what": "spels"}, "Did you mean `spells`"),
        (("csv", "x"), {"states": ["pay"]}, "`states` does not apply to tables"),
        (("csv", "x"), {"tables": ["live"]}, "Did you mean `lives`"),
        (("openmpp", "x"), {"what": "panel"}, "only tables"),
        (("csv", "a/x.csv"), {"what": "panel", "events": ["birth"]}, "no event `birth`"),
        (("csv", "x.csv"), {"what": "panel", "at": "middle"}, "`start` or `end`"),
        (("csv", "x.csv"), {"what": "spells", "numbers": [CASES]}, "there is no case"),
        (("csv", "x.csv"), {"what": "spells", "cases": -1}, "greater than or equal to 0"),
        (("csv", "mine.csv"), {"what": "spells"}, "exists already"),
        (("csv", "mine.csv/x"), {}, "cannot write"),
    ],
)
def test_a_bad_export_writes_nothing(arguments, options, message, run, folder):
    write("mine.csv", "mine")
    with pytest.raises(InputError, match=message):
        eventsim.export(run, *arguments, **options)
    assert [(each.name, each.read_text()) for each in folder.iterdir()] == [("mine.csv", "mine")]


def test_a_runs_own_files_are_never_replaced(run):
    with pytest.raises(InputError, match="a run's own files"):
        eventsim.export(run, "csv", run.folder / "tables", force=True)


def flip(content):
    middle = len(content) // 2
    return (
        content[:middle]
        + bytes(each ^ 0x55 for each in content[middle : middle + 99])
        + content[middle + 99 :]
    )


@pytest.mark.parametrize(
    ("file", "damage", "message"),
    [
        ("run.json", lambda content: content[:100], "run.json is missing or damaged"),
        ("run.json", lambda _: b'{"eventsim_format": 1}', "run.json: this file is damaged"),
        ("dictionary.json", flip, "dictionary.json: this file is missing, or has changed"),
        ("dictionary.json", None, "dictionary.json: this file is missing"),
        ("tables/lives.csv", None, "lives.csv: this table cannot be read"),
        ("tables/lexis.csv", lambda content: content[:999], "lexis.csv: this table"),
        ("trajectories.parquet", None, "tracked cases is missing"),
        ("trajectories.parquet", lambda content: content[:-20], "tracked cases is damaged"),
        ("trajectories.parquet", flip, "tracked cases is damaged"),
    ],
)
def test_a_damaged_run_gets_a_clear_error(file, damage, message, run, folder):
    path = shutil.copytree(run.folder, folder / "run") / file
    path.write_bytes(damage(path.read_bytes())) if damage else path.unlink()
    with pytest.raises(InputError, match=message):
        eventsim.browse("run", stored=True)
    with pytest.raises(InputError, match=message):
        eventsim.export("run", "csv", "out", what="trajectories")
    assert not (folder / "out").exists()


@pytest.mark.parametrize("command", ["report", "browse"])
def test_the_pages_commands(command, run, folder):
    assert "nowhere is not a run" in cli(command, "nowhere", status=2)
    write("mine.html", "mine")
    assert "exists already" in cli(command, run.folder, "--out", "mine.html", status=2)
    assert "ends in .html" in cli(command, run.folder, "--out", "page.pdf", status=2)
    assert [each.read_text() for each in folder.iterdir()] == ["mine"]
