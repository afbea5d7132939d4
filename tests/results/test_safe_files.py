"""Stored tables that are damaged, writers that are killed or meet each other, and full disks."""

import errno
import gc
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from itertools import count
from pathlib import Path

import pandas as pd
import pytest
from support import ROOT, cli, table_bytes, write
from test_safe_runs import names, posix_only, stop_after

import eventsim
from eventsim import InputError
from eventsim._internal.results.storage import locking, sinks
from eventsim._internal.results.storage.draft import Draft

OPTIONS = {"engine": "python"}
MODULE = """
    from eventsim import *

    class Mortality(Module):
        rate = Number(0.1)
        lives = Table(years=Exposure())

        @event(fatal=True)
        def death(self, p: Person) -> Wait:
            return constant(self.rate)
"""
SCENARIO = """
    modules: {add: [mine.py]}
    cases: 64
    parameters:
      mortality.rate: {value: 0.1, uncertainty: {distribution: uniform, interval: [0.05, 0.2]}}
"""


@pytest.fixture(autouse=True)
def project(folder):
    write("mine.py", MODULE)
    write("s.yaml", SCENARIO)


def contents(folder):
    return {e.relative_to(folder): e.read_bytes() for e in Path(folder).rglob("*") if e.is_file()}


@pytest.mark.parametrize("is_old", [False, True])
def test_a_table_that_is_cut_anywhere_in_its_last_row(is_old):
    if is_old:
        shutil.copytree(ROOT / "tests/stored/version_1/own_run", "run")
    else:
        eventsim.run("s.yaml", out="run", **OPTIONS)
    path = Path("run/tables/lives.csv")
    whole = path.read_bytes()
    cuts = [whole[:-cut] for cut in range(1, len(whole.splitlines()[-1]) + 2)]
    for content in (*cuts, whole.rpartition(b",")[0][:-3] + b"\n", b""):
        path.write_bytes(content)
        with pytest.raises(InputError, match=r"lives\.csv: this table"):
            eventsim.open_run("run")
    path.write_bytes(whole.replace(b"\n", b"\r\n"))
    assert "lives" in eventsim.open_run("run")


def test_a_changed_digit_is_seen_and_force_mends_it():
    whole = table_bytes(eventsim.run("s.yaml", out="run", **OPTIONS).folder)
    Path("run/tables/lives.csv").write_bytes(whole["lives.csv"].replace(b"years,", b"years,1"))
    with pytest.raises(InputError, match=r"lives\.csv: this table has been changed"):
        eventsim.run("s.yaml", out="run", resume=True, **OPTIONS)
    eventsim.run("s.yaml", out="run", resume=True, force=True, **OPTIONS)
    assert table_bytes("run") == whole


def test_a_studys_tables_have_checksums():
    eventsim.uncertainty("s.yaml", sets=2, out="study", **OPTIONS)
    files = {k.as_posix(): v for k, v in contents("study").items() if k.suffix == ".csv"}
    expected = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    assert json.loads(Path("study/study.json").read_text())["checksums"] == expected
    Path("study/tables/lives.csv").write_bytes(files["tables/lives.csv"][:-4])
    with pytest.raises(InputError, match=r"tables/lives\.csv is missing, cut short"):
        eventsim.uncertainty("s.yaml", sets=2, out="study", **OPTIONS)


@pytest.mark.parametrize("force", [False, True])
@pytest.mark.parametrize("verb", ["compare", "uncertainty"])
def test_a_study_that_is_killed_at_any_step_of_writing(verb, force, monkeypatch):
    """A copy of the folder, taken before a file is moved or deleted, is what a kill would leave."""
    runs = [eventsim.run("s.yaml", **OPTIONS)] * 2

    def study(out, **more):
        if verb == "compare":
            return eventsim.compare(*runs, out=out, set={"individuals.cases": 0}, **OPTIONS, **more)
        return eventsim.uncertainty("s.yaml", sets=2, cases=32, out=out, **OPTIONS, **more)

    def watched(step):
        def copy_first(*arguments, **keys):
            if Path("study/study.partial").exists():
                shutil.copytree("study", f"killed/{next(numbers):02}")
            return step(*arguments, **keys)

        return copy_first

    numbers = count()
    if force:
        study("study")
    with monkeypatch.context() as patch:
        for name in ("replace", "unlink"):
            patch.setattr(Path, name, watched(getattr(Path, name)))
        study("study", force=force)
    killed = [each for each in Path("killed").iterdir() if not _is_finished(each)]
    assert len(killed) > 4
    for each in killed:
        write(each / "study.partial" / locking.CLAIM, claim_of(dead_process()))
        study(each, force=force)
        assert contents(each) == contents("study")


def _is_finished(study):
    return (study / "study.json").exists() and not (study / "study.partial/journal.json").exists()


def test_only_a_studys_own_leavings_are_passed_over():
    write("study/0a1b2c3d.partial/new/study.json", "{")
    write("thesis/draft.partial/chapter.txt", "Mine")
    assert len(eventsim.uncertainty("s.yaml", sets=2, out="study", **OPTIONS)["outcomes"])
    with pytest.raises(InputError, match="is not a study"):
        eventsim.uncertainty("s.yaml", sets=2, out="thesis", force=True, **OPTIONS)


def test_the_advice_after_a_calibration_is_stopped_works(monkeypatch):
    target = "{table: lives, measure: years, value: 500, fits: [mortality.rate]}"
    write("c.yaml", f"extends: s.yaml\ntargets: {{years: {target}}}")
    command = ("calibrate", "c.yaml", "--out", "run", "--engine", "python")

    def stop(_):
        raise OSError("stopped")

    with monkeypatch.context() as patch:
        patch.setattr(Draft, "publish", stop)
        cli(*command, status=1)
    advice = cli(*command, status=2)
    assert "--force" in advice and "--resume" not in advice
    cli(*command, "--force")
    assert eventsim.open_run("run")["lives"]["value"].item() == pytest.approx(500, rel=0.01)


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("out", ["lives.csv", "folder"])
def test_of_two_exports_to_one_new_place_one_is_refused(out, has_links, monkeypatch):
    slow, quick = (eventsim.run("s.yaml", seed=seed, **OPTIONS) for seed in (1, 2))
    write_csv = sinks.write_csv_files

    def overtaken(*arguments):
        monkeypatch.setattr(sinks, "write_csv_files", write_csv)
        written.extend(eventsim.export(quick, "csv", out))
        write_csv(*arguments)

    written = []
    monkeypatch.setattr(sinks, "write_csv_files", overtaken)
    if not has_links:
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    with pytest.raises(InputError, match="exists already"):
        eventsim.export(slow, "csv", out)
    assert pd.read_csv(*written)["value"].item() == pytest.approx(quick["lives"]["value"].item())
    assert not list(Path().rglob("*.partial"))


@posix_only
@pytest.mark.parametrize("size", [0, 500, 3000, 10_000, 30_000])
def test_a_workbook_on_a_full_disk(size, folder, monkeypatch):
    import resource

    run, ignored = eventsim.run("s.yaml", track=64, **OPTIONS), []
    (folder / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder / "temporary"))
    monkeypatch.setattr(sys, "unraisablehook", ignored.append)
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        with pytest.raises(OSError, match=os.strerror(errno.EFBIG)):
            eventsim.export(run, "xlsx", "lives.xlsx", what="trajectories")
        gc.collect()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert not ignored and not names("temporary")
    assert names(folder) == ["mine.py", "s.yaml", "temporary"]


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def dead_process():
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as process:
        return process.pid


def claim_of(process, machine=None):
    return json.dumps([machine or locking._machine(), process, False, "token"])


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(locking, "_BEAT_SECONDS", 0.02)
    monkeypatch.setattr(locking, "_SILENT_SECONDS", 0.1)


@posix_only
@pytest.mark.parametrize("problem", ["ENOSYS", "ENOLCK", "EOPNOTSUPP"])
@pytest.mark.parametrize("writer", ["stopped", "killed", "killed elsewhere", "killed at once"])
def test_resuming_without_flock(problem, writer, impatient, monkeypatch):
    monkeypatch.setattr("fcntl.flock", failing(getattr(errno, problem)))
    stop_after(3, monkeypatch, **OPTIONS)
    claims = {"killed": claim_of(dead_process()), "killed elsewhere": claim_of(1, "node")}
    if writer != "stopped":
        write(f"run.partial/{locking.CLAIM}", claims.get(writer, ""))
    assert eventsim.run("s.yaml", out="run", resume=True, **OPTIONS).info["resumed_from"] == 6
    assert table_bytes("run") == table_bytes(eventsim.run("s.yaml", out="all", **OPTIONS).folder)
    assert not Path("run.partial").exists()


@posix_only
@pytest.mark.parametrize("flock", [failing(errno.ENOSYS), lambda *_: None])
def test_a_live_writer_is_seen_where_flock_is_missing_or_local(flock, monkeypatch):
    monkeypatch.setattr("fcntl.flock", flock)
    monkeypatch.setattr(locking, "_BEAT_SECONDS", 0.02)
    with Draft(Path("run"), force=False, resume=False).opened({}), monkeypatch.context() as patch:
        patch.setattr(locking, "_machine", lambda: "another node")
        with pytest.raises(InputError, match="another run is writing"):
            eventsim.run("s.yaml", out="run", resume=True, **OPTIONS)
    write(f"run.partial/{locking.LOCK}", "")
    write(f"run.partial/{locking.CLAIM}", claim_of(os.getppid()))
    with pytest.raises(InputError, match=f"If process {os.getppid()} is something else, delete"):
        eventsim.run("s.yaml", out="run", resume=True, **OPTIONS)


def test_a_writer_that_was_taken_for_dead_leaves_its_successors_work_alone():
    draft = Draft(Path("run"), force=False, resume=False)
    with pytest.raises(InputError, match="has taken over"), draft.opened({}):
        write(f"run.partial/{locking.CLAIM}", claim_of(1, "node"))
        write("run.partial/run/scenario.yaml", "theirs")
        draft.publish()
    assert names("run.partial") == [locking.CLAIM, locking.LOCK, "run"]
