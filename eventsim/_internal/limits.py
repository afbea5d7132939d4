"""Size limits, set well above real use, so that a runaway model or file is refused quickly."""

import re

OLDEST_AGE = 200
"""A higher age in a file or a scenario is taken for a typing mistake."""
PEOPLE_PER_CASE = 1_000
EVENTS_PER_CASE = 1_000_000
EVENTS_PER_PERSON_AND_INSTANT = 1_000
CHANGES_PER_CASE = 4_000_000
"""The most records in the history of a tracked case."""
WHILE_LOOP_ROUNDS = 100_000_000
TABLE_NUMBERS = 2_000_000
"""The most totals behind one table: cells times measures, and times bins for a quantile or Gini."""
RUN_NUMBERS = 20_000_000
"""The most totals behind all of a run's tables together."""
PARAMETER_CELLS = 50_000_000

FILE_BYTES = 1_000_000_000
"""The largest size of a data file, once unpacked."""
FILE_CELLS = 200_000_000
FILE_COLUMNS = 20_000
YAML_BYTES = 10_000_000
YAML_DEPTH = 40
YAML_VALUES = 1_000_000
"""The most values in a YAML file, once its aliases are expanded."""
EXTENDS_DEPTH = 50
FAULTS_SHOWN = 10
"""The most faults of one kind that are reported for one file."""


def is_device(name: str) -> bool:
    """Whether Windows reserves `name` for a device, such as `con`, and so allows no such file."""
    return bool(re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name))
