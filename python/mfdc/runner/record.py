"""Puts each reading in the log, the table and the display, and each decision in the log."""

from __future__ import annotations

import dataclasses

from .console import say
from .course import Position
from .display import Display
from .errors import UserError
from .journal import Journal
from .program import Reading
from .table import Measurement, Table, measurements_in
from .values import brief


class Record:
    def __init__(self, journal: Journal, table: Table, display: Display) -> None:
        self.journal, self.place, self.table, self.display = journal, journal.place, table, display

    def recall(self) -> None:
        self.table.update()
        for measurement in measurements_in(self.journal.path, self.place):
            self.display.add(measurement)

    def save(self, reading: Reading, value: str | None, asked: float) -> None:
        say(f"  {reading.name()} = {brief(value)}")
        event = self.journal.write("reading", step=self.place.step + 1, asked=asked, id=reading.id, value=value,
                                   **({"channel": reading.channel} if reading.channel else {}))
        measurement = Measurement.of(event, self.place)
        self.table.update(measurement)
        self.display.add(measurement)

    def decide(self, position: Position) -> bool:
        """Whether the step is played. Only logged values count, so a resumed run decides the same."""
        for test, holds in position.step.when:
            if test.key() not in self.place.values:
                raise UserError(f"step {position.number + 1} asks whether {test.describe(True, {})}, "
                                "but no such reading has been taken")
            value = self.place.values[test.key()]
            is_true = test.is_true_of(value)
            if test not in self.place.decided:
                say(f"  At {value:g}, {test.describe(is_true, self.place.latest)}.")
                self.journal.write("decision", step=position.number + 1, **dataclasses.asdict(test), value=value,
                                   holds=is_true)
            if is_true != holds:
                return False
        return True
