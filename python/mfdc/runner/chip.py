"""Seals the chip, and keeps its valves as they are meant to be."""

from __future__ import annotations

import _thread
import threading
from typing import Callable, TypeVar

from .clock import Clock
from .console import warn
from .program import Program, Step
from .solenoids import Solenoids

Result = TypeVar("Result")
#: How often the outputs are checked. Where they cannot be read they are all written, which would slow a pump.
CHECK_SECONDS, REWRITE_SECONDS = 1, 5
#: How often they are checked, in real time, while the user, the stage or a reading is awaited.
WATCH_SECONDS = 0.25


class Chip:
    def __init__(self, program: Program, solenoids: Solenoids, clock: Clock) -> None:
        self.program, self.solenoids, self.clock = program, solenoids, clock
        self.is_sealed = False
        #: Whether the valves are as the written order of the steps leaves them, which a step's moments rely on.
        self.is_on_course = False
        #: What brings a multiplexer's latches back to their present state.
        self.latching: list[tuple[str, int]] = []
        self.checked = self.latched = clock.now()

    def play(self, moments: list[tuple[str, int]]) -> None:
        for state, milliseconds in moments:
            self.solenoids.set(state, self.program.settling_ms / 1000)
            self.clock.sleep(milliseconds / 1000)

    def latch(self, state: str) -> None:
        self.latched = self.clock.now()
        self.play([*self.latching, (state, 0)])

    def is_at_rest(self, state: str) -> bool:
        """Whether a step can be left and entered here: no select line of a multiplexer is open."""
        return all(state[select] == "1" for select in self.program.selects)

    def enter(self, step: Step, state: str) -> None:
        """Goes to a state of this step from any other."""
        self.is_sealed, self.is_on_course, self.latching = False, True, step.latching
        self.latch(state)

    def close_valves(self) -> None:
        if not self.is_sealed:
            self.is_on_course, self.latching = False, self.program.sealing if self.program.selects else []
            self.latched = self.clock.now()
            self.play(self.program.sealing)
            self.is_sealed = True

    def seal(self) -> None:
        """Writes every output whatever it is thought to be, and reads them back where that can be done."""
        self.is_sealed = False
        self.solenoids.forget()
        self.close_valves()
        self.check()

    def describe_seal(self) -> str:
        return ("Every output was set and read back." if self.solenoids.reads_back()
                else "Every output was set, but could not be read back.")

    def check(self) -> None:
        if self.solenoids.check() and self.program.selects:
            self.latch(self.solenoids.state)
        self.checked = self.clock.now()

    def check_if_due(self, is_pumping: bool = False) -> None:
        period = REWRITE_SECONDS if is_pumping and not self.solenoids.offsets else CHECK_SECONDS
        if self.clock.now() - self.checked >= period:
            self.check()

    def refresh_if_due(self) -> None:
        """A multiplexer's latches leak."""
        if self.program.selects and self.clock.now() - self.latched >= self.program.refresh_ms / 1000:
            self.latch(self.solenoids.state)

    def latching_seconds(self) -> float:
        return sum(time + self.program.settling_ms for _, time in self.latching) / 1000

    def sealed(self, work: Callable[[], Result]) -> Result:
        self.close_valves()
        return self.watched(work)

    def watched(self, work: Callable[[], Result]) -> Result:
        """Does work of unknown length with the valves as they are, and breaks it off if the controller fails."""
        self.check_if_due()
        self.refresh_if_due()
        finished = threading.Event()
        failures: list[Exception] = []

        def watch() -> None:
            try:
                while not finished.wait(WATCH_SECONDS):
                    self.check()
                    self.refresh_if_due()
            except Exception as error:
                failures.append(error)
                if not finished.is_set():
                    # A hook may be slow to notice the interruption.
                    warn(f"The controller has failed: {error}.")
                    _thread.interrupt_main()

        watcher = threading.Thread(target=watch, daemon=True)
        try:
            try:
                watcher.start()
                return work()
            finally:
                finished.set()
                if watcher.is_alive():
                    watcher.join()
        finally:
            if failures:
                raise failures[0]
