"""Comparing scenarios on the same people: differences, winners and cost-effectiveness.

compare.py has the public function. arms.py holds a study's options and scenarios, which the
`uncertainty` package uses too. pairing.py gives the differences between tables, and outcomes.py
picks and adds up the cells to summarise. person_outcomes.py simulates each person's outcomes, which
individuals.py summarises. economics.py is cost-effectiveness. The files that end in `_page` fill
the report.

May import `studies`, `runs`, `biographies` and the layers below them.
"""
