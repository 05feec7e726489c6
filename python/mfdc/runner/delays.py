"""Says and logs what a delay has done to the fluids."""

from __future__ import annotations

from .clock import SLACK_SECONDS, Clock, duration
from .course import Position, is_expected
from .display import Display
from .journal import Journal
from .program import Deadline, Step


def standing_in(step: Step) -> str:
    return f" On the chip meanwhile: {', '.join(step.standing)}." if step.standing else ""


def demand_of(deadline: Deadline) -> str:
    return f"{deadline.id} must start within {duration(deadline.within_ms)} of {deadline.after}"


class Delays:
    def __init__(self, journal: Journal, display: Display, clock: Clock) -> None:
        self.journal, self.place, self.display, self.clock = journal, journal.place, display, clock

    def report_overrun(self, position: Position, milliseconds: int) -> None:
        step, over = position.step, duration(milliseconds)
        self.display.note(f"Step {position.number + 1} has run {over} over" + (
            "." if step.moves else ", so the fluids have stood that much longer than it asks.") + standing_in(step))
        self.journal.write("overdue", step=position.number + 1, milliseconds=milliseconds, standing=step.standing)

    def missed_ms(self, deadline: Deadline) -> int:
        """By how much it is missed if its step starts now, or 0."""
        now = self.clock.now()
        missed = round(1000 * (now - self.place.ends.get(deadline.since_step, now))) - deadline.within_ms
        return missed if missed > 1000 * SLACK_SECONDS else 0

    def check_deadlines(self, position: Position) -> None:
        for deadline in position.step.deadlines:
            if missed := self.missed_ms(deadline):
                self.display.note(f"A deadline was missed by {duration(missed)}: {demand_of(deadline)}.")
                self.journal.write("deadline", step=position.number + 1, id=deadline.id, after=deadline.after,
                                   within_ms=deadline.within_ms, missed_ms=missed)

    def broken_by(self, break_ms: int) -> list[Deadline]:
        """The deadlines of the steps ahead that are lost already, or whose fluid has stood unfinished for longer."""
        place, steps = self.place, self.place.course.routine.steps
        here = place.course.at(place.step).slot
        first = here if place.done_ms is None else here + 1
        broken = []
        for slot, step in enumerate(steps[first:], first):
            for deadline in step.deadlines if is_expected(step, place.values) else []:
                if deadline.since_step == here and place.done_ms is not None and not place.has_ended:
                    rest_ms = max(0, steps[here].milliseconds - place.done_ms) * (not steps[here].moves)
                    is_broken = break_ms - rest_ms > deadline.within_ms + 1000 * SLACK_SECONDS
                else:
                    is_running = not here + place.has_ended <= deadline.since_step < slot
                    is_broken = is_running and self.missed_ms(deadline) > 0
                broken += [deadline] * is_broken
        return broken

    def report_break(self) -> None:
        """Comes before the run goes on, so that the user can still give it up."""
        place = self.place
        position, break_ms = place.course.at(place.step), max(0, round(1000 * (self.clock.now() - place.when)))
        where = "after" if place.has_ended else "before" if place.done_ms is None else "in"
        # What a step has made is listed by the next.
        waiting = place.course.at(min(place.next_step(), place.course.count - 1)).step
        self.display.note(f"The fluids have stood for {duration(break_ms)} {where} step {place.step + 1} "
                          f"({position.text()}).{standing_in(waiting)}")
        broken = self.broken_by(break_ms)
        for deadline in broken:
            self.display.note(f"The break has missed a deadline: {demand_of(deadline)}.")
        self.journal.write("break", step=place.step + 1, milliseconds=break_ms, standing=waiting.standing,
                           missed=[deadline.id for deadline in broken])
