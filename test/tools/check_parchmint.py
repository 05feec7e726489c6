"""Checks that every path of a ParchMint layout runs squarely from port to port, and through its valves."""

import itertools
import json
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    device = json.load(file)
components = {component["id"]: component for component in device["components"]}


def place(end):
    component = components[end["component"]]
    port = next(port for port in component["ports"] if port["label"] == end["port"])
    assert 0 <= port["x"] <= component["x-span"] and 0 <= port["y"] <= component["y-span"], port
    x, y = component["params"]["position"]
    return [x + port["x"], y + port["y"]]


def passes(points, x, y):
    return any(min(a[0], b[0]) <= x <= max(a[0], b[0]) and min(a[1], b[1]) <= y <= max(a[1], b[1])
               for a, b in itertools.pairwise(points))


for connection in device["connections"]:
    assert len(connection["paths"]) == len(connection["sinks"]), connection
    for sink, path in zip(connection["sinks"], connection["paths"]):
        points = path["wayPoints"]
        assert [points[0], points[-1]] == [place(connection["source"]), place(sink)], connection
        assert all(a[0] == b[0] or a[1] == b[1] for a, b in itertools.pairwise(points)), connection
        for valve in device["valves"]:
            box = components[valve["componentid"]]
            x, y = box["params"]["position"]
            assert valve["connectionid"] != connection["id"] or passes(
                points, x + box["x-span"] // 2, y + box["y-span"] // 2), valve
print(len(components), "components,", len(device["connections"]), "connections,", len(device["valves"]), "valves")
