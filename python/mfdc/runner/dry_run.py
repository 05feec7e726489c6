"""Prints the steps of a routine, and touches nothing."""

from __future__ import annotations

from collections.abc import Iterator

from .clock import duration
from .console import printable
from .course import Position, is_expected
from .place import Place
from .program import Condition
from .rehearsal import Rehearsal
from .values import brief, number_of


class DryRun:
    def __init__(self, place: Place, rehearsal: Rehearsal | None) -> None:
        self.course, self.first, self.rehearsal = place.course, place.next_step(), rehearsal
        self.values, self.latest = dict(place.values), dict(place.latest)
        self.now = 0
        #: When the next round of each clock is due.
        self.dues: dict[int, int] = {}
        #: The conditions of the step before, and when each of their `if`s began.
        self.forks: list[tuple[Condition, int]] = []

    def follow_forks(self, when: list[Condition]) -> None:
        """Where both ways are listed, the second starts when the first did."""
        for depth, condition in enumerate(when):
            old = self.forks[depth] if depth < len(self.forks) else None
            if old and old[0] == condition:
                continue
            if old and old[0].test == condition.test and not condition.holds:
                self.now = old[1]
            self.forks[depth:] = [(condition, self.now)]
        del self.forks[len(when):]

    def length_of(self, position: Position) -> int:
        step = position.step
        for start in step.starts_round:
            if not position.sets_clock(start):
                self.now = max(self.now, self.dues.get(start.clock, 0))
            self.dues[start.clock] = self.now + start.period_ms
        if step.waits_for and step.waits_for.clock in self.dues:
            return max(0, self.dues[step.waits_for.clock] - step.waits_for.lead_ms - self.now)
        return step.milliseconds

    def readings_of(self, position: Position) -> list[str]:
        texts = []
        for written in position.step.readings():
            reading, is_tested = written.in_round(position.lap), written.key() in self.course.routine.tested
            text = self.rehearsal.take(written, reading, is_tested) if self.rehearsal else None
            if (number := number_of(text)) is not None:
                self.values[written.key()] = number
            self.latest[written.key()] = reading.id
            if text is not None:
                texts.append(f"read {reading.name()} in {reading.site}: {brief(text)}")
            elif position.step.text != f"read {reading.sample}":
                texts.append(f"read {reading.name()} in {reading.site}")
        return texts

    def lines(self) -> Iterator[str]:
        for position in self.course.positions(0):
            step, is_ahead = position.step, position.number >= self.first
            if self.rehearsal and is_ahead and not is_expected(step, self.values):
                continue
            self.follow_forks(step.when)
            length = self.length_of(position)
            if is_ahead:
                marks = "".join(f"[if {test.describe(holds, self.latest)}] " for test, holds in step.when)
                parts = filter(None, [step.before, position.text(), *self.readings_of(position), step.until])
                text = printable(marks + "; ".join(parts))
                yield f"{position.number + 1:4} {duration(self.now)} {length / 1000:8g} s  {text}"
            self.now += length
