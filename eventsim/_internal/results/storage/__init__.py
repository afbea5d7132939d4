"""The run folder, and the writing of files that appear whole or not at all.

`run_folder` writes and reads a run's files. `snapshot` adds copies of its scenario, inputs and
code, and `dictionary` a description of its model. `draft` builds the folder under another name,
with checkpoints, while `locking` keeps out other writers. `publishing` puts any other output in
place safely. `csv_files`, `sinks` and `openmpp_tables` know the file formats.

`runs.run` decides what run.json holds, and `execution.passes` decides when to write a checkpoint.

May import `scenario`, `datafiles`, `model` and the packages below those.
"""
