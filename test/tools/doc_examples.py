"""Copies the designs, rule decks and commands in the manual at ROOT into FOLDER. Usage: doc_examples.py ROOT FOLDER"""

import pathlib
import re
import sys

SUFFIXES = {r"(chip|assay|procedure|circuit|part) \w+ \{": "mfd", "DEVICE ": "mint", "base: ": "rules"}

root, folder = map(pathlib.Path, sys.argv[1:])
folder.mkdir()
commands = []
for page in [root / "README.md", *sorted(root.glob("docs/*.md"))]:
    for number, block in enumerate(page.read_text(encoding="utf-8").split("```")[1::2]):
        language, text = block.split("\n", 1)
        if language == "sh":
            commands += re.findall(r"^(mfdc.*\n)", text, re.MULTILINE)
        elif language == "python":
            compile(text, page.name, "exec")
        elif language != "text":
            suffixes = [suffix for start, suffix in SUFFIXES.items() if re.match(start, text)]
            assert suffixes, f"{page.name} has an example that no test can compile:\n{text}"
            (folder / f"{page.stem}{number}.{suffixes[0]}").write_text(text, encoding="utf-8")
assert commands
(folder / "commands.sh").write_text("".join(commands), encoding="utf-8")
