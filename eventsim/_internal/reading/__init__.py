"""One reader for data files, however they were saved. It knows no scenario.

`sources` sees a file as rows, `headers` and `footnotes` find the `Sheet` among them, `tidy` turns
that into labelled `Cells`, and `cells` lays those out as an array.
"""
