"""The `Person` base class, with the states and methods that everyone has."""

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
    """A simulated person. Subclass it to declare states, as in `smokes: bool = False`.

    A state is a `bool`, `int`, `float` or `Categories` level, with a starting value. `Array`,
    `Link`, `derived`, `Spell` and their like declare other kinds. Of the built-in states, only
    `sex` and `weight` can be assigned. eventsim makes every person, and passes them to a module's
    functions.

    Everyone in a model has the states of all the `Person` classes that its modules' annotations and
    tables name. To read another module's states, annotate the person with the class that declares
    them, or with a subclass of several such classes.

    Raises:
        ModelError: If a subclass has a state without a starting value or of another type, or has an
            event or action, which belongs in a `Module`.

    Examples:
        Someone who is hired at 20 has worked for 30 years by the age of 50.

        >>> import eventsim
        >>> from eventsim import Exposure, Module, Person, Table, Wait, event, when
        >>> class Worker(Person):
        ...     employed: bool = False
        >>> class Work(Module):
        ...     @event
        ...     def hire(self, p: Worker) -> Wait:
        ...         return when(p.age, 20)
        ...
        ...     @hire.happens
        ...     def start_work(self, p: Worker) -> None:
        ...         p.employed = True
        ...
        ...     careers = Table(years_worked=Exposure(where=Worker.employed))
        >>> results = eventsim.run({"end": 50}, modules=[Work], cases=1, engine="python")
        >>> results["careers"]["value"].item()
        30.0
    """

    sex: Sex = _built_in(Sex, Sex.FEMALE, writable=True)
    """The person's sex. Everyone is female until a module assigns it."""
    weight: float = _built_in(float, 1.0, writable=True)
    """How many people this one stands for: 1 unless assigned. New people take their creator's."""
    born: float = _built_in(float, 0.0)
    """The calendar time of birth, in years."""
    alive: bool = _built_in(bool, True)
    """Whether the person is alive. A fatal event or the scenario's `max_age` makes it false."""
    dominant: bool = _built_in(bool, False)
    """Whether this is the person with whom the case started. By default, tables count no other."""
    in_past: bool = _built_in(bool, False)
    """Whether this is a candidate of `recruit`, who is still living up to the present alone."""
    case: int = _built_in(int, 0)
    """The number, from 0, of the person's case: a dominant person and everyone added to them."""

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
        """Calendar time, in years.

        2020.5 is 1 July 2020. In an action it is a plain number. In a waiting time it is a running
        time, with the same limits as `age`.
        """
        return since(0.0)

    @property
    def age(self) -> float:
        """Exact age, in years.

        In an action it is a plain number. In a waiting time, relative risk or derived state it is a
        running time, which keeps growing while the function's answer stands. There it can be
        compared (`p.age >= 65`), cut to its whole part (`int(p.age)`), used to index a parameter,
        or passed to a waiting time such as `gompertz`, but not multiplied.
        """
        return since(self.born)

    @property
    def year(self) -> int:
        """The calendar year."""
        return math.floor(since(0.0))

    def begin(self, born: float = math.nan, at: float = math.nan, *, age: float = math.nan) -> None:
        """Set the date of birth of someone who has not started yet.

        Call it in a `starts` function, on a person from `create`, or in the `prepare` function of
        `recruit`. The dominant person is simulated from `at`: by default from birth or, if `age` is
        given, from now. Anyone else starts now or, as a candidate of `recruit`, at birth.

        Args:
            born: The calendar time of birth, in years.
            at: The calendar time at which to start simulating. Only the dominant person can have
                one.
            age: The person's exact age at `at`, or else now. Give this or `born`.

        Raises:
            ValueError: If both `born` and `age` are given.
            ModelError: If the person has already started, or would start before birth; if `at` is
                given for someone who is not dominant; or if the dominant person begins after
                someone else was created.
        """
        if math.isnan(age):
            date_birth(self, born, at)
        elif math.isnan(born):
            date = self.time if math.isnan(at) else at
            date_birth(self, date - age, date if self.dominant else at)
        else:
            raise ValueError("give `begin` one of `born` and `age`")

    def create(self) -> Self:
        """Add a new person to the case, born now and with this person's weight.

        The new person starts once the current event is over. The `starts` functions run then, and
        see whatever the creator assigned. Call `begin` on the new person for an earlier birth.

        Returns:
            The new person, who has no link to the creator until one is assigned.

        Raises:
            ModelError: If called outside an action or on behalf of a candidate of `recruit`, or if
                the case already has 1,000 people.
        """
        return engine().create(self)

    def recruit(
        self,
        prepare: Callable[[Self, Self], None],
        distance: Callable[[Self, Self], float],
        tries: int = 1,
    ) -> Self:
        """Add to the case a person who has a past of their own, such as a partner.

        Each candidate lives from birth up to the present with `in_past` true. Candidates have no
        fatal or final events, count in no table, and cannot link to, create or change anyone else.
        The first whose distance is zero joins the case. If none fits, the closest joins.

        Args:
            prepare: A function `prepare(p, candidate)` that dates the candidate's birth with
                `begin`, and sets whatever can be drawn directly. The `starts` functions run after
                it.
            distance: A function `distance(p, candidate)` that says how badly the candidate fits,
                once they have reached the present. It returns 0 for a match, and otherwise more.
            tries: The most candidates to try.

        Returns:
            The person who joined, who has this person's weight unless it was assigned.

        Raises:
            ModelError: If called outside an action or on behalf of a candidate, if `tries` is below
                1, or if a distance is negative or NaN.
        """
        return engine().recruit(self, prepare, distance, tries)

    def module(self, module: type[M]) -> M:
        """Find one of the model's modules, so that a derived state can read its parameters.

        Args:
            module: The module's class, as in `self.module(Tax).rate`.

        Returns:
            The model's module of that class, or else of a subclass.

        Raises:
            ModelError: If the model has no such module, or several.
        """
        return engine().module(module)

    def trigger(self, event: EventName) -> None:
        """Make an event happen to this person straight after the current one.

        The event happens whatever its waiting time, unless the person has died or left by then.

        Args:
            event: The event, such as `self.move` or `Migration.move`.

        Raises:
            ModelError: If called outside an action, or if `event` is `ENTRY`, `EXIT` or `DEATH`.
        """
        engine().trigger(self, event)


class Entrant(Person):
    """A `Person` class for models in which some people enter after the start of the run.

    In a scenario with `entrants: true`, the dominant person of every second case has `entrant`
    true. The model starts those people itself, and gives them their weights.
    """

    entrant: bool = False
    """Whether the model is to start this person later, rather than among the first population."""
