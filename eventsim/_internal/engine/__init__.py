"""The two engines, which simulate the cases of a checked model (a `ModelPlan`).

A case is one dominant person and everyone whom their simulation creates or recruits. Either engine
gives the totals behind the model's tables, or else *tracks* a case: it gives a history of every
event and change of state.

The Python engine is the package `python`. The compiled engine gives the same lives far faster, and
is the other four packages:

- `translator` rewrites the model's functions as simple Python over the kernel's structs.
- `kernel` is the event loop, and the helpers that translated code calls. It knows no model.
- `codegen` turns the kernel and the translated text into machine code, with Numba and LLVM.
- `compiled` directs all that, lays the model out in memory, and runs it.

These words are used throughout:

- A *slot* is the index of a state in a person's row of floats.
- A *clock* is one person's wait for one event. It *fires* when the event happens.
- A *tracker* is a state that the engine keeps current, such as a spell or a count.
- A *watcher* is one person's tracker, clock or table. It is *stale* once a state that it read has
  changed, and is then *refreshed*: worked out again. One that reads a running time, such as age, is
  also *woken* for a refresh when its answer *expires*, as at the end of an age band.
- A watcher's *rank* is its index among its person's watchers, which is the order of refreshing.
- A *stay* is a stretch of time in which a person's cell in a table, age and year aside, is fixed.
- A *candidate* is a person whose past is being simulated, alone, for `Person.recruit`.
- A *unit* is translated code that is compiled and cached together, such as one module's.
- A unit's *linkage* is an array of the numbers that depend on the rest of the model, such as slots.
  A *fused* program is the kernel and all units optimised as one, with those as constants.
- The *blueprint* is the model's fixed layout, as the kernel reads it. An *image* is the blueprint
  with one run's parameter values and settings.

May import `model`, `numerics`, `life_cycle`, `blame`, `errors`, `interrupts` and `limits`.
"""
