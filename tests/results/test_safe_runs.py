"""Runs appear whole, overwrite nothing, and can be resumed after anything."""

import errno
import importlib
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import fresh_cli, start_cli, table_bytes, write

import eventsim
from eventsim import InputError
from eventsim._internal.results.storage.draft import Draft

pytestmark = pytest.mark.slow
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs signals and file size limits")
RATES = "sex,age,mx\nfemale,0+,0.01\nmale,0+,0.02"
MODULE = """
    from eventsim import *

    class Idle(Module):
        @event
        def fidget(self, p: Person) -> Wait:
            return constant(1.0)
"""


@pytest.fixture
def project(folder):
    write("rates.csv", RATES)
    write("idle.py", MODULE)
    write(
        "s.yaml",
        "extends: cohort\ncases: 3000\nmodules: {add: [idle.py]}\n"
        "parameters: {mortality.rate: {file: rates.csv}}",
    )
    return folder


def stop_after(blocks, monkeypatch, **options):
    """Start a run, and interrupt it when so many blocks are done."""
    from eventsim._internal.execution import blocks as module

    def simulate(*arguments):
        finished = module.simulate(*arguments)
        yield from (each for each, _ in zip(finished, range(blocks), strict=False))
        finished.close()
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("eventsim._internal.execution.workers.simulate", simulate)
        eventsim.run("s.yaml", out="run", **options)


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None, process.communicate()
        time.sleep(0.005)


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


@posix_only
def test_a_run_killed_at_random_moments_equals_one_left_alone(project):
    command = ["run", "s.yaml", "--cases", 1_200_000, "--track", 20]
    fresh_cli(*command, "--out", "whole")
    seconds = eventsim.open_run("whole").info["seconds"]["simulate"]
    chance, checkpoint, kills = random.Random(1), Path("run.partial/checkpoint.npz"), 0
    for how in [signal.SIGKILL, signal.SIGINT, signal.SIGKILL, signal.SIGTERM, signal.SIGKILL]:
        before = checkpoint.exists() and checkpoint.stat().st_mtime_ns
        process = start_cli(
            *command, "--out", "run", "--resume", "--threads", chance.choice([1, 2, 3])
        )
        wait_for(
            lambda b=before: checkpoint.exists() and checkpoint.stat().st_mtime_ns != b, process
        )
        time.sleep(seconds * chance.uniform(0.05, 0.3))
        process.send_signal(how)
        errors = process.communicate()[1]
        if Path("run").exists():
            break
        kills += 1
        assert process.returncode == (-how if how == signal.SIGKILL else 1)
        assert "Traceback" not in errors
    fresh_cli(*command, "--out", "run", "--resume")
    assert kills > 1 and eventsim.open_run("run").info["resumed_from"] > 0
    assert table_bytes("run") == table_bytes("whole")
    assert eventsim.open_run("run").trajectories.equals(eventsim.open_run("whole").trajectories)
    assert not Path("run.partial").exists()


def test_a_power_cut_at_any_step_of_replacing_a_run_loses_nothing(project):
    """The process is ended at each of its renames and deletions in turn."""
    script = write(
        "cut.py",
        """
        import os, sys
        import eventsim

        left = int(sys.argv[1])

        def watch(event, arguments):
            global left
            if event in ("os.rename", "os.rmdir") and (left := left - 1) < 0:
                os._exit(9)

        eventsim.run("s.yaml")
        sys.addaudithook(watch)
        eventsim.run("s.yaml", out="run", force=True)
        """,
    )
    eventsim.run("s.yaml", seed=2, out="old")
    write("old/notes/mine.txt", "Keep me")
    eventsim.run("s.yaml", out="new")
    for step in range(100):
        shutil.rmtree("run", ignore_errors=True)
        shutil.copytree("old", "run")
        status = subprocess.run([sys.executable, script, str(step)], check=False).returncode
        assert status in (0, 9)
        assert not Path("run").exists() or table_bytes("run") in (
            table_bytes("old"),
            table_bytes("new"),
        )
        eventsim.run("s.yaml", out="run", resume=True, force=True)
        assert table_bytes("run") == table_bytes("new")
        assert Path("run/notes/mine.txt").read_text() == "Keep me"
        assert not Path("run.partial").exists()
        if status == 0:
            break
    assert step > 4


@posix_only
@pytest.mark.parametrize("size", [100, 5000, 300_000])
def test_a_full_disk(size, project):
    import resource

    fresh_cli("run", "s.yaml", "--track", 200, "--out", "whole")
    command = [
        sys.executable,
        "-B",
        "-m",
        "eventsim",
        "run",
        "s.yaml",
        "--track",
        "200",
        "--out",
        "run",
    ]
    failed = subprocess.run(
        command,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert failed.returncode == 1
    assert os.strerror(errno.EFBIG) in failed.stderr and "Traceback" not in failed.stderr
    assert not Path("run").exists()
    fresh_cli(*command[4:], "--resume")
    assert table_bytes("run") == table_bytes("whole")


@posix_only
def test_ctrl_c_stops_even_an_endless_loop(folder):
    write(
        "m.py",
        MODULE.replace(
            "return constant(1.0)", "open('began', 'w').close()\n            while True: pass"
        ),
    )
    process = start_cli("run", write("s.yaml", "modules: {add: [m.py]}"), "--engine", "python")
    wait_for(Path("began").exists, process)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=120)[1].endswith("interrupted\n")
    assert process.returncode == 1


@pytest.mark.parametrize(
    ("change", "options", "named"),
    [
        (lambda: write("rates.csv", RATES + "5"), {}, "inputs/rates.csv changed"),
        (lambda: write("idle.py", MODULE.replace("1.0", "1")), {}, "code/idle.py changed"),
        (lambda: None, {"seed": 2}, "the scenario changed"),
        (lambda: None, {"engine": "python"}, "the engine changed"),
        (lambda: write("run.partial/checkpoint.npz", "rubbish"), {}, "checkpoint is damaged"),
    ],
)
def test_resuming_is_refused_after_a_change(change, options, named, project, monkeypatch):
    stop_after(3, monkeypatch)
    change()
    kept = Path("run.partial/checkpoint.npz").read_bytes()
    with pytest.raises(InputError, match=f"cannot be resumed: .*{named}"):
        eventsim.run("s.yaml", out="run", resume=True, **options)
    assert Path("run.partial/checkpoint.npz").read_bytes() == kept
    assert (
        eventsim.run("s.yaml", out="run", cases=5, force=True, **options).info["resumed_from"] == 0
    )


def test_an_unfinished_run_is_not_lost_by_accident(project, monkeypatch):
    stop_after(10, monkeypatch)
    assert not Path("run").exists()
    with pytest.raises(InputError, match="is unfinished"):
        eventsim.run("s.yaml", out="run")
    expected = table_bytes(eventsim.run("s.yaml", out="whole").folder)
    for name in ("s.yaml", "rates.csv", "idle.py"):
        Path(name).unlink()
    assert eventsim.run("run.partial/run", out="run", resume=True).info["resumed_from"] == 940
    assert table_bytes("run") == expected


def test_resuming_a_finished_run(project):
    first = eventsim.run("s.yaml", out="run", resume=True)
    assert eventsim.run("s.yaml", out="run", resume=True).info == first.info
    with pytest.raises(InputError, match="holds a finished run, and the scenario changed"):
        eventsim.run("s.yaml", out="run", resume=True, seed=2)


def test_the_old_run_stays_until_its_replacement_is_whole(project, monkeypatch):
    before = table_bytes(eventsim.run("s.yaml", out="run", seed=2, track=1).folder)
    write("run/tables/mine.csv", "Mine")
    stop_after(5, monkeypatch, force=True)
    assert table_bytes("run") == before | {"mine.csv": b"Mine"}
    eventsim.run("s.yaml", out="run", resume=True)
    assert table_bytes("run") == table_bytes(eventsim.run("s.yaml", out="new").folder) | {
        "mine.csv": b"Mine"
    }
    assert names("run") == names("new")


def test_a_run_can_replace_itself(project):
    before = table_bytes(eventsim.run("s.yaml", out="run").folder)
    assert table_bytes(eventsim.run("run", out="run", force=True).folder) == before
    assert eventsim.replay("run", 1).size


@pytest.mark.parametrize(
    ("out", "expected"),
    [
        ("thesis", "is not a run"),
        ("s.yaml", "is not a run"),
        (".", "cannot be replaced"),
        ("x", "is in the way"),
        ("s.yaml/x", "cannot write"),
    ],
)
def test_what_is_not_a_run_is_left_alone(out, expected, project):
    for name in ("thesis/run.json", "x.partial/run/chapter.txt"):
        write(name, "{}")
    before = sorted(project.rglob("*"))
    with pytest.raises(InputError, match=expected):
        eventsim.run("s.yaml", out=out, force=True, resume=True)
    assert sorted(project.rglob("*")) == before


def test_two_runs_cannot_share_a_folder(project):
    with Draft(Path("run"), force=False, resume=False).opened({}):
        assert "another run is writing" in fresh_cli(
            "run", "s.yaml", "--out", "run", "--force", status=2
        )
        assert Path("run.partial").exists()


def test_default_folders(project, monkeypatch):
    stop_after(3, monkeypatch)
    Path("runs").mkdir()
    Path("run.partial").rename("runs/s.partial")
    assert fresh_cli("run", "s.yaml").endswith(f"{Path('runs/s-2')}\n")
    assert fresh_cli("run", "s.yaml", "--resume").endswith(f"{Path('runs/s')}\n")
    assert names("runs") == ["s", "s-2"]


def refuse_moving(name, times, monkeypatch):
    """As Windows does while another program has the file open."""
    replace, refusals = Path.replace, iter(range(times))

    def refusing(self, target):
        if name in (self.name, Path(target).name) and next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "in use", str(self))
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr("eventsim._internal.results.storage.moving._PAUSES", (0, 0))


@pytest.mark.parametrize(("name", "times"), [("checkpoint.npz", 99), ("run", 2)])
def test_a_file_that_is_held_for_a_while_ends_no_run(name, times, project, monkeypatch):
    refuse_moving(name, times, monkeypatch)
    assert eventsim.run("s.yaml", out="run").info["counts"]["cases"] == 3000
    assert not Path("run.partial").exists()


def test_an_export_that_cannot_replace_one_file_replaces_none(project, monkeypatch):
    def contents():
        return {path.name: path.read_bytes() for path in Path("out").iterdir()}

    eventsim.export(eventsim.run("s.yaml"), "csv", "out")
    before = contents()
    refuse_moving("life_table.csv", 99, monkeypatch)
    with pytest.raises(PermissionError):
        eventsim.export(eventsim.run("s.yaml", seed=2), "csv", "out", force=True)
    assert contents() == before


def test_a_file_managers_own_files_block_nothing(project, monkeypatch):
    stop_after(2, monkeypatch)
    write("run.partial/.DS_Store", "")
    write("other/Thumbs.db", "")
    eventsim.run("s.yaml", out="run", resume=True)
    for out in ("run", "other"):
        assert eventsim.run("s.yaml", out=out, force=True, seed=2).info["seed"] == 2


def test_a_module_that_python_has_imported_is_still_stored(project, monkeypatch):
    write("mine.py", "import math\nfrom idle import Idle\n\n\nclass Mine(Idle):\n    pass\n")
    monkeypatch.syspath_prepend(project)
    eventsim.check("cohort")
    try:
        importlib.import_module("mine")
        eventsim.run("cohort", modules=["mine.py"], cases=5, out="run", engine="python")
    finally:
        del sys.modules["mine"], sys.modules["idle"]
    assert sorted(path.name for path in Path("run/code").iterdir()) == ["idle.py", "mine.py"]
    assert "code/mine.py:Mine" in Path("run/scenario.yaml").read_text()
