"""Each pair of lines '- wrong' and '+ right' in FILE, put in an assay, gives one error whose fix-it is the right line.

Usage: check_habits.py FILE
"""

import pathlib
import re
import subprocess
import sys


def check(line):
    head = "" if re.match(r"\w+ t\b", line) else "assay t {"
    tail = "}" if re.search(r"[{:]$", line) and head else ""
    text = f"{head}\n{line}\n{tail} input a, b, c; let z = detect(c) for 1 s;\n}}\n"
    return subprocess.run(["mfdc", "-", "--check"], input=text, capture_output=True, encoding="utf-8", check=False)


pairs = re.findall(r"^- (.*)\n\+ (.*)$", pathlib.Path(sys.argv[1]).read_text(encoding="utf-8"), re.MULTILINE)
assert pairs
faults = []
for wrong, right in pairs:
    refused, mended = check(wrong), check(right)
    if refused.returncode != 1 or refused.stderr.count(":2:") != 1 or f"^\n{right}\n" not in refused.stderr:
        faults.append(f"not mended to {right}\n{refused.stderr}")
    if mended.returncode != 0:
        faults.append(f"the right line fails\n{mended.stderr}")
assert not faults, "\n".join(faults)
