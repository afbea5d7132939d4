"""Links between the people of a case."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Generic, Self, TypeVar, overload

from ..errors import ModelError
from .context import engine
from .states import Attribute, State

if TYPE_CHECKING:
    from .person import Person

P = TypeVar("P", bound="Person")
NOBODY = -1


class _Relation(Attribute):
    state: State

    def __set_name__(self, owner: type, name: str) -> None:
        super().__set_name__(owner, name)
        self.state.__set_name__(owner, name)

    def stored(self) -> list[State]:
        return [self.state]


class Link(_Relation):
    """One other person, or None.

    A `mutual` link is one-to-one: setting it sets the other side, and frees both people's
    earlier links. Links outlast death, so check `alive` where it matters.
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


class Inverse(_Relation):
    """Everyone whose `link` points at this person: `children = Inverse(mother)`."""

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
    """The people on the many side of a link, living or dead, in order of creation."""

    def __init__(self, person: P, linked: Inverse) -> None:
        self._person, self._linked = person, linked

    def __len__(self) -> int:
        return int(engine().read(self._person, self._linked.state))

    def __iter__(self) -> Iterator[P]:
        return engine().members(self._person, self._linked)
