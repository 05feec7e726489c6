"""Plays a routine on the chip."""

from __future__ import annotations

import functools
from typing import Callable

from .chip import Chip
from .clock import SLACK_SECONDS, duration
from .delays import Delays
from .heat import Heat, log_change
from .program import Reading, Step
from .record import Record
from .rounds import Rounds

#: How often progress goes to the log: where it cannot be told from the time, and where it can.
LOG_SECONDS, IDLE_LOG_SECONDS = 5, 60
#: How soon a pause is noticed while fluids move, and while they stand.
MOVING_POLL_SECONDS, STILL_POLL_SECONDS = 0.05, 1
#: A round may start so much early rather than have the chip sealed for a wait.
EARLY_SECONDS = 0.25
#: A step that the link stretches by less than this share has its overrun logged, but not said.
QUIET_STRETCH = 0.25


class Player:
    def __init__(self, chip: Chip, heat: Heat, record: Record) -> None:
        self.chip, self.heat, self.record = chip, heat, record
        self.program, self.clock, self.lab = chip.program, chip.clock, heat.lab
        self.journal, self.display, self.place = record.journal, record.display, record.place
        self.course, self.routine = self.place.course, self.place.course.routine
        self.rounds = Rounds(self.journal, self.display, self.clock)
        self.delays = Delays(self.journal, self.display, self.clock)
        self.position = self.course.at(self.place.step)
        #: The length of this step and of all after it, and how much longer its moments have taken.
        self.length_ms = self.after_ms = 0
        self.over, self.has_stalled = 0.0, False
        self.incident_count = 0

    def log_incidents(self) -> None:
        while self.lab.failures:
            self.rounds.disturb()
            self.journal.write("retried", step=self.place.step + 1, text=self.lab.failures.pop(0))
        while self.chip.solenoids.incidents:
            event, text = self.chip.solenoids.incidents.popleft()
            self.rounds.disturb()
            self.incident_count += event == "restored"
            self.display.note(text)
            self.journal.write(event, step=self.place.step + 1, text=text)

    def left_ms(self) -> int:
        return self.after_ms + max(0, self.length_ms - (self.place.done_ms or 0))

    def confirm(self, request: str) -> None:
        self.rounds.disturb()
        self.journal.write("confirmed", request=request, answer=self.chip.watched(lambda: self.lab.confirm(request)))

    def set_heat(self, changes: list[tuple[str | None, float | None]]) -> None:
        for site, celsius in changes:
            self.chip.sealed(functools.partial(self.heat.switch, site, celsius))
            log_change(self.journal.write, site, celsius)

    def take(self, readings: list[Reading]) -> int:
        """Returns the milliseconds that it took."""
        start = self.clock.now()
        for written in readings:
            reading = written.in_round(self.position.lap)
            if reading.key() not in self.place.taken:
                asked = self.clock.now()
                self.chip.sealed(functools.partial(self.read, reading, written.key() in self.routine.tested, asked))
                self.display.update(self.left_ms())
        return int(1000 * (self.clock.now() - start)) if readings else 0

    def read(self, reading: Reading, is_tested: bool, asked: float) -> None:
        self.record.save(reading, self.lab.read(reading, is_tested), asked)

    def wait(self, milliseconds: int, may_pause: bool, is_idle: bool = False) -> bool:
        """Waits at least so long, and counts it as done if the step has begun. Returns False at a pause."""
        place, step, start = self.place, self.position.step, self.clock.now()
        before, end = place.done_ms, start + milliseconds / 1000
        is_moving = step.moves and not is_idle
        log_seconds = LOG_SECONDS if is_moving or (step.is_heated() and not is_idle) else IDLE_LOG_SECONDS

        def count() -> float:
            place.when = self.clock.now()
            if before is not None:
                place.done_ms = before + (milliseconds if place.when >= end else int(1000 * (place.when - start)))
            return end - place.when

        try:
            while (left := count()) > 0:
                if may_pause and self.lab.keyboard.wants_pause():
                    return False
                if place.when - self.journal.written >= log_seconds:
                    self.journal.write_place("progress")
                self.chip.check_if_due(is_pumping=is_moving and milliseconds < 1000)
                # A written step has its own refreshes.
                if is_idle and left > 2 * self.chip.latching_seconds():
                    self.chip.refresh_if_due()
                self.log_incidents()
                self.display.update(self.left_ms())
                # The floor keeps a wait from ending in steps that are too small for the clock to count.
                self.clock.sleep(min(max(end - self.clock.now(), 1e-5),
                                     MOVING_POLL_SECONDS if is_moving else STILL_POLL_SECONDS))
            return True
        finally:
            count()

    def pause(self) -> None:
        self.chip.seal()
        self.rounds.disturb()
        self.journal.write_place("paused")
        self.display.write_page("Paused, with the chip sealed.")
        self.chip.watched(lambda: self.lab.keyboard.ask("Paused, with the chip sealed. Press Enter to go on."))
        self.delays.report_break()

    def idle_until(self, end: float, settle: Callable[[], None]) -> None:
        while True:
            settle()
            if self.wait(max(0, round(1000 * (end - self.clock.now()))), may_pause=True, is_idle=True):
                return
            self.pause()

    def play_rest_of(self, step: Step) -> bool:
        """Plays each moment for its whole time, however slow the link. Returns False at a pause."""
        done = self.place.done_ms or 0
        for state, start, end in step.moments_after(done):
            if not self.chip.is_on_course:
                if not self.chip.is_at_rest(state):
                    continue
                self.chip.enter(step, state)
            began, from_ms = self.clock.now(), max(start, done)
            self.chip.latching = step.latching
            self.chip.solenoids.set(state)
            self.place.done_ms = from_ms
            if not self.wait(end - from_ms, self.chip.is_at_rest(state)):
                return False
            over = self.clock.now() - began - (end - from_ms) / 1000
            self.over += over
            self.has_stalled |= over > SLACK_SECONDS
        return True

    def count_break(self, step: Step) -> None:
        """A fluid that only stands has gone on doing so. If its time is up, the step ended when it was."""
        place, now = self.place, self.clock.now()
        if step.moves or place.done_ms is None:
            return
        stood_ms = place.done_ms + max(0, int(1000 * (now - place.when)))
        over_ms = max(0, stood_ms - step.milliseconds)
        place.done_ms, place.when = stood_ms - over_ms, now - over_ms / 1000
        if over_ms > 1000 * SLACK_SECONDS:
            self.delays.report_overrun(self.position, over_ms)

    def play_as_written(self, step: Step) -> None:
        self.over, self.has_stalled = 0, False
        while not self.play_rest_of(step):
            self.pause()
            self.count_break(step)
            self.journal.write_place("progress")
        stretch = 1000 * self.over / max(step.milliseconds, 1000)
        if self.has_stalled:
            self.rounds.disturb()
        else:
            self.rounds.stretch = max(self.rounds.stretch, stretch)
        if self.has_stalled or (self.over > SLACK_SECONDS and stretch > QUIET_STRETCH):
            self.delays.report_overrun(self.position, round(1000 * self.over))

    def begin(self, step: Step, credit_ms: int) -> None:
        """The credit is time that the step has had already."""
        ready, due = self.clock.now(), self.rounds.due(self.position)
        if due - ready > EARLY_SECONDS + sum(time for _, time in self.program.sealing) / 1000:
            self.idle_until(due, self.chip.close_valves)
        self.rounds.start(self.position, ready)
        self.delays.check_deadlines(self.position)
        reading_ms = self.take(step.first_readings)
        self.place.when = self.clock.now()
        self.place.done_ms = 0 if step.moves else credit_ms + reading_ms

    def announce(self, step: Step, end: float | None) -> None:
        place, now = self.place, self.clock.now()
        self.after_ms = self.course.milliseconds_after(self.position, place.values)
        self.length_ms = step.milliseconds if end is None else (place.done_ms or 0) + max(0, round(1000 * (end - now)))
        has_stood = end is None and place.done_ms is not None and not step.moves and not step.is_heated()
        stood_ms = max(0, 1000 * (now - place.when)) if has_stood else 0
        self.display.begin_step(f"{place.step + 1}/{self.course.count}", self.position.text(),
                                max(self.after_ms, self.left_ms() - stood_ms))

    def play_step(self, step: Step, credit_ms: int) -> int:
        """Returns the time that its last readings took, which a step that continues it has had already."""
        place, self.over = self.place, 0
        end = self.rounds.end_of(step.waits_for) if step.waits_for else None
        self.announce(step, end)
        if step.before and self.routine.flows and place.done_ms is None:
            self.chip.seal()
            self.confirm(step.before)
        self.set_heat(self.heat.changes_for(step.stage, step.heaters))
        is_uncounted = place.done_ms is not None and step.is_heated()
        if place.done_ms is None:
            self.begin(step, credit_ms)
        elif is_uncounted and end is None and place.done_ms < step.milliseconds:
            self.display.note(f"The break of {duration(max(0, 1000 * (self.clock.now() - place.when)))} does not count "
                              "towards this heat, since its temperature is unknown.")
            place.when = self.clock.now()
        if end is None:
            self.count_break(step)
        self.journal.write_place("progress")
        if end is None:
            self.play_as_written(step)
        else:
            self.idle_until(end, lambda: self.chip.enter(step, step.last_state()))
        if step.waits_for:
            self.rounds.begin_lead(step.waits_for)
        if step.until or step.last_readings:
            self.journal.write_place("progress")
        if step.until:
            if not self.chip.is_on_course:
                self.chip.enter(step, step.last_state())
            self.confirm(step.until)
        reading_ms = self.take(step.last_readings)
        self.log_incidents()
        self.journal.write_place("ended", over_ms=round(1000 * self.over))
        return reading_ms

    def play(self) -> None:
        place = self.place
        self.chip.seal()
        self.log_incidents()
        if place.has_begun:
            self.delays.report_break()
        self.confirm(f"The chip is sealed. Put {self.program.drive_pressure} on the fluids." if self.routine.flows
                     else "Leave the fluids with no pressure.")
        credit_ms = 0
        for position in self.course.positions(place.next_step()):
            is_resumed = place.has_begun and position.number == place.step
            if not is_resumed and not self.record.decide(position):
                continue
            if position.slot != self.position.slot + 1:
                self.chip.is_on_course = False
            self.position = position
            if not is_resumed or place.done_ms is None:
                self.journal.write("step", step=position.number + 1, done_ms=None, since=self.clock.now(),
                                   text=position.step.text,
                                   **({} if position.round is None else {"round": position.round}))
            credit_ms = self.play_step(position.step, credit_ms if position.step.continues else 0)
        self.set_heat(self.heat.changes_for_end())
        self.chip.seal()
        self.log_incidents()
        if self.record.table.is_behind:
            self.record.table.update()
        self.journal.write("finished", read_back=self.chip.solenoids.reads_back())
