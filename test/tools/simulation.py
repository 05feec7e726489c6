"""Lends the benchmarks' simulated lab to the tests."""

import pathlib
import sys

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "bench"))

from simulated_lab import (  # noqa: F401
    MemoryManifold,
    Runner,
    SimulatedClock,
    Typist,
    events_of,
    hooks_file,
    play_in_memory,
)
