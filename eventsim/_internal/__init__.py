"""The engines and the tools around them. Nothing here is public, and any release may change it.

Each package holds one feature. At the bottom are the files that any of them can use: `errors` (the
exceptions and warnings that users see), `limits` (the largest sizes accepted) and `interrupts`
(Ctrl-C on the command line). Just above them, `blame` traces an exception to a user's line.

May import, from each package, only the layers below it, which pyproject.toml lists.
"""
