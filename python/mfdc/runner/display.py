"""What the user sees of a run: the terminal, and a page beside the log."""

from __future__ import annotations

import collections
import contextlib
import os
import pathlib

from .clock import Clock, duration, timestamp
from .console import say, show_status
from .plot import Plot, escape
from .table import Measurement
from .values import brief, number_of

#: The page is written this soon after news, and this often without.
NEWS_SECONDS, QUIET_SECONDS = 5, 60
PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="refresh" content="10"><title>{title}</title>
<style>body {{font-family: sans-serif; max-width: 50em; margin: 1em auto; padding: 0 1em}}
td, th {{text-align: left; padding-right: 2em}}</style></head><body>
<h1>{title}</h1>
<p><b>{status}</b></p>
<p>This page was written at {time}. If that is minutes ago, the runner has ended or is waiting for something.</p>
<ul>{notes}</ul>
{plot}
<table><tr><th>latest readings</th><th>value</th><th>time</th></tr>{rows}</table>
</body></html>
"""


class Display:
    def __init__(self, log: pathlib.Path, title: str, began: float, clock: Clock) -> None:
        self.path, self.title, self.began, self.clock = log.with_name(log.stem + ".status.html"), title, began, clock
        self.plot = Plot()
        self.latest: collections.deque[tuple[str, str, str]] = collections.deque(maxlen=12)
        self.notes: collections.deque[str] = collections.deque(maxlen=12)
        self.count = self.text = ""
        self.written = self.shown = 0.0
        self.has_news = True

    def add(self, measurement: Measurement) -> None:
        reading, _, epoch, value = measurement
        self.plot.add(reading, epoch - self.began, number_of(value))
        self.latest.appendleft((reading.name(), brief(value), timestamp(epoch)))
        self.has_news = True

    def note(self, text: str) -> None:
        """Says something that the user should still find when they come back."""
        say(text)
        self.notes.appendleft(f"{timestamp(self.clock.now())}: {text}")
        self.has_news = True

    def begin_step(self, count: str, text: str, left_ms: float) -> None:
        self.count, self.text, self.has_news = count, text, True
        say(f"{count}, {duration(left_ms)} left: {text}")

    def update(self, left_ms: float) -> None:
        now = self.clock.now()
        if now - self.shown >= 1:
            self.shown = now
            show_status("; ".join([f"{self.count}, {duration(left_ms)} left",
                                   *(f"{name} = {value}" for name, value, _ in list(self.latest)[:3])]))
        if now - self.written >= (NEWS_SECONDS if self.has_news else QUIET_SECONDS):
            self.write_page(f"Step {self.count}, {duration(left_ms)} left: {self.text}")

    def write_page(self, status: str) -> None:
        self.written, self.has_news = self.clock.now(), False
        rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in self.latest)
        page = PAGE.format(title=escape(self.title), status=escape(status), time=timestamp(self.written),
                           notes="".join(f"<li>{escape(note)}</li>" for note in self.notes), plot=self.plot.html(),
                           rows="".join(f"<tr>{row}</tr>" for row in rows))
        fresh = self.path.with_suffix(".tmp")
        # The page shows its own age, and is not worth a stop.
        with contextlib.suppress(OSError):
            try:
                fresh.write_text(page, encoding="utf-8", errors="backslashreplace")
                os.replace(fresh, self.path)
            finally:
                fresh.unlink(missing_ok=True)
