"""The states of the model: every combination of some irreversible conditions, and death."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from eventsim import InputError

HEALTHY, DEAD = "h", "x"
MOST_CONDITIONS = 8


class Conditions:
    """States run from `h` through single conditions and their combinations to `x`, the dead."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        if not 1 <= len(names) <= MOST_CONDITIONS:
            raise InputError(f"there can be 1 to {MOST_CONDITIONS} conditions, not {len(names)}.")
        for name in names:
            if not re.fullmatch(r"[^\W\d_]\w*", name) or name != name.lower():
                raise InputError(f"`{name}` cannot name a condition. Use a lower-case word.")
        positions = range(len(names))
        sets = [each for size in range(len(names) + 1) for each in combinations(positions, size)]
        joint = "" if all(len(name) == 1 for name in names) else "+"
        self.labels = [joint.join(names[n] for n in each) or HEALTHY for each in sets] + [DEAD]
        bare = [re.sub(r"[\W_]", "", label) for label in self.labels]
        for label, key in zip(self.labels, bare, strict=True):
            if bare.count(key) > 1:
                raise InputError(f"two states would be called `{label}`. Rename a condition.")
        self.dead = len(sets)
        self.bits = np.array([sum(1 << n for n in each) for each in sets])
        """For each living state, a bit for each of its conditions."""
        self.state_of = np.argsort(self.bits)
        self.holds = (self.bits[:, None] >> np.arange(len(names))) & 1 == 1
        """By living state and condition."""
        self.admissible = np.zeros((self.dead + 1, self.dead + 1), bool)
        """The moves that lose no condition."""
        self.admissible[:-1, :-1] = self.bits[:, None] & self.bits == self.bits[:, None]
        self.admissible[:, -1] = True
