"""Checks that each folder of the compiler includes only those below it."""

import pathlib
import re
import sys

BELOW = {"Support": [], "IR": ["Support"], "Frontend": ["IR"], "Analysis": ["IR"], "Passes": ["Analysis"],
         "Backend": ["Analysis"], "Kinds": ["Passes", "Backend"], "Driver": ["Frontend", "Kinds"]}
APART = {"Passes/Place", "Passes/Boxes", "Passes/Route"}


def reach(layer):
    return {layer}.union(*map(reach, BELOW[layer]))


root = pathlib.Path(sys.argv[1])
faults = []
for folder in [root / "lib", root / "include/mfdc"]:
    for source in sorted([*folder.rglob("*.h"), *folder.rglob("*.cpp")]):
        own = source.relative_to(folder)
        for other in map(pathlib.Path, re.findall(r'#include "([A-Z]\w+/.*)"', source.read_text(encoding="utf-8"))):
            stages = {str(own.parent), str(other.parent)}
            if (other.parts[0] not in reach(own.parts[0]) or (len(stages) == 2 and stages <= APART)
                    or (folder.name == "mfdc" and not (folder / other).exists())):
                faults.append(f"{own} must not include {other}")
sys.exit("\n".join(faults) or None)
