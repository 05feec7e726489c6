"""A compiled chip."""

from __future__ import annotations

import csv
import functools
import html
import io
import json
import os
import pathlib
import warnings
from typing import Any

from ._child import File, Outputs, call
from ._diagnostics import Diagnostic
from .runner.course import Course
from .runner.dry_run import DryRun
from .runner.errors import UserError
from .runner.place import Place
from .runner.program import Program
from .runner.rehearsal import Rehearsal
from .runner.values import number_of

#: The columns of a plate map that hold names, even where a name looks like a number.
NAMES = ("well", "id", "site")


def flattened(files: list[File], folder: str = "") -> dict[str, bytes]:
    contents: dict[str, bytes] = {}
    for file in files:
        path = folder + os.fsdecode(file["path"])
        contents.update(flattened(file["children"], path + "/") if file["children"] else {path: file["contents"]})
    return contents


def value_of(heading: str, cell: str) -> str | float | None:
    number = None if heading in NAMES else number_of(cell)
    return (cell or None) if number is None else number


class Chip:
    """What mfdc.compile() returns. Nothing is on disk until write() is called."""

    def __init__(self, outputs: Outputs, summary: str, diagnostics: list[Diagnostic], log: str) -> None:
        self._outputs = outputs
        #: The name of its files up to their suffix.
        self.name = os.fsdecode(outputs["stem"])
        #: The lines that the command prints about it.
        self.summary = summary
        #: The warnings and notes.
        self.diagnostics = diagnostics
        #: What the command would print to standard error.
        self.log = log

    def _text(self, suffix: str) -> str | None:
        contents = flattened(self._outputs["files"] + self._outputs["extras"]).get(self.name + suffix)
        return None if contents is None else contents.decode("utf-8-sig")

    @property
    def files(self) -> dict[str, bytes]:
        """What write() writes, by name."""
        return flattened(self._outputs["files"])

    @functools.cached_property
    def report(self) -> dict[str, Any]:
        """The contents of NAME.report.json."""
        return dict(json.loads(self._text(".report.json") or "{}"))

    @functools.cached_property
    def program(self) -> dict[str, Any] | None:
        """The contents of NAME.program.json, or None for a design that has no valve program."""
        text = self._text(".program.json")
        return None if text is None else dict(json.loads(text))

    @functools.cached_property
    def plate_map(self) -> list[dict[str, str | float | None]] | None:
        """The rows of NAME.plate.csv, one for each well, or None for a design that has no wells."""
        text = self._text(".plate.csv")
        return None if text is None else [{heading: value_of(heading, cell) for heading, cell in row.items()}
                                          for row in csv.DictReader(io.StringIO(text, newline=""))]

    def write(self, folder: str | os.PathLike[str]) -> list[pathlib.Path]:
        """Writes all of the files or none, and returns their paths. Warns of older files that may not match."""
        folder = os.path.expanduser(pathlib.Path(folder))
        _, diagnostics, _ = call("store", self._outputs, os.fsencode(folder))
        for each in diagnostics:
            warnings.warn(each.message, stacklevel=2)
        return [pathlib.Path(folder, os.fsdecode(file["path"])) for file in self._outputs["files"]]

    def dry_run(self, routine: str = "run", readings: str | os.PathLike[str] | None = None) -> str:
        """Plays a routine with no hardware, and returns its steps. A file of `readings` decides each `if`."""
        script = self._text(".run.py")
        if script is None:
            raise ValueError(f"'{self.name}' has no program to run")
        names: dict[str, Any] = {"__name__": self.name + ".run"}
        exec(script, names)  # noqa: S102 (the compiler wrote it, and it only defines names)
        program = Program.parse(names["PROGRAM"])
        if routine not in (known := [each.name for each in program.routines]):
            raise ValueError(f"'{self.name}' has no routine '{routine}', but it has {', '.join(known)}")
        course = Course(program.routine(routine))
        try:
            rehearsal = Rehearsal(pathlib.Path(readings).expanduser(), course.routine) if readings else None
            return "".join(f"{line}\n" for line in DryRun(Place(course, 0), rehearsal).lines())
        except UserError as error:
            raise ValueError(str(error)) from None

    def __repr__(self) -> str:
        return "\n".join([f"chip      {self.name}", self.summary.rstrip(), *map(str, self.diagnostics)])

    def _repr_html_(self) -> str:
        # A frame keeps the viewer's styles and scripts apart from the notebook's.
        return (f'<iframe title="{html.escape(self.name)}" sandbox="allow-scripts" '
                'style="width: 100%; height: 700px; border: 0" '
                f'srcdoc="{html.escape(self._text(".html") or "")}"></iframe>')
