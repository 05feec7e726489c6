"""Plays NAME.run.py with every reading at 1, and prints its table of readings. Usage: table_of.py NAME.run.py"""

import io
import pathlib
import sys
import tempfile

from simulation import MemoryManifold, Runner, SimulatedClock, play_in_memory

runner = Runner(pathlib.Path(sys.argv[1]))
with tempfile.TemporaryDirectory() as name:
    folder, manifold = pathlib.Path(name), MemoryManifold(SimulatedClock(), lambda: 0)
    assert play_in_memory(runner.main, runner.program, folder, manifold, io.StringIO(), read=lambda reading: 1) == 0
    print((folder / "run.readings.csv").read_text(encoding="utf-8-sig"))
