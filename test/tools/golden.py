"""Compares what the tools give with the text after "END." in a golden test.

With MFDC_UPDATE_GOLDEN set, the test is rewritten instead.
"""

import argparse
import difflib
import hashlib
import json
import os
import pathlib
import re
import subprocess
import sys
import tempfile

MARKER = "END.\n"
EFFORTS = ["normal", "fast", "high"]
PLACERS = ["auto", "sequence-pair", "quadratic", "directed", "milp", "ladder"]
# The rest of a longer file is pinned by its digest, so that the tests stay small.
MOST_LINES = 400


def run(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True, **options).stdout


def changes(before, after):
    """The lines that go and come, without their positions."""
    return [line for line in list(difflib.unified_diff(before, after, n=0, lineterm=""))[2:] if line[0] != "@"]


def show_pass(options):
    """What a pass changes in the IR, and what it counts."""
    before = run("mfdc-opt", options.input, f"--passes={options.after}", *options.flags)
    with tempfile.TemporaryFile("w+") as counts:
        after = run("mfdc-opt", f"--passes={options.name}", "--stats", input=before, stderr=counts)
        counts.seek(0)
        lines = changes(before.splitlines(), after.splitlines()) + counts.read().splitlines()
    return lines or ["(no change)"]


def lines_of(path):
    data = path.read_bytes()
    if path.suffix == ".gds":
        return [data[at:at + 32].hex(" ", 4) for at in range(0, len(data), 32)]
    text = data.decode()
    if path.suffix == ".dxf":  # One entity on each line.
        return [" ".join(entity.split()) for entity in re.split(r"^(?= *0\r?\n[A-Z])", text, flags=re.MULTILINE)[1:]]
    if path.name.endswith(".run.py"):  # The launcher and the archive come from python/.
        return text[text.index("\nPROGRAM = ") + 1:].splitlines()
    if scene := re.search(r'<script[^>]*json[^>]*>(.*?)</script>', text, re.DOTALL):  # The rest is copied from lib/.
        return [f"{key}: {json.dumps(item)}" for key, value in json.loads(scene[1]).items()
                for item in (value if isinstance(value, list) and key not in ("die", "extent") else [value])]
    return text.splitlines()


def show_files(options):
    """The summary and the files of a compile."""
    source = pathlib.Path(options.input)
    with tempfile.TemporaryDirectory() as folder:
        (pathlib.Path(folder) / source.name).write_bytes(source.read_bytes())
        lines = run("mfdc", source.name, "-o", "out", *options.flags, cwd=folder, stderr=subprocess.STDOUT).splitlines()
        for path in sorted(path for path in (pathlib.Path(folder) / "out").rglob("*") if path.is_file()):
            own = lines_of(path)
            most = MOST_LINES if path.parent.name == "out" else MOST_LINES // 40
            lines += ["", f"==> {path.relative_to(folder)}"] + own[:most]
            if len(own) > most:
                digest = hashlib.sha256("\n".join(own[most:]).encode()).hexdigest()[:16]
                lines.append(f"({len(own) - most} more lines, {digest})")
    return lines


def show_pipelines(options):
    """The default pipeline, and what each effort and placer change in it."""
    def pipeline(*flags):
        return run("mfdc", options.input, "--print-pipeline-tree", *options.flags, *flags).splitlines()

    default = pipeline()
    alike = {}
    for placer in PLACERS if options.placers else PLACERS[:1]:
        for effort in EFFORTS:
            flags = [f"--placer={placer}", f"--effort={effort}"]
            alike.setdefault(tuple(changes(default, pipeline(*flags))), []).append(" ".join(flags))
    lines = []
    for difference, names in alike.items():
        lines += [f"==> {name}" for name in names] + list(difference or default) + [""]
    return lines[:-1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("test", type=pathlib.Path)
    modes = parser.add_subparsers(required=True)
    for name, show in [("pass", show_pass), ("files", show_files), ("pipelines", show_pipelines)]:
        mode = modes.add_parser(name, help=show.__doc__)
        mode.set_defaults(show=show)
        if show is show_pass:
            mode.add_argument("name")
            mode.add_argument("--after", default="", help="the passes that prepare the input")
        if show is show_pipelines:
            mode.add_argument("--default-placer", dest="placers", action="store_false")
        mode.add_argument("input")
    options, options.flags = parser.parse_known_args()

    head, _, expected = options.test.read_text(encoding="utf-8").partition(MARKER)
    found = "".join(line + "\n" for line in options.show(options))
    if os.environ.get("MFDC_UPDATE_GOLDEN"):
        options.test.write_text(head + MARKER + found, encoding="utf-8")
    elif found != expected:
        sys.stdout.writelines(difflib.unified_diff(expected.splitlines(True), found.splitlines(True), "golden", "now"))
        sys.exit("The output has changed. If that is meant, run scripts/update-golden.")


main()
