"""Running a scenario: the verbs that Python and the command line share."""
