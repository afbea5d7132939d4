"""Parts of a year."""

JULY = 0.5
WEEKS = 365.25 / 7
