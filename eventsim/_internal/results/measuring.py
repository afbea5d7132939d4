"""A table's measures, worked out from its totals for the whole run and each jackknife sample.

A measure is arithmetic over *leaves*, each of which is a sum, a quantile or a Gini coefficient.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator

import numpy as np

from ..model.hints import type_of
from ..model.lookups import Floats, Mask
from ..model.measures import Arithmetic, Exposure, Gini, Measure, Quantile, Sum
from ..model.plan.engine_output import CASES, REPLICATES, PopulationScale
from ..model.plan.table_plan import SumPlan, TablePlan
from . import quantiles, reliability
from .reliability import rests_on_fewer
from .replicates import ROUNDING, counted, luck

_MOST_LUCK = 0.9
"""The largest share of a total by which one replicate's measure of luck may move a sample."""


class Jackknife:
    """One table's totals, from which jackknife samples are made by leaving out a replicate.

    `replicates` has the totals of the whole run, and `own` selects this table's columns.
    """

    def __init__(
        self, table: TablePlan, replicates: Floats, own: slice, scale: PopulationScale | None
    ) -> None:
        self._table, self._totals = table, counted(replicates)[:, own]
        self._luck = luck(replicates)[:, own]
        self._cases = counted(replicates)[:, CASES]
        self._target, basis = scale or PopulationScale(self._cases.sum(), CASES)
        self._basis, self._luck_of_basis = counted(replicates)[:, basis], luck(replicates)[:, basis]
        self._sum = self._totals.sum(axis=0)
        self._actual = counted(replicates)[:, : basis + 1].sum(axis=0)[basis]
        self.whole = self._scaled(_shown(table, self._sum), self._actual)
        """The whole run's totals in each of the table's cells, scaled to the population."""

    def _scaled(self, cells: Floats, actual: float) -> Floats:
        return cells if self._target == actual else cells * self._target / actual

    def _samples(self) -> Iterator[Floats]:
        """Each sample's totals: those of all replicates but one, scaled up to the whole run.

        With paired cases, a sample is instead the whole run less one replicate's measure of luck.
        """
        if not len(self._luck):
            used = np.flatnonzero(self._cases)
            for number in used if len(used) > 1 else ():
                rest = _shown(self._table, self._sum - self._totals[number])
                yield self._scaled(rest, self._actual - self._basis[number])
            return
        # A spare life can be where no counted one is, and must not make a small total negative.
        sizes = (np.abs(_shown(self._table, each)) for each in self._totals)
        limit = _MOST_LUCK * functools.reduce(np.add, sizes)
        for each in (each for each in self._table.sums if each.bins):
            histogram_of(each, limit)[:] = np.inf
        kept, mean = 1 - 1 / REPLICATES, self._luck.mean(axis=0)
        usual = kept * _shown(self._table, self._sum)
        bases = kept * self._actual - (self._luck_of_basis - self._luck_of_basis.mean())
        for own, basis in zip(self._luck, bases, strict=True):
            yield self._scaled(usual - _shown(self._table, own - mean).clip(-limit, limit), basis)

    def resample(self) -> dict[Measure, tuple[Floats, Mask]]:
        """For each leaf, its samples and the cells in which its interval is unreliable.

        The first row of the samples is from the whole run.
        """
        leaves = self._table.sum_of
        readers = {leaf: _reader(leaf, total, self.whole) for leaf, total in leaves.items()}
        read = {leaf: [reader(self.whole)] for leaf, reader in readers.items()}
        for cells in self._samples():
            for leaf, reader in readers.items():
                read[leaf].append(reader(cells))
        signs, found = self._signs(), {}
        counts = {_kind(e): np.array(read[e]) for e in leaves if isinstance(e, Sum)}
        for leaf, total in leaves.items():
            samples, (above, below) = np.array(read[leaf]), signs[total]
            fewest = reliability.FEWEST_REPLICATES
            if isinstance(leaf, Quantile):
                tail = samples if leaf.fraction < 0.5 else 1 - samples
                is_thin = rests_on_fewer(tail, reliability.FEWEST_IN_TAIL)
                histogram = histogram_of(total, self.whole)
                quantile_at = functools.partial(quantiles.quantile, histogram, leaf.bins)
                samples = quantiles.resampled_quantile(quantile_at, leaf.fraction, samples)
            elif isinstance(leaf, Gini):
                samples, amounts = samples[:, 0], samples[:, 1]
                is_thin = rests_on_fewer(amounts, reliability.FEWEST_AMOUNTS)
                fewest = reliability.FEWEST_REPLICATES_OF_AMOUNTS
            elif total.value is None or type_of(total.value) is bool:
                is_thin = rests_on_fewer(samples, reliability.FEWEST_EVENTS)
            else:
                # The error of a mean, if the table has one, tells skewed amounts from few events.
                means = samples / counts.get(_kind(total.total.with_value(None)), 1)
                # Amounts of both signs can cancel, so their total says nothing of their number.
                is_thin = rests_on_fewer(means, reliability.FEWEST_AMOUNTS) & (above * below == 0)
                fewest = reliability.FEWEST_REPLICATES_OF_AMOUNTS
            is_thin = is_thin | (above + below < fewest)
            found[leaf] = samples, is_thin & (above + below > 0) & reliability.varies(samples)
        return found

    def _signs(self) -> dict[SumPlan, Floats]:
        """For each total and cell, how many replicates are above zero, and how many below."""
        sums = self._table.sums
        counts = {each: np.zeros((2, *self.whole.shape[:-1])) for each in sums}
        for totals in self._totals:
            cells = _shown(self._table, totals)
            for each in sums:
                own = histogram_of(each, cells).sum(axis=-1)
                least = ROUNDING * np.abs(own).max(initial=0)
                counts[each] += [own > least, own < -least]
        return counts


def _kind(total: Sum) -> tuple[object, ...]:
    """A key that is equal for two totals that add up the same thing."""
    return type(total), *vars(total).values()


def histogram_of(total: SumPlan, cells: Floats) -> Floats:
    """A total's columns of `cells`: its histogram's bins, or one column if it has no bins."""
    return cells[..., total.column : total.column + (total.bins.count if total.bins else 1)]


def _reader(leaf: Measure, total: SumPlan, whole: Floats) -> Callable[[Floats], Floats]:
    """A function that takes from a sample's totals only the few numbers that `leaf` needs.

    For a quantile, this is the share below the whole run's quantile. For a Gini coefficient, it is
    the coefficient and the sum of the amounts.
    """
    if isinstance(leaf, Quantile):
        value = quantiles.quantile(histogram_of(total, whole), leaf.bins, leaf.fraction)
        return lambda cells: quantiles.share_below(histogram_of(total, cells), leaf.bins, value)
    if isinstance(leaf, Gini):
        both = (quantiles.gini, quantiles.amount)
        return lambda cells: np.array(
            [each(histogram_of(total, cells), leaf.bins) for each in both]
        )
    return lambda cells: cells[..., total.column].copy()


def _shown(table: TablePlan, totals: Floats) -> Floats:
    """An engine's flat totals, with an axis for each dimension and a last one for the totals.

    Margins are added. A stretch of life that spans many ages or years was recorded as differences
    in a spare column, and those are summed here.
    """
    cells = totals.reshape(table.shape).copy()
    by_age = table.inner is table.age
    widths = np.nan_to_num(np.diff(table.inner.edges), posinf=0.0)  # type: ignore[call-overload]
    for each in table.stays:
        if table.has_spare(each):
            spans = np.cumsum(cells[..., each.column + 1], axis=-1 if by_age else -2)
            years = widths if by_age else widths[:, None]
            cells[..., each.column] += spans * years if isinstance(each.total, Exposure) else spans
    axes = [*(each.bands for each in table.states), table.year, table.age]
    order = [axes.index(each.bands) for each in table.dimensions]
    cells = np.moveaxis(cells, order, range(len(order)))
    cells = cells.reshape(*cells.shape[: len(order)], table.columns)
    cells = cells[tuple(each.shown for each in table.dimensions)]
    for axis, dimension in enumerate(table.dimensions):
        if dimension.margin:
            cells = np.concatenate([cells, cells.sum(axis, keepdims=True)], axis)
    return cells


def combined(measure: Measure | float, leaf: Callable[[Measure], Floats]) -> Floats:
    """The value of a measure's arithmetic, given a function that gives each leaf's value."""
    if not isinstance(measure, Measure):
        return np.asarray(measure, dtype=np.float64)
    if isinstance(measure, Arithmetic):
        sides = (combined(side, leaf) for side in (measure.left, measure.right))
        return np.asarray(measure.operation(*sides))
    return leaf(measure)


def evaluate(measure: Measure | float, table: TablePlan, cells: Floats) -> Floats:
    """A measure's value in each cell of a table's totals, without a standard error."""

    def value_of(leaf: Measure) -> Floats:
        weights = histogram_of(table.sum_of[leaf], cells)
        if isinstance(leaf, Quantile):
            return quantiles.quantile(weights, leaf.bins, leaf.fraction)
        return quantiles.gini(weights, leaf.bins) if isinstance(leaf, Gini) else weights[..., 0]

    return combined(measure, value_of)
