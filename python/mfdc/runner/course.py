"""A routine's steps as if every round were written out."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .program import Loop, Reading, RoundStart, Routine, Step


class Position(NamedTuple):
    #: From 0: with every round written out, among the routine's steps, and among the rounds of its loop.
    number: int
    slot: int
    lap: int
    step: Step
    #: The protocol's number of the round, inside a loop.
    round: int | None

    def text(self) -> str:
        return self.step.text if self.round is None else f"{self.step.text} (round {self.round})"

    def sets_clock(self, start: RoundStart) -> bool:
        return start.is_first and (start.restarts or self.lap == 0)

    def reading(self, key: tuple[str, str]) -> Reading:
        """The reading that has this id and channel in this round."""
        for each in self.step.readings():
            if (each.rounds[self.lap]["id"] if each.rounds else each.id, each.channel) == key:
                return each
        raise KeyError(key)


def is_expected(step: Step, values: Mapping[tuple[str, str], float]) -> bool:
    """Whether the step is played with these values, if each test that lacks its value comes out true."""
    return all(holds == (test.key() not in values or test.is_true_of(values[test.key()])) for test, holds in step.when)


class Course:
    def __init__(self, routine: Routine) -> None:
        self.routine, self.loops = routine, set(routine.loops)
        #: The loops, and the steps between them as loops of one round.
        self.spans: list[Loop] = []
        first = 0
        for loop in routine.loops:
            self.spans += [Loop(first, loop.first - 1, 1), loop]
            first = loop.last + 1
        self.spans.append(Loop(first, len(routine.steps) - 1, 1))
        self.starts = [0, *itertools.accumulate((span.last + 1 - span.first) * span.times for span in self.spans)]
        self.count = self.starts[-1]
        # The two ways of an `if` are equally long, so only one of them counts.
        self.sums = [0, *itertools.accumulate(step.milliseconds * is_expected(step, {}) for step in routine.steps)]
        self.times = [0, *itertools.accumulate(self.round_ms(span) * span.times for span in self.spans)]

    def round_ms(self, span: Loop) -> int:
        return self.sums[span.last + 1] - self.sums[span.first]

    def at(self, number: int) -> Position:
        if not 0 <= number < self.count:
            raise IndexError(number)
        which = bisect.bisect_right(self.starts, number) - 1
        span = self.spans[which]
        lap, offset = divmod(number - self.starts[which], span.last + 1 - span.first)
        return Position(number, span.first + offset, lap, self.routine.steps[span.first + offset],
                        span.round + lap if span in self.loops else None)

    def positions(self, first: int) -> Iterator[Position]:
        return map(self.at, range(first, self.count))

    def milliseconds_after(self, position: Position, values: Mapping[tuple[str, str], float]) -> int:
        which = bisect.bisect_right(self.starts, position.number) - 1
        span = self.spans[which]
        left = self.times[-1] - (self.times[which] + position.lap * self.round_ms(span)
                                 + self.sums[position.slot + 1] - self.sums[span.first])
        # Inside an `if`, the way is known.
        for step in (each.step for each in self.positions(position.number + 1)):
            if not step.when or not position.step.when or step.when[0].test != position.step.when[0].test:
                break
            left += step.milliseconds * (is_expected(step, values) - is_expected(step, {}))
        return left
