"""Income tax in brackets, as both the federal and the provincial governments levy it."""

from __future__ import annotations

from eventsim import Categories, Module


class Bracket(Categories):
    FIRST, SECOND, THIRD, FOURTH, FIFTH, SIXTH, SEVENTH, EIGHTH = range(8)


class Schedules(Module):
    """The base of a module that has several schedules of tax brackets, by year or by province."""

    def bracket(self, schedule: int, bracket: Bracket, /) -> tuple[float, float]:
        """A bracket's threshold and rate. After the first, a threshold of 0 ends the schedule."""
        raise NotImplementedError

    def on_brackets(self, schedule: int, taxable: float) -> float:
        tax = lower_rate = 0.0
        for bracket in Bracket:
            start, rate = self.bracket(schedule, bracket)
            if start >= taxable or (bracket != Bracket.FIRST and start == 0):
                break
            tax += (rate - lower_rate) * (taxable - start)
            lower_rate = rate
        return tax
