"""Education, which `canada` simulates and `compas` takes as given."""

from eventsim import Categories, Person


class Education(Categories):
    """The highest credential. College includes trades."""

    NO_DIPLOMA, SECONDARY, COLLEGE, UNIVERSITY = range(4)


class Educated(Person):
    education: Education = Education.NO_DIPLOMA
