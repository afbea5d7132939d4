"""Print the versions at the two ends of what eventsim supports, as `.ci/install` asks for them."""

import re
import sys
import tomllib
from importlib.metadata import metadata
from pathlib import Path

PYPROJECT = Path(__file__).parents[1] / "pyproject.toml"
PROJECT = tomllib.loads(PYPROJECT.read_text("utf-8"))["project"]


def oldest_libraries() -> str:
    """Constraints for pip, which pin each library that users install to its lower bound."""
    pins = []
    for requirement in PROJECT["dependencies"] + PROJECT["optional-dependencies"]["cluster"]:
        if not (bound := re.fullmatch(r"([\w.-]+)>=([\d.]+)(?:,[^;]+)?(;.+)?", requirement)):
            sys.exit(f"The requirement `{requirement}` must begin with a lower bound: `name>=1.2`.")
        name, version, condition = bound.groups("")
        pins.append(f"{name}=={version}{condition}")
    return "\n".join(pins)


def oldest_python() -> str:
    return str(PROJECT["requires-python"]).removeprefix(">=")


def newest_python() -> str:
    """The newest Python that the installed Numba says it supports."""
    classifiers = "\n".join(metadata("numba").get_all("Classifier", []))
    minor_versions = re.findall(r"Python :: 3\.(\d+)", classifiers)
    return f"3.{max(map(int, minor_versions))}"


if __name__ == "__main__":
    questions = {each.__name__: each for each in (oldest_libraries, oldest_python, newest_python)}
    print(questions[sys.argv[1]]())
