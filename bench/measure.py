#!/usr/bin/env python3
"""Compiles each case over several seeds, and prints Markdown tables of the medians."""

import argparse
import pathlib
import re
import statistics
import subprocess
import sys
from collections.abc import Sequence

from compiles import ROOT, Failure, Figures, Method, compile_once

METRICS = ["area", "length", "crossings", "valves", "inlets"]
CO_DESIGN_PLACER = "place-sequence-pair{method=paper,min-gap=3,max-gap=5,length-weight=20,crossing-weight=300}"


def co_design(tries: int) -> Method:
    """For black boxes, with the default's compaction. Its router takes no crossings here."""
    return Method(f"Co-design, {tries} tries",
                  passes=f"expand-nets,embed,best-of{{runs={tries}}}({CO_DESIGN_PLACER},first-of("
                  "retry{times=4}(route-flow,adjust-placement),route-planar{compact=0}),tighten)")


# The papers' methods, for the kinds of design that each is about.
PAPERS = {
    "boxes": [co_design(2),
              Method("Directed Placement", ["--placer=directed"])],
    "netlist": [Method("Co-design", ["--control=direct"], f"planarize,{CO_DESIGN_PLACER}"),
                Method("Columba 2.0", ["--placer=milp"])],
    "assay": [Method("timed metering", ["--metering=timed", "--diagonal"]),
              Method("Three-stage", ["--placer=quadratic", "--diagonal"])],
    "states": [Method("MultiControl", ["--logic=multicontrol"])],
}
Results = dict[str, dict[pathlib.Path, Figures]]


def kind_of(source: pathlib.Path) -> str | None:
    """None for a file that is no design."""
    text = source.read_text(encoding="utf-8", errors="replace")
    if source.suffix == ".mfd":
        kinds = re.findall(r"^(assay|chip|circuit)\b", text, re.MULTILINE)
        return {"chip": "netlist"}.get(kinds[-1], kinds[-1]) if kinds else None
    if source.suffix == ".txt":
        return "netlist" if "netlist:" in text else None
    if source.suffix == ".json":
        return "boxes" if '"components"' in text else None
    return {".csv": "states", ".mint": "circuit"}.get(source.suffix)


def find_cases(paths: Sequence[pathlib.Path]) -> list[pathlib.Path]:
    return [case for path in paths
            for case in (sorted(filter(pathlib.Path.is_file, path.rglob("*"))) if path.is_dir() else [path])
            if kind_of(case)]


def medians(tools: pathlib.Path, source: pathlib.Path, method: Method, seeds: int, most_seconds: int) -> Figures:
    """Of the seeds up to the first that fails."""
    runs = []
    try:
        for seed in range(1, seeds + 1):
            runs.append(compile_once(tools, source, method, seed, most_seconds))
    except Failure as failure:
        print(f"{source.name}, {method.name}, seed {len(runs) + 1}: {failure}", file=sys.stderr)
    names = runs[0] if runs else {}
    return {**{name: statistics.median(run[name] for run in runs) for name in names}, "failed": seeds - len(runs)}


def format_row(*cells: str | float | None) -> str:
    def text(cell: str | float | None) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        return f"{cell:.0f}" if cell >= 100 else f"{round(cell, 3):.3g}"
    return "| " + " | ".join(map(text, cells)) + " |"


def print_row(*cells: str | float | None) -> None:
    print(format_row(*cells), flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))


def mean(values: Sequence[float]) -> float | None:
    """Geometric, unless there is a zero."""
    if not values:
        return None
    return statistics.geometric_mean(values) if all(values) else statistics.mean(values)


def print_summary(kind: str, results: Results, columns: Sequence[str]) -> None:
    """Means, and their ratios to the first method on the cases that both finish."""
    print_heading(f"method, on {kind}", "cases", *columns)
    first_name, first = next(iter(results.items()))
    for name, rows in results.items():
        done = {case: row for case, row in rows.items() if "seconds" in row}
        print_row(name, f"{len(done)} of {len(rows)}",
                  *(mean([row[column] for row in done.values() if column in row]) for column in columns))
        if name != first_name:
            print_row(f"{name} / {first_name}", "",
                      *(mean([row[column] / first[case][column] for case, row in done.items()
                              if column in row and first[case].get(column)]) for column in columns))


def plot(results: Results, path: pathlib.Path) -> None:
    series = {name: points for name, rows in results.items()
              if (points := [f"{row['size']} {row['seconds']}\n" for row in rows.values() if row.get("size")])}
    titles = ", ".join(f"'-' title '{name.replace(chr(39), '')}'" for name in series)
    script = ("set terminal svg size 720,440 background 'white' noenhanced; set logscale xy; set grid; set key left\n"
              f"set xlabel 'valves, or black boxes'; set ylabel 'seconds'; plot {titles}\n" +
              "".join("".join(points) + "e\n" for points in series.values()))
    try:
        path.write_bytes(subprocess.run(["gnuplot"], input=script.encode(), capture_output=True, check=True).stdout)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"cannot plot ({error}); `scripts/install-deps bench` installs gnuplot")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", type=pathlib.Path, default=[ROOT / "examples"],
                        help="files or folders; by default the examples")
    parser.add_argument("--mfdc", type=pathlib.Path, default=ROOT / "build/bin/mfdc")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--flags", action="append", default=[],
                        help="compare these in place of the papers' methods, as in --flags=--effort=fast")
    parser.add_argument("--metrics", default=",".join(METRICS), help="these, or fields of the report's metrics")
    parser.add_argument("--timeout", type=int, default=60, help="seconds for one run")
    parser.add_argument("--plot", type=pathlib.Path, metavar="SVG", help="draw time against size")
    options = parser.parse_args()
    if missing := [path for path in [options.mfdc, *options.cases] if not path.exists()]:
        parser.error(f"there is no {missing[0]}")
    if not (cases := find_cases(options.cases)) or options.seeds < 1:
        parser.error("there is nothing to measure")

    columns = ["seconds", "peak_mb", *options.metrics.split(",")]
    results: Results = {}
    print_heading("case", "method", *columns, "failed")
    for case in cases:
        for method in ([Method(flags or "default", flags.split()) for flags in options.flags] or
                       [Method("default"), *PAPERS.get(kind_of(case) or "", [])]):
            row = medians(options.mfdc.parent, case, method, options.seeds, options.timeout)
            results.setdefault(method.name, {})[case] = row
            print_row(case.name, method.name, *map(row.get, columns), row["failed"] or None)
    for kind in dict.fromkeys(map(kind_of, cases)):
        print_summary(kind or "", {name: own for name, rows in results.items()
                                   if (own := {case: row for case, row in rows.items() if kind_of(case) == kind})},
                      columns)
    if options.plot:
        plot(results, options.plot)
    first = next(iter(results.values())).values()
    if any(row["failed"] for row in first):
        sys.exit("some runs failed")
    unknown = [column for column in columns if not any(column in row for row in first)]
    if unknown and options.metrics != ",".join(METRICS):
        sys.exit(f"no case has the metric {unknown[0]}")


if __name__ == "__main__":
    main()
