"""Level of education, a state that `canada` simulates and `compas` draws once for each person."""

from eventsim import Categories, Person


class Education(Categories):
    """A person's highest educational credential. College includes trades."""

    NO_DIPLOMA, SECONDARY, COLLEGE, UNIVERSITY = range(4)


class Educated(Person):
    """A person with a level of education."""

    education: Education = Education.NO_DIPLOMA
    """Highest educational credential that the person holds."""
