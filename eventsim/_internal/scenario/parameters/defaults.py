"""Reading a module's YAML file of defaults, which keeps its numbers out of its code."""

from __future__ import annotations

from pathlib import Path

from ...datafiles.text import locate
from ...errors import Faults, InputError, suggest
from ...model.module import Module, members
from ...model.parameters import Declaration
from .. import documents
from ..documents import Document
from ..key_errors import validate
from ..schema import Defaults


def files_of(module: type[Module]) -> list[Document]:
    """A module's files of defaults, read and checked, with those of its base classes first."""
    found = []
    for cls in reversed(module.__mro__):
        if (name := vars(cls).get("defaults")) and (place := vars(cls)["_place"]):
            faults, known = Faults(), members(cls, Declaration)
            document = documents.read(locate(Path(place.file).parent, name), faults, place)
            document.data = validate(Defaults, document.data, document).model_dump()
            for key in (key for key in document.data["parameters"] if key not in known):
                problem = f"{cls.__name__} has no parameter `{key}`. {suggest(key, known)}"
                faults.add(InputError(problem, document.place("parameters", key)))
            faults.stop()
            found.append(document)
    return found
