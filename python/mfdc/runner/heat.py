"""The stage and the local heaters, and what may be on."""

from __future__ import annotations

import functools
from typing import Any, Callable

from .console import warn
from .errors import UserError
from .lab import Lab
from .place import Place
from .program import ROOM_CELSIUS


class Heat:
    def __init__(self, lab: Lab, hold: float | None) -> None:
        self.lab, self.hold = lab, hold
        #: The temperature of all that may be on, where None stands for the stage. It is noted before a hook runs.
        self.live: dict[str | None, float] = {}
        #: What is known to have been reached.
        self.reached: dict[str | None, float | None] = {}
        self.has_held = False

    def recall(self, place: Place) -> None:
        """A run that was killed may have left on what its log names, and what its step was about to set."""
        step = place.course.at(place.step).step
        self.live.update({**place.heaters, **step.heaters}.items())
        for celsius in (place.stage, step.stage):
            if celsius is not None and celsius != ROOM_CELSIUS:
                self.live[None], self.has_held = celsius, self.hold is not None

    def switch(self, site: str | None, celsius: float | None) -> None:
        is_off = celsius is None or (site is None and celsius == ROOM_CELSIUS)
        self.reached.pop(site, None)
        if celsius is not None and not is_off:
            self.live[site] = celsius
            self.has_held |= site is None and celsius == self.hold
        if site is None:
            self.lab.set_stage(ROOM_CELSIUS if celsius is None else celsius)
        else:
            self.lab.set_heater(site, celsius)
        self.reached[site] = celsius
        if is_off:
            self.live.pop(site, None)

    def changes_for(self, stage: float | None, heaters: dict[str, float]) -> list[tuple[str | None, float | None]]:
        """Heaters go off first, since the stage may take long."""
        wanted: dict[str | None, float | None] = {site: None for site in self.live if site and site not in heaters}
        if stage is not None:
            wanted[None] = stage
        wanted.update(heaters.items())
        return [(site, celsius) for site, celsius in wanted.items()
                if site not in self.reached or self.reached[site] != celsius]

    def changes_for_end(self) -> list[tuple[str | None, float | None]]:
        return self.changes_for(ROOM_CELSIUS if None in self.live else None, {})

    def describe_hold(self) -> list[str]:
        if not self.has_held or None in self.live:
            return []
        return [f"The culture was held at {self.hold:g} C, and is no longer. Move it if it must stay at that."]

    def turn_off(self, log: Callable[..., Any], guard: Callable[[Callable[[], None]], None]) -> list[str]:
        """Does what the hooks can do with nobody there, and returns what to tell the user."""
        lines = []
        for site, celsius in self.changes_for_end():
            name = "The stage" if site is None else f"The heater under {site}"
            try:
                if ("set_stage" if site is None else "set_heater") not in self.lab.hooks:
                    raise UserError("no hook sets it")
                warn(f"{name} is being turned off. Ctrl-C gives up waiting for it.")
                guard(functools.partial(self.switch, site, celsius))
            except (UserError, KeyboardInterrupt) as error:
                lines.append(f"{name} MAY STILL BE ON, at {self.live.get(site, ROOM_CELSIUS):g} C "
                             f"({str(error) or 'interrupted'}). Turn it off yourself.")
            else:
                lines.append(f"{name} is back at {ROOM_CELSIUS} C." if site is None else f"{name} is off.")
                log_change(log, site, celsius)
        return lines + self.describe_hold()


def log_change(log: Callable[..., Any], site: str | None, celsius: float | None) -> None:
    if site is None:
        log("stage", celsius=celsius)
    else:
        log("heater", site=site, celsius=celsius)
