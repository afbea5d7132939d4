"""Random numbers as a pure function of where they are asked for.

The generator is Philox4x64-10 (Salmon, Moraes, Dror and Shaw, 2011), which NumPy also has. Its key
is the seed and the stream, which stands for an event or action. Its counter is the case, the
person's place in the family, the occurrence of the event, and the number of the draw.

A place in the family is a number that identifies a person by how they were created, and so does not
depend on who else is in the case.
"""

from __future__ import annotations

import hashlib

_WORD = 2**64 - 1
MULTIPLIERS = (0xD2E7470EE14C6C93, 0xCA5A826395121157)
KEY_STEPS = (0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B)
ROUNDS = 10


def stream_key(name: str) -> int:
    """The 63-bit key of a random stream, which is a hash of its name."""
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], "little") >> 1


def random_bits(seed: int, stream: int, case: int, place: int, occurrence: int, draw: int) -> int:
    """63 random bits: the top of Philox's first word. Compiled code has its own version of this."""
    key0, key1 = seed, stream
    x0, x1, x2, x3 = case, place, occurrence, draw
    for _ in range(ROUNDS):
        first, second = MULTIPLIERS[0] * x0, MULTIPLIERS[1] * x2
        x0, x1, x2, x3 = (
            (second >> 64) ^ x1 ^ key0,
            second & _WORD,
            (first >> 64) ^ x3 ^ key1,
            first & _WORD,
        )
        key0, key1 = (key0 + KEY_STEPS[0]) & _WORD, (key1 + KEY_STEPS[1]) & _WORD
    return x0 >> 1


def unit_interval(bits: int) -> float:
    """63 random bits as a number strictly between 0 and 1."""
    return ((bits >> 11) + 0.5) * 2.0**-52


def place_of_newcomer(stream: int, place: int, occurrence: int, number: int, attempt: int) -> int:
    """A new person's place in the family, from their creator's `place` and the creating action.

    `number` counts the people that the action has already added, and `attempt` the candidates that
    `recruit` has already tried.
    """
    return random_bits(0, stream, attempt, place, occurrence, number)
