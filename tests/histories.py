"""Event histories with known hazards, made without eventsim."""

import numpy as np
import pandas as pd

from eventsim._internal.estimation.fit_keys import FitKeys
from eventsim._internal.estimation.fitted_model import FittedModel
from eventsim._internal.estimation.histories import Histories

VISITS = "id,t,state\n" + "".join(f"{n},0,a\n{n},1,{'ab'[n % 2]}\n" for n in range(20))


def illness_and_death(people=600, seed=1):
    """A row for each spell. Men fall ill faster, and the heavy die faster once they have."""
    rng, rows = np.random.default_rng(seed), []
    for person in range(people):
        sex, bmi, end = rng.choice(["F", "M"]), round(rng.normal(26, 4), 1), rng.uniform(5, 15)
        ill, dead = rng.exponential(10 / np.exp(0.5 * (sex == "M"))), rng.exponential(30)
        stop = min(ill, dead, end)
        to = {ill: "ill", dead: "dead", end: "censored"}[stop]
        rows.append((person, 0.0, stop, "well", to, sex, bmi))
        if to == "ill":
            dead = ill + rng.exponential(5 / np.exp(0.08 * (bmi - 26)))
            to = "dead" if dead < end else "censored"
            rows.append((person, ill, min(dead, end), "ill", to, sex, bmi))
    return pd.DataFrame(rows, columns=["id", "start", "stop", "state", "to", "sex", "bmi"])


def late_entries(people=400, seed=2, weighted=False):
    """One event, with late entry, tied times and perhaps unequal weights."""
    rng = np.random.default_rng(seed)
    x, group = rng.normal(size=people), rng.integers(0, 2, people)
    start = rng.uniform(0, 3, people).round(1)
    time = start + (4 * rng.weibull(1.2, people) / np.exp(0.4 * x - 0.5 * group)).round(1) + 0.1
    columns = {"start": start, "stop": np.minimum(time, 9).round(1), "status": (time < 9) * 1}
    columns |= {"x": x, "group": group} | ({"w": rng.integers(1, 4, people)} if weighted else {})
    return pd.DataFrame(columns)


def estimated(data, folder=None, **keys):
    """The fit alone, which needs no simulation."""
    if isinstance(data, pd.DataFrame):
        data.to_csv(path := folder / "histories.csv", index=False)
    else:
        path = data
    return FittedModel(Histories(path, FitKeys(file=path.name, **keys)))


def coefficients(data, folder=None, **keys):
    return estimated(data, folder, **keys).coefficients().set_index(["transition", "term"])
