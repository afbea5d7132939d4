"""What every study returns and writes: a `Study`, its report and its folder.

A study is the work of `compare`, `uncertainty`, `sensitivity`, `grid` or `fit`. Each of these fills
a `StudyPage` (study_page.py) and hands it, with its data frames, to an `Output` (study_folder.py),
which writes the folder and returns a `Study` (study.py).

May import `runs`, `report`, `results`, `scenario` and the layers below them.
"""
