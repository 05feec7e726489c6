"""Fails unless the ports of a report stand in rows, clear of its sites, and numbered along them."""

import itertools
import json
import math
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    report = json.load(file)
for port in report["ports"]:
    x, y = port["at"]
    for site in report["sites"]:
        left, bottom, right, top = site["box"]
        gap = math.hypot(max(left - x, x - right, 0), max(bottom - y, y - top, 0))
        assert gap >= 2000, f"{port['name']} is {gap} um from {site['name']}"

columns = {}
for port in report["ports"]:
    if port["layer"] == "flow":
        columns.setdefault(port["at"][0], []).append(port["at"][1])
assert len(columns) <= 2, columns
for heights in columns.values():
    assert len({b - a for a, b in itertools.pairwise(sorted(heights))}) <= 1, heights

control = [port for port in report["ports"] if port["layer"] == "control"]
assert [port["name"] for port in control] == [f"c{i + 1}" for i in range(len(control))]
steps = [(b["at"][0] - a["at"][0], b["at"][1] - a["at"][1]) for a, b in itertools.pairwise(control)]
rows = 1 + sum(step not in [(2000, 0), (0, -2000)] for step in steps)
assert rows <= 6, steps
