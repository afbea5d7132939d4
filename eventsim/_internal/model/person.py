"""The person whom modules see."""

from __future__ import annotations

import inspect
import math
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from ..errors import ModelError, Place, declared_at
from .categories import Sex
from .context import date_birth, engine, since
from .states import Attribute, State

if TYPE_CHECKING:
    from .events import EventName
    from .module import Module

M = TypeVar("M", bound="Module")


def annotation_type(annotation: object, namespace: dict[str, Any]) -> Any:
    """An annotation as an object, or None if it is text that names nothing in `namespace`."""
    if not isinstance(annotation, str):
        return annotation
    first, *rest = annotation.strip("'\"").split(".")
    found = {"bool": bool, "int": int, "float": float, **namespace}.get(first)
    for name in rest:
        found = getattr(found, name, None)
    return found


def _built_in(kind: type, default: float, *, writable: bool = False) -> Any:
    return State(kind, default, writable=writable)


class Person:
    """Subclass this to declare state: `smoking: Smoking = Smoking.NEVER`.

    Everyone in a model has the states of all its `Person` classes. A module that reads another's
    states subclasses or imports the class that declares them.
    """

    sex: Sex = _built_in(Sex, Sex.FEMALE, writable=True)
    """Female, unless a module says otherwise."""
    weight: float = _built_in(float, 1.0, writable=True)
    """How many people this one stands for. New people take their creator's weight."""
    born: float = _built_in(float, 0.0)
    """The calendar time of birth, in years."""
    alive: bool = _built_in(bool, True)
    dominant: bool = _built_in(bool, False)
    """Whether this is the person with whom the case started."""
    in_past: bool = _built_in(bool, False)
    """Whether this is a candidate of `recruit`, living up to the present alone."""
    case: int = _built_in(int, 0)
    """The number of the case, from 0."""

    _place: ClassVar[Place | None] = None

    def __init_subclass__(cls) -> None:
        caller = sys._getframe(1)
        cls._place = declared_at()
        namespace = {**caller.f_globals, **caller.f_locals}
        annotations = inspect.get_annotations(cls)
        for name, value in list(vars(cls).items()):
            if getattr(value, "_eventsim_hooks", ()) or hasattr(type(value), "happens"):
                raise ModelError(f"`{name}` belongs in a Module, not a Person class.", cls._place)
            if isinstance(value, int | float) and name not in annotations and name[0] != "_":
                annotations[name] = type(value)
        for name, annotation in annotations.items():
            if "ClassVar" not in str(annotation) and not isinstance(vars(cls).get(name), Attribute):
                cls._declare(name, annotation_type(annotation, namespace) or annotation)

    @classmethod
    def _declare(cls, name: str, kind: Any) -> None:
        try:
            if name not in vars(cls):
                raise ModelError(f"give it a starting value, as in `{name}: float = 0.0`.")
            state = State(kind, vars(cls)[name])
        except ModelError as error:
            message = f"state `{name}` of {cls.__name__}: {error.message}"
            raise ModelError(message, cls._place) from None
        state.__set_name__(cls, name)
        setattr(cls, name, state)

    @property
    def time(self) -> float:
        """Calendar time, in years."""
        return since(0.0)

    @property
    def age(self) -> float:
        """Exact age, in years."""
        return since(self.born)

    @property
    def year(self) -> int:
        """The calendar year."""
        return math.floor(since(0.0))

    def begin(self, born: float = math.nan, at: float = math.nan, *, age: float = math.nan) -> None:
        """Give someone who has not started yet their birth date, or their `age` at `at` or now.

        The dominant person is simulated from `at`: by default from birth, or from that `age`.
        Anyone else starts now or, as a candidate of `recruit`, at birth.
        """
        if math.isnan(age):
            date_birth(self, born, at)
        elif math.isnan(born):
            date = self.time if math.isnan(at) else at
            date_birth(self, date - age, date if self.dominant else at)
        else:
            raise ValueError("give `begin` one of `born` and `age`")

    def create(self) -> Self:
        """Add a person, born now, to the case. They start once the current event is over."""
        return engine().create(self)

    def recruit(
        self,
        prepare: Callable[[Self, Self], None],
        distance: Callable[[Self, Self], float],
        tries: int = 1,
    ) -> Self:
        """Add a person who has a past of their own.

        `prepare(p, candidate)` dates a candidate's birth and sets what can be drawn directly. The
        candidate then lives up to the present, alone and safe from fatal events. The first whose
        `distance(p, candidate)` is zero joins the case; after `tries` candidates, the closest does.
        """
        return engine().recruit(self, prepare, distance, tries)

    def module(self, module: type[M]) -> M:
        """One of the model's modules, so that a derived state can read its parameters."""
        return engine().module(module)

    def trigger(self, event: EventName) -> None:
        """Make `event` happen to this person, if alive, straight after the current one."""
        engine().trigger(self, event)


class Entrant(Person):
    """For a model whose scenarios have `entrants: true`."""

    entrant: bool = False
    """Whether the model is to start this person later, rather than among the first population."""
