"""The states of all of a model's `Person` classes, laid out as one row of floats per person."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...errors import ModelError, suggest
from ..derived_states import Computed, Derived
from ..hints import annotations_of
from ..links import Inverse, Link
from ..person import Person
from ..states import Array, Attribute, State, read_only


class PeoplePlan:
    """The states that every person of a model has, and where each is stored.

    `attributes` has everything that the `Person` classes declare, by name. `slots` gives each
    stored state's position in a person's row, and `defaults` is the row that a new person starts
    with.
    """

    def __init__(self, classes: Iterable[type[Person]]) -> None:
        bases = {Person, *(base for cls in classes for base in cls.__mro__)}
        # A fixed order, bases first, so that nothing depends on the order of modules.
        self.classes = sorted(
            (base for base in bases if issubclass(base, Person)),
            key=lambda cls: (len(cls.__mro__), cls.__qualname__, cls.__module__),
        )
        self.attributes: dict[str, Any] = {}
        self._owners: dict[str, type[Person]] = {}
        for cls in self.classes:
            for name, value in vars(cls).items():
                if not name.startswith("__") and name not in ("_place", "_declare"):
                    self._add(cls, name, value)
        self.slots: dict[State, int] = {}
        self.defaults: list[float] = []
        for attribute in self.of_kind(Attribute):
            for state in attribute.stored():
                self.slots[state] = len(self.defaults)
                self.defaults += [state.default] * state.length
        for linked in self.of_kind(Inverse):
            if linked.link.state not in self.slots:
                raise ModelError(
                    f"`{linked.name}` gathers the link `{linked.link.name}`, which the model "
                    "lacks. Subclass the class that declares the link.",
                    self._owners[linked.name]._place,
                )

    def _add(self, cls: type[Person], name: str, value: object) -> None:
        if name in self._owners:
            first = self._owners[name]
            where = f" ({first._place})" if first._place else ""
            raise ModelError(
                f"`{name}` is declared by both {first.__name__}{where} and {cls.__name__}. "
                f"To share it, subclass {first.__name__}; otherwise rename one.",
                cls._place,
            )
        self.attributes[name], self._owners[name] = value, cls

    def of_kind(self, kind: type) -> list[Any]:
        return [value for value in self.attributes.values() if isinstance(value, kind)]

    def slot(self, name: str) -> int:
        """The position in a person's row of the plain state called `name`."""
        return self.slots[self.attributes[name]]

    def trackers(self, *, tracking: bool) -> list[Computed[Any]]:
        """The computed states that the engine must keep current, such as spells and counts.

        Those declared with `derived` are included only when `tracking`, for the case's history.
        """
        computed = self.of_kind(Computed)
        formulas = [each for each in computed if isinstance(each, Derived)]
        return [each for each in computed if each not in formulas] + formulas * tracking

    def gatherers(self, link: Link) -> list[Inverse]:
        """Every `Inverse` of a link."""
        return [linked for linked in self.of_kind(Inverse) if linked.link is link]

    def cannot_assign(self, name: str) -> str:
        """The message for an assignment to a state that cannot be assigned."""
        attribute = self.attributes[name]
        if isinstance(attribute, Array):
            return f"`{name}` is an array, so assign one element at a time: `p.{name}[i] = ...`."
        if isinstance(attribute, Inverse):
            return f"`{name}` cannot be assigned. Set the other person's `{attribute.link.name}`."
        return read_only(name)

    def unknown(self, name: str) -> str:
        """The message for the use of a state that no `Person` class declares."""
        if name in ("die", "kill"):
            return f"a person has no `{name}`. Declare the event with `@event(fatal=True)`."
        public = (known for known in self.attributes if not known.startswith("_"))
        return (
            f"a person has no state `{name}`. {suggest(name, public)} If another `Person` class "
            "declares it, annotate the person with that class."
        )


def classes_named_by(value: Any) -> set[type[Person]]:
    """The `Person` class that declares a state, or those that a function's annotations name."""
    if isinstance(value, Attribute):
        found = [value.owner]
    else:
        found = list(annotations_of(value.fget if isinstance(value, property) else value).values())
    return {cls for cls in found if isinstance(cls, type) and issubclass(cls, Person)}
