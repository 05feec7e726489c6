"""The chip's control ports, in mfdc's order, on a controller's outputs."""

from __future__ import annotations

import collections
import functools
from typing import Callable, TypeVar

from .clock import Clock
from .errors import ControllerError, LinkError, Refusal, Restart
from .link import Link

Result = TypeVar("Result")
TRIES, RETRY_SECONDS = 4, 0.2


class Solenoids:
    def __init__(self, link: Link, outputs: list[int], pressure_when_on: bool, clock: Clock) -> None:
        self.link, self.outputs, self.pressure_when_on, self.clock = link, outputs, pressure_when_on, clock
        #: A '?' stands for a solenoid whose state is unknown.
        self.state = "?" * len(outputs)
        #: The offsets at which the outputs may be readable, and whether one that is on has been seen there.
        self.offsets: dict[int, bool] = {}
        #: Events and their texts, for whoever keeps the log.
        self.incidents: collections.deque[tuple[str, str]] = collections.deque(maxlen=100)

    def open(self) -> None:
        self.forget()
        self.link.open(self.outputs)
        self.offsets = {offset: self.offsets.get(offset, False) for offset in self.link.offsets}

    def forget(self) -> None:
        """Has the next state written in full."""
        self.state = "?" * len(self.outputs)

    def reads_back(self) -> bool:
        return any(self.offsets.values())

    def insist(self, request: Callable[[], Result]) -> Result:
        failure = None
        for _ in range(TRIES - 1):
            try:
                result = request()
                break
            except Restart:
                raise
            except ControllerError as error:
                failure = error
                self.clock.sleep(RETRY_SECONDS)
        else:
            result = request()
        if failure:
            self.incidents.append(("retried", f"A request to the controller had to be repeated: {failure}."))
        return result

    def set(self, state: str, settling_seconds: float = 0) -> None:
        """Closes valves first, and opens others once those have settled."""
        closing, opening = ({output: (value == "1") == self.pressure_when_on
                             for output, old, new in zip(self.outputs, self.state, state) if old != new == value}
                            for value in "10")
        self.state = "".join(old if old == new else "?" for old, new in zip(self.state, state))
        if closing:
            self.insist(functools.partial(self.link.write, closing))
        if closing and opening:
            self.clock.sleep(settling_seconds)
        if opening:
            self.insist(functools.partial(self.link.write, opening))
        self.state = state

    def wrong_at(self, offset: int) -> list[int] | None:
        """The outputs that are not as they were set, or None if they cannot be read."""
        try:
            levels = self.insist(functools.partial(self.link.read, [output + offset for output in self.outputs]))
        except LinkError as error:
            # A controller may keep silent about what it cannot do. If the link is lost, the next write will tell.
            if self.offsets[offset] or isinstance(error, Restart):
                raise
            return None
        if levels is None:
            return None
        wrong = [output for output, value, level in zip(self.outputs, self.state, levels)
                 if level != ((value == "1") == self.pressure_when_on)]
        # Outputs that are all off prove nothing, since idle inputs look the same.
        self.offsets[offset] |= not wrong and any(levels)
        return wrong

    def check(self) -> bool:
        """Reads the outputs, and writes them all again unless they are right. Returns whether some had changed."""
        before = {offset: self.wrong_at(offset) for offset in self.offsets}
        if before and all(wrong == [] for wrong in before.values()):
            return False
        state = self.state
        # Twice, since the outputs may be cleared even while they are written.
        for _ in range(2):
            self.forget()
            self.set(state)
            after = {offset: self.wrong_at(offset) for offset in self.offsets}
            if not any(after.values()) or any(self.offsets[offset] for offset in after if after[offset] == []):
                break
        kept = {offset: is_proven for offset, is_proven in self.offsets.items() if after[offset] == []}
        if self.reads_back() and not any(kept.values()):
            wrong = next(after[offset] for offset, is_proven in self.offsets.items() if is_proven)
            raise Refusal(f"output {wrong[0]} of the controller does not stay as it is set" if wrong
                          else "the controller no longer tells the state of its outputs")
        if before and not kept:
            text = ("The controller's outputs do not read back as they were set, so the runner cannot check them. "
                    "It writes them all again every few seconds.")
            self.incidents.append(("unread", text))
        self.offsets = kept
        has_changed = any(before[offset] for offset in kept)
        if has_changed:
            text = ("The controller had changed its outputs, as a watchdog does. They are set again, but fluids may "
                    "have moved meanwhile.")
            self.incidents.append(("restored", text))
        return has_changed
