"""Links between the people of a case."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Generic, Self, TypeVar, overload

from ..errors import ModelError
from .context import engine
from .states import State, StateBacked

if TYPE_CHECKING:
    from .person import Person

P = TypeVar("P", bound="Person")
NOBODY = -1
"""The stored value of an empty link. Otherwise a link stores the other person's number."""


class Link(StateBacked):
    """A state that holds one other person of the same case, or `None`: `mother = Link()`.

    A link starts empty, and an action sets it by assignment. Links outlast death, so check `alive`
    where it matters. `Inverse` gives everyone whose link points at a person.

    Args:
        mutual: Whether the link is one-to-one, as between partners. Setting it then sets the other
            side too, and empties the links of both people's earlier partners.

    Raises:
        ModelError: During a run, if the link is assigned anything but a person or `None`.

    Examples:
        A child who is born when the mother is 30 is 20 when she is 50.

        >>> import eventsim
        >>> from eventsim import Headcount, Inverse, Link, Module, Person, Table, Wait, event, when
        >>> class Relative(Person):
        ...     mother = Link()
        ...     children = Inverse(mother)
        >>> class Family(Module):
        ...     @event
        ...     def birth(self, p: Relative) -> Wait:
        ...         return when(p.age, 30) if p.dominant else eventsim.never()
        ...
        ...     @birth.happens
        ...     def bear(self, p: Relative) -> None:
        ...         child = p.create()
        ...         child.mother = p
        ...
        ...     ages = Table(children=Headcount(lambda p: sum(c.age for c in p.children), age=50))
        >>> results = eventsim.run({"end": 60}, modules=[Family], cases=1, engine="python")
        >>> results["ages"]["value"].item()
        20.0
    """

    def __init__(self, *, mutual: bool = False) -> None:
        self.mutual = mutual
        self.state = State(int, NOBODY)

    @overload
    def __get__(self, person: None, owner: type) -> Self: ...
    @overload
    def __get__(self, person: P, owner: type) -> P | None: ...
    def __get__(self, person: P | None, owner: type) -> Self | P | None:
        return self if person is None else engine().follow(person, self)

    def __set__(self, person: P, other: P | None) -> None:
        if other is not None and type(other) is not type(person):
            raise ModelError(f"`{self.name}` links to a person or None, not {other!r}.")
        engine().relink(person, self, other)


class Inverse(StateBacked):
    """A state that holds everyone whose `link` points at this person: `children = Inverse(mother)`.

    Loop over it, or take its `len`. It includes the dead, and lists people in order of creation. It
    cannot be assigned: set the other person's link instead.

    Args:
        link: The `Link` to follow backwards.

    Raises:
        ModelError: If `link` is not a `Link`.
    """

    def __init__(self, link: Link) -> None:
        if not isinstance(link, Link):
            raise ModelError("`Inverse` takes a `Link`, as in `children = Inverse(mother)`.")
        self.link = link
        self.state = State(int, 0, writable=False)

    @overload
    def __get__(self, person: None, owner: type) -> Self: ...
    @overload
    def __get__(self, person: P, owner: type) -> Members[P]: ...
    def __get__(self, person: P | None, owner: type) -> Self | Members[P]:
        return self if person is None else Members(person, self)


class Members(Generic[P]):
    """One person's value of an `Inverse`: everyone linked to them, in order of creation."""

    def __init__(self, person: P, linked: Inverse) -> None:
        self._person, self._linked = person, linked

    def __len__(self) -> int:
        return int(engine().read(self._person, self._linked.state))

    def __iter__(self) -> Iterator[P]:
        return engine().members(self._person, self._linked)
