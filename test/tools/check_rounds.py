"""Walks a flat program under random readings, and prints its readings. Usage: check_rounds.py STEM PERIOD_SECONDS

Whichever ways are taken, the first reading of each round must come one period after that of the round before.
"""

import json
import pathlib
import random
import sys

stem, period = sys.argv[1], float(sys.argv[2])
steps = json.loads(pathlib.Path(stem + ".program.json").read_text())["steps"]
predicted = {each["id"] for each in json.loads(pathlib.Path(stem + ".report.json").read_text())["compositions"]}
for seed in range(20):
    chance, now, taken = random.Random(seed), 0, {}
    for step in steps:
        if all((taken[test["reading"]][1] > test["above"]) == test["holds"] for test in step.get("when", [])):
            for operation in step.get("operations", []):
                assert operation["id"] in predicted, operation
                if operation["op"] == "detect":
                    assert operation["id"] not in taken, operation
                    taken[operation["id"]] = now, chance.random()
            now += step["duration"]
    first = next(iter(taken)).split("[")[0]
    starts = [time for name, (time, _) in taken.items() if name.startswith(first)]
    assert all(abs(time - starts[0] - number * period) < 1e-6 for number, time in enumerate(starts)), starts
print(*taken)
