"""The readings as a table. The log is the record, and the table can always be made again from it."""

from __future__ import annotations

import contextlib
import csv
import os
import pathlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from .clock import timestamp
from .console import warn
from .journal import events_in
from .place import Place
from .program import Program, Reading


class Measurement(NamedTuple):
    reading: Reading
    step: int
    epoch: float
    value: str | None

    @staticmethod
    def of(event: dict[str, Any], place: Place) -> Measurement:
        position = place.course.at(event["step"] - 1)
        reading = position.reading((event["id"], event.get("channel", ""))).in_round(position.lap)
        return Measurement(reading, event["step"], event.get("asked", event["epoch"]), event["value"])


def measurements_in(log: pathlib.Path, place: Place) -> Iterator[Measurement]:
    return (Measurement.of(event, place) for _, event in events_in(log) if event["event"] == "reading")


def cell_of(value: object) -> str:
    """A spreadsheet would run a text that starts like a formula."""
    text = "" if value is None else str(value)
    try:
        float(text)
        return text
    except ValueError:
        return "'" + text if text.lstrip()[:1] in ("=", "+", "-", "@") else text


def table_path(log: pathlib.Path) -> pathlib.Path:
    return log.with_name(log.stem + ".readings.csv")


def is_start_of(short: pathlib.Path, long: pathlib.Path) -> bool:
    with short.open("rb") as first, long.open("rb") as second:
        return all(block == second.read(len(block)) for block in iter(lambda: first.read(65536), b""))


class Table:
    def __init__(self, log: pathlib.Path, program: Program, place: Place) -> None:
        self.log, self.path, self.program, self.place = log, table_path(log), program, place
        self.has_channels = program.has_channels()
        #: Whether the log may have readings that the table lacks.
        self.is_behind = False

    def columns_of(self, measurement: Measurement) -> list[tuple[str, object]]:
        reading, step, epoch, value = measurement
        columns: list[tuple[str, object]] = [
            ("id", reading.id), ("sample", reading.sample), ("site", reading.site), ("step", step),
            ("seconds", f"{epoch - self.place.began:.1f}"), ("time", timestamp(epoch)), ("value", value),
            *((f"share of {name}", reading.predicted.get(name, 0)) for name in self.program.inputs)]
        if self.has_channels:
            columns.append(("channel", reading.channel))
        if reading.well:
            columns += [("well", reading.well), *zip(self.program.headings, self.program.wells[reading.well])]
        return columns

    def append(self, path: pathlib.Path, measurements: Iterator[Measurement]) -> None:
        # Excel needs the byte-order mark to read UTF-8.
        with path.open("a", encoding="utf-8-sig", errors="backslashreplace", newline="") as file:
            writer, is_empty = csv.writer(file), file.tell() == 0
            for columns in map(self.columns_of, measurements):
                if is_empty:
                    writer.writerow(cell_of(heading) for heading, _ in columns)
                writer.writerow(cell_of(cell) for _, cell in columns)
                is_empty = False

    def rebuild(self) -> None:
        if self.path.exists():
            self.path.open("ab").close()  # It is quicker to find a locked table now than after the work.
        fresh = self.path.with_suffix(".tmp")
        try:
            fresh.write_bytes(b"")
            self.append(fresh, measurements_in(self.log, self.place))
            if self.path.exists() and not is_start_of(self.path, fresh):
                kept = self.path.with_suffix(f".{self.path.stat().st_mtime:.0f}.csv")
                os.replace(self.path, kept)
                warn(f"The table differed from the log, so it was made again. The old one is {kept}")
            if fresh.stat().st_size:
                os.replace(fresh, self.path)
        finally:
            with contextlib.suppress(FileNotFoundError):
                fresh.unlink()

    def update(self, newest: Measurement | None = None) -> None:
        """Adds the log's newest reading. Without one, or after a failure, it goes through the whole log."""
        was_behind, self.is_behind = self.is_behind, True
        try:
            if newest and not was_behind:
                self.append(self.path, iter([newest]))
            else:
                self.rebuild()
            self.is_behind = False
        except OSError as error:
            # A spreadsheet that has the file open may lock it, which must not stop an experiment.
            warn(f"Some readings may be only in the log, since {self.path} could not be written: {error.strerror}.")
