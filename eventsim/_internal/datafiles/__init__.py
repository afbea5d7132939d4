"""The reader of data files: text, workbooks and statistics programs' files, in any usual layout.

A file of values goes through three forms:

- A `Sheet` is the table as headed columns of text. `loading` finds it in the rows that `raw_rows`
  gives, with the help of `headers` and `footnotes`. `statistical_files` and `actuarial` read the
  formats that name their own columns.
- `Cells` are the values, each with a label for each dimension. `tidy` makes them from a sheet,
  guided by a `Wanted` (what the caller is reading) and the user's keys in `file_options`.
- `Steps` are the values as an array with the edges of its bands. `cells` assembles them.

A file of people stays a sheet: see `person_rows`. `words`, `spelling`, `labels`, `bands`, `numbers`
and `dates` interpret single texts. Each step adds what it decided to the file's `Reading`, the
record that `eventsim check` prints.

May import `model`, `numerics`, `life_cycle`, `blame`, `errors`, `interrupts` and `limits`.
"""
