"""Tax in brackets, as both levels of government levy it."""

from __future__ import annotations

from eventsim import Categories, Module


class Bracket(Categories):
    FIRST, SECOND, THIRD, FOURTH, FIFTH, SIXTH, SEVENTH, EIGHTH = range(8)


class Schedules(Module):
    """A subclass has several schedules, by year or by province."""

    def bracket(self, schedule: int, bracket: Bracket, /) -> tuple[float, float]:
        """Where it starts, and its rate. After the first, a start of 0 means there are no more."""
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
