#!/usr/bin/env python3
"""Measures every table of docs/benchmarks.md and the README, and writes it between the table's two marks there."""

import argparse
import pathlib
import re
import sys
import tempfile
from collections.abc import Callable, Sequence

from bounds import SEARCH, TIERS, bounds_of
from compiles import ROOT, Figures, Method
from measure import co_design, find_cases, format_row, mean, medians, plot

Row = list[str | float | None]
Table = list[Row]
DEFAULT = Method("default")
# Area in mm2, channel between modules in mm, control inlets and seconds, from table II of the Columba 2.0 paper.
COLUMBA = {"columba/kinase_v2.txt": (258, 175, 15, 74), "columba/nacidpro.txt": (400, 258, 17, 320),
           "columba/ChIP.txt": (618, 262, 26, 265), "netlists/chip_10ip.mfd": (1746, 495, 31, 1415),
           "netlists/cell_free.mfd": (740, 477, 24, 632)}
# Areas in mm2, from the logs of Fluigi's authors.
FLUIGI = {"chthesis/grad_cells": 308, "chthesis/hasty": 124, "chthesis/logic04": 532, "chthesis/multi_input": 229,
          "chthesis/net_mux": 392, "chthesis/rotary16": 762, "grid/grid_08": 390, "grid/grid_12": 637}
CHAIN = """chip chain {
  param n = 1; inlet a; outlet b; chamber c[1..n];
  a -> c[1]; c[n] -> b; for i in 2..n { c[i - 1] -> c[i]; }
}"""
WELLS = """chip wells {
  param n = 1; inlet feed[1..4]; outlet waste; chamber well[1..n] (width = 1 mm, height = 800 um);
  feed -> well -> waste;
}"""
PROTOCOL = """assay rounds {
  param n = 1; input a, b;
  for i in 1..n { let x[i] = detect(heat(mix(a, b) for 10 s, 37 C) for 5 s) for 1 s; }
}"""


def flags(*words: str) -> Method:
    return Method(" ".join(words), words)


class Bench:
    """Each method that ends in _table gives the table of that name. No compile is measured twice."""

    def __init__(self, tools: pathlib.Path, cases: pathlib.Path, seeds: int, scratch: pathlib.Path) -> None:
        self.tools, self.cases, self.seeds, self.scratch = tools, cases, seeds, scratch
        self.known: dict[tuple[pathlib.Path, str, int], Figures] = {}

    def under(self, *folders: str) -> list[pathlib.Path]:
        return find_cases([self.cases / folder for folder in folders])

    def run(self, case: pathlib.Path, method: Method = DEFAULT, seeds: int | None = None) -> Figures:
        key = (case, method.name, seeds or self.seeds)
        if key not in self.known:
            self.known[key] = medians(self.tools, case, method, key[2], 300)
            if self.known[key]["failed"]:
                sys.exit(f"{case} fails with {method.name}")
        return self.known[key]

    def run_wells(self, count: int) -> Figures:
        case = self.scratch / "wells.mfd"
        case.write_text(WELLS, encoding="utf-8")
        return self.run(case, flags("--control=coded", f"-Dn={count}"), 1)

    def by_case(self, cases: Sequence[pathlib.Path], columns: dict[str, str], method: Method = DEFAULT,
                seeds: int | None = None) -> Table:
        return [["case", *columns.values()],
                *([f"`{case.stem}`", *map(self.run(case, method, seeds).get, columns)] for case in cases)]

    def by_method(self, cases: Sequence[pathlib.Path], columns: dict[str, str], methods: dict[str, Method],
                  seeds: int | None = None) -> Table:
        return [["method", *columns.values()],
                *([name, *(mean([self.run(case, method, seeds)[column] for case in cases]) for column in columns)]
                  for name, method in methods.items())]

    def headline_table(self) -> Table:
        """The README's rows are the very runs of the other tables."""
        runs = {"A qPCR set-up": self.run(self.cases / "protocols/qpcr.mfd", flags("--metering=geometric")),
                "A checkerboard of 64 wells": self.run(self.cases / "plates/checkerboard.mfd", seeds=1),
                "Four dose-responses in 96 wells": self.run(self.cases / "plates/ic50.mfd", seeds=1),
                "A digital assay of 1,536 wells": self.run(self.cases / "plates/digital.mfd", flags("-Dwells=1536"), 1),
                "A chemostat of 2,000 rounds": self.run(self.cases / "living/chemostat.mfd", flags("-Drounds=2000")),
                "96 culture wells that are fed one by one": self.run_wells(96)}
        rows: Table = [[title, run["inlets"], run["die_mm2"], round(run["seconds"], 1)] for title, run in runs.items()]
        return [["experiment", "solenoids", "die, mm²", "time to compile, s"], *rows]

    def boxes_table(self) -> Table:
        return self.by_case(self.under("parchmint"),
                            {"size": "components", "area": "area", "utilisation": "utilisation",
                             "mean_length": "mean channel", "cpu_seconds": "CPU, s"})

    def placers_table(self) -> Table:
        cases = self.under("parchmint", "graphs")
        table: Table = [["method", "area", "utilisation", "channels", "CPU, s", "smaller on", "shorter on", "both on",
                         "needs mfdc's router on"]]
        usual = [self.run(case, seeds=1) for case in cases]
        for name, method in (("default", DEFAULT), ("Co-design, 2 tries", co_design(2)),
                             ("Co-design, 8 tries", co_design(8)),
                             ("`sequence-pair`", flags("--placer=sequence-pair")),
                             ("Directed Placement", flags("--placer=directed"))):
            runs = [self.run(case, method, 1) for case in cases]
            table.append([name, *(mean([run[column] for run in runs])
                                  for column in ("area", "utilisation", "length", "cpu_seconds")),
                          *(sum(all(run[column] < own[column] for column in columns) for run, own in zip(runs, usual))
                            if runs != usual else None for columns in (["area"], ["length"], ["area", "length"])),
                          sum(run["planar_routes"] != 0 for run in runs) if runs != usual else None])
        return table

    def effort_table(self) -> Table:
        table: Table = [["effort", "utilisation of the nine", "CPU, s", "utilisation of the small four", "CPU, s"]]
        for effort in ("fast", "normal", "high"):
            method = DEFAULT if effort == "normal" else flags(f"--effort={effort}")
            runs = [self.run(case, method, 1 if effort == "high" else None) for case in self.under("parchmint")]
            table.append([f"`{effort}`", *(mean([run[column] for run in runs if run["size"] <= most])
                                           for most in (1000, 20) for column in ("utilisation", "cpu_seconds"))])
        return table

    def columba_table(self) -> Table:
        table: Table = [["case", "method", "extent, mm²", "die, mm²", "between modules, mm", "control inlets",
                         "time, s"]]
        for name, (area, length, inlets, seconds) in COLUMBA.items():
            case = self.cases / name
            table.append([f"`{case.stem}`", "the paper, quoted", f"at most {area}", f"at least {area}",
                          length, inlets, seconds])
            least_die, least_inlets = bounds_of(self.tools, case, SEARCH, ["--pump=single"])
            table.append(["", "lower bound", None, least_die, None, least_inlets, None])
            for title, more in (("packed", "--ports=packed"), ("default", ""),
                                ("packed, `--control=coded`", "--ports=packed --control=coded"),
                                ("packed, `--placer=milp`", "--ports=packed --placer=milp")):
                run = self.run(case, flags("--pump=single", *more.split()), 1 if "milp" in more else None)
                table.append(["", title, *map(run.get, ("area", "die_mm2", "between_modules_mm", "inlets", "seconds"))])
        return table

    def dense_table(self) -> Table:
        table: Table = [["case", "die, mm²", "its lower bound", "control inlets", "their lower bound", "crossings",
                         "time, s"]]
        for case in (*sorted(self.cases.glob("*/random_chip_?.mfd")), self.cases / "faults/chips/grid.mfd"):
            run = self.run(case, seeds=1)
            least_die, least_inlets = bounds_of(self.tools, case, TIERS)
            table.append([f"`{case.stem}`", run["die_mm2"], least_die, run["inlets"], least_inlets, run["crossings"],
                          run["seconds"]])
        return table

    def protocols_table(self) -> Table:
        return self.by_case(self.under("protocols", "protocols-advanced", "assays"),
                            {"inlets": "control inlets", "flow_ports": "flow ports", "die_mm2": "die, mm²",
                             "program_s": "run, s", "added_s": "added, s", "most_input_ul": "most of one input, ul",
                             "drift": "drift, %", "seconds": "time, s"}, flags("--metering=geometric"))

    def plates_table(self) -> Table:
        columns = {"inlets": "solenoids", "die_mm2": "die, mm²", "added_s": "added, s",
                   "most_input_ul": "most of one input, ul", "drift": "drift, %", "seconds": "time, s",
                   "peak_mb": "memory, MB"}
        return [*self.by_case(self.under("plates"), columns, seeds=1),
                *([f"`{name}`, `{flag}`",
                   *map(self.run(self.cases / f"plates/{name}.mfd", flags(flag), 1).get, columns)]
                  for name, flag in (("checkerboard", "--solenoids=20"), ("digital", "-Dwells=154"),
                                     ("digital", "-Dwells=1536")))]

    def living_table(self) -> Table:
        columns = {"inlets": "solenoids", "die_mm2": "die, mm²", "most_input_ul": "most of one input, ul",
                   "seconds": "time, s", "peak_mb": "memory, MB"}
        long = self.run(self.cases / "living/chemostat.mfd", flags("-Drounds=2000"))
        return [*self.by_case(self.under("living"), columns), ["`chemostat`, 2,000 rounds", *map(long.get, columns)]]

    def arrays_table(self) -> Table:
        columns = {"inlets": "solenoids", "die_mm2": "die, mm²", "seconds": "time, s", "peak_mb": "memory, MB"}
        return [["wells", *columns.values()],
                *([str(count), *map(self.run_wells(count).get, columns)] for count in (24, 96, 384, 768))]

    def timed_table(self) -> Table:
        both = ("--metering=timed", "--diagonal", "--ports=packed")
        return self.by_method(self.under("assays"),
                              {"program_s": "program, s", "area": "extent, mm²", "flow_ports": "flow ports",
                               "inlets": "control inlets", "intersections": "intersections", "cpu_seconds": "CPU, s"},
                              {"mfdc's placers": flags(*both), "Three-stage": flags(*both, "--placer=quadratic")},
                              seeds=1)

    def mint_table(self) -> Table:
        cases = [self.cases / f"mint/{name}.mint" for name in FLUIGI]
        return [["design", *(f"`{case.stem}`" for case in cases)],
                ["mfdc, mm²", *(self.run(case, seeds=1)["area"] for case in cases)],
                ["Fluigi, quoted, mm²", *FLUIGI.values()],
                ["mfdc's time, s", *(self.run(case, seeds=1)["seconds"] for case in cases)]]

    def large_table(self) -> Table:
        return self.by_case(self.under("scale"),
                            {"size": "valves or boxes", "die_mm2": "die, mm²", "inlets": "control inlets",
                             "utilisation": "utilisation", "seconds": "time, s", "peak_mb": "memory, MB"}, seeds=1)

    def growth_table(self) -> Table:
        (self.scratch / "chain.mfd").write_text(CHAIN, encoding="utf-8")
        (self.scratch / "rounds.mfd").write_text(PROTOCOL, encoding="utf-8")
        table: Table = [["design", "size", "CPU, s", "ten times the size, s", "factor"]]
        for title, case, name, size in (("a chain of chambers", self.scratch / "chain.mfd", "n", 20),
                                        ("a chain of chambers", self.scratch / "chain.mfd", "n", 64),
                                        ("lanes of `chip_10ip`", self.cases / "netlists/chip_10ip.mfd", "lanes", 10),
                                        ("rounds of mix, heat and read", self.scratch / "rounds.mfd", "n", 10),
                                        ("rounds of mix, heat and read", self.scratch / "rounds.mfd", "n", 100)):
            small, large = (self.run(case, flags(f"-D{name}={each}"), 1)["cpu_seconds"] for each in (size, 10 * size))
            table.append([title, size, small, large, large / small])
        return table

    def logic_table(self) -> Table:
        cases = [case for case in self.under("logic") if case.stem.startswith("valves")]
        table: Table = [["method", "backups", "valves an output", "channels, mm", "slices saved, %", "time, s"]]
        for method in ("codes", "multicontrol"):
            for title, more in (("no", ""), ("yes", "--fault-tolerant"),
                                ("yes, and pumps on common lines", "--fault-tolerant --multiplex-pumps")):
                runs = [self.run(case, flags(f"--logic={method}", *more.split()), 1) for case in cases]
                table.append([f"`{method}`", title,
                              *(sum(run[column] for run in runs) / len(runs)
                                for column in ("valves_per_output", "channel_mm", "slices_saved", "seconds"))])
        return [*table, ["the paper, quoted", "yes", 8.1, None, 42.4, None],
                ["the paper, quoted", "yes, and pumps on common lines", None, None, 61.3, None]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=pathlib.Path, help="the folder of benchmark inputs")
    parser.add_argument("tables", nargs="*", help="only these")
    parser.add_argument("--mfdc", type=pathlib.Path, default=ROOT / "build/bin/mfdc")
    parser.add_argument("--page", type=pathlib.Path, default=ROOT / "docs/benchmarks.md")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    pages = {name: page for page in (options.page, options.page.parent.parent / "README.md") if page.exists()
             for name in re.findall(r"<!-- table (\w+) -->", page.read_text(encoding="utf-8"))}
    if unknown := set(options.tables) - set(pages):
        parser.error(f"the page has no table {unknown.pop()}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.mfdc.parent, options.cases, options.seeds, pathlib.Path(scratch))
        for name in options.tables or pages:
            measure: Callable[[], Table] = getattr(bench, f"{name}_table")
            heading, *rows = measure()
            lines = [format_row(*heading), format_row(*["---"] * len(heading)), *(format_row(*row) for row in rows)]
            text = "\n".join(lines) + "\n"
            before, mark, rest = pages[name].read_text(encoding="utf-8").partition(f"<!-- table {name} -->\n")
            pages[name].write_text(before + mark + text + rest[rest.index("<!-- end -->"):], encoding="utf-8")
            print(text, flush=True)
        if not options.tables or "large" in options.tables:
            plot({title: {case: bench.run(case, seeds=seeds) for case in bench.under(folder)}
                  for title, folder, seeds in (("black boxes", "parchmint", None), ("large designs", "scale", 1))},
                 options.page.parent / "images/scaling.svg")


if __name__ == "__main__":
    main()
