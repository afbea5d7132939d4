"""A test that compares the simulation with an answer from theory. Run it with `pytest`."""

import math
from pathlib import Path

import eventsim

SCENARIO = Path(__file__).with_name("scenario.yaml")


def test_the_share_who_ever_smoke() -> None:
    """If nobody quits or dies, ten years at a rate of 0.02 make a share 1 - exp(-0.2) smoke.

    The simulated share is random, so it may be up to four standard errors from that answer.
    """
    rates = {"0-14": 0, "15-24": 0.02, "25+": 0}
    changes = {
        "smoking.start_rate": {"female": rates, "male": rates},
        "smoking.quit_rate": 0,
        "mortality.rate": 0,
        "max_age": 70,
    }
    smokers = eventsim.run(SCENARIO, set=changes)["smokers"].set_index("age")
    found, error = smokers["value"]["65+"], smokers["se"]["65+"]
    assert abs(found - (1 - math.exp(-0.2))) < 4 * error
