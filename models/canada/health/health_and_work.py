"""The effects of disability and health utility on work and retirement."""

from __future__ import annotations

from eventsim import Categories, Module, Parameter, follows, multiplies

from ..work.careers import Careers
from ..work.retirement import Retirement
from .disability import Disability
from .states import DisabilityLevel, WithHealth


class Move(Categories):
    INTO_WORK, OUT_OF_WORK, RETIREMENT = range(3)


class HealthAndWork(Module):
    """The effects of poor health on entering work, leaving work and retiring. Anyone who moves to
    an institution retires.
    """

    defaults = "../data/health_and_work.yaml"
    level_risk = Parameter(
        by=[Move, DisabilityLevel],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and retiring, by level of disability.",
    )
    low_hui_risk = Parameter(
        by=[Move],
        minimum=0,
        unit="ratio",
        doc="Relative risk of entering work, leaving work and retiring, for someone whose Health "
        "Utilities Index is below `utility.low`.",
    )

    def _risk(self, p: WithHealth, move: Move) -> float:
        risk = self.level_risk[move, p.disability_level]
        return risk * self.low_hui_risk[move] if p.low_hui else risk

    @multiplies(Careers.hiring)
    @multiplies(Careers.start_up)
    def finding(self, p: WithHealth) -> float:
        return self._risk(p, Move.INTO_WORK)

    @multiplies(Careers.job_loss)
    @multiplies(Careers.closure)
    def leaving(self, p: WithHealth) -> float:
        return self._risk(p, Move.OUT_OF_WORK)

    @multiplies(Retirement.retirement)
    def retiring(self, p: WithHealth) -> float:
        return self._risk(p, Move.RETIREMENT)

    @follows(Disability.admission)
    def retire(self, p: WithHealth) -> None:
        p.retired = True
