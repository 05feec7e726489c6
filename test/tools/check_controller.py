"""Plays a controller export as its controller would, and compares it with the JSON program.

Usage: check_controller.py STEM geppetto|ufcs|acqpack|katara
"""

import csv
import itertools
import json
import pathlib
import re
import runpy
import sys
import time

import yaml

stem, kind = sys.argv[1:]
pressurised, closing_over, history = set(), False, []


def text(suffix):
    return pathlib.Path(stem + suffix).read_text(encoding="utf-8")


def switch(name, pressure):
    global closing_over
    assert not (pressure and closing_over), "a valve closes after another has opened"
    closing_over |= not pressure
    (pressurised.add if pressure else pressurised.discard)(name)


def wait(milliseconds):
    global closing_over
    closing_over = False
    assert milliseconds > 0
    history.extend([frozenset(pressurised)] * round(milliseconds))


def play_geppetto():
    numbers, protocol = yaml.safe_load(text(".geppetto-map.yaml")), yaml.safe_load(text(".geppetto.yaml"))
    assert sorted(numbers.values()) == list(range(len(numbers))) and "ip_address" in protocol and protocol["name"]
    assert set(sum(protocol["initial_settings"].values(), [])) == set(numbers)
    for step in [protocol["initial_settings"], *protocol["steps"]]:
        for word in ("pressurize", "depressurize"):
            assert step.get(word, True), "an empty list"
            for name in step.get(word, []):
                switch(name, word == "pressurize")
        if "duration" in step:
            assert isinstance(step["duration"], int)
            wait(1000 * step["duration"])


def play_ufcs():
    names = {number: yaml.safe_load(name) for number, name in re.findall(r"(?m)^#   (\d+): (.*)", text(".ufcs.txt"))}
    pressure = re.search(r"'(\w+)' puts pressure", text(".ufcs.txt"))[1]
    for line in filter(None, (line.split("#")[0].strip() for line in text(".ufcs.txt").splitlines())):
        if match := re.fullmatch(r"valve (\d+) (open|close)", line):
            assert 1 <= int(match[1]) <= 32
            switch(names[match[1]], match[2] == pressure)
        else:
            wait(int(re.fullmatch(r"wait (\d+) ms", line)[1]))


def play_acqpack():
    names = {int(row["valve"]): row["name"].lstrip("'") for row in csv.DictReader(text(".acqpack.csv").splitlines())}

    class Manifold:
        def pressurize(self, valve):
            switch(names[valve], True)

        def depressurize(self, valve):
            switch(names[valve], False)

    time.sleep = lambda seconds: wait(1000 * seconds)
    runpy.run_path(stem + ".acqpack.py")["run"](Manifold())


def play_katara():
    pins = re.findall(r"^#   (\d+): (.*)", text(".katara-map.txt"), re.MULTILINE)
    names = {pin: yaml.safe_load(name) for pin, name in pins}

    def play(steps):
        for word, *fields in steps:
            if word == "ValveStep":
                for pin, state in zip(*(field.split(",") for field in fields), strict=True):
                    assert 2 <= int(pin) <= 69 and state in "01"
                    switch(names[pin], state == "1")
            elif word == "PauseStep":
                wait(1000 * float(fields[0]))
            else:
                assert word == "Loop"
                play(fields[2:] * int(fields[1]))

    heading, *protocol = json.loads(text(".katara.json"))
    assert heading == "This is a saved Protocol"
    play(protocol)


def check_pumps(states, pumps):
    for pump in pumps:
        patterns = ("".join("01"[name in state] for name in pump) for state in states)
        phases = [key for key, _ in itertools.groupby(patterns)]
        order = ["100", "110", "010", "011", "001", "101"] if len(pump) == 3 else ["1", "0"]
        assert all(order.index(b) == (order.index(a) + 1) % len(order) for a, b in itertools.pairwise(phases)), phases
        assert len(phases) > 1 or len(states) <= 1000


def check_direct(steps):
    now, before = 10000, history[0]
    switching = round(1000 * json.loads(text(".report.json"))["hydraulics"]["switching_s"])
    # It starts and ends with all closed but the pumps.
    pumps = {name for step in steps for name in sum(step.get("cycling", []), [])}
    assert history[-1] == before >= {name for step in steps for name in step["pressurised"]} - pumps
    for step in steps:
        states = history[now:now + round(1000 * step["duration"])]
        now += len(states)
        pumping, wanted = set(sum(step.get("cycling", []), [])), set(step["pressurised"])
        settling = 0 if kind == "geppetto" else switching
        assert all(wanted <= state for state in states)
        assert all(state - pumping == wanted for state in states[settling:])
        if wanted - before and settling:
            assert all(before <= state for state in states[:settling]), "a valve opens before the others have closed"
        check_pumps(states[settling:], step.get("cycling", []))
        before = states[-1]
    assert now + 1000 == len(history) == 11000 + round(1000 * sum(step["duration"] for step in steps))


def check_multiplexed(program):
    """Latches the outputs, and finds each step held in turn for its whole time."""
    core, addresses = program["multiplexer"]["core"], json.loads(text(".report.json"))["multiplexer"]["addresses"]
    latched, runs = set(), []
    for state, same in itertools.groupby(history):
        for name, selects in addresses.items():
            if not state & set(selects):
                (latched.add if core in state else latched.discard)(name)
        runs += [(frozenset(name for name in latched if not name.startswith("gate")), state)] * len(list(same))
    sealed = {name for name in addresses if not name.startswith("gate")}
    assert runs[10000][0] == runs[-1][0] == sealed
    now = 10000
    for step in program["steps"]:
        free, length = set(step.get("dont_care", [])), round(1000 * step["duration"])
        held = 0
        while held < length:
            held = held + 1 if runs[now][0] - free == set(step["pressurised"]) - free else 0
            now += 1
        check_pumps([state for _, state in runs[now - length // 2:now]], step["cycling_lines"] if length > 1000 else [])


{"geppetto": play_geppetto, "ufcs": play_ufcs, "acqpack": play_acqpack, "katara": play_katara}[kind]()
program = json.loads(text(".program.json"))
if "multiplexer" in program:
    check_multiplexed(program)
else:
    check_direct(program["steps"])
