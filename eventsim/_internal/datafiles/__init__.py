"""One reader for data files, however they were saved. It knows no scenario.

`loading` finds the `Sheet` in a file: `sources` sees text and workbooks as rows, among which
`headers` and `footnotes` find the table, and `data_files` and `actuarial` read the other formats.
`tidy` turns a sheet into labelled `Cells`, and `cells` lays those out as an array. Each step adds
what it decided to the file's `record`.
"""
