"""A Dask cluster on loopback, started as a user would start one by hand. The tests use it too."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Self

import distributed

_LOOPBACK = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard")
_SECONDS_TO_START = 120


class LoopbackCluster:
    """Its processes work in `folder`, with a compile cache of their own."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._processes = folder, list[subprocess.Popen[bytes]]()

    def __enter__(self) -> Self:
        self.folder.mkdir(exist_ok=True)
        file, limit = self.folder / "scheduler.json", time.monotonic() + _SECONDS_TO_START
        file.unlink(missing_ok=True)
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", file)
        while not (file.is_file() and file.read_text().rstrip().endswith("}")):
            if self.scheduler.poll() is not None or time.monotonic() > limit:
                self.__exit__()
                raise RuntimeError((self.folder / "log").read_text())
            time.sleep(0.05)
        self.address: str = json.loads(file.read_text())["address"]
        self.client = distributed.Client(self.address, set_as_default=False)
        return self

    def __exit__(self, *_: object) -> None:
        if hasattr(self, "client"):
            self.client.close()
        for process in self._processes:
            process.kill()
            process.wait()

    def add_workers(
        self, count: int, threads: int = 1, **environment: str
    ) -> list[subprocess.Popen[bytes]]:
        wanted = len(self.client.nthreads()) + count
        options = (self.address, "--nthreads", threads, "--no-nanny", "--local-directory", ".")
        workers = [self._start("worker", *options, **environment) for _ in range(count)]
        self.client.wait_for_workers(wanted, timeout=_SECONDS_TO_START)
        return workers

    def _start(self, *arguments: object, **environment: str) -> subprocess.Popen[bytes]:
        command = [sys.executable, "-m", "dask", *map(str, arguments), *_LOOPBACK]
        environment = {**os.environ, "EVENTSIM_CACHE": str(self.folder / "cache"), **environment}
        with (self.folder / "log").open("a") as log:
            process = subprocess.Popen(
                command, cwd=self.folder, env=environment, stdout=log, stderr=log
            )
        self._processes.append(process)
        return process
