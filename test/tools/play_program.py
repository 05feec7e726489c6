"""Plays a routine on a stand-in controller, and prints its log. Usage: play_program.py RUNNER ROUTINE READING..."""

import io
import pathlib
import sys
import tempfile

from simulation import MemoryManifold, Runner, SimulatedClock, events_of, play_in_memory

runner, values = Runner(pathlib.Path(sys.argv[1])), iter(sys.argv[3:])
manifold = MemoryManifold(SimulatedClock(), lambda: 0.005)


def main(program, arguments, *rest):
    return runner.main(program, [sys.argv[2], *arguments], *rest)


with tempfile.TemporaryDirectory() as name:
    folder, first = pathlib.Path(name), None
    assert play_in_memory(main, runner.program, folder, manifold, io.StringIO(), read=lambda _: next(values)) == 0
    for event in events_of(folder / "run.log"):
        if event["event"] == "stage":
            print("stage", event["celsius"])
        elif event["event"] == "reading":
            first = first or event["asked"]
            print(f"read {event['id']} at {(event['asked'] - first) / 60:.0f} min")
        elif event["event"] == "step" and event["text"].startswith("flow"):
            print(event["text"])
