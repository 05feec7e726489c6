"""A chip's routines, as mfdc writes them."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

ROOM_CELSIUS = 22


class Moment(NamedTuple):
    """A '1' for each solenoid that has pressure, and the milliseconds of its step between which that holds."""

    state: str
    start: int
    end: int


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
    #: In a loop, the id and the prediction of each round.
    rounds: list[dict[str, Any]] = dataclasses.field(default_factory=list)

    def name(self) -> str:
        return f"{self.channel} of {self.id}" if self.channel else self.id

    def key(self) -> tuple[str, str]:
        return self.id, self.channel

    def in_round(self, lap: int) -> Reading:
        return dataclasses.replace(self, rounds=[], **self.rounds[lap]) if self.rounds else self


@dataclasses.dataclass(frozen=True)
class Test:
    """The question that an `if` asks."""

    reading: str
    channel: str = ""
    above: float | None = None
    below: float | None = None

    def key(self) -> tuple[str, str]:
        return self.reading, self.channel

    def is_true_of(self, value: float) -> bool:
        return (self.above is None or value > self.above) and (self.below is None or value < self.below)

    def describe(self, holds: bool, latest: Mapping[tuple[str, str], str]) -> str:
        """`latest` has the id that each reading of a loop had in the latest round."""
        reading = latest.get(self.key(), self.reading)
        name = f"{self.channel} of {reading}" if self.channel else reading
        limit = f"below {self.below:g}" if self.above is None else f"above {self.above:g}"
        return f"{name} is {'' if holds else 'not '}{limit}"


class Condition(NamedTuple):
    test: Test
    holds: bool


class RoundStart(NamedTuple):
    clock: int
    period_ms: int
    is_first: bool = False
    #: Whether its loop lies in another, and so starts anew in each round of that.
    restarts: bool = False


class RoundWait(NamedTuple):
    clock: int
    lead_ms: int


class Deadline(NamedTuple):
    id: str
    after: str
    since_step: int
    within_ms: int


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
    #: One for each `if` around the step, the outermost first.
    when: list[Condition] = dataclasses.field(default_factory=list)
    starts_round: list[RoundStart] = dataclasses.field(default_factory=list)
    waits_for: RoundWait | None = None
    #: Whether it only makes the two ways of an `if` equally long.
    pads: bool = False
    deadlines: list[Deadline] = dataclasses.field(default_factory=list)
    #: The results that wait on the chip meanwhile.
    standing: list[str] = dataclasses.field(default_factory=list)

    def moments_after(self, done_ms: int) -> Iterator[Moment]:
        """Jumps over the repetitions that are done, of which there may be millions."""
        now = 0
        for count, moments in self.repetitions:
            cycle = sum(time for _, time in moments)
            skipped = min(count, max(0, done_ms - now) // cycle) if cycle else 0
            now += skipped * cycle
            for _ in range(count - skipped):
                for state, time in moments:
                    now += time
                    if now > done_ms:
                        yield Moment(state, now - time, now)

    @functools.cached_property
    def milliseconds(self) -> int:
        return sum(count * time for count, moments in self.repetitions for _, time in moments)

    def last_state(self) -> str:
        return self.repetitions[-1][1][-1][0]

    def readings(self) -> list[Reading]:
        return self.first_readings + self.last_readings

    def is_heated(self) -> bool:
        return bool(self.heaters) or self.stage not in (None, ROOM_CELSIUS)

    @staticmethod
    def parse(fields: dict[str, Any]) -> Step:
        def condition(holds: bool, **test: Any) -> Condition:
            return Condition(Test(**test), holds)

        kinds: dict[str, Any] = {"first_readings": Reading, "last_readings": Reading, "when": condition,
                                 "starts_round": RoundStart, "deadlines": Deadline}
        parsed: dict[str, Any] = {key: [kind(**each) for each in fields.get(key, [])] for key, kind in kinds.items()}
        if "waits_for" in fields:
            parsed["waits_for"] = RoundWait(**fields["waits_for"])
        return Step(**{**fields, **parsed})


class Loop(NamedTuple):
    first: int
    last: int
    times: int
    #: The protocol's number of its first round.
    round: int = 1


@dataclasses.dataclass
class Routine:
    name: str
    title: str
    #: Whether the fluids are under pressure while it runs.
    flows: bool
    steps: list[Step]
    loops: list[Loop] = dataclasses.field(default_factory=list)

    @functools.cached_property
    def tested(self) -> set[tuple[str, str]]:
        """The keys of the readings that a condition tests."""
        return {condition.test.key() for step in self.steps for condition in step.when}

    @staticmethod
    def parse(fields: dict[str, Any]) -> Routine:
        return Routine(fields["name"], fields["title"], fields["flows"], [Step.parse(each) for each in fields["steps"]],
                       [Loop(**each) for each in fields.get("loops", [])])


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
    #: The temperature at which the stage rests, if the protocol names one.
    hold: float | None = None

    def has_channels(self) -> bool:
        return any(reading.channel for routine in self.routines for step in routine.steps
                   for reading in step.readings())

    def routine(self, name: str) -> Routine:
        return {each.name: each for each in self.routines}[name]

    @staticmethod
    def parse(data: dict[str, Any]) -> Program:
        return dataclasses.replace(Program(**data), routines=[Routine.parse(each) for each in data["routines"]])
