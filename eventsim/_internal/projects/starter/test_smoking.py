import math
from pathlib import Path

import eventsim

SCENARIO = Path(__file__).with_name("scenario.yaml")


def test_the_share_who_ever_smoke() -> None:
    """If nobody quits or dies, ten years at a rate of 0.02 make smokers of 1 - exp(-0.2)."""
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
