"""A scenario written out in full, with its own copies of the files and code that it used."""

from __future__ import annotations

import hashlib
import inspect
import shutil
from pathlib import Path
from typing import Any

from ... import limits
from ...datafiles.statistical_files import catalogue_of
from ...datafiles.text import from_system, locate
from ...errors import InputError
from ...model.module import Module
from ...scenario import documents
from ...scenario.differences import description_of
from ...scenario.discovery import lasting_name, split_reference
from ...scenario.scenario import Scenario
from ...scenario.schema import FORMAT_VERSION, written
from .run_folder import SCENARIO


class Snapshot:
    """The files with which a run folder can repeat its run: scenario.yaml, inputs and code.

    `hashes` has the SHA-256 of each file, by its path within the run folder.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._contents: dict[str, bytes | Path] = {}
        self._copies: dict[Path, str] = {}
        folders = list(dict.fromkeys(each.folder for each in scenario.code))
        defaults = {
            Path(e.origin.file) for each in scenario.parameters.files.values() for e in each
        }
        defaults |= {Path(each).resolve() for each in scenario.model.display}
        for each in scenario.code:
            code = f"code{folders.index(each.folder) or ''}"
            name = f"{code}/{each.path.relative_to(each.folder).as_posix()}"
            self._copies[each.path], self._contents[name] = name, each.source
            for path in sorted(path for path in defaults if path.is_relative_to(each.folder)):
                if "site-packages" not in path.parts:
                    self._contents[f"{code}/{path.relative_to(each.folder).as_posix()}"] = path
        self._text = self._contents[SCENARIO] = documents.dump(self._keys(scenario)).encode()
        self.hashes = {name: hash_of(content) for name, content in self._contents.items()}

    def _keys(self, scenario: Scenario) -> dict[str, Any]:
        """The content of scenario.yaml, with nothing left to inherit and paths to the copies."""
        keys: dict[str, Any] = {"eventsim_format": FORMAT_VERSION}
        keys |= {"model": self._model(scenario)} if scenario.model_name else {}
        keys |= scenario.settings.model_dump(exclude_none=True)
        keys["description"] = description_of(scenario)
        whole = {"structure": scenario.structure, "priorities": scenario.priorities}
        keys |= {key: value for key, value in whole.items() if value} | scenario.evaluation.given
        base = scenario.model.modules
        removed = [module.name for module in base if module not in scenario.modules]
        added = [self._reference(module) for module in scenario.modules if module not in base]
        keys |= {"modules": {"remove": removed, "add": added}, "parameters": {}}
        for name, loader in scenario.parameters.items():
            if given := [self._with_copy(written(e.setting), e.folder) for e in loader.entries]:
                keys["parameters"][name] = given if len(given) > 1 else given[0]
        if people := scenario.people:
            keys["starting_population"] = section = written(people.keys)
            for each in (section, *section.get("rake", ())):
                self._with_copy(each, people.folder)
        if scenario.targets:
            keys["targets"] = {
                name: each and self._with_copy(written(each.keys), each.folder)
                for name, each in scenario.targets.items()
            }
        if scenario.tables:
            keys["tables"] = {
                name: each and written(each) for name, each in scenario.tables.items()
            }
        if scenario.tracked:
            keys["track"] = scenario.track.model_dump(exclude_unset=True)
        if scenario.display:
            keys["display"] = scenario.display
        return keys

    def _model(self, scenario: Scenario) -> str:
        """The value of the key `model`. A model in the user's own file is named by its copy."""
        layer = next(each for each in scenario.layers if each.keys.model)
        where, name = split_reference(reference := str(layer.keys.model))
        copy = self._copies.get(locate(layer.folder, where).resolve())
        return f"{copy}:{name}".removesuffix(":") if copy else reference

    def _reference(self, module: type[Module]) -> str:
        file = getattr(inspect.getmodule(module), "__file__", None)
        if copy := self._copies.get(Path(file or "")):
            return f"{copy}:{module.__qualname__}"
        return lasting_name(module)

    def _with_copy(
        self, section: dict[str, Any], folder: Path, key: str = "file"
    ) -> dict[str, Any]:
        """Note that a section's files are to be copied, and point the section at the copies."""
        if about := section.get("uncertainty"):
            self._with_copy(about, folder, "covariance")
            self._with_copy(about.get("sets", {}), folder)
        if key not in section:
            return section
        given = locate(folder, section[key])
        if (path := given.resolve()) not in self._copies:
            name = f"inputs/{from_system(given.name)}"
            if name.lower() in map(str.lower, self._contents):
                name = name.replace("/", f"/{len(self._contents)}/")
            self._copies[path], self._contents[name] = name, path
            if catalogue := catalogue_of(given):
                self._contents[name.rpartition(".")[0] + catalogue.suffix] = catalogue
        section[key] = self._copies[path]
        return section

    def write(self, folder: Path) -> None:
        """Write the files in a folder, refusing any input that has changed since it was hashed."""
        if len(self._text) > limits.YAML_BYTES:
            raise InputError("the scenario is too large to store. Put its long lists in files.")
        for name, content in self._contents.items():
            path = locate(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, bytes):
                path.write_bytes(content)
            elif hash_of(shutil.copyfile(content, path)) != self.hashes[name]:
                raise InputError(f"{content} changed as the run was starting. Run it again.")


def hash_of(content: bytes | Path) -> str:
    """The SHA-256 of some bytes, or of a file."""
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    with content.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def has_hash(path: Path, expected: str) -> bool:
    """Whether a file has this SHA-256, with either kind of line ending, since Git changes them."""
    if not path.is_file():
        return False
    if hash_of(path) == expected:
        return True
    plain = path.read_bytes().replace(b"\r\n", b"\n")
    return expected in (hash_of(plain), hash_of(plain.replace(b"\n", b"\r\n")))
