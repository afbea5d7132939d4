"""How often 95% intervals hold the exact answer, on totals that are drawn rather than simulated.

`python tests/results/intervals.py` prints the table in docs/tables.md.
"""

import numpy as np
from scipy import stats

from eventsim import *
from eventsim._internal.model.plan.engine_output import CASES, REPLICATES
from eventsim._internal.results.estimates import resample
from eventsim._internal.results.span import Span
from eventsim._internal.scenario.scenario import load

AT_ONCE = 100
BINS = Bins(largest=10_000)


class Payer(Person):
    cost: float = 0.0


COSTS = Events(EXIT, value=Payer.cost)
MEASURES = {
    "count": (Events(EXIT), lambda events, sigma: events),
    "mean": (Mean(COSTS), lambda events, sigma: np.exp(sigma**2 / 2)),
    "median": (Quantile(COSTS, 0.5, BINS), lambda events, sigma: 1.0),
    "p99": (Quantile(COSTS, 0.99, BINS), lambda events, sigma: stats.lognorm(sigma).ppf(0.99)),
    "gini": (Gini(COSTS, BINS), lambda events, sigma: 2 * stats.norm.cdf(sigma / 2**0.5) - 1),
}


def drawn_totals(plan, generator, events, sigma):
    """A Poisson number of lognormal costs in each cell, which stands for a run of its own."""
    [table] = plan.tables
    trial = np.arange(AT_ONCE).repeat(generator.poisson(events, AT_ONCE))
    replicate = generator.integers(REPLICATES, size=len(trial))
    costs = generator.lognormal(0, sigma, len(trial))
    totals = np.zeros((REPLICATES, plan.size))
    totals[:, CASES] = 1
    cells = plan.offsets[table] + (trial + 1) * table.columns
    for each in table.sums:
        bins = 1 + np.floor(np.log(costs / BINS.smallest) / BINS.log_ratio).clip(-1).astype(int)
        added = costs if each.value is not None and not each.bins else 1
        np.add.at(totals, (replicate, cells + each.column + bins * bool(each.bins)), added)
    return totals


def trials(name, events, sigma=1.0, count=2000):
    """For each trial: whether its interval holds the answer, and whether it is marked."""
    measure, exact = MEASURES[name]

    class Trials(Module):
        @starts
        def start(self, p: Payer) -> None:
            pass

        costs = Table(Age(range(AT_ONCE + 1), bounded=True), figure=measure)

    plan, generator = load({"modules": {"add": [Trials]}}).plan, np.random.default_rng(1)
    held, marked = [], []
    for _ in range(count // AT_ONCE):
        [(_, table)] = resample(plan, drawn_totals(plan, generator, events, sigma), None, Span())
        found = table.tidy()
        held += list(abs(found["value"] - exact(events, sigma)) <= 2.04 * found["se"])
        marked += list(table.unreliable)
    return np.array(held), np.array(marked)


if __name__ == "__main__":
    print("measure, events, sigma, covered, marked, covered if not marked")
    for name, sizes, sigma in [
        ("count", (5, 30), 1),
        ("mean", (30, 300, 2500), 1),
        ("mean", (2500,), 2),
        ("median", (30, 100, 2500), 1),
        ("p99", (250, 2500), 1),
        ("gini", (300, 2500), 1),
    ]:
        for events in sizes:
            held, marked = trials(name, events, sigma)
            rest = f"{held[~marked].mean():.1%}" if (~marked).sum() >= 100 else ""
            print(name, events, sigma, f"{held.mean():.1%}", f"{marked.mean():.1%}", rest, sep=", ")
