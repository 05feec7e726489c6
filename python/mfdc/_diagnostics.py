"""What the compiler says about an input."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Diagnostic(NamedTuple):
    #: "error", "warning" or "note".
    level: str
    #: Empty, and 0, for a message about no place. Both numbers count from 1.
    file: str
    line: int
    column: int
    message: str
    #: The line as it should be written, if that is known.
    fix: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}" if self.line else "mfdc"
        return f"{place}: {self.level}: {self.message}"


class CompileError(Exception):
    """There is no chip, or it could not be written. Its text is what the command would print."""

    def __init__(self, log: str, diagnostics: Iterable[Diagnostic] = (), page: str | None = None) -> None:
        super().__init__(log)
        self.diagnostics = list(diagnostics)
        #: A viewer that shows the errors on the layout, if the compile got that far.
        self.page = page
