"""Prints the scope of each piece of standard input, as an editor would. Usage: highlight.py GRAMMAR"""

import json
import pathlib
import re
import sys

rules = json.loads(pathlib.Path(sys.argv[1]).read_text(encoding="utf-8"))["patterns"]
for line in sys.stdin:
    at = 0
    while found := [(match, rule) for rule in rules if (match := re.compile(rule["match"]).search(line, at))]:
        match, rule = min(found, key=lambda each: each[0].start())
        for group, scope in rule.get("captures", {"0": rule}).items():
            print(f"{scope['name'].split('.')[0]}:{match[int(group)].strip()}")
        at = match.end()
