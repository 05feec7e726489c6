"""Plays a turbidostat on a growing culture, which it must hold near its threshold. Usage: turbidostat.py NAME.run.py"""

import io
import pathlib
import re
import sys
import tempfile

from simulation import MemoryManifold, Runner, SimulatedClock, play_in_memory

DOUBLING_SECONDS, DILUTION, LATENCY_SECONDS = 3600, 4 / 5, 0.005
#: A step has pumped if so many coils have changed in it, which is two turns of a pump.
PUMP_CHANGES = 12


def written_out(routine):
    steps = list(routine["steps"])
    for loop in reversed(routine.get("loops", [])):
        steps[loop["first"]:loop["last"] + 1] *= loop["times"]
    return steps


class Culture(io.StringIO):
    """Follows the steps on the runner's screen, and is diluted by those under an `if` that really pump."""

    def __init__(self, steps, manifold, density):
        super().__init__()
        self.steps, self.manifold, self.clock = steps, manifold, manifold.clock
        self.step, self.changes, self.dilutions = {}, 0, 0
        self.first, self.start, self.readings = density, self.clock.now(), []

    def write(self, text):
        if found := re.match(r"(\d+)/\d+, ", text):
            is_mix = any(count > 1 for count, _ in self.step.get("repetitions", [])) and self.step["moves"]
            is_chosen = self.step.get("when") and all(each["holds"] for each in self.step["when"])
            self.dilutions += bool(is_chosen and is_mix and self.manifold.changes - self.changes >= PUMP_CHANGES)
            self.step, self.changes = self.steps[int(found[1]) - 1], self.manifold.changes
        return len(text)

    def read(self, reading):
        density = self.first * 2 ** ((self.clock.now() - self.start) / DOUBLING_SECONDS) * DILUTION ** self.dilutions
        self.readings.append((self.clock.now(), reading.id, density))
        return density


def check(main, program):
    """Returns a summary."""
    steps = written_out(next(each for each in program["routines"] if each["name"] == "run"))
    threshold = next(step["when"][0]["above"] for step in steps if step.get("when"))
    starts = [start for step in steps for start in step.get("starts_round", [])]
    period = starts[0]["period_ms"] / 1000
    culture = Culture(steps, MemoryManifold(SimulatedClock(), lambda: LATENCY_SECONDS), threshold / 8)
    with tempfile.TemporaryDirectory() as name:
        assert play_in_memory(main, program, pathlib.Path(name), culture.manifold, culture, read=culture.read) == 0
    times, ids, densities = zip(*culture.readings)
    assert len(set(ids)) == len(ids) == len(starts), "each round has one reading, with an id of its own"
    drift = max(abs(time - times[0] - number * period) for number, time in enumerate(times))
    assert drift < 1, f"a round is {drift} s off"
    held = densities[next(number for number, density in enumerate(densities) if density > threshold):]
    growth = 2 ** ((period + 1) / DOUBLING_SECONDS)
    assert threshold * DILUTION < min(held) and max(held) < threshold * growth, (min(held), max(held))
    return (f"{len(ids)} rounds, {culture.dilutions} dilutions, density from {min(held):.3f} to {max(held):.3f}, "
            f"rounds within {drift:.2f} s")


if __name__ == "__main__":
    runner = Runner(pathlib.Path(sys.argv[1]))
    print(check(runner.main, runner.program))
