"""Numba's refusal to compile a line of a unit, and the plain reason within its long report."""

from __future__ import annotations

import re


class Rejected(Exception):  # noqa: N818
    """Numba could not compile this `line` of a unit's text. `report` is its whole message."""

    def __init__(self, line: int, report: str) -> None:
        super().__init__(line, report)
        self.line, self.report = line, report


def reason_in(report: str) -> str:
    """The one useful line of Numba's report, tidied for an error message."""
    report = re.sub(r"\x1b\[[\d;]*m", "", report)
    if found := re.search(r"expected \w+, not .*", report) or re.search(r">>> (.*)", report):
        return found[0].replace(">>> ", "there is no ")
    lines = [line for line in report.splitlines() if line.strip() and "Failed in " not in line]
    reason = re.sub(r",? defined at .*|\bv_|\.\d+(?=')", "", lines[0] if lines else "unknown")
    return reason.strip().rstrip(".")[:150]
