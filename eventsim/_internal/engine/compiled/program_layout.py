"""Turning a translated program into the data that the kernel reads.

Translated code names states, events and parameters only through its unit's linkage, an array of
numbers. This file gives each its number, and fills in the structs of `kernel.records`.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from itertools import accumulate, count, cycle
from typing import Any

import numpy as np

from ...errors import Place
from ...model.dated import Dated
from ...model.links import Link
from ...model.lookups import Indexed
from ...model.measures import Exposure, Headcount
from ...model.module import supplied
from ...model.plan.event_plan import ClockPlan, EventPlan, Routine
from ...model.plan.table_plan import SumPlan, TablePlan
from ...model.states import State
from ...numerics.structs import Callback, Function
from ...numerics.timeline import snap
from ..codegen.memory import Symbol
from ..kernel import records
from ..kernel.records import (
    LEAVING,
    LIVING,
    PAST,
    STAGES,
    TO_BIRTH,
    TO_DATE,
    TO_ENTRY,
    Action,
    Blueprint,
    ClockSpec,
    EventSpec,
    LinkSpec,
    SumSpec,
    TableCall,
)
from ..translator.program import Program
from ..translator.scope import BitOf, EntryPoint, Reads, Unit
from .image import OWN_CASE, RUN_CASES, Versions


class ProgramLayout:
    """A program's `blueprint`, the linkage of each of its units, and a run's inputs.

    Function addresses are `Symbol`s, so a layout can be made before any machine code exists.
    """

    def __init__(self, program: Program, *, profiling: bool) -> None:
        self._program, self._plan = program, program.plan
        self._links: list[Link] = self._plan.people.of_kind(Link)
        self._offsets = self._plan.offsets
        sizes = [max(len(table.stays), 1) for table in program.tables]
        self._first_stay = dict(zip(program.tables, accumulate(sizes, initial=0), strict=False))
        self._stay_count = sum(sizes)
        self.places: list[tuple[str, Place]] = []
        """The unit's subject and the user's line, for each `while` loop and each operation that may
        leave a case to the Python engine."""
        self._inputs: dict[Hashable, int] = {}
        self._bits = self._state_bits()
        self.linkages = [[self._resolve(u, each) for each in u.linkage] for u in program.units]
        places = count(len(self._plan.wiring.events))
        self.functions = {
            entry: Function(Symbol.of(number, entry.name), self.linkages[number - 1], next(places))
            for number, unit in enumerate(program.units, 1)
            for entry in unit.entries
        }
        self.blueprint = self._blueprint(profiling)

    @property
    def entries(self) -> list[Any]:
        """The symbols that a fused program must keep: `run_cases`, and the inputs' callbacks."""
        callbacks = (each for each in self._inputs if isinstance(each, EntryPoint))
        return [RUN_CASES, *(self.functions[each].address for each in callbacks)]

    def inputs(self) -> list[Any]:
        """The data for `Case.inputs`, with the values that the parameters have at present."""
        return list(map(self._input, self._inputs))

    def _input(self, target: Hashable) -> Any:
        if isinstance(target, tuple):
            return _sum(*target)
        if isinstance(target, EntryPoint):
            return Callback(**vars(self.functions[target]), case=OWN_CASE)
        if isinstance(target, str):
            module, declaration = self._plan.parameters[target]
            return _parameter(supplied(module, declaration.name))
        return target

    def _state_bits(self) -> Any:
        """For each slot, the bit by which watchers remember that they have read its state.

        States that no watcher reads share one bit, and the others take the rest in rotation.
        """
        states, program = self._plan.people.slots, self._program
        entries = (entry for unit in program.units for entry in unit.entries)
        read = set().union(*(each.reads.own | each.reads.other for each in entries))
        spare, *others = records.STATE_BITS
        places = cycle(others)
        bits = [1 << (next(places) if state in read else spare) for state in states]
        return np.repeat(np.array(bits, np.int64), [state.length for state in states])

    def _resolve(self, unit: Unit, target: Hashable) -> int:
        """The number for `target` in a linkage: a slot, a bit, an offset or an index."""
        if isinstance(target, State):
            return self._plan.people.slots[target]
        if isinstance(target, BitOf):
            return int(self._bits[self._plan.people.slots[target.state]])
        if isinstance(target, Link):
            return self._links.index(target)
        if isinstance(target, EventPlan):
            return target.number
        if isinstance(target, TablePlan):
            return self._offsets[target]
        if isinstance(target, Place):
            self.places.append((unit.subject, target))
            return len(self.places) - 1
        return self._inputs.setdefault(target, len(self._inputs))

    def _function(self, routine: Routine) -> Function:
        return self.functions[self._program.routines[routine]]

    def _actions(self, routines: list[Routine]) -> list[Action]:
        return [Action(self._function(routine), routine.stream) for routine in routines]

    def _blueprint(self, profiling: bool) -> Blueprint:
        people, wiring, tables = self._plan.people, self._plan.wiring, self._program.tables.items()
        refreshes = self._table_calls({table: code.refresh for table, code in tables})
        first_clock = len(self._program.trackers)
        exit_rank = first_clock + len(wiring.clocks)
        ranks = exit_rank + 1 + len(refreshes)
        words = -(-ranks // 64)
        everyone, own, other = self._watchers(first_clock, exit_rank, words)
        return Blueprint(
            tracking=self._program.tracking,
            profiling=profiling,
            alone=not any(unit.adds_people for unit in self._program.units),
            defaults=people.defaults,
            slot_count=len(people.defaults),
            starts=self._actions(wiring.starts),
            start_count=len(wiring.starts),
            events=[self._event(event) for event in wiring.events],
            event_count=len(wiring.events),
            trackers=[self.functions[entry] for entry in self._program.trackers],
            clock_specs=[self._clock(each) for each in wiring.clocks],
            clock_count=len(wiring.clocks),
            refreshes=refreshes,
            closes=self._table_calls({table: code.close for table, code in tables}),
            table_count=len(refreshes),
            stay_count=self._stay_count,
            links=[self._link(link) for link in self._links],
            ranks=ranks,
            words=words,
            first_clock=first_clock,
            exit_rank=exit_rank,
            all_watchers=everyone,
            awake=self._awake(refreshes, first_clock, exit_rank, words),
            watched=self._bits * (own | other).any(axis=1)
            | records.SEEN_BY_OTHERS * other.any(axis=1),
            own_watchers=own,
            other_watchers=other,
            recruit=Function(Symbol.of(0, "recruit")),
            function_count=len(self.functions),
            compact=False,
        )

    def _awake(self, tables: list[TableCall], first_clock: int, exit_rank: int, words: int) -> Any:
        masks = np.zeros((len(STAGES), 2, words), np.uint64)
        for rank, clock in enumerate(self._plan.wiring.clocks, first_clock):
            masks[[LIVING] if clock.event.final else [LIVING, PAST], :, rank // 64] |= _bit(rank)
        for rank, table in enumerate(tables, exit_rank + 1):
            masks[[LIVING, LEAVING], 0 if table.everyone else 1 :, rank // 64] |= _bit(rank)
        return masks

    def _watchers(self, first_clock: int, exit_rank: int, words: int) -> list[Any]:
        """The masks `all_watchers`, `own_watchers` and `other_watchers` of the `Blueprint`."""
        program, people = self._program, self._plan.people
        reads = {rank: entry.reads for rank, entry in enumerate(program.trackers)}
        for rank, clock in enumerate(self._plan.wiring.clocks, first_clock):
            reads[rank] = Reads()
            for routine in clock.routines:
                reads[rank].update(program.routines[routine].reads)
        tables = (code.refresh.reads for code in program.tables.values() if code.refresh)
        reads.update(enumerate(tables, exit_rank + 1))
        everyone = np.zeros(words, np.uint64)
        own, other = np.zeros((2, len(people.defaults), words), np.uint64)
        for rank, read in reads.items():
            word, bit = rank // 64, _bit(rank)
            everyone[word] |= bit
            for masks, states in ((own, read.own), (other, read.other)):
                for state in states:
                    masks[people.slots[state] : people.slots[state] + state.length, word] |= bit
        return [everyone, own, other]

    def _link(self, link: Link) -> LinkSpec:
        slots = self._plan.people.slots
        gatherers = [slots[linked.state] for linked in self._plan.people.gatherers(link)]
        return LinkSpec(slots[link.state], link.mutual, gatherers, len(gatherers))

    def _clock(self, clock: ClockPlan) -> ClockSpec:
        first, *more = map(self._function, clock.routines)
        return ClockSpec(
            first=first,
            more=more,
            more_count=len(more),
            event=clock.event.number,
            final=clock.event.final,
            stream=clock.stream,
        )

    def _event(self, event: EventPlan) -> EventSpec:
        tables = self._program.tables.items()
        counting = {table: code.counting[event] for table, code in tables if event in code.counting}
        before = self._table_calls({table: each.before for table, each in counting.items()})
        after = self._table_calls({table: each.after for table, each in counting.items()})
        actions = self._actions(event.actions)
        return EventSpec(
            final=event.final,
            fatal=event.fatal,
            actions=actions,
            action_count=len(actions),
            before=before,
            before_count=len(before),
            after=after,
            after_count=len(after),
            counts_everyone=any(table.table.everyone for table in counting),
        )

    def _table_calls(self, entries: Mapping[TablePlan, EntryPoint | None]) -> list[TableCall]:
        """A call for each of the tables that has an entry point."""
        return [
            TableCall(self.functions[entry], self._first_stay[table], table.table.everyone)
            for table, entry in entries.items()
            if entry
        ]


def _bit(rank: int) -> np.uint64:
    return np.uint64(1 << rank % 64)


def _parameter(value: Any) -> Any:
    if isinstance(value, Dated):
        return Versions(value.dates, [None if e is None else _parameter(e) for e in value.versions])
    return value.layout if isinstance(value, Indexed) else float(value)


def _sum(table: TablePlan, each: SumPlan) -> SumSpec:
    total = each.total
    to = total.discount.to if total.discount else "entry"
    repeats = isinstance(total, Headcount) and total.repeats
    return SumSpec(
        age=table.age,
        year=table.year,
        years=isinstance(total, Exposure),
        discount=table.discount_rate(total),
        discount_to={"entry": TO_ENTRY, "birth": TO_BIRTH}.get(str(to), TO_DATE),
        discount_date=0.0 if isinstance(to, str) else to,
        moment=snap(total.moment) if isinstance(total, Headcount) else 0.0,
        from_birth=isinstance(total, Headcount) and total.from_birth,
        repeats=repeats,
        once_a_cell=repeats and not (total.discount or each.bins) and table.is_by_single_years,
    )
