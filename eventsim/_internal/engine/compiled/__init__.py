"""The compiled engine's top level, which gets a translated model's machine code and runs it.

Start with `compiled_simulator`, which the rest of eventsim calls. `program_layout` turns a
translated `Program` into the kernel's data, and `build` fetches or compiles its machine code, with
`helper_processes`. `image` copies the data into memory for one thread and calls the kernel.
`parcels` does that on a cluster's workers, `profiles` measures where the time goes, and
`tiny_model` tests an installation. The docstring of `engine` defines the terms.

May import `codegen`, `translator`, `kernel` and `python`, and whatever `engine` may.
"""
