"""Starts the rounds of an `every` on time."""

from __future__ import annotations

from .clock import SLACK_SECONDS, Clock, duration
from .course import Position
from .display import Display
from .journal import Journal
from .program import RoundStart, RoundWait


class Rounds:
    def __init__(self, journal: Journal, display: Display, clock: Clock) -> None:
        self.journal, self.display, self.clock, self.beats = journal, display, clock, journal.place.beats
        #: When each clock's lead would be over if it took no longer than written.
        self.leads: dict[int, float] = {}
        #: The most by which the link has stretched a step, as a share of its length.
        self.stretch = 0.0

    def end_of(self, wait: RoundWait) -> float | None:
        """None if the clock has not been set. A lead that turns out shorter is made up for by another wait."""
        beat = self.beats.get(wait.clock)
        if beat is None:
            return None
        extra_ms = max(beat.extras_ms, default=self.stretch * wait.lead_ms)
        return beat.next_due - (wait.lead_ms + extra_ms) / 1000

    def begin_lead(self, wait: RoundWait) -> None:
        self.leads[wait.clock] = self.clock.now() + wait.lead_ms / 1000

    def disturb(self) -> None:
        """A pause or a stall says nothing about the link."""
        self.leads.clear()

    def due_of(self, position: Position, start: RoundStart) -> float | None:
        beat = self.beats.get(start.clock)
        return None if beat is None or position.sets_clock(start) else beat.next_due

    def pending(self, position: Position) -> list[RoundStart]:
        """A run may have stopped just after it had started a round."""
        return [start for start in position.step.starts_round
                if start.clock not in self.beats or self.beats[start.clock].step != position.number]

    def due(self, position: Position) -> float:
        return max((self.due_of(position, start) or 0 for start in self.pending(position)), default=0)

    def start(self, position: Position, ready: float) -> None:
        """The step has been ready to start since that time."""
        now = self.clock.now()
        for start in self.pending(position):
            due = self.due_of(position, start) or now
            late, period = now - due, start.period_ms / 1000
            # Any later, and the next round would be nearer to this one than to its own time.
            moves_clock = late > max(period / 2, SLACK_SECONDS)
            lead = self.leads.pop(start.clock, None)
            self.journal.write("round", step=position.number + 1, clock=start.clock, late_ms=round(1000 * late),
                               next_due=(now if moves_clock else due) + period, clock_moved=moves_clock,
                               extra_ms=None if lead is None else max(0, round(1000 * (ready - lead))))
            if late > SLACK_SECONDS:
                name = "This round" if position.round is None else f"Round {position.round}"
                self.display.note(f"{name} starts {duration(1000 * late)} late. " + (
                    f"The rounds go on every {duration(start.period_ms)} from now, and none is rushed." if moves_clock
                    else "The next is due at its usual time."))
