"""Helpers that several test files use."""

import io
import os
import re
import subprocess
import sys
import textwrap
import warnings
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest

import eventsim
from eventsim._internal import cli as command_line
from eventsim._internal.model.module import supplied
from eventsim._internal.scenario.scenario import load

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference folder is absent")


def slow(*values):
    """A parameter that only `make test-slow` tries."""
    return pytest.param(*values, marks=pytest.mark.slow)


def simulate(*modules, cases=1, track=None, engine="compiled", threads=None, **keys):
    """Run modules with every case tracked. `module__parameter` sets a parameter."""
    changes = {key.replace("__", "."): value for key, value in keys.items()}
    track = cases if track is None else track
    options = {"engine": engine, "threads": threads}
    return eventsim.run(modules=modules, cases=cases, track=track, set=changes, **options)


def on_both_engines(*modules, **keys):
    """Like `simulate`, once the two engines are seen to agree."""
    compiled, python = (simulate(*modules, engine=e, **keys) for e in ("compiled", "python"))
    assert_same_lives(compiled.trajectories, python.trajectories)
    assert compiled.info["counts"] == python.info["counts"]
    for name in compiled:
        pd.testing.assert_frame_equal(compiled[name], python[name], rtol=1e-9, atol=1e-7)
    return compiled


def assert_same_lives(first, second):
    first, second = (frame.reset_index(drop=True) for frame in (first, second))
    pd.testing.assert_frame_equal(first, second, rtol=1e-10, atol=1e-9)


def rows(results, name, person=None):
    """The trajectories' rows for one event or state."""
    lives = results.trajectories
    found = lives[lives["name"] == name]
    return (found if person is None else found[found["person"] == person]).reset_index(drop=True)


def ages(results, name, person=0):
    return rows(results, name, person)["age"].to_numpy()


def final(results, name, person=0):
    """A state's last value in each case."""
    return rows(results, name, person).groupby("case")["value"].last().to_numpy()


def states_after(results, event):
    """Everyone's states at the end of each instant in which an event happens."""
    lives = results.trajectories
    states = (
        lives.groupby(["case", "age", "name"])["value"].last().unstack().groupby("case").ffill()
    )
    return states.loc[pd.MultiIndex.from_frame(rows(results, event)[["case", "age"]])].reset_index()


def cell(results, table, measure, **where):
    frame = results[table]
    for column, wanted in {"measure": measure, **where}.items():
        frame = frame[frame[column].astype(str) == str(wanted)]
    [row] = frame.itertuples()
    return row


def assert_near(estimate, exact):
    """Within four of its own standard errors, which must be small enough to mean something."""
    assert 0 < estimate.se < 0.05 * abs(exact)
    assert abs(estimate.value - exact) < 4 * estimate.se


def assert_share(outcomes, exact):
    assert abs(np.mean(outcomes) - exact) < 4 * np.sqrt(exact * (1 - exact) / len(outcomes))


def write(path, text):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    return path


def start_cli(*arguments, **environment):
    return subprocess.Popen(
        [sys.executable, "-m", "eventsim", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **environment},
    )


def cli(*arguments, status=0):
    """Run the command line here, and give its output or, if it is meant to fail, its errors."""
    output, errors = io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.argv", ["eventsim", *map(str, arguments)]),
        mock.patch.object(command_line, "stop_on_signals"),
        redirect_stdout(output),
        redirect_stderr(errors),
        warnings.catch_warnings(action="default", category=eventsim.EventsimWarning),
        pytest.raises(SystemExit) as stopped,
    ):
        command_line.main()
    assert stopped.value.code == status, errors.getvalue()
    return (errors if status else output).getvalue()


def fresh_cli(*arguments, status=0, **environment):
    """The same in a process of its own, which takes over a second to start."""
    process = start_cli(*arguments, **environment)
    output, errors = process.communicate(timeout=600)
    assert process.returncode == status, errors
    assert "Traceback" not in errors
    return errors if status else output


def table_bytes(folder):
    return {file.name: file.read_bytes() for file in sorted(Path(folder, "tables").iterdir())}


def value_of(name, scenario, *changes):
    """A parameter's value in a scenario, as the engines get it."""
    loaded = load(scenario, [(key, value, key) for key, value in changes])
    module, declaration = loaded.plan.parameters[name]
    return supplied(module, declaration.name)


def read(declaration, **keys):
    """The value that a lone parameter takes from these keys."""
    module = type("Lone", (eventsim.Module,), {"x": declaration})
    return value_of("lone.x", {"modules": {"add": [module]}, "parameters": {"lone.x": keys}})


PROVINCES = "NL PE NS NB QC ON MB SK AB BC YT NT NU"
Province = eventsim.Categories("Province", PROVINCES, start=0)


def assert_same_tables(built, committed, rtol=1e-9):
    """Every table that a build wrote is the one in the model."""
    paths = [path.relative_to(built) for path in built.rglob("*.csv")]
    assert len(paths) > 5
    for path in paths:
        first, second = (pd.read_csv(each / path) for each in (built, committed))
        pd.testing.assert_frame_equal(first, second, rtol=rtol, atol=rtol / 10, obj=str(path))


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
