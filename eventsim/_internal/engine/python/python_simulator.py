"""The Python engine as the rest of eventsim uses it, for totals, histories and explanations."""

from __future__ import annotations

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...blame import blame
from ...model.context import running
from ...model.plan.engine_output import RECORD
from ...model.plan.model_plan import ModelPlan, RunFrame
from .case_loop import PythonCase
from .explaining import ExplainedCase, Reason
from .watched_lives import person_class

C = TypeVar("C", bound=PythonCase)


def whereabouts(subject: str, case: int, person: int, age: float) -> str:
    """The subject of an error message, followed by the case, person and age where it arose."""
    who = f", person {person}" if person else ""
    return f"{subject} (case {case}{who}, age {age:.6g})"


class PythonSimulator:
    """The Python engine's `Simulator`, for one thread.

    Any exception in a case becomes a `ModelError` that names the case and the user's line.
    """

    def __init__(self, plan: ModelPlan, frame: RunFrame) -> None:
        self._plan, self._frame = plan, frame
        self._person_class = person_class(plan.people)
        self._stopped = False
        self.done = 0

    def stop(self) -> None:
        self._stopped = True

    def totals(self, cases: range) -> NDArray[np.float64]:
        totals = np.zeros(self._plan.size)
        for number in cases:
            if self._stopped:
                break
            self._run(PythonCase, number, totals)
        return totals

    def history(self, case: int) -> NDArray[np.void]:
        return np.array(self._run(PythonCase, case, None).history, dtype=RECORD)

    def explained(self, case: int) -> tuple[NDArray[np.void], list[list[Reason]]]:
        """Simulate one case. Gives its history, and for each person a `Reason` for each event."""
        found = self._run(ExplainedCase, case, None)
        return np.array(found.history, dtype=RECORD), [found.reasons[each] for each in found.lives]

    def _run(self, kind: type[C], number: int, totals: NDArray[np.float64] | None) -> C:
        case = kind(self._plan, self._frame, number, self._person_class, totals)
        try:
            with running(case):
                case.run()
        except Exception as error:
            task = case.task
            age = case.time - case.get(task.life, "born")
            subject = whereabouts(task.subject, number, task.life.number, age)
            raise blame(error, subject, task.place) from error
        self.done += 1
        return case
