"""What happens when a run stops: the chip is sealed and the heat goes off, or the user is told."""

from __future__ import annotations

import contextlib
import threading
import traceback
from typing import Any

from .console import warn
from .errors import ControllerError, LinkError, UserError
from .player import Player
from .signals import Signals

RECONNECT_SECONDS = 0.2


class Stop:
    def __init__(self, player: Player, signals: Signals, retry_seconds: float) -> None:
        self.player, self.signals, self.chip, self.clock = player, signals, player.chip, player.clock
        self.start = self.clock.now()
        self.deadline = self.start + retry_seconds
        #: Why the chip is not sealed, and for how long the link was gone.
        self.failure: Exception | None = None
        self.lost_seconds: float | None = None
        self.log_failure = ""

    def log(self, event: str, **fields: Any) -> None:
        place = self.player.place
        if event in ("progress", "stopped"):
            fields = {"step": place.step + 1, "done_ms": place.done_ms, "since": place.when, **fields}
        try:
            self.player.journal.write(event, **fields)
        except UserError as error:
            self.log_failure = str(error)

    def seal(self) -> None:
        try:
            if isinstance(self.failure, LinkError):
                self.chip.solenoids.open()
            self.chip.seal()
            self.failure = None
        except Exception as error:  # Whatever it is, the heat must still go off.
            self.failure = error

    def reconnect(self) -> None:
        self.seal()
        while self.failure and self.clock.now() < self.deadline:
            self.clock.sleep(RECONNECT_SECONDS)
            self.seal()
        self.lost_seconds = self.clock.now() - self.start

    def make_safe(self) -> list[str]:
        """Neither a lost link nor a slow stage may hold up the other."""
        heat = self.player.heat
        if not isinstance(self.failure, LinkError):
            lines = heat.turn_off(self.log, self.signals.let_give_up)
            if lines:  # The valves were not watched meanwhile.
                self.seal()
            return lines
        warn("The link is lost, so the chip is NOT SEALED. Take the pressure off the fluids. Trying again.")
        sealer = threading.Thread(target=self.reconnect, daemon=True)
        sealer.start()
        lines = heat.turn_off(self.log, self.signals.let_give_up)
        with contextlib.suppress(KeyboardInterrupt):
            self.signals.let_give_up(sealer.join)
        self.deadline = 0
        sealer.join()
        return lines

    def describe_chip(self) -> list[str]:
        if self.failure:
            return [(f"The chip is NOT SEALED, and the state of its valves is unknown: {self.failure}. "
                     "Take the pressure off the fluids.")]
        lines, program = [f"The chip is sealed. {self.chip.describe_seal()}"], self.chip.program
        if self.lost_seconds is not None:
            lines.append(f"Its valves were out of control for {self.lost_seconds:.0f} s or more.")
        if program.selects:
            lines.append(f"Its latches hold for {2 * program.refresh_ms / 1000:g} s. Take the pressure off the fluids.")
        return lines

    def carry_out(self, cause: BaseException) -> None:
        player = self.player
        if isinstance(cause, LinkError):
            self.failure = cause
        else:
            self.seal()
        reason = "interrupted" if isinstance(cause, KeyboardInterrupt) else str(cause) or type(cause).__name__
        heading = f"Stopped in step {player.place.step + 1} ({player.course.at(player.place.step).text()}): {reason}."
        warn("")
        warn(heading)
        if self.failure and not isinstance(self.failure, LinkError):
            warn("The chip is NOT SEALED. Take the pressure off the fluids.")
        # A hook may never return, so the place is logged first.
        self.log("progress")
        heat_lines = self.make_safe()
        lines = self.describe_chip() + heat_lines
        with contextlib.suppress(UserError):
            player.log_incidents()
        self.log("stopped", reason=reason, sealed=not self.failure, heat_off=not player.heat.live)
        if not isinstance(cause, (KeyboardInterrupt, ControllerError, UserError)):
            with contextlib.suppress(OSError):
                traceback.print_exception(type(cause), cause, cause.__traceback__)
        if self.log_failure:
            lines.append(f"The stop is not logged, since {self.log_failure}. A resumed run may repeat some seconds.")
        for line in [*lines, f"To go on, add --resume {player.journal.path}"]:
            warn(line)
        player.record.table.update()
        player.display.write_page(" ".join([heading, *lines]))
