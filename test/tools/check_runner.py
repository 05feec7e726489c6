"""Runs STEM.run.py against a stand-in controller. Usage: check_runner.py STEM modbus|firmata CASE..."""

import contextlib
import csv
import io
import itertools
import json
import pathlib
import signal
import sys
import time

from controllers import Board, Manifold
from simulation import Runner, SimulatedClock, Typist

HOOKS = """def set_stage(celsius):
    print("stage", celsius)
def set_heater(site, celsius):
    print("heater", site, celsius)
def read(reading):
    return "=" + reading.id
"""
PHASES = ["100", "110", "010", "011", "001", "101"]

stem, link, *cases = sys.argv[1:]
runner = Runner(pathlib.Path(stem + ".run.py"))
program = json.loads(pathlib.Path(stem + ".program.json").read_text(encoding="utf-8"))
report = json.loads(pathlib.Path(stem + ".report.json").read_text(encoding="utf-8"))
steps = program["steps"]
pumps = {name for step in steps for pump in step.get("cycling", []) for name in pump}
sealed = {name for step in steps for name in step["pressurised"]} - pumps


class Bench:
    """Numbers the solenoids backwards, and gives Modbus the opposite polarity."""

    def __init__(self, name, retry_seconds=3000, hooks=HOOKS):
        self.clock, self.typist, self.output = SimulatedClock(), Typist(), io.StringIO()
        self.controller = (Manifold if link == "modbus" else Board)(self.clock)
        self.numbers = dict(zip(runner.program["ports"], range(60, 1, -1)))
        self.file, self.log, self.hooks = (pathlib.Path(f"{link}-{name}.{end}") for end in ("json", "log", "py"))
        self.hooks.write_text(hooks)
        self.file.write_text(json.dumps({**self.controller.settings(), "solenoids": self.numbers,
                                         "pressure_when": "off" if link == "modbus" else "on",
                                         "retry_seconds": retry_seconds}))

    def run(self, status, flag="--log"):
        self.output = io.StringIO()
        with contextlib.redirect_stdout(self.output), contextlib.redirect_stderr(self.output):
            found = runner.run(["--controller", self.file, "--hooks", self.hooks, "--yes", flag, self.log],
                               self.clock, self.typist)
        assert found == status, self.output.getvalue()
        return self.output.getvalue()

    def once_said(self, words, action, seconds=0):
        self.clock.once(lambda: words in self.output.getvalue(), lambda: self.clock.after(seconds, action))

    def in_pump(self, action):
        self.once_said(f"\n{next(n for n, step in enumerate(steps, 1) if step.get('cycling'))}/{len(steps)}", action, 2)

    def states(self):
        """The lines that have pressure after each change, and for how many seconds."""
        history = [next(same) for _, same in itertools.groupby(self.controller.history, lambda each: each[1])]
        return [({name for name, number in self.numbers.items() if (number in on) != (link == "modbus")}, end - start)
                for (start, on), (end, _) in zip(history, [*history[1:], (float("inf"), 0)])]

    def check_program(self):
        """Finds each step in turn: its valves for at least its time, and every phase of its pump."""
        states, place = self.states(), 0
        for number, step in enumerate(steps, 1):
            pump = sum(step.get("cycling", []), [])
            wanted, seconds, phases = set(step["pressurised"]), 0, []
            needed = round(step["duration"] / report["hydraulics"]["pump_phase_s"]) - 2 if pump else 0
            # A step's time includes that in which its valves switch.
            while seconds < step["duration"] - 0.02 or len(phases) < needed:
                assert place < len(states), f"step {number} has only {seconds} s and {len(phases)} phases"
                state, held = states[place]
                place += 1
                if state - set(pump) == wanted:
                    seconds += held
                    pattern = "".join("01"[name in state] for name in pump)
                    phases += [pattern] if pattern in PHASES and [pattern] != phases[-1:] else []
            place -= not pump
            turns = [(PHASES.index(b) - PHASES.index(a)) % 6 for a, b in itertools.pairwise(phases)]
            assert len(turns) - turns.count(1) <= 4, "the pump's phases are out of order"
        assert states[-1][0] == sealed


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


def whole():
    bench = Bench("whole")
    text = bench.run(0)
    bench.check_program()
    allowed = [set(step["pressurised"]) - pumps for step in steps]
    first = next(index for index, (state, _) in enumerate(bench.states()) if state >= sealed)
    assert all(any(state >= each for each in allowed) for state, _ in bench.states()[first:]), "a valve opens early"
    print(text, bench.log.read_text(encoding="utf-8"))
    with bench.log.with_suffix(".readings.csv").open(encoding="utf-8-sig", newline="") as file:
        print(*(" | ".join(row) for row in csv.reader(file)), sep="\n")


def slow():
    bench = Bench("slow")
    bench.controller.delay = 2 * report["hydraulics"]["pump_phase_s"]
    bench.run(0)
    bench.check_program()


def resume(bench):
    bench.run(0, "--resume")
    bench.check_program()
    assert "has finished" in bench.run(1, "--resume")


def interrupt():
    bench = Bench("interrupt")
    bench.in_pump(press_ctrl_c)
    assert "The chip is sealed." in bench.run(1) and bench.states()[-1][0] == sealed
    resume(bench)


def cut():
    bench = Bench("cut")
    bench.in_pump(bench.controller.cut)
    bench.once_said("NOT SEALED", bench.controller.connect)
    text = bench.run(1)
    assert "The chip is sealed." in text and "out of control" in text and bench.states()[-1][0] == sealed
    resume(bench)


def gone():
    bench = Bench("gone", retry_seconds=0)
    bench.in_pump(bench.controller.cut)
    assert "the state of its valves is unknown" in bench.run(1)
    bench.controller.connect()
    resume(bench)


def paused(name, meanwhile):
    def answer():
        assert bench.states()[-1][0] == sealed
        return meanwhile(bench)

    bench = Bench(name)
    bench.in_pump(bench.typist.pause)
    bench.typist.answers.append(answer)
    return bench


def pause():
    bench = paused("pause", lambda bench: bench.clock.sleep(60))
    assert "have stood for 0:01:00" in bench.run(0)
    bench.check_program()


def cut_in_pause():
    def restart(bench):
        bench.controller.cut()
        bench.controller.connect()
        while True:  # The runner breaks this off.
            time.sleep(0.01)

    bench = paused("unwatched", restart)
    assert "out of control" in bench.run(1) and bench.states()[-1][0] == sealed


def interrupt_heat():
    bench = Bench("heat")
    bench.once_said("stage 50", press_ctrl_c, 2)
    assert "The stage is back at 22 C." in bench.run(1)
    assert "does not count towards this heat" in bench.run(0, "--resume")


def failing_hook():
    bench = Bench("hook", hooks=HOOKS + "def read(reading):\n    raise RuntimeError('no camera')\n")
    text = bench.run(1)
    assert "no camera" in text and "The chip is sealed." in text and bench.states()[-1][0] == sealed
    bench.hooks.write_text(HOOKS)
    resume(bench)


def overnight():
    """Stops in the first pump, and prints what the runner says 14 hours later."""
    bench = Bench("overnight")
    bench.in_pump(press_ctrl_c)
    bench.run(1)
    bench.clock.sleep(14 * 3600)
    print(bench.run(0, "--resume"))


def latched():
    """Latches the outputs of a multiplexer, and finds each step held in turn."""
    bench = Bench("latched")
    bench.run(0)
    core, addresses = program["multiplexer"]["core"], report["multiplexer"]["addresses"]
    held, left = set(), list(steps)
    for state, _ in bench.states():
        for name, selects in addresses.items():
            if not state & set(selects):
                (held.add if core in state else held.discard)(name)
        while left and held ^ set(left[0]["pressurised"]) <= set(left[0]["dont_care"]):
            left.pop(0)
    assert not left and held == set(addresses)


for case in cases:
    globals()[case]()
