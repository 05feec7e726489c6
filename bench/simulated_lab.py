"""Plays a NAME.run.py without waiting: a simulated clock, a typist, and a manifold in memory."""

from __future__ import annotations

import collections
import contextlib
import json
import os
import pathlib
import runpy
import sys
import tempfile
import types
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TextIO
from unittest import mock


class SimulatedClock:
    def __init__(self) -> None:
        self.time = 1.8e9
        self.alarms: list[tuple[Callable[[], object], Callable[[], object]]] = []

    def now(self) -> float:
        return self.time

    def sleep(self, seconds: float) -> None:
        self.time += seconds
        for alarm in list(self.alarms):
            if alarm in self.alarms and alarm[0]():
                self.alarms.remove(alarm)
                alarm[1]()

    def once(self, condition: Callable[[], object], action: Callable[[], object]) -> None:
        """Acts at the end of the first sleep after which the condition holds."""
        self.alarms.append((condition, action))

    def after(self, seconds: float, action: Callable[[], object]) -> None:
        due = self.time + seconds
        self.once(lambda: self.time >= due, action)


class Typist:
    """Stands in for the keyboard. An answer is a text, or a function that is called for it."""

    def __init__(self) -> None:
        self.answers: collections.deque[str | Callable[[], str | None]] = collections.deque()
        self.is_pausing = False

    def pause(self) -> None:
        self.is_pausing = True

    def wants_pause(self) -> bool:
        wants, self.is_pausing = self.is_pausing, False
        return wants

    def ask(self, question: str) -> str:
        print(question)
        answer = self.answers.popleft()
        return answer if isinstance(answer, str) else answer() or ""


class MemoryManifold:
    """Takes the place of pymodbus's client, since a week has millions of requests."""

    def __init__(self, clock: SimulatedClock, latency: Callable[[], float]) -> None:
        self.clock, self.latency = clock, latency
        self.coils, self.changes = [False] * 1024, 0
        self.bits: list[bool] = []

    def connect(self) -> bool:
        return True

    def close(self) -> None:
        """There is no connection."""

    def isError(self) -> bool:
        """It is also its own reply."""
        return False

    def write_coil(self, address: int, value: bool, slave: int) -> MemoryManifold:
        self.clock.time += self.latency()
        self.changes += self.coils[address] != value
        self.coils[address] = value
        return self

    def read_coils(self, address: int, count: int, slave: int) -> MemoryManifold:
        self.clock.time += self.latency()
        self.bits = self.coils[address:address + count]
        return self


@contextlib.contextmanager
def hooks_file(folder: pathlib.Path, **hooks: Callable[..., object]) -> Iterator[pathlib.Path]:
    """A file of hooks that are these functions."""
    module = types.ModuleType("simulated_hooks")
    vars(module).update(hooks)
    path = folder / "hooks.py"
    path.write_text(f"from simulated_hooks import {', '.join(hooks)}\n", encoding="utf-8")
    sys.modules["simulated_hooks"] = module
    try:
        yield path
    finally:
        del sys.modules["simulated_hooks"]


def play_in_memory(main: Callable[..., int], program: dict[str, Any], folder: pathlib.Path, manifold: MemoryManifold,
                   output: TextIO, read: Callable[[Any], object]) -> int:
    """The log is run.log in the folder."""
    controller = folder / "controller.json"
    controller.write_text(json.dumps({"link": "modbus", "host": "127.0.0.1", "pressure_when": "on", "solenoids": {
        name: coil for coil, name in enumerate(program["ports"])}}), encoding="utf-8")
    clients = types.SimpleNamespace(ModbusTcpClient=lambda *address, **options: manifold)
    with contextlib.ExitStack() as stack:
        stack.enter_context(mock.patch.dict(sys.modules, {"pymodbus.client": clients}))
        # The runner's locks go in the folder, and nothing waits for the disk.
        stack.enter_context(mock.patch.object(tempfile, "tempdir", str(folder)))
        stack.enter_context(mock.patch.object(os, "fsync", lambda descriptor: None))
        stack.enter_context(contextlib.redirect_stdout(output))
        path = stack.enter_context(hooks_file(folder, set_stage=lambda celsius: None,
                                              set_heater=lambda site, celsius: None, read=read))
        status = main(program, ["--controller", str(controller), "--hooks", str(path), "--yes",
                                "--log", str(folder / "run.log")], manifold.clock, Typist())
    return status


def events_of(log: pathlib.Path) -> Iterator[dict[str, Any]]:
    with log.open(encoding="utf-8") as file:
        yield from map(json.loads, file)


class Runner:
    """The runner and the program of a NAME.run.py, in this process."""

    def __init__(self, path: pathlib.Path) -> None:
        scope = runpy.run_path(str(path))
        self.main: Callable[..., int] = scope["load"](scope["ARCHIVE"]).main
        self.program: dict[str, Any] = {**scope["PROGRAM"], "fingerprint": "simulated"}

    def run(self, arguments: Sequence[object], clock: SimulatedClock, typist: Typist) -> int:
        return self.main(self.program, [str(each) for each in arguments], clock, typist)
