"""The log of a run, from which it can be resumed, and its readings."""

from __future__ import annotations

import csv
import dataclasses
import datetime
import json
import os
import pathlib
import time
from typing import Any

from .program import Program, Reading, UserError


@dataclasses.dataclass
class Place:
    """How far a routine has come."""

    routine: str
    #: From 0, and how much of it is done; None until its valves are first set.
    step: int = 0
    done_ms: int | None = None
    #: When that was, and when the routine began, in seconds of the epoch.
    when: float = 0
    began: float = dataclasses.field(default_factory=time.time)
    #: The readings that have been taken, by step, id and channel.
    taken: set[tuple[int, str, str]] = dataclasses.field(default_factory=set)


def read_place(path: pathlib.Path, program: Program) -> Place:
    events = []
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        try:
            events.append(json.loads(line))
        except json.JSONDecodeError:
            continue  # A computer that loses power may leave half a line.
    try:
        if events[0]["fingerprint"] != program.fingerprint:
            raise UserError(f"{path} is the log of another program")
        if events[-1]["event"] == "finished":
            raise UserError(f"the run of {path} has finished")
        place = Place(events[0]["routine"], began=events[0]["epoch"])
        for event in events:
            if event["event"] == "reading":
                place.taken.add((event["step"] - 1, event["id"], event.get("channel", "")))
            elif "done_ms" in event:
                place.step, place.done_ms, place.when = event["step"] - 1, event["done_ms"], event["since"]
    except (IndexError, KeyError, TypeError):
        raise UserError(f"{path} is no log of this runner") from None
    return place


def cell_of(value: object) -> str:
    """A spreadsheet would run a text that starts like a formula."""
    text = "" if value is None else str(value)
    try:
        float(text)
        return text
    except ValueError:
        return "'" + text if text.lstrip()[:1] in ("=", "+", "-", "@") else text


class Journal:
    """Writes a line of JSON for each event, and makes sure that it reaches the disk."""

    def __init__(self, path: pathlib.Path, program: Program, resumes: bool) -> None:
        self.path, self.program, self.has_channels = path, program, program.has_channels()
        self.readings = path.with_name(path.stem + ".readings.csv")
        if not resumes and (path.exists() or self.readings.exists()):
            raise UserError(f"{path} or its readings exist already; go on with --resume, or name another log")
        self.file = path.open("a", encoding="utf-8")
        if resumes:
            self.file.write("\n")

    def write(self, event: str, **fields: Any) -> None:
        now = datetime.datetime.now().astimezone().isoformat(timespec="seconds")
        self.file.write(json.dumps({"event": event, "time": now, "epoch": time.time(), **fields}) + "\n")
        self.file.flush()
        os.fsync(self.file.fileno())

    def save(self, reading: Reading, value: object, place: Place, when: float) -> None:
        self.write("reading", step=place.step + 1, id=reading.id, value=None if value is None else str(value),
                   **({"channel": reading.channel} if reading.channel else {}))
        place.taken.add((place.step, reading.id, reading.channel))
        row = [reading.id, reading.sample, reading.site, place.step + 1, f"{when - place.began:.1f}",
               datetime.datetime.fromtimestamp(when).astimezone().isoformat(timespec="seconds"), value,
               *(reading.predicted.get(name, 0) for name in self.program.inputs)]
        heading = ["id", "sample", "site", "step", "seconds", "time", "value",
                   *(f"share of {name}" for name in self.program.inputs)]
        if self.has_channels:
            heading.append("channel")
            row.append(reading.channel)
        if reading.well:
            heading += ["well", *self.program.headings]
            row += [reading.well, *self.program.wells[reading.well]]
        try:
            # Excel needs the byte-order mark to read UTF-8.
            with self.readings.open("a", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows([*([heading] if file.tell() == 0 else []), [cell_of(each) for each in row]])
        except OSError as error:
            # A spreadsheet that has the file open may lock it, which must not stop an experiment.
            print(f"This reading is only in the log: {error}")
