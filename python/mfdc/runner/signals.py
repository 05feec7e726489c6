"""Turns the signals that end a process into one orderly stop."""

from __future__ import annotations

import contextlib
import signal
from collections.abc import Iterator
from typing import Callable

from .clock import Clock

#: A terminal that closes, or an impatient finger, sends several signals at once.
REPEAT_SECONDS = 1


class Signals:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.raised = 0.0
        self.is_stopping = self.may_give_up = False

    def handle(self, number: int, frame: object) -> None:
        is_heard = not self.is_stopping or (self.may_give_up and number == signal.SIGINT)
        if is_heard and self.clock.now() - self.raised >= REPEAT_SECONDS:
            self.raised = self.clock.now()
            raise KeyboardInterrupt

    def let_give_up(self, work: Callable[[], None]) -> None:
        """During a stop, Ctrl-C ends only a wait that may never end by itself."""
        self.may_give_up = True
        try:
            work()
        finally:
            self.may_give_up = False

    @contextlib.contextmanager
    def installed(self) -> Iterator[None]:
        with contextlib.ExitStack() as stack:
            for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK", "SIGTTIN"):
                number = getattr(signal, name, None)
                # Under nohup a run outlives its terminal. In the background, reading one would freeze the run.
                if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
                    old = signal.signal(number, signal.SIG_IGN if name == "SIGTTIN" else self.handle)
                    stack.callback(signal.signal, number, old)
            yield
