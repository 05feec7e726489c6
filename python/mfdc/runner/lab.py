"""The user's own functions, and the user where there are none."""

from __future__ import annotations

import pathlib
import runpy
import traceback
from typing import Any, Callable, TypeVar

from .clock import Clock
from .console import Keyboard, say, show_status, warn
from .errors import UserError
from .program import Reading
from .values import brief, number_of, text_of

Result = TypeVar("Result")
TRIES, RETRY_SECONDS = 3, 1


class Lab:
    def __init__(self, hooks: pathlib.Path | None, confirms_all: bool, keyboard: Keyboard, clock: Clock) -> None:
        self.path, self.confirms_all, self.keyboard, self.clock = hooks, confirms_all, keyboard, clock
        self.hooks: dict[str, Any] = {}
        #: The failures that were followed by another try, for whoever keeps the log.
        self.failures: list[str] = []
        if hooks:
            try:
                self.hooks = runpy.run_path(str(hooks))
            except Exception as error:
                raise self.blame(error) from None
            if not {"set_stage", "set_heater", "read"} & set(self.hooks):
                raise UserError(f"{hooks} has none of the functions set_stage, set_heater and read")

    def blame(self, error: BaseException) -> UserError:
        lines = [f":{frame.lineno}" for frame in traceback.extract_tb(error.__traceback__)
                 if frame.filename == str(self.path)]
        return UserError(f"{self.path}{lines[-1] if lines else ''}: {type(error).__name__}: {error}")

    def call(self, hook: str, *arguments: object) -> object:
        show_status("")  # A hook may print.
        try:
            return self.hooks[hook](*arguments)
        except (Exception, SystemExit) as error:
            raise self.blame(error) from None

    def insist(self, work: Callable[[], Result]) -> Result:
        for _ in range(TRIES - 1):
            try:
                return work()
            except UserError as error:
                self.failures.append(str(error))
                warn(f"{error}. Trying again.")
                self.clock.sleep(RETRY_SECONDS)
        return work()

    def confirm(self, request: str) -> str:
        if not self.confirms_all:
            return self.keyboard.ask(f"{request} Then press Enter.")
        say(request)
        return ""

    def set_stage(self, celsius: float) -> None:
        if "set_stage" in self.hooks:
            self.insist(lambda: self.call("set_stage", celsius))
        else:
            self.keyboard.ask(f"Bring the stage to {celsius:g} C. Then press Enter.")

    def set_heater(self, site: str, celsius: float | None) -> None:
        if "set_heater" in self.hooks:
            self.insist(lambda: self.call("set_heater", site, celsius))
        else:
            self.keyboard.ask(f"Turn off the heater under {site}. Then press Enter." if celsius is None
                              else f"Bring the heater under {site} to {celsius:g} C. Then press Enter.")

    def read(self, reading: Reading, is_tested: bool) -> str | None:
        def once() -> str | None:
            text = text_of(self.call("read", reading)) if "read" in self.hooks else self.keyboard.ask(
                f"Read {reading.name()} in {reading.site}, at {reading.x_mm:.1f}, {reading.y_mm:.1f} mm, "
                "and type the value:")
            if is_tested and number_of(text) is None:
                raise UserError(f"an 'if' tests {reading.name()}, so it must be one plain number such as 0.4 or 1250, "
                                f"and not '{brief(text)}'")
            return text

        return self.insist(once) if is_tested or "read" in self.hooks else once()
