"""Progress on standard error: a bar at a terminal, and a few plain lines anywhere else."""

from __future__ import annotations

import time
from typing import Self

from rich import progress
from rich.console import Console

_SECONDS_BETWEEN_LINES = 30.0


class Progress:
    """Shows the stages of some work and how far each is, or nothing unless it is `shown`."""

    def __init__(self, *, shown: bool) -> None:
        self._console = Console(stderr=True, quiet=not shown, markup=False, highlight=False)
        self._live = shown and (self._console.is_terminal or self._console.is_jupyter)
        self._bar = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeRemainingColumn(),
            console=self._console,
            transient=True,
            disable=not self._live,
        )
        self._task = self._bar.add_task("Reading the scenario", total=None)
        self._total = 0
        self._last_line = 0.0

    def __enter__(self) -> Self:
        if self._live:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._bar.stop()

    def note(self, text: str) -> None:
        self._console.print(f"note: {text}", soft_wrap=True)

    def compiling(self, subject: str, done: int, total: int) -> None:
        """Show that `subject` is being compiled, after `done` of `total` parts."""
        is_one = total == 1
        count = "" if is_one else f" ({done + 1} of {total})"
        self.stage(f"Compiling {subject}{count}", 0 if is_one else total)
        self._bar.update(self._task, completed=done)

    def stage(self, description: str, total: int = 0) -> None:
        """Begin a stage of `total` steps. A total of 0 means that the number is unknown."""
        self._total = total
        self._bar.reset(self._task, description=description, total=total or None)
        self._line(description)

    def reach(self, done: int) -> None:
        """Show that `done` steps of the current stage are finished."""
        self._bar.update(self._task, completed=done)
        if time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES:
            self._line(f"{done / self._total:.0%} done")

    def _line(self, text: str) -> None:
        self._last_line = time.monotonic()
        if not self._live:
            self._console.print(text, soft_wrap=True)
