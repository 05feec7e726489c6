"""Runs mfdc once and reads its figures."""

import dataclasses
import json
import os
import pathlib
import subprocess
import tempfile
import time
from collections.abc import Sequence
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parent.parent
TIMED_OUT = 124
Figures = dict[str, float]


@dataclasses.dataclass(frozen=True)
class Method:
    """Flags for mfdc, after mfdc-opt has run the passes if there are any."""

    name: str
    flags: Sequence[str] = ()
    passes: str = ""


def figures_of(report: dict[str, Any]) -> Figures:
    """The report's own metrics, and the same names for the main ones in every kind of design."""
    figures = {name: value for name, value in report["metrics"].items() if isinstance(value, (int, float))}
    if "extent_mm2" in figures:
        figures.update(area=figures["extent_mm2"], length=figures["flow_mm"] + figures["control_mm"],
                       inlets=figures["control_inlets"], size=figures["valves"])
    else:
        figures.update(crossings=figures["layer_crossings"], size=len(report.get("black_boxes", [])))
        if report["metrics"]["unit"] == "um":
            figures.update(area=figures["area"] / 1e6, length=figures["length"] / 1e3)
    if report.get("metering") == "geometric":
        figures.update(drift=100 * report["simulation"]["drift"],
                       added_s=figures["program_s"] - figures["device_load_s"],
                       most_input_ul=max(report["hydraulics"]["used_nl"][port["name"]] for port in report["ports"]
                                         if port.get("role") == "input") / 1e3)
    if logic := report.get("multiplexer"):
        figures.update(outputs=logic["outputs"], selects=logic["selects"], channel_mm=logic["channel_mm"],
                       valves=figures.get("valves") or logic["valves"],
                       valves_per_output=logic["valves"] / logic["outputs"],
                       slices_saved=100 - 100 * logic["slices"] / max(1, logic["single_channel_slices"]))
    return figures


class Failure(Exception):
    """mfdc's first error, or what else ended it."""


def run(command: Sequence[str], most_seconds: int) -> tuple[float, int, str]:
    """Returns the seconds of CPU time, the peak memory in kB, and the standard error."""
    with subprocess.Popen(["timeout", str(most_seconds), *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                          encoding="utf-8", errors="replace") as process:
        lines = list(process.stderr or [])
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode == TIMED_OUT:
        raise Failure(f"stopped after {most_seconds} s")
    if process.returncode != 0:
        raise Failure(next((line for line in lines if "error" in line), f"status {process.returncode}").strip())
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss, "".join(lines)


def compile_once(tools: pathlib.Path, source: pathlib.Path, method: Method, seed: int,
                 most_seconds: int = 300) -> Figures:
    """With the wall time and peak memory of the whole run."""
    with tempfile.TemporaryDirectory() as folder:
        commands = []
        if method.passes:
            placed = pathlib.Path(folder) / f"{source.stem}.mfd"
            commands.append([str(tools / "mfdc-opt"), str(source), f"--passes={method.passes}", "-o", str(placed)])
            source = placed
        commands.append([str(tools / "mfdc"), str(source), *method.flags, "-o", folder])
        started = time.perf_counter()
        usages = [run([*command, f"--seed={seed}", "--time-passes"], most_seconds) for command in commands]
        seconds = time.perf_counter() - started
        report = pathlib.Path(folder) / f"{source.stem}.report.json"
        if not report.exists():
            raise Failure("these flags write no report")
        return {**figures_of(json.loads(report.read_text(encoding="utf-8"))),
                "seconds": seconds, "cpu_seconds": sum(cpu for cpu, _, _ in usages),
                "peak_mb": max(peak for _, peak, _ in usages) / 1024,
                "planar_routes": sum("  route-planar" in log for _, _, log in usages)}
