"""A run's HTML report, its Plotly figures, and the parts that all of eventsim's pages share.

`run_report` gathers the report's data: `titles`, `headlines`, and one of the `cards` for each
table, with the chart that `charts` chooses. `page` packs such data into one offline file with the
scripts in `assets`, which draw it. `translations` gives every label in English and French.
`figures`, `notebook` and `plain_text` show the same results in Python or at a terminal.

May import `validation`, `results`, `scenario`, `model` and the packages below those, and `runs` for
types only.
"""
