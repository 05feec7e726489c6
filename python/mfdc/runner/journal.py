"""The log of a run, from which it can be resumed."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Iterator
from typing import Any

from .clock import Clock, timestamp
from .course import Course
from .errors import UserError
from .place import Place
from .program import Program

#: Marks the events "started" and "resumed". Older runners write no such field.
FORMAT = 2


def events_in(path: pathlib.Path) -> Iterator[tuple[int, Any]]:
    """Each event with its line."""
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        for number, line in enumerate(file, 1):
            try:
                event = json.loads(line)
            except json.JSONDecodeError:
                continue  # A full disk or a power cut may leave half a line.
            yield number, event


def has_step(course: Course, number: int, text: str) -> bool:
    return number <= course.count and course.at(number - 1).step.text == text


def read_place(path: pathlib.Path, program: Program) -> tuple[Place, bool]:
    """Also returns whether the log is an older runner's, which only resembles this program."""
    place, is_foreign, line = None, False, 1
    try:
        for line, event in events_in(path):
            if place is None or event["event"] == "resumed":
                is_foreign = event["fingerprint"] != program.fingerprint
                if is_foreign and ("format" in event or event["chip"] != program.name):
                    raise UserError(f"{path} is the log of another program")
                place = place or Place(Course(program.routine(event["routine"])), float(event["epoch"]))
            if is_foreign and event["event"] == "step" and not has_step(place.course, event["step"], event["text"]):
                raise UserError(f"{path} is the log of another program: its step {event['step']}, in line {line}, "
                                f"is '{event['text']}'")
            place.apply(event)
    except (AttributeError, LookupError, OverflowError, TypeError, ValueError):
        raise UserError(f"{path}:{line}: this is no event of a run of this program") from None
    if place is None:
        raise UserError(f"{path} is no log of this runner")
    return place, is_foreign


class Journal:
    """Writes a line of JSON for each event, and makes sure that it reaches the disk."""

    def __init__(self, path: pathlib.Path, place: Place, clock: Clock) -> None:
        self.path, self.place, self.clock = path, place, clock
        # Unbuffered, so that what a full disk has refused is not written later.
        self.file = path.open("a+b", buffering=0)
        self.file.seek(max(0, path.stat().st_size - 1))
        self.is_torn = self.file.read(1) not in (b"", b"\n")
        self.written = clock.now()

    def write(self, event: str, **fields: Any) -> dict[str, Any]:
        self.written = self.clock.now()
        whole = {"event": event, "time": timestamp(self.written), "epoch": self.written, **fields}
        # First, so that the place which a stop logs is never behind the log.
        self.place.apply(whole)
        data = b"\n" * self.is_torn + json.dumps(whole).encode() + b"\n"
        self.is_torn = True
        try:
            while data:
                data = data[self.file.write(data):]
            self.is_torn = False
            os.fsync(self.file.fileno())
        except OSError as error:
            raise UserError(f"the log {self.path} could not be written: {error.strerror}") from None
        return whole

    def write_place(self, event: str, **fields: Any) -> None:
        self.write(event, step=self.place.step + 1, done_ms=self.place.done_ms, since=self.place.when, **fields)

    def close(self) -> None:
        self.file.close()
