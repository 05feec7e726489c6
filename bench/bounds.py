"""What no layout of a netlist can beat, under the default rules."""

import math
import pathlib
import re
import subprocess
from collections.abc import Sequence

PUNCH_PITCH_MM, MARGIN_MM = 2, 1
# Any layout will do, since only the valves of devices, lanes and ports are counted. Tiers are quick on a dense
# netlist, but would put valves between lanes that the user has joined one to one.
SEARCH = ("planarize,first-of(best-of{runs=4}(place-sequence-pair{min-gap=5,max-gap=8},route-flow,insert-valves),"
          "construct-ladder)")
TIERS = "construct-tiers"
COUNT = "insert-valves,assign-inlets,plan-program{together=1},drop-valves,share-pressure{bound=1,only-bundles=1}"


def bounds_of(tools: pathlib.Path, case: pathlib.Path, layout: str, flags: Sequence[str] = ()) -> tuple[float, int]:
    """The least die in square millimetres, and the fewest control inlets with no code."""
    result = subprocess.run([str(tools / "mfdc-opt"), str(case), *flags, f"--passes={layout},{COUNT}", "--stats"],
                            capture_output=True, check=True, encoding="utf-8")
    inlets = int(re.findall(r"(\d+) share-pressure - inlets that can never share", result.stderr)[0])
    sizes = re.findall(r"^  (?:mixer|chamber|heater|detector|filter) .*?width = ([\d.]+) um, height = ([\d.]+) um",
                       result.stdout, re.MULTILINE)
    punches = inlets + len(re.findall(r"^  (?:inlet|outlet) ", result.stdout, re.MULTILINE))
    area = sum(float(width) * float(height) for width, height in sizes) / 1e6
    area += punches * math.pi * (PUNCH_PITCH_MM / 2) ** 2
    return (math.sqrt(area) + 2 * MARGIN_MM) ** 2, inlets
