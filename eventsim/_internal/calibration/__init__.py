"""Calibration: changing parameters until a scenario's tables meet its targets.

calibrate.py has the public function, which combines two methods. Alignment, in alignment.py, scales
a parameter cell by cell. Fitting, in least_squares.py, searches for a few unknowns. Targets are
matched to tables in `validation`.

May import `studies`, `runs`, `execution`, `validation` and the layers below them.
"""
