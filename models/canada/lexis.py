"""The cohorts and years that the model covers."""

FIRST_COHORT, LAST_YEAR = 1872, 2100
FIRST_FULL_YEAR = 1971
"""From then on, every age up to 99 exists."""
