"""Measures what a circuit's outputs hold. Usage: check_circuit.py CHECK FILE VALUE..."""

import json
import math
import sys

import ezdxf


def load(path):
    with open(path, encoding="utf-8") as file:
        return json.load(file)


def outlines(path, layer):
    return [[point[:2] for point in map(tuple, each.points())]
            for each in ezdxf.readfile(path).query(f'POLYLINE[layer=="{layer}"]')]


def pieces(path, count):
    """For layers with so few corners that each piece is one outline."""
    assert len(outlines(path, "FLOW")) == int(count)


def apart(path, first, second, right, up):
    at = {port["name"]: port["at"] for port in load(path)["ports"]}
    assert [b - a for a, b in zip(at[first], at[second])] == [int(right), int(up)], at


def length(path, name, wanted):
    points, = (each["paths"][0]["wayPoints"] for each in load(path)["connections"] if each["name"] == name)
    assert abs(sum(map(math.dist, points, points[1:])) - int(wanted)) < 10


def encloses(outline, x, y):
    return sum((a[1] > y) != (b[1] > y) and x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
               for a, b in zip(outline, outline[1:] + outline[:1])) % 2


def covers(feature, x, y):
    """As 3DuF draws a feature."""
    params = feature["params"]
    if feature["macro"] == "Port":
        return math.dist(params["position"], (x, y)) < params["portRadius"]
    if feature["macro"] == "Chamber":
        return (abs(x - params["position"][0]) <= params["width"] / 2
                and abs(y - params["position"][1]) <= params["length"] / 2)
    return any(math.dist((x, y), [sorted(each)[1] for each in zip(a, b, (x, y))]) < params["channelWidth"] / 2
               for a, b in params["segments"])


def drawn(path, mask):
    """3DuF's features cover what the mask does, with y downwards, and it adds no drawing of its own."""
    device = load(path)
    width, height = device["params"]["width"], device["params"]["length"]
    assert [layer["type"] for layer in device["layers"]] == ["FLOW", "CONTROL", "INTEGRATION"]
    owners = {feature["referenceID"] for layer in device["layers"] for feature in layer["features"]}
    assert owners - {None} == {each["id"] for each in device["components"] + device["connections"]}
    points = [(width * (step * 0.618034 % 1), height * step / 4000) for step in range(4000)]
    for layer in device["layers"][:2]:
        own = outlines(mask, layer["type"])
        wanted = {point for point in points if any(encloses(each, *point) for each in own)}
        found = {(x, y) for x, y in points if any(covers(each, x, height - y) for each in layer["features"])}
        assert len(wanted ^ found) <= len(wanted) / 25 > 0, (len(wanted), len(wanted ^ found))


def complete(path):
    """Has each field that pyparchmint or 3DuF reads without looking, and courses that are the paths."""
    device = load(path)
    assert {"x-span", "y-span", "width", "length"} <= set(device["params"])
    assert all({"id", "name", "type", "group", "params"} <= set(layer) for layer in device["layers"])
    assert all("params" in each for each in device["components"])
    for each in device["connections"]:
        points, params = each["paths"][0]["wayPoints"], each["params"]
        assert each["entity"] and params["wayPoints"] == points and params["start"] == ["Point", *points[0]]
        assert all([a, b] in params["segments"] for path in each["paths"]
                   for a, b in zip(path["wayPoints"], path["wayPoints"][1:]))


def origin(path, name, right, down):
    """Where 3DuF's own drawing of a component would have its port 1."""
    component, = (each for each in load(path)["components"] if each["name"] == name)
    params, port = component["params"], component["ports"][0]
    first = complex(*params["position"]) + complex(int(right), int(down)) * 1j ** (params["rotation"] // 90)
    assert abs(first - complex(*params["corner"]) - complex(port["x"], port["y"])) < 2


def resistance(path, port, other_file):
    """One flow, against Poiseuille's law for the length that ParchMint gives."""
    flow, = (each for each in load(path)["flows"] if each["port"] == port)
    points = load(other_file)["connections"][0]["paths"][0]["wayPoints"]
    metres, width, height = (sum(map(math.dist, points, points[1:])) - 600) * 1e-6, 100e-6, 20e-6
    wanted = 12e-3 * metres / (width * height ** 3 * (1 - 0.63 * height / width))
    assert abs(1e3 * flow["pressure_kpa"] / (flow["inflow_ul_per_min"] * 1e-9 / 60) / wanted - 1) < 0.03


globals()[sys.argv[1]](*sys.argv[2:])
