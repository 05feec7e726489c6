"""Plays a routine on the solenoids."""

from __future__ import annotations

import _thread
import functools
import threading
import time
from typing import Callable, TypeVar

from .journal import Journal, Place
from .lab import Lab
from .links import LinkError, Solenoids
from .program import Program, Reading, Routine, Step, clock

Result = TypeVar("Result")
#: How often the link is tried during a wait, and how often progress goes to the log.
PING_SECONDS, LOG_SECONDS = 1, 5
#: How often it is tried while the user, the stage or a reading is awaited.
WATCH_SECONDS = 0.25
ROOM_CELSIUS = 22


class Player:
    def __init__(self, program: Program, routine: Routine, solenoids: Solenoids, lab: Lab, journal: Journal,
                 place: Place) -> None:
        self.program, self.routine, self.solenoids, self.lab, self.journal, self.place = (
            program, routine, solenoids, lab, journal, place)
        self.is_sealed = False
        #: What was last set; None or missing if that is unknown.
        self.stage: float | None = None
        self.heaters: dict[str, float] = {}
        self.logged = self.pinged = time.monotonic()

    def play_moments(self, moments: list[tuple[str, int]]) -> None:
        for state, milliseconds in moments:
            self.solenoids.set(state, self.program.settling_ms / 1000)
            time.sleep(milliseconds / 1000)

    def seal(self) -> None:
        self.play_moments(self.program.sealing)
        self.is_sealed = True

    def hold(self, work: Callable[[], Result], latching: list[tuple[str, int]] | None = None) -> Result:
        """Does work of unknown length on a sealed chip, or with latching, in the present state."""
        if latching is None:
            self.seal()
        finished = threading.Event()
        failures: list[LinkError] = []

        def watch() -> None:
            """Notices a lost link, and refreshes a multiplexer's latches, which leak."""
            kept, refreshed = self.solenoids.state, time.monotonic()
            try:
                while not finished.wait(WATCH_SECONDS):
                    self.solenoids.ping()
                    if self.program.selects and time.monotonic() - refreshed > self.program.refresh_ms / 1000:
                        refreshed = time.monotonic()
                        self.play_moments([*(latching or self.program.sealing), (kept, 0)])
            except LinkError as error:
                failures.append(error)
                if not finished.is_set():
                    _thread.interrupt_main()

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            try:
                return work()
            finally:
                finished.set()
                watcher.join()
        finally:
            if failures:
                raise failures[0]

    def log_place(self, event: str, **fields: object) -> None:
        self.logged = time.monotonic()
        self.journal.write(event, step=self.place.step + 1, done_ms=self.place.done_ms, since=self.place.when,
                           **fields)

    def confirm(self, request: str, latching: list[tuple[str, int]] | None = None) -> None:
        self.journal.write("confirmed", request=request, answer=self.hold(lambda: self.lab.confirm(request), latching))

    def set_temperatures(self, stage: float | None, heaters: dict[str, float]) -> None:
        if stage is not None and stage != self.stage:
            self.hold(functools.partial(self.lab.set_stage, stage))
            self.stage = stage
            self.journal.write("stage", celsius=stage)
        for site in {**self.heaters, **heaters}:
            if heaters.get(site) != self.heaters.get(site):
                self.hold(functools.partial(self.lab.set_heater, site, heaters.get(site)))
                self.journal.write("heater", site=site, celsius=heaters.get(site))
        self.heaters = heaters

    def take(self, readings: list[Reading]) -> int:
        """Returns the milliseconds that it took."""
        start = time.monotonic()
        for reading in readings:
            if (self.place.step, reading.id, reading.channel) not in self.place.taken:
                when = time.time()
                self.journal.save(reading, self.hold(functools.partial(self.lab.read, reading)), self.place, when)
        return int(1000 * (time.monotonic() - start))

    def wait(self, milliseconds: int, may_pause: bool) -> bool:
        """Waits at least so long, and counts it as done. Returns False if the user wants a pause."""
        before, start = self.place.done_ms or 0, time.monotonic()
        while True:
            now = time.monotonic()
            self.place.done_ms = before + min(milliseconds, int(1000 * (now - start)))
            self.place.when = time.time()
            left = start + milliseconds / 1000 - now
            if left <= 0:
                self.place.done_ms = before + milliseconds
                return True
            if may_pause and self.lab.keyboard.wants_pause():
                return False
            if now - self.logged > LOG_SECONDS:
                self.log_place("progress")
            elif left > 0.2 and now - max(start, self.pinged) > PING_SECONDS:
                self.pinged = now
                self.solenoids.ping()
            else:
                time.sleep(min(left, 0.05))

    def is_at_rest(self, state: str) -> bool:
        """Whether a step can be left and entered here: no select line of a multiplexer is open."""
        return all(state[select] == "1" for select in self.program.selects)

    def play_rest_of(self, step: Step) -> bool:
        """Plays each moment for its whole time, however slow the link. Returns False at a pause."""
        done, start = self.place.done_ms or 0, 0
        for state, milliseconds in step.moments():
            end = start + milliseconds
            if self.is_sealed and end > done and self.is_at_rest(state):
                self.is_sealed = False
                self.play_moments([*step.latching, (state, 0)])
            if end > done and not self.is_sealed:
                self.solenoids.set(state)
                self.place.done_ms = max(start, done)
                if not self.wait(end - self.place.done_ms, self.is_at_rest(state)):
                    return False
            start = end
        return True

    def count_break(self, step: Step) -> None:
        """A fluid that only stands has gone on doing so."""
        since, self.place.when = self.place.when, time.time()
        if step.moves or self.place.done_ms is None:
            return
        self.place.done_ms += max(0, int(1000 * (self.place.when - since)))
        over = self.place.done_ms - step.milliseconds()
        if over > 1000:
            print(f"The fluids have stood {clock(over)} longer than this step asks.")
            self.journal.write("overdue", step=self.place.step + 1, milliseconds=over)

    def play_step(self, step: Step, credit_ms: int) -> int:
        """The credit is time that the step has had already. Returns that of the next."""
        if step.before and self.routine.flows and self.place.done_ms is None:
            self.confirm(step.before)
        self.set_temperatures(step.stage, step.heaters)
        if self.place.done_ms is None:
            reading_ms = self.take(step.first_readings)
            self.place.done_ms = 0 if step.moves else credit_ms + (reading_ms if step.first_readings else 0)
            self.place.when = time.time()
        elif step.heaters or step.stage not in (None, ROOM_CELSIUS):
            print(f"The break of {clock(1000 * (time.time() - self.place.when))} does not count towards this heat, "
                  "since its temperature is unknown.")
            self.place.when = time.time()
        self.count_break(step)
        self.log_place("progress")
        while not self.play_rest_of(step):
            self.seal()
            self.log_place("paused")
            self.hold(lambda: self.lab.keyboard.ask("Paused, with the chip sealed. Press Enter to go on."))
            self.count_break(step)
            self.log_place("progress")
        if step.until:
            self.confirm(step.until, step.latching)
        return self.take(step.last_readings) if step.last_readings else 0

    def play(self) -> None:
        steps = self.routine.steps
        # What a resumed run has left on is unknown, so it is set again or turned off.
        self.heaters = dict.fromkeys(steps[self.place.step - 1].heaters if self.place.step else [], float("nan"))
        self.confirm(f"The chip is sealed. Put {self.program.drive_pressure} on the fluids." if self.routine.flows
                     else "Leave the fluids with no pressure.")
        left = sum(step.milliseconds() for step in steps[self.place.step:])
        credit_ms = 0
        for index in range(self.place.step, len(steps)):
            step = steps[index]
            if index != self.place.step:
                self.place.step, self.place.done_ms = index, None
            print(f"{index + 1}/{len(steps)}, {clock(left)} left: {step.text}", flush=True)
            if self.place.done_ms is None:
                self.log_place("step", text=step.text)
            credit_ms = self.play_step(step, credit_ms if step.continues else 0)
            left -= step.milliseconds()
        self.seal()
        self.set_temperatures(None if self.stage is None else ROOM_CELSIUS, {})
        self.journal.write("finished")
