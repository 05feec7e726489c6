#!/usr/bin/env python3
"""Writes the pages that follow from the code: the parts, passes, statements, cookbook, pictures and outputs."""

import argparse
import hashlib
import html
import os
import pathlib
import re
import shutil
import subprocess
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent
NOTICE = "<!-- Written by docs/generate.py; do not edit. -->\n\n"
COLOURS = {"flow": "#0072b2", "flow_punch": "#0072b2", "control": "#d55e00", "control_punch": "#d55e00",
           "membrane": "#d55e00", "electrode": "#999"}
# Where a pin's label stands, and how it is anchored.
LABELS = {"left": (-4, 3, "end"), "right": (4, 3, "start"), "top": (0, -4, "middle"), "bottom": (0, 11, "middle")}
COLUMNS, CELL, MARGIN = 3, 280, 45
# Passes write these statements of chips and assays, so the manual only names them.
IR_STATEMENTS = {"cell", "array", "drive", "waste", "section", "loop", "batch", "charge", "plate", "wells", "well",
                 "task", "switch", "junction", "placed", "channel", "valve", "control", "bundle", "congestion", "die",
                 "settling", "multiplexer", "state", "switching", "combination", "path", "slice"}

Point = tuple[float, float]


def points_in(text: str) -> list[Point]:
    return [(float(x), float(y)) for x, y in re.findall(r"\((-?[\d.]+), (-?[\d.]+)\)", text)]


class Part:
    """A part of the library, as mfdc-opt draws it with its defaults."""

    def __init__(self, name: str, body: str, comment: str, mfdc_opt: str) -> None:
        self.name = name
        self.comment = " ".join(line.lstrip("# ") for line in comment.splitlines())
        self.params: list[tuple[str, str]] = re.findall(r"param (\w+) = (.*?);", body)
        text = subprocess.run([mfdc_opt], input=f"circuit c {{ {name} p; }}", capture_output=True, check=True,
                              encoding="utf-8").stdout
        self.figures = [(kind, points_in(rest)) for kind, rest in re.findall(r"figure p \(kind = (\w+)([^;]*)", text)
                        if kind in COLOURS]
        self.pins = [(label.strip('"'), points_in(rest)[0], "".join(re.findall(r"side = (\w+)", rest)))
                     for label, rest in re.findall(r"port p\.(\S+) ([^;]*)", text)]

    def draw(self, left: int, top: int) -> str:
        xs, ys = zip(*(point for _, outline in self.figures for point in outline))
        width, height = max(xs) - min(xs), max(ys) - min(ys)
        scale = (CELL - 2 * MARGIN) / max(width, height, 4000)

        def place(point: Point) -> Point:
            return (left + CELL / 2 + (point[0] - min(xs) - width / 2) * scale,
                    top + CELL / 2 - (point[1] - min(ys) - height / 2) * scale)

        lines = []
        for colour in dict.fromkeys(COLOURS.values()):
            path = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in map(place, outline)) + "z"
                           for kind, outline in self.figures if COLOURS[kind] == colour)
            lines += [f'<path fill="{colour}" fill-opacity=".85" d="{path}"/>'] if path else []
        for number, (_, at, side) in enumerate(self.pins, 1):
            if side:
                (x, y), (dx, dy, anchor) = place(at), LABELS[side]
                lines.append(f'<text x="{x + dx:.0f}" y="{y + dy:.0f}" text-anchor="{anchor}" font-size="7">'
                             f'{number}</text>')
        lines.append(f'<text x="{left + CELL // 2}" y="{top + CELL - 12}" text-anchor="middle" font-size="12">'
                     f'{html.escape(self.name)}, {width / 1000:.1f} × {height / 1000:.1f} mm</text>')
        return "\n".join(lines)

    def pin_list(self) -> str:
        """Gives the pins in order, with a run such as leaf[1], leaf[2] as leaf[1..2]."""
        runs: list[tuple[str, int, int]] = []
        for label, _, _ in self.pins:
            name, _, rest = label.partition("[")
            index = int(rest[:-1] or 0)
            if runs and runs[-1][0] == name and runs[-1][2] == index - 1:
                runs[-1] = (name, runs[-1][1], index)
            else:
                runs.append((name, index, index))
        return ", ".join(f"`{name}[{first}..{last}]`" if first < last else f"`{name}[{first}]`" if first
                         else f"`{name}`" for name, first, last in runs)

    def row(self) -> str:
        params = ", ".join(f"`{name} = {value}`" for name, value in self.params)
        return f"| `{self.name}` | {params} | {self.pin_list()} | {self.comment} |"


def write_gallery(mfdc_opt: str, folder: pathlib.Path) -> None:
    page = NOTICE + ("# Gallery of parts\n\nThe library that [circuits](circuits.md) and "
                     "[MINT files](exchange.md#mint) use is drawn here with its defaults.\n"
                     "Flow is blue, control orange and electrodes grey. "
                     "Pins are listed in the order of their numbers in the pictures,\n"
                     "which are their port numbers in MINT.\n")
    for source in sorted((ROOT / "parts").glob("*.mfd")):
        found = re.findall(r"(?m)((?:^#.*\n)*)^part (\w+) \{\n((?:.*\n)*?)^\}", source.read_text(encoding="utf-8"))
        parts = [Part(name, body, comment, mfdc_opt) for comment, name, body in found]
        width, height = COLUMNS * CELL, -(-len(parts) // COLUMNS) * CELL
        cells = (part.draw(index % COLUMNS * CELL, index // COLUMNS * CELL) for index, part in enumerate(parts))
        (folder / "images" / f"parts-{source.stem}.svg").write_text(
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif">\n'
            '<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(cells) + "\n</svg>\n", encoding="utf-8")
        page += (f"\n## {source.stem.capitalize()}\n\n![{source.stem}](images/parts-{source.stem}.svg)\n\n"
                 "| part | parameters | pins | |\n| --- | --- | --- | --- |\n"
                 + "\n".join(part.row() for part in parts) + "\n")
    (folder / "parts.md").write_text(page, encoding="utf-8")


def write_passes(mfdc_opt: str, folder: pathlib.Path) -> None:
    listing = subprocess.run([mfdc_opt, "--list-passes"], capture_output=True, check=True, encoding="utf-8").stdout
    page = NOTICE + ("# Passes\n\nThe passes stand in the order of a compile, and the combinators come last. "
                     "`mfdc-opt --list-passes` also prints their options\nwith defaults and meanings. Give an option "
                     "as in `--passes='refine{gain=10}'`. [Architecture](architecture.md#passes) has the methods.\n\n")
    for name, meaning in re.findall(r"^(\S+) +(.*)$", listing, re.MULTILINE):
        # The help of a combinator starts with its call.
        if meaning.startswith(name + "("):
            name, meaning = meaning.split(" ", 1)
        page += f"- `{name}` {meaning}.\n"
    (folder / "passes.md").write_text(page, encoding="utf-8")


def write_statements(mfdc_opt: str, folder: pathlib.Path) -> None:
    listing = subprocess.run([mfdc_opt, "--list-statements"], capture_output=True, check=True, encoding="utf-8").stdout
    # Statements with the same places and attributes share a row.
    rows: dict[tuple[str, str], list[str]] = {}
    added: list[str] = []
    for word, where, body in re.findall(r"^(\S+)\t(.*)\t.*\n((?:\t.*\n)*)", listing, re.MULTILINE):
        kinds = where.split(", ")
        if kinds == ["boxes"] or (word in IR_STATEMENTS and kinds not in (["circuit"], ["part"])):
            added.append(f"`{word}`")
            continue
        by_value: dict[str, list[str]] = {}
        for name, required, value in re.findall(r"^\t(.*)\t(.*)\t(.*)\t", body, re.MULTILINE):
            value = re.sub(r"(?<=of )(list|point|name)\b", r"\1s", value).replace("`, `", "`/`")
            by_value.setdefault(value, []).append(f"**`{name}`**" if required else f"`{name}`")
        attributes = "; ".join(f"{', '.join(names)}: {value}" for value, names in by_value.items())
        if word == "rules":
            attributes = "any rule of [`default.rules`](../rules/default.rules)"
        rows.setdefault((where, attributes), []).append(f"`{word}`")
    page = NOTICE + ("# Statements\n\nThis is an index of the statements that you write in a [chip](language.md), an "
                     "[assay](assays.md), or a [circuit or part](circuits.md).\n**Bold** attributes are required. "
                     "`mfdc-opt --list-statements` prints the meaning of every statement and attribute.\n\n"
                     "| statement | in | attributes and what they take |\n| --- | --- | --- |\n")
    page += "".join(f"| {', '.join(words)} | {where} | {attributes} |\n" for (where, attributes), words in rows.items())
    page += ("\nThat flag also describes the statements of [the IR](architecture.md#the-ir): "
             + ", ".join(added) + ".\n")
    (folder / "statements.md").write_text(page, encoding="utf-8")


def split_comment(text: str) -> tuple[str, str]:
    """Returns the comment that a text starts with, as prose, and the rest."""
    comment = re.match(r"(?:#.*\n)*", text)
    assert comment
    return " ".join(line.lstrip("# ") for line in comment[0].splitlines()), text[comment.end():]


def write_cookbook(mfdc: pathlib.Path, folder: pathlib.Path) -> None:
    page = NOTICE + ("# Cookbook\n\nEach protocol here is a file in `examples/cookbook`. Its chip and its figures "
                     "are what `mfdc FILE -o out` gives,\nand they come from a simulation, "
                     "not from a chip that was made. "
                     "[Assays](assays.md) explains the language.\n")
    shown = ("metering", "plate", "assay", "dosing", "solids", "die", "ports")
    for source in sorted((ROOT / "examples/cookbook").glob("*.mfd")):
        prose, code = split_comment(source.read_text(encoding="utf-8"))
        name = source.stem.split("_", 1)[1]
        with tempfile.TemporaryDirectory() as scratch:
            summary = subprocess.run([mfdc, source, "--emit=svg", "-o", scratch], capture_output=True, check=True,
                                     encoding="utf-8").stdout
            shutil.copyfile(pathlib.Path(scratch, source.stem + ".svg"), folder / "images" / f"{name}.svg")
        rows = "".join(f"| {head} | {text} |\n" for head, text in re.findall(r"^(\w+) +(.*)$", summary, re.MULTILINE)
                       if head in shown)
        page += (f"\n## `{name}`\n\n{prose}\n\n```\n{code}```\n\n"
                 f'<img src="images/{name}.svg" width="560" alt="The chip for {name}">\n\n| | |\n| --- | --- |\n{rows}')

    page += ("\n## The library of procedures\n\nEvery assay can call these. Their sources are in `procedures`.\n\n"
             "| procedure | fluids | parameters | |\n| --- | --- | --- | --- |\n")
    for source in sorted((ROOT / "procedures").glob("*.mfd")):
        for comment, name, body in re.findall(r"((?:^#.*\n)*)^procedure (\w+) \{\n((?:.*\n)*?)^\}",
                                              source.read_text(encoding="utf-8"), re.MULTILINE):
            fluids = ", ".join(re.findall(r"input (.*);", body))
            params = ", ".join(f"`{each}`" for each in re.findall(r"param (.*);", body))
            page += f"| `{name}` | {fluids} | {params} | {split_comment(comment)[0]} |\n"
    (folder / "cookbook.md").write_text(page, encoding="utf-8")


def write_pictures(mfdc: pathlib.Path, folder: pathlib.Path) -> None:
    for picture, source, suffix, *flags in (["dna_quant.svg", "dna_quant", ".svg"],
                                            ["dna_quant.schedule.svg", "dna_quant", ".schedule.svg"],
                                            ["qpcr.svg", "qpcr", ".svg"],
                                            ["tiers.svg", "mesh", ".svg"],
                                            ["one_cell.svg", "one_cell", ".svg"],
                                            ["culture_array.svg", "culture_array", ".svg"],
                                            ["kinase.svg", "kinase", ".svg", "-Dlanes=4", "--control=coded"],
                                            ["two_drugs.plate.svg", "cookbook/7_two_drugs", ".plate.svg"],
                                            ["multiplexed.svg", "colony_pcr", ".svg", "--control=multiplexed",
                                             "--fault-tolerant"]):
        with tempfile.TemporaryDirectory() as scratch:
            subprocess.run([mfdc, ROOT / f"examples/{source}.mfd", *flags, "-o", scratch],
                           capture_output=True, check=True)
            shutil.copyfile(pathlib.Path(scratch, pathlib.Path(source).name + suffix), folder / "images" / picture)


def write_screenshot(mfdc: pathlib.Path, folder: pathlib.Path) -> None:
    """Browsers differ in their pixels, so the picture is taken again only when its page has changed."""
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([mfdc, "examples/dna_quant.mfd", "-o", scratch], cwd=ROOT, capture_output=True, check=True)
        page = pathlib.Path(scratch, "dna_quant.html")
        digest = hashlib.sha256(page.read_bytes()).hexdigest() + "\n"
        known = ROOT / "docs/images/viewer.sha256"
        if not known.exists() or known.read_text(encoding="utf-8") != digest:
            subprocess.run(["chromium", "--headless", "--disable-gpu", "--disable-background-networking",
                            *(["--no-sandbox"] if os.geteuid() == 0 else []), f"--user-data-dir={scratch}/profile",
                            "--window-size=1300,800", f"--screenshot={folder / 'images/viewer.png'}", page.as_uri()],
                           capture_output=True, check=True)
        (folder / "images/viewer.sha256").write_text(digest, encoding="utf-8")


def write_guide(mfdc: pathlib.Path, folder: pathlib.Path) -> None:
    """Fills each block that follows '<!-- output of COMMAND -->'. The page's assays are its files."""
    page = (ROOT / "docs/guide.md").read_text(encoding="utf-8")

    def fill(match: re.Match[str]) -> str:
        with tempfile.TemporaryDirectory() as scratch:
            for text, name in re.findall(r"```\n(assay (\w+) .*?)```", page, re.DOTALL):
                pathlib.Path(scratch, f"{name}.mfd").write_text(text, encoding="utf-8")
            output = subprocess.run(["sh", "-c", match[2]], cwd=scratch,
                                    stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                    env={**os.environ, "PATH": f"{mfdc.parent}{os.pathsep}{os.environ['PATH']}"},
                                    encoding="utf-8", check=False).stdout
        return f"{match[1]}{output}```"

    page = re.sub(r"(<!-- output of (.*) -->\n```text\n)(?:(?!```).*\n)*```", fill, page)
    (folder / "guide.md").write_text(page, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mfdc-opt", default=str(ROOT / "build/bin/mfdc-opt"))
    parser.add_argument("-o", dest="folder", type=pathlib.Path, default=ROOT / "docs")
    options = parser.parse_args()
    (options.folder / "images").mkdir(parents=True, exist_ok=True)
    write_gallery(options.mfdc_opt, options.folder)
    write_passes(options.mfdc_opt, options.folder)
    write_statements(options.mfdc_opt, options.folder)
    mfdc = pathlib.Path(shutil.which(options.mfdc_opt) or options.mfdc_opt).resolve().with_name("mfdc")
    for write in (write_cookbook, write_pictures, write_screenshot, write_guide):
        write(mfdc, options.folder)


if __name__ == "__main__":
    main()
