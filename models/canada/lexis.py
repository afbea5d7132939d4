"""The birth cohorts and calendar years that the model covers."""

FIRST_COHORT, LAST_YEAR = 1872, 2100
FIRST_FULL_YEAR = 1971
"""The first year in which the simulated cohorts cover every age up to 99."""
