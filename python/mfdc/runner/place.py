"""How far a run has come. A live run and a resumed one build this from the same events."""

from __future__ import annotations

import collections
import dataclasses
from typing import Any

from .course import Course
from .program import Test
from .values import number_of

#: For so many rounds, it is remembered how much longer than written a lead took.
REMEMBERED_ROUNDS = 8


@dataclasses.dataclass
class Beat:
    """The latest round of a clock: the step that started it, and when the next is due."""

    step: int = 0
    next_due: float = 0
    extras_ms: collections.deque[int] = dataclasses.field(
        default_factory=lambda: collections.deque(maxlen=REMEMBERED_ROUNDS))


class Place:
    def __init__(self, course: Course, began: float) -> None:
        self.course, self.began = course, began
        #: The step's number from 0, and how much of it is done; None until its valves are first set.
        self.step = 0
        self.done_ms: int | None = None
        #: When that was, in seconds of the epoch.
        self.when = began
        self.has_begun = self.has_ended = self.has_finished = False
        #: The readings of this step that have been taken, by id and channel.
        self.taken: set[tuple[str, str]] = set()
        #: The latest value of each reading that is tested, and the tests that have been logged for it.
        self.values: dict[tuple[str, str], float] = {}
        self.decided: set[Test] = set()
        #: The id that each of those readings had in its latest round.
        self.latest: dict[tuple[str, str], str] = {}
        #: When each of the routine's steps last ended.
        self.ends: dict[int, float] = {}
        self.beats: dict[int, Beat] = {}
        self.stage: float | None = None
        self.heaters: dict[str, float] = {}

    def next_step(self) -> int:
        return self.step + self.has_ended

    def apply(self, event: dict[str, Any]) -> None:
        kind = event["event"]
        if "done_ms" in event:
            self.move(event)
        if kind == "ended":
            self.has_ended = True
            self.ends[self.course.at(self.step).slot] = self.when
        elif kind == "reading":
            self.take(event)
        elif kind == "decision":
            self.decided.add(Test(event["reading"], event["channel"], event["above"], event["below"]))
        elif kind == "round":
            beat = self.beats.setdefault(event["clock"], Beat())
            beat.step, beat.next_due = event["step"] - 1, float(event["next_due"])
            if event["extra_ms"] is not None:
                beat.extras_ms.append(int(event["extra_ms"]))
        elif kind == "stage":
            self.stage = float(event["celsius"])
        elif kind == "heater" and event["celsius"] is None:
            self.heaters.pop(event["site"], None)
        elif kind == "heater":
            self.heaters[event["site"]] = float(event["celsius"])
        elif kind == "finished":
            self.has_finished = True

    def move(self, event: dict[str, Any]) -> None:
        number = self.course.at(event["step"] - 1).number
        if number != self.step:
            if not self.has_ended:  # An older runner logs no ends.
                self.ends[self.course.at(self.step).slot] = float(event["epoch"])
            self.taken, self.has_ended = set(), False
        done_ms = None if event["done_ms"] is None else int(event["done_ms"])
        # An older runner writes 0 until its first step has been played.
        self.step, self.done_ms, self.when = number, done_ms, float(event["since"] or event["epoch"])
        self.has_begun |= event["event"] == "step"

    def take(self, event: dict[str, Any]) -> None:
        logged = event["id"], event.get("channel", "")
        key = self.course.at(event["step"] - 1).reading(logged).key()
        self.taken.add(logged)
        number = number_of(event["value"])
        if key in self.course.routine.tested and number is not None:
            self.values[key], self.latest[key] = number, event["id"]
            self.decided = {test for test in self.decided if test.key() != key}
