"""Fails if the texts of a legend overlap or leave the page, at 0.7 em a letter for the name and 0.55 otherwise."""

import itertools
import sys
from xml.etree import ElementTree

picture = ElementTree.parse(sys.argv[1]).getroot()
legend = next(group for group in picture if group.get("id") == "legend")
spans = []
for text in legend.findall("{*}text"):
    width = len(text.text) * float(legend.get("font-size")) * (0.7 if text.get("font-weight") else 0.55)
    start = float(text.get("x")) - (width if text.get("text-anchor") == "end" else 0)
    spans.append((start, start + width))
spans.sort()
assert spans[0][0] >= 0 and all(a[1] <= b[0] for a, b in itertools.pairwise(spans)), spans
