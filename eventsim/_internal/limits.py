"""Limits, set well above real use, that turn a runaway into a quick refusal."""

import re

PEOPLE_PER_CASE = 1_000
EVENTS_PER_CASE = 1_000_000
EVENTS_PER_PERSON_AND_INSTANT = 1_000
CHANGES_PER_CASE = 4_000_000
"""Records in a tracked case's history."""
WHILE_LOOP_ROUNDS = 100_000_000
TABLE_NUMBERS = 2_000_000
"""Totals behind one table: cells times measures, and times bins for a quantile or Gini."""
RUN_NUMBERS = 20_000_000
"""Totals behind all of a run's tables."""
PARAMETER_CELLS = 50_000_000

FILE_BYTES = 1_000_000_000
"""A data file, once unpacked."""
FILE_CELLS = 200_000_000
FILE_COLUMNS = 20_000
YAML_BYTES = 10_000_000
YAML_DEPTH = 40
YAML_VALUES = 1_000_000
"""Once aliases are expanded."""
EXTENDS_DEPTH = 50
FAULTS_SHOWN = 10
"""Of each kind, in each file."""


def is_device(name: str) -> bool:
    """Whether Windows refuses it as the name of a file."""
    return bool(re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name))
