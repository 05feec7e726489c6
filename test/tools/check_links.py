"""Prints each link of the manual whose file or heading is missing, and fails if there is one."""

import pathlib
import re
import sys


def prose_of(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors_of(page):
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)$", prose_of(page))}


root = pathlib.Path(sys.argv[1])
broken = []
for page in (root / "README.md", *sorted(root.glob("docs/*.md"))):
    for link in re.findall(r'(?:\]\(|<img src=")(?!https?:)([^)"\s]+)', prose_of(page)):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(f"{page.name}: {link}")
sys.exit("\n".join(broken) or None)
