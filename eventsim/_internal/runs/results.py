"""`Results` and `open_run`: a finished run, as its user sees it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Unpack

import pandas as pd

from ..errors import InputError
from ..results.reliability import marked
from ..results.run_record import RunRecord, record_of
from ..scenario.arguments import Folder, Which

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Results(Mapping[str, pd.DataFrame]):
    """A finished run: a read-only mapping from the name of each table to a pandas frame.

    `run` and `open_run` return one. Each table is tidy: it has a column for each dimension, then
    `measure`, `value` and `se`, the standard error that is due to simulation noise. Looking a table
    up gives a copy. An unknown name raises an error that is both an `InputError` and a `KeyError`.

    Results hold their tables, and read anything else from the run folder when it is asked for. They
    can be pickled, but a copy without a folder loses its model, and so cannot simulate cases again.
    A notebook shows their headline figures.

    Examples:
        >>> import eventsim
        >>> results = eventsim.run("cohort", cases=100, engine="python")
        >>> "life_table" in results
        True
        >>> table = results["life_expectancy"]
        >>> list(table.columns)
        ['sex', 'measure', 'value', 'se']
        >>> list(table["sex"])
        ['female', 'male', 'all']
        >>> results.info["counts"]["people"]
        100
    """

    def __init__(self, record: RunRecord) -> None:
        self._record = record
        self.info = record.info
        """Facts about the run, as its `run.json` holds them.

        They include `cases`, `seed`, `counts` of people and events, `warnings`, the `seconds` that
        each stage took, software `versions`, and the hashes of the `inputs`.
        """
        self.folder = record.folder
        """The absolute path of the run folder, or None if the run was made without `out`."""

    # A mapping's own test would set frames against each other.
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self._record.table(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._record.tables)

    def __len__(self) -> int:
        return len(self._record.tables)

    def __repr__(self) -> str:
        return f"<Results of {self.info['cases']:,} cases: {', '.join(self) or 'no tables'}>"

    def _repr_html_(self) -> str:
        from ..report.notebook import summary

        return summary(self, self.info, self._record.dictionary)

    def marked(self, table: str) -> pd.DataFrame:
        """Give a table with a last column, `unreliable`, that marks doubtful intervals.

        A cell is marked if too few lives count in it for two standard errors each way to be a 95%
        interval. The column's values are missing if the run was stored without marks.

        Args:
            table: The name of the table.

        Returns:
            A copy of the tidy table, with the extra column.

        Raises:
            InputError: There is no such table.
        """
        return marked(table, self[table], self.info)

    @property
    def profile(self) -> pd.DataFrame:
        """A frame of where the run's time went, with the slowest function first.

        `kind`, `name` and `part` name a module's event or function, a table or a state. `events`,
        `reevaluations` and `actions` count its calls, and `share` and `cpu_seconds` give its time.

        Raises:
            InputError: The run was not made with `profile=True`.
        """
        if (profile := self._record.profile) is None:
            raise InputError("this run has no profile. Run it again with `profile`.")
        return profile.copy()

    @cached_property
    def trajectories(self) -> pd.DataFrame:
        """A frame of all that happened in the tracked cases, in order of case and time.

        Each row is a person's start, an event, or a change of a state or link. The columns are
        `case`, `person`, `time`, `age`, `kind`, `name`, `index`, `value`, `label` and `in_past`.
        `replay` gives the same for any one case, tracked or not.

        Raises:
            InputError: The run tracked no cases, or its file of them is missing or damaged.
        """
        from ..biographies.tracking import stored

        return _joined(stored(self._record))

    def spells(
        self, states: Sequence[str] = (), *, everyone: bool = False, **which: Unpack[Which]
    ) -> pd.DataFrame:
        """Give lives as spells, for survival analysis.

        A spell is a stretch of a life in which none of `states` changes. The lives are those of the
        tracked cases unless `which` chooses cases, which are then simulated again. If the model's
        code has changed since the run, a warning says so and only tracked cases are used.

        Args:
            states: The states whose changes end a spell. Without any, a spell is a whole life.
            everyone: Whether to include relatives as well as each case's dominant person.
            **which: The cases to use. `cases` takes the first so many that pass the filter, and
                `numbers` adds cases by number. The filter is `where`, moments that the dominant
                person's life must have in that order, such as `"sex = female, age >= 65"`, and
                `never`, moments that it must not have. `search` is the most cases to try.

        Returns:
            A frame with a row for each spell. It has `case`, `person`, `sex`, `born` and `weight`;
            the exact ages `start` and `stop`; the calendar times `start_time` and `stop_time`; each
            state; the `event` that ended the spell; `observed`, which is 0 if it was censored;
            `died`; each state's next value, as `next_NAME`; and any `other_events`.

        Raises:
            InputError: A state is unknown or was not tracked; the choice of cases is faulty; or the
                run tracked no cases, and none are chosen or they cannot be simulated again.

        Examples:
            >>> import eventsim
            >>> results = eventsim.run("cohort", cases=100, engine="python")
            >>> results.spells(numbers=[3, 41])[["case", "start", "event", "died"]]
               case  start            event  died
            0     3    0.0  mortality.death     1
            1    41    0.0  mortality.death     1
        """
        from ..biographies.run_lives import RunLives

        return _joined(RunLives(self._record, which, states, everyone=everyone).spells())

    def panel(
        self,
        states: Sequence[str] = (),
        *,
        events: Sequence[str] = (),
        at: Literal["start", "end"] = "start",
        everyone: bool = False,
        **which: Unpack[Which],
    ) -> pd.DataFrame:
        """Give lives as a panel, with a row for each person and calendar year.

        The lives are those of the tracked cases unless `which` chooses cases, as in `spells`.

        Args:
            states: The states to give a column each. By default, all but arrays.
            events: The events to count in each row. `mortality.death` gives the column
                `mortality_death`.
            at: Whether states are as at the `start` or the `end` of each row.
            everyone: Whether to include relatives as well as each case's dominant person.
            **which: The cases to use: `cases`, `numbers`, `where`, `never` and `search`, as in
                `spells`.

        Returns:
            A frame with `case`, `person`, `sex`, `born`, `weight` and `year`; the exact `age` as
            the row starts; `exposure`, the part of the year that was lived; `died`; and a column
            for each event and each state.

        Raises:
            InputError: A state or event is unknown, or a state was not tracked; `at` or the choice
                of cases is faulty; or the run tracked no cases, and none are chosen or they cannot
                be simulated again.

        Examples:
            >>> import eventsim
            >>> until_mid_2002 = {"start": 2000, "end": 2002.5, "mortality.rate": 0}
            >>> results = eventsim.run("cohort", cases=10, set=until_mid_2002, engine="python")
            >>> results.panel(cases=1)[["year", "age", "exposure"]]
               year  age  exposure
            0  2000  0.0       1.0
            1  2001  1.0       1.0
            2  2002  2.0       0.5
        """
        from ..biographies.run_lives import RunLives

        return _joined(RunLives(self._record, which, states, everyone=everyone).panel(events, at))

    def plot(
        self,
        table: str,
        measure: str | None = None,
        *,
        kind: Literal["lines", "bars", "pyramid", "surface", "shares"] | None = None,
        along: str | None = None,
        series: str | None = None,
        at: Mapping[str, object] | None = None,
        language: Literal["en", "fr"] = "en",
    ) -> Figure:
        """Draw a table as a Plotly figure. Whatever is not given is chosen as in the report.

        Lines have bands, and bars have whiskers, of two standard errors each way.

        Args:
            table: The name of the table.
            measure: The measure to draw.
            kind: `lines`, `bars`, a population `pyramid`, a Lexis `surface` by year and age, or
                stacked `shares` by age.
            along: The dimension that the values run along.
            series: The dimension whose levels each get a colour or, on a surface, a row.
            at: The label at which to hold any other dimension, as in `{"sex": "female"}`.
            language: The language of the labels: `en` or `fr`.

        Returns:
            A `plotly.graph_objects.Figure`.

        Raises:
            InputError: The table, or a measure, dimension, label or language, is unknown; or the
                table is empty, or cannot be drawn in the way asked for.
        """
        from ..report.figures import figure

        keys = {"measure": measure, "kind": kind, "along": along, "series": series, "at": at}
        return figure(table, self[table], self._record.dictionary["display"], keys, language)


def _joined(batches: Iterator[Any]) -> pd.DataFrame:
    """Batches of Arrow rows as one pandas frame."""
    import pyarrow as pa

    frame: pd.DataFrame = pa.concat_tables(batches).to_pandas()
    return frame


def open_run(run: Folder | Results) -> Results:
    """Open the results that are stored in a run folder.

    The tables are read at once, and checked against the run's checksums. None of the model's code
    is run.

    Args:
        run: The path of a run folder. `Results` are returned as they are.

    Returns:
        The run's `Results`.

    Raises:
        InputError: The folder is not a run, a later version of eventsim wrote it, or one of its
            tables is missing or has been changed.

    Examples:
        >>> import eventsim
        >>> made = eventsim.run("cohort", cases=100, engine="python", out="runs/first")
        >>> opened = eventsim.open_run("runs/first")
        >>> opened.info["cases"]
        100
        >>> opened["life_expectancy"].equals(made["life_expectancy"])
        True
    """
    return run if isinstance(run, Results) else Results(record_of(run))
