"""The user at the keyboard, and the user's own functions."""

from __future__ import annotations

import collections
import pathlib
import runpy
import sys
import threading
import time
from typing import Any

from .program import Reading, UserError


class Keyboard:
    """Reads lines in the background, so that a run can look for one without waiting."""

    def __init__(self) -> None:
        self.lines: collections.deque[str] = collections.deque()
        self.has_ended = False
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self) -> None:
        # The unbuffered file, since a thread that waits in a buffered one can crash Python on its way out.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as file:
            for line in file:
                self.lines.append(line.decode(sys.stdin.encoding, errors="replace").strip())
        self.has_ended = True

    def wants_pause(self) -> bool:
        """Takes a 'p'. From a file or a pipe, any other line is left for the question that it answers."""
        while sys.stdin.isatty() and self.lines and self.lines[0].lower() != "p":
            self.lines.popleft()
        return bool(self.lines) and self.lines[0].lower() == "p" and bool(self.lines.popleft())

    def ask(self, question: str) -> str:
        # A key that was hit earlier must not answer.
        if sys.stdin.isatty():
            self.lines.clear()
        print(question, end=" ", flush=True)
        while not self.has_ended and not self.lines:
            time.sleep(0.02)
        if not self.lines:
            raise UserError("nobody is there to answer; give --hooks and --yes to run unattended")
        return self.lines.popleft()


class Lab:
    """Calls the user's functions where there are any, and else asks."""

    def __init__(self, hooks: pathlib.Path | None, confirms_all: bool) -> None:
        self.hooks: dict[str, Any] = {}
        if hooks:
            try:
                self.hooks = runpy.run_path(str(hooks))
            except Exception as error:
                raise UserError(f"{hooks}: {type(error).__name__}: {error}") from None
            if not {"set_stage", "set_heater", "read"} & set(self.hooks):
                raise UserError(f"{hooks} has none of the functions set_stage, set_heater and read")
        self.confirms_all = confirms_all
        self.keyboard = Keyboard()

    def confirm(self, request: str) -> str:
        if not self.confirms_all:
            return self.keyboard.ask(f"{request} Then press Enter.")
        print(request)
        return ""

    def set_stage(self, celsius: float) -> None:
        if "set_stage" in self.hooks:
            self.hooks["set_stage"](celsius)
        else:
            self.keyboard.ask(f"Bring the stage to {celsius:g} C. Then press Enter.")

    def set_heater(self, site: str, celsius: float | None) -> None:
        if "set_heater" in self.hooks:
            self.hooks["set_heater"](site, celsius)
        else:
            self.keyboard.ask(f"Turn off the heater under {site}. Then press Enter." if celsius is None
                              else f"Bring the heater under {site} to {celsius:g} C. Then press Enter.")

    def read(self, reading: Reading) -> object:
        if "read" in self.hooks:
            return self.hooks["read"](reading)
        return self.keyboard.ask(f"Read {reading.name()} in {reading.site}, at {reading.x_mm:.1f}, "
                                 f"{reading.y_mm:.1f} mm, and type the value:")
