"""Runs a notebook, and prints what its cells print and the start of what they show."""

import sys

import nbformat
from nbclient import NotebookClient

notebook = nbformat.read(sys.argv[1], as_version=4)
nbformat.validate(notebook)
for cell in NotebookClient(notebook, timeout=None, startup_timeout=600).execute().cells:
    for output in cell.get("outputs", []):
        print(output.get("text", ""), end="")
        for kind, data in output.get("data", {}).items():
            print(f"{kind}: {data[:60]}")
