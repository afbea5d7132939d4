"""Identifying the code that made a run, to tell later whether it would give the same lives.

Resuming a run and replaying its cases both depend on this. `identity` gives the versions, hashes
and sums that run.json keeps. `reach` walks from a model's modules to every class, function and
constant that they use, and `fingerprints` makes a short digest of a function or an array.

May import `results.storage`, `scenario`, `engine`, `model` and the packages below those.
"""
