"""Run by KLayout: checks STEM.gds against STEM.dxf, and the masks in STEM.fab against both."""

import itertools
import json
import os
import re
from collections import Counter

import pya

stem = os.environ["STEM"]
kept = []  # A region needs its layout to live on.


def read(path, unit=1):
    """Each layer as a region in nanometres, by its name or number."""
    options = pya.LoadLayoutOptions()
    options.dxf_dbu, options.dxf_unit = 0.001, unit
    layout = pya.Layout()
    layout.read(path, options)
    kept.append(layout)
    assert abs(layout.dbu - 0.001) < 1e-12
    regions = {}
    for index in layout.layer_indexes():
        info = layout.get_info(index)
        regions[info.name or info.layer] = pya.Region(layout.top_cell().begin_shapes_rec(index))
    return {key: region for key, region in regions.items() if not region.is_empty()}


with open(stem + ".fab/order.txt", encoding="utf-8") as file:
    head, *sheets = [dict(re.findall(r"(?m)^ *([\w ]+): (.*)$", part)) for part in file.read().split("\n\n")[1:]]
unit = 1000 if head["units"].startswith("millimetres") else 1
dxf, gds = read(stem + ".dxf", unit), read(stem + ".gds")
for name, number in (("FLOW", 1), ("CONTROL", 2), ("OUTLINE", 4)):
    assert (dxf[name] ^ gds[number]).is_empty(), name

masks, centre = {}, dxf["OUTLINE"].bbox().center()
for sheet in sheets:
    name = sheet["mask"]
    (drawn,), (twin,) = (read(f"{stem}.fab/{name}.{suffix}", unit).values() for suffix in ("dxf", "gds"))
    assert (drawn ^ twin).is_empty(), name
    twin.merged_semantics = False
    assert all(len(set(map(str, each.each_point_hull()))) == each.num_points() < 200 for each in twin.each())
    for key, check in (("smallest feature", drawn.merged().width_check), ("smallest gap", drawn.merged().space_check)):
        if head["dies"] == "1" and sheet[key] != "none":
            stated = round(float(sheet[key].split()[0]) * 1000)
            assert check(stated - 100, False, pya.Region.Projection, 1, 100).is_empty(), (name, key, "is less")
            assert not check(stated + 100).is_empty(), (name, key, "is more")
    scale, mirrored = float(sheet["scale"].split(",")[0]), "mirrored" in sheet["reading"]
    masks[name] = drawn.merged().transformed(pya.ICplxTrans(1 / scale, 180 * mirrored, mirrored, centre.x, centre.y))
    print(name, sheet["polarity"], scale, "mirrored" * mirrored)

if head["dies"] == "1":
    with open(stem + ".report.json", encoding="utf-8") as file:
        ports = json.load(file)["ports"]
    pads = pya.Region([pya.Box(-300000, -300000, 300000, 300000).moved(*(round(1000 * v) for v in port["at"]))
                       for port in ports])
    control = masks["control"] + masks.get("control_rounded", pya.Region())
    assert (dxf["CONTROL"] - control - pads).sized(-5).is_empty()
    # Without their narrow channels, the control shapes that lie on flow are the valves.
    narrow = 200000 if head["process"] == "membrane" else 30000  # The decks' control_width.
    valves = (control.sized(-narrow // 2 - 10).sized(narrow // 2) & dxf["FLOW"]) - pads
    if head["process"] == "membrane":
        seats = dxf["FLOW"] - masks["flow"]
        assert seats.count() == valves.count() == valves.interacting(seats).count() and (seats - valves).is_empty()
        print("seats", seats.count())
    else:
        square = masks.get("flow_square", pya.Region()) + masks.get("flow_sieve", pya.Region())
        assert (dxf["FLOW"] - masks["flow_rounded"] - square - pads).sized(-5).is_empty()
        on_chip = square.interacting(dxf["FLOW"])
        assert on_chip.overlapping(masks["flow_rounded"]).count() == on_chip.count()
        sealing = valves.inside(masks["flow_rounded"]).not_interacting(square).count()
        sieves = valves.inside(square).not_interacting(masks["flow_rounded"]).count()
        assert sealing + sieves == valves.count()
        print("rounded", sealing, "square", sieves)
        # Labels and marks join no channel.
        extra = masks["flow_rounded"] - dxf["FLOW"].sized(5)
        assert extra.interacting(dxf["FLOW"].sized(50000)).outside(pads).is_empty()
else:
    dies = int(head["dies"].split(",")[0])
    radius = float(head["dies"].split()[-2]) * 500000
    flow = masks["flow_rounded"].moved(-centre.x, -centre.y)
    whole = masks["flow_rounded"] + masks.get("flow_square", pya.Region())
    assert whole.with_area(int(dxf["FLOW"].area() * 0.1), None, False).count() >= dies
    # The wafer's outline is on the film, and the dies keep off its rim and each other.
    assert flow.bbox().width() * float(sheets[0]["scale"].split(",")[0]) > 2 * radius
    layout = pya.Layout()
    layout.read(f"{stem}.fab/flow_rounded.gds")
    placed = list(layout.top_cell().each_inst())
    assert len(placed) == dies and not any(a.bbox().overlaps(b.bbox()) for a, b in itertools.combinations(placed, 2))
    assert all(point.abs() < radius - 3e6 for each in placed for point in pya.Polygon(each.bbox()).each_point_hull())
    print("cells", *(f"{name} {count}" for name, count in sorted(Counter(each.cell.name for each in placed).items())))
    print("dies", dies)
    print("repeats", sum(cell.child_instances() for cell in layout.each_cell()) - dies)
