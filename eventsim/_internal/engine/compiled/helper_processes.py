"""Child processes that compile for `build`. Each runs this file, and takes calls over a pipe.

`multiprocessing` would import the user's script again in each, which few scripts allow for.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")


class HelperFailedError(Exception):
    """A helper could not start, died, or met an exception. The caller can do the work itself."""


class Helper:
    """A child Python process, which runs one function at a time until it is closed."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            )

    def run(self, function: Callable[..., T], *arguments: Any) -> T:
        """Call a function in the child, and wait for its result. Everything must be picklable."""
        process = self._process
        if not (process and process.stdin and process.stdout):
            raise HelperFailedError
        try:
            pickle.dump((function, arguments), process.stdin)
            process.stdin.flush()
            result: T = pickle.load(process.stdout)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            raise HelperFailedError from None
        return result

    def close(self) -> None:
        if self._process:
            with suppress(OSError), self._process:
                self._process.kill()


def _serve() -> None:
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    while True:
        function, arguments = pickle.load(sys.stdin.buffer)
        pickle.dump(function(*arguments), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
