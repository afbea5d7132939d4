"""Projecting a cohort through its transition matrices exactly, without simulation."""

from __future__ import annotations

import numpy as np

from eventsim.typing import Rates

from ..common.arrays import Floats, merged

LAST_AGE = 110


def mean_survivors(life_table: Rates, edges: Floats) -> Floats:
    """By sex, each group's person-years over its width, for one person at the start."""
    own = life_table.edges[0]
    fine = merged(edges, own[(own > edges[0]) & (own < edges[-1])])
    spent = life_table.on(fine) * np.diff(fine)
    alive = np.cumprod(np.exp(-np.pad(spent[:, :-1], [(0, 0), (1, 0)])), axis=-1)
    lived = np.divide(-np.expm1(-spent), spent, out=np.ones_like(spent), where=spent > 0)
    years = np.add.reduceat(alive * lived * np.diff(fine), np.searchsorted(fine, edges[:-1]), -1)
    return np.asarray(years / np.diff(edges))


def edges_to_last_age(edges: Floats) -> Floats:
    """The edges of age groups, extended to the last age by groups as wide as the last."""
    width = edges[-1] - edges[-2]
    count = max(np.ceil((LAST_AGE - edges[-1]) / width), 1)
    return np.append(edges, edges[-1] + width * np.arange(1, count + 1))


def to_last_age(matrices: Floats, edges: Floats, life_table: Rates) -> Floats:
    """Matrices by sex and group, and then more in which all die alike by the life table."""
    alive = mean_survivors(life_table, edges_to_last_age(edges)[len(edges) - 1 :])
    surviving = np.zeros_like(alive)
    np.divide(alive[:, 1:], alive[:, :-1], out=surviving[:, :-1], where=alive[:, :-1] > 0)
    later = surviving[..., None, None] * np.eye(matrices.shape[-1])
    later[..., -1] += 1 - surviving[..., None]
    return np.concatenate([matrices, later], axis=1)


def project(start: Floats, matrices: Floats) -> Floats:
    """By sex, group and state: the share of the cohort at the start of each group."""
    vectors = [start]
    for group in range(matrices.shape[1] - 1):
        vectors.append(np.einsum("si,sij->sj", vectors[-1], matrices[:, group]))
    return np.stack(vectors, axis=1)


def life_expectancy(vectors: Floats, edges: Floats, age: float) -> Floats:
    """By sex. A vector stands for its whole group, as the person-years behind it did."""
    alive = vectors[..., :-1].sum(axis=-1)
    if age not in edges[:-1]:
        return np.full(len(alive), np.nan)
    group = int(np.searchsorted(edges, age))
    return np.asarray((alive * np.diff(edges))[:, group:].sum(axis=-1) / alive[:, group])
