"""Simulating a scenario's cases on threads or a cluster, and adding up their totals.

`workers` readies a scenario for an engine. `blocks` cuts its cases into blocks and shares them
among threads, and `clusters` shares the same blocks among Dask workers. `passes` merges the blocks'
totals in a fixed order and saves checkpoints. `progress` tells the user how far it is.

May import `results`, `scenario`, `engine`, `model` and the packages below those.
"""
