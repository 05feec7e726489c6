"""A chip's routines, as mfdc writes them."""

from __future__ import annotations

import dataclasses
from typing import Any, Iterator, NamedTuple


class Moment(NamedTuple):
    """A '1' for each solenoid that has pressure, and the least time for which that holds."""

    state: str
    milliseconds: int


@dataclasses.dataclass
class Reading:
    id: str
    sample: str
    site: str
    predicted: dict[str, float]
    #: The middle of the site from the chip's lower left corner, and the depth of liquid there.
    x_mm: float
    y_mm: float
    light_path_um: float
    #: What to measure, if the protocol names channels, and the well on a plate.
    channel: str = ""
    well: str = ""

    def name(self) -> str:
        return f"{self.channel} of {self.id}" if self.channel else self.id


@dataclasses.dataclass
class Step:
    text: str
    #: Each is a count and the moments that are repeated so often.
    repetitions: list[tuple[int, list[tuple[str, int]]]]
    #: Whether a fluid flows or is pumped. If not, time on a sealed chip counts as the step's.
    moves: bool
    #: Whether the same operations go on from the step before.
    continues: bool = False
    #: What sets a multiplexer's latches for this step, from any state.
    latching: list[tuple[str, int]] = dataclasses.field(default_factory=list)
    #: What the user must do beforehand on a sealed chip, and what to confirm while the step's last state holds.
    before: str = ""
    until: str = ""
    stage: float | None = None
    heaters: dict[str, float] = dataclasses.field(default_factory=dict)
    first_readings: list[Reading] = dataclasses.field(default_factory=list)
    last_readings: list[Reading] = dataclasses.field(default_factory=list)

    def moments(self) -> Iterator[Moment]:
        for count, moments in self.repetitions:
            for _ in range(count):
                yield from (Moment(*moment) for moment in moments)

    def milliseconds(self) -> int:
        return sum(count * time for count, moments in self.repetitions for _, time in moments)


@dataclasses.dataclass
class Routine:
    name: str
    title: str
    #: Whether the fluids are under pressure while it runs.
    flows: bool
    steps: list[Step]


@dataclasses.dataclass
class Program:
    name: str
    #: Differs between any two programs, so that no log is resumed with another.
    fingerprint: str
    ports: list[str]
    inputs: list[str]
    control_pressure: str
    drive_pressure: str
    #: How long valves take to close, before which no others may open.
    settling_ms: int
    sealing: list[tuple[str, int]]
    #: A multiplexer's select lines, and how often its latches need refreshing.
    selects: list[int]
    refresh_ms: int
    routines: list[Routine]
    #: A plate's map: the heading of each input, and what each well holds of them.
    headings: list[str] = dataclasses.field(default_factory=list)
    wells: dict[str, list[float]] = dataclasses.field(default_factory=dict)

    def has_channels(self) -> bool:
        return any(reading.channel for routine in self.routines for step in routine.steps
                   for reading in step.first_readings + step.last_readings)

    @staticmethod
    def parse(data: dict[str, Any]) -> Program:
        def step(fields: dict[str, Any]) -> Step:
            readings = {key: [Reading(**each) for each in fields.get(key, [])]
                        for key in ("first_readings", "last_readings")}
            return Step(**{**fields, **readings})

        routines = [Routine(each["name"], each["title"], each["flows"], [step(fields) for fields in each["steps"]])
                    for each in data["routines"]]
        return dataclasses.replace(Program(**data), routines=routines)


class UserError(Exception):
    """Something that the user can put right."""


def clock(milliseconds: float) -> str:
    minutes, seconds = divmod(round(milliseconds / 1000), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
