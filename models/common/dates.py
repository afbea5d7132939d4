"""Calendar constants: 1 July as a fraction of the year, and the number of weeks in a year."""

JULY = 0.5
WEEKS = 365.25 / 7
