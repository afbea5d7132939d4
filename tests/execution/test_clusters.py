"""A Dask cluster gives a local run's bytes, whatever befalls it. Each is started on loopback."""

import shutil
import socket
import sys
import threading
import time
from concurrent.futures import Future
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import fresh_cli, start_cli, table_bytes, write

import eventsim
from benchmarks.dask_cluster import LoopbackCluster
from eventsim import InputError, ModelError
from eventsim._internal.engine.compiled.parcels import Parcel, Sparse

pytestmark = pytest.mark.slow
MODULE = """
    from eventsim import *
    from eventsim_models.cohort import Mortality
    from habits import strength

    class Earner(Person):
        pay: float = 0.0

    class Tobacco(Module):
        risk = Number(2)
        pace = Number(0.2)
        divisor = Number(1)

        @starts
        def hire(self, p: Earner) -> None:
            p.pay = draw.uniform() / self.divisor

        @event
        def fidget(self, p: Earner) -> Wait:
            return constant(self.pace)

        @event(fatal=True)
        def accident(self, p: Earner) -> Wait:
            return from_quantile(p.age, span, 500.0)

        @multiplies(Mortality.death)
        def excess(self, p: Earner) -> float:
            return self.risk * strength()

        pay = Table(By(Earner.pay, EqualGroups(3)), years=Exposure())

    def span(u: float, most: float) -> float:
        return most * u
"""
LONG = {"cases": 200_000, "set": {"tobacco.pace": 20}}


@pytest.fixture
def project(folder, monkeypatch):
    monkeypatch.setenv("EVENTSIM_FUSE", "never")
    write("tobacco.py", MODULE)
    write("habits.py", "def strength(): return 1.5")
    write("rates.csv", "sex,age,mx\nfemale,0+,0.01\nmale,0+,0.02")
    write(
        "s.yaml",
        """
        extends: cohort
        cases: 5000
        modules: {add: [tobacco.py]}
        parameters:
          mortality.rate: {file: rates.csv}
          tobacco.risk: {value: 2, uncertainty: {distribution: normal, sd: 0.1}}
        """,
    )
    write("reform.yaml", "extends: s.yaml\nparameters: {mortality.rate: {scale: 0.5, from: 2040}}")


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with LoopbackCluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.add_workers(2, threads=2)
        yield cluster


@pytest.fixture
def own(tmp_path_factory):
    with LoopbackCluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


def files(folder):
    return {str(e.relative_to(folder)): e.read_bytes() for e in Path(folder).rglob("*.csv")}


def in_background(*arguments, **options):
    """A run, as a future. One that hangs does not keep the tests from ending."""
    future = Future()

    def run():
        try:
            future.set_result(eventsim.run(*arguments, **options))
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def wait_until(condition, run=None):
    limit = time.monotonic() + 300
    while not condition():
        assert not (run and run.done()), run.result()
        assert time.monotonic() < limit
        time.sleep(0.01)


def tasks_done(cluster):
    counts = cluster.client.run(lambda dask_worker: dask_worker.state.executed_count)
    return min(counts.values(), default=0)


def test_the_same_bytes_by_address_or_client(project, shared):
    eventsim.run("s.yaml", out="local", track=3)
    fresh_cli("run", "s.yaml", "--out", "address", "--track", 3, "--scheduler", shared.address)
    results = eventsim.run("s.yaml", out="client", scheduler=shared.client)
    assert table_bytes("local") == table_bytes("address") == table_bytes("client")
    assert eventsim.open_run("address").trajectories["case"].nunique() == 3
    assert results.info["threads"] == 4
    assert results.info["cluster"]["tasks"] >= 12
    assert tasks_done(shared) > 1
    assert shared.client.status == "running"
    assert not (shared.folder / "cache").exists()


def test_an_edit_reaches_workers_that_ran_the_old_code(project, shared):
    before = eventsim.run("s.yaml", scheduler=shared.address)["life_expectancy"]
    write("habits.py", "def strength(): return 3.0")
    after = eventsim.run("s.yaml", scheduler=shared.address)["life_expectancy"]
    pd.testing.assert_frame_equal(
        after, eventsim.run("s.yaml")["life_expectancy"], check_exact=True
    )
    assert not after.equals(before)


def test_a_starting_population_and_fused_code(project, shared, monkeypatch):
    write("people.csv", "id,age,weight\n1,30,2.5\n2,70,1")
    options = {"cases": 999, "set": {"starting_population": {"file": "people.csv"}}}
    eventsim.run("cohort", out="local", **options)
    monkeypatch.setenv("EVENTSIM_FUSE", "always")
    assert eventsim.run("cohort", out="far", scheduler=shared.client, **options).info["fused"]
    assert table_bytes("far") == table_bytes("local")


@pytest.mark.parametrize("study", [["compare"], ["uncertainty", "--sets", 2]], ids=lambda e: e[0])
def test_studies(study, project, shared):
    command, before = (*study, "s.yaml", "reform.yaml"), tasks_done(shared)
    fresh_cli(*command, "--out", "local")
    fresh_cli(*command, "--out", "far", "--scheduler", shared.address)
    assert files("far") == files("local")
    assert "outcomes.csv" in files("far")
    assert tasks_done(shared) > before


def test_a_case_that_overflows_is_taken_over_by_the_client(project, shared):
    module = """
        from eventsim import *

        class Large(Module):
            t = Table(n=Events(ENTRY, value=lambda p: float((p.case == 70) * 2**40 * 2**40)))
    """
    write("large.py", module)
    options = {"modules": ["large.py"], "cases": 200, "set": {"max_age": 1}}
    assert eventsim.run(**options, scheduler=shared.client)["t"]["value"].tolist() == [2.0**80]


def test_a_mistake_is_told_as_it_is_locally(project, shared):
    errors = []
    for scheduler in (None, shared.client):
        with pytest.raises(ModelError, match="tobacco.py:15") as caught:
            eventsim.run("s.yaml", set={"tobacco.divisor": 0}, scheduler=scheduler)
        errors.append(str(caught.value))
    assert errors[0] == errors[1]
    assert eventsim.run("s.yaml", scheduler=shared.client).info["counts"]["cases"] == 5000


def test_workers_killed_part_way(project, own):
    eventsim.run("s.yaml", out="local", **LONG)
    first, second = own.add_workers(2)
    run = in_background("s.yaml", out="far", scheduler=own.address, **LONG)
    wait_until(lambda: tasks_done(own) > 4, run)
    first.kill()
    wait_until(lambda: len(own.client.nthreads()) == 1, run)
    # With the last goes every copy of the model.
    second.kill()
    wait_until(lambda: not own.client.nthreads(), run)
    own.add_workers(1)
    run.result(timeout=300)
    assert tasks_done(own) > 4
    assert table_bytes("far") == table_bytes("local")


def test_dask_gives_up_a_task_at_the_fourth_death(project, own):
    def is_simulating():
        return any("simulate" in key for keys in own.client.processing().values() for key in keys)

    endless = {"cases": 500_000, "set": {"tobacco.pace": 2000}}
    run = in_background("s.yaml", scheduler=own.address, **endless)
    for _ in range(4):
        [worker] = own.add_workers(1)
        wait_until(is_simulating, run)
        worker.kill()
        wait_until(lambda: not own.client.nthreads())
    with pytest.raises(ConnectionError, match="allowed-failures"):
        run.result(timeout=300)


def test_a_lost_cluster_leaves_a_run_to_resume(project, own, shared):
    command = ["run", "s.yaml", "--cases", 300_000, "--set", "tobacco.pace=20"]
    write("tobacco.py", MODULE.replace("By(Earner.pay, EqualGroups(3)), ", ""))
    fresh_cli(*command, "--out", "local")
    process = start_cli(*command, "--out", "far", "--scheduler", own.address)
    assert any("no workers" in line for line in process.stderr)
    own.add_workers(1)
    wait_until(lambda: tasks_done(own) >= 8)
    own.client.close()
    own.scheduler.kill()
    errors = process.communicate(timeout=120)[1]
    assert process.returncode == 1
    assert "the Dask cluster was lost" in errors and "--resume" in errors
    assert "Traceback" not in errors
    fresh_cli(*command, "--out", "far", "--scheduler", shared.address, "--resume")
    assert 0 < eventsim.open_run("far").info["resumed_from"] < 300_000
    assert table_bytes("far") == table_bytes("local")


def other_eventsim(folder, version):
    write(folder / "eventsim_microsim-0.dist-info/METADATA", f"Name: x\nVersion: {version}")
    return {"PYTHONPATH": str(folder)}


def test_another_version_is_refused(project, own, folder):
    own.add_workers(1, **other_eventsim(folder / "old", "0.0.1"))
    errors = fresh_cli("run", "s.yaml", "--out", "far", "--scheduler", own.address, status=2)
    assert "the worker at tcp://127.0.0.1:" in errors and "has eventsim 0.0.1" in errors
    assert not list(folder.glob("far*"))


def test_a_worker_checks_for_itself_too():
    parcel = Parcel.of([1])
    assert parcel.contents() == [1]
    with pytest.raises(InputError, match="a worker has numba .* started with 0.1"):
        Parcel(parcel.packed, parcel.software | {"numba": "0.1"}).contents()


def test_a_worker_without_eventsim_is_refused_though_it_joins_late(project, own, folder):
    write("bare/eventsim/__init__.py", "raise ModuleNotFoundError('no eventsim')")
    process = start_cli("run", "s.yaml", "--scheduler", own.address)
    assert any("no workers" in line for line in process.stderr)
    own.add_workers(1, PYTHONPATH=str(folder / "bare"))
    assert "does not have this version of eventsim" in process.communicate(timeout=120)[1]
    assert process.returncode == 2


def test_a_workers_address_is_not_taken_for_the_schedulers(shared):
    with pytest.raises(InputError, match="that is a worker's address"):
        eventsim.run("cohort", scheduler=min(shared.client.nthreads()))


def test_another_kind_of_machine_compiles_for_itself(project, own, folder):
    write("site/sitecustomize.py", "import sys\nsys.version += ' by another compiler'")
    shutil.copytree("site", own.folder / "site")
    own.add_workers(1, threads=2, PYTHONPATH="site")
    eventsim.run("cohort", cases=500, out="local")
    eventsim.run("cohort", cases=500, out="far", scheduler=own.client)
    assert table_bytes("far") == table_bytes("local")
    assert list((own.folder / "cache").glob("*.unit"))


@pytest.mark.parametrize("listens", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler(listens, folder):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listens:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        errors = fresh_cli("run", "cohort", "--scheduler", address, status=2)
    assert errors.startswith(f"error: no Dask scheduler answers at {address}")
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"engine": "python"}, "needs the compiled engine"),
        ({"threads": 2}, "have their own threads"),
        ({"profile": True}, "taken on this machine"),
        ({"scheduler": 8786}, "is an address"),
        ({"scheduler": "nonsense://"}, "no Dask scheduler answers"),
    ],
)
def test_bad_options(options, expected, shared):
    with pytest.raises(InputError, match=expected):
        eventsim.run("cohort", **{"scheduler": shared.address, **options})


def test_without_dask(monkeypatch, shared):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "eventsim._internal.execution.clusters", raising=False)
    with pytest.raises(InputError, match="`cluster` extra"):
        eventsim.run("cohort", scheduler=shared.address)


@pytest.mark.parametrize("seed", range(20))
def test_totals_come_back_as_they_were(seed):
    chance = np.random.default_rng(seed)
    shape = chance.integers(1, 40, chance.integers(1, 3))
    totals = chance.choice([0, 0, 0, -1.5, 5e-324, np.inf, np.nan], shape)
    assert Sparse.of(totals).whole().tobytes() == totals.tobytes()
