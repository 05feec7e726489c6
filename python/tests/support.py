"""A bench on which a test plays a program."""

import contextlib
import csv
import io
import json
import pathlib
import signal
import tempfile
import unittest
from unittest import mock

from controllers import Board
from mfdc.runner.main import main
from simulation import SimulatedClock, Typist, hooks_file

from .manifold import Manifold
from .programs import SEALED

TEMPORARY = tempfile.gettempdir()


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


class BenchTest(unittest.TestCase):
    def setUp(self):
        self.use(mock.patch("os.fsync", lambda descriptor: self.on_sync()))
        self.new_bench()

    def use(self, context):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        return stack.enter_context(context)

    def new_bench(self, **manifold):
        self.folder = pathlib.Path(self.use(tempfile.TemporaryDirectory(dir=TEMPORARY)))
        self.use(mock.patch.object(tempfile, "tempdir", str(self.folder)))
        self.log, self.table, self.page, self.file = (
            self.folder / name for name in ("run.log", "run.readings.csv", "run.status.html", "controller.json"))
        self.clock, self.typist, self.screen = SimulatedClock(), Typist(), io.StringIO()
        #: The temperature of the stage and of each heater.
        self.heat = {}
        self.hooks = {"set_stage": lambda celsius: self.heat.update(stage=celsius), "read": lambda reading: 0.5,
                      "set_heater": self.heat.__setitem__}
        self.on_sync = lambda: None
        self.connect(self.use(contextlib.closing(Manifold(self.clock, **manifold))), range(6))

    def connect(self, controller, outputs, **settings):
        self.controller, self.outputs = controller, list(outputs)
        self.settings = {**controller.settings(), "pressure_when": "on", "retry_seconds": 1, **settings,
                         "solenoids": {f"c{number}": output for number, output in enumerate(outputs, 1)}}
        self.file.write_text(json.dumps(self.settings))

    def connect_board(self, outputs=range(2, 8), **options):
        self.connect(Board(self.clock, **options), outputs)

    def command(self, program, status, *arguments):
        self.screen = io.StringIO()
        with contextlib.redirect_stdout(self.screen), contextlib.redirect_stderr(self.screen):
            found = main(program, [str(each) for each in arguments], self.clock, self.typist)
        self.assertEqual(found, status, self.screen.getvalue()[-3000:])
        self.assertNotIn("Traceback", self.screen.getvalue())
        return self.screen.getvalue()

    def play(self, program, status=0, flag="--log"):
        with hooks_file(self.folder, **self.hooks) as hooks:
            return self.command(program, status, "--controller", self.file, "--hooks", hooks, "--yes", flag, self.log)

    def resume(self, program, status=0):
        return self.play(program, status, "--resume")

    def in_step(self, number, seconds, action):
        self.clock.once(lambda: f"\n{number}/" in self.screen.getvalue(), lambda: self.clock.after(seconds, action))

    def reads(self, *values):
        left = iter(values)
        self.hooks["read"] = lambda reading: next(left)

    def events(self, kind):
        events = []
        for line in self.log.read_text().splitlines():
            with contextlib.suppress(json.JSONDecodeError):
                events.append(json.loads(line))
        return [event for event in events if event["event"] == kind]

    def logged(self, kind, field):
        return [event.get(field) for event in self.events(kind)]

    def column(self, heading):
        with self.table.open(encoding="utf-8-sig", newline="") as file:
            return [row[heading] for row in csv.DictReader(file)]

    def state_of(self, on):
        return "".join("01"[(output in on) == (self.settings["pressure_when"] == "on")] for output in self.outputs)

    def assert_safe(self):
        self.assertEqual(self.state_of(self.controller.on), SEALED)
        self.assertEqual({name: celsius for name, celsius in self.heat.items() if celsius not in (None, 22)}, {})
