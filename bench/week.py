#!/usr/bin/env python3
"""Plays a chemostat's NAME.run.py on a simulated clock, and measures the runner's memory and how late its rounds start.

The link's latency varies at random about its mean. The program should last a week.
"""

import argparse
import math
import pathlib
import random
import resource
import sys
import tempfile

from simulated_lab import MemoryManifold, Runner, SimulatedClock, events_of, play_in_memory

DAY = 86400


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runner", type=pathlib.Path)
    parser.add_argument("--latency-ms", type=float, default=5, help="the mean time of a request")
    parser.add_argument("--reading-seconds", type=float, default=2, help="the time of a reading")
    options = parser.parse_args()
    runner, clock, dice = Runner(options.runner), SimulatedClock(), random.Random(1)
    start = clock.now()
    latency: float = options.latency_ms / 1000
    manifold = MemoryManifold(clock, lambda: latency * (0.5 + dice.expovariate(2)))

    # The peak may be that of loading the program, which would hide slow growth.
    blocks: dict[int, int] = {}

    def read(reading: object) -> float:
        blocks[int((clock.now() - start) / DAY)] = sys.getallocatedblocks()
        clock.sleep(options.reading_seconds)
        return 0.4 + 0.1 * math.sin((clock.now() - start) / 20000) + dice.gauss(0, 0.01)

    peaks: list[float] = []
    clock.after(DAY, lambda: peaks.append(peak_megabytes()))
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        with (folder / "screen.txt").open("w", encoding="utf-8") as screen:
            status = play_in_memory(runner.main, runner.program, folder, manifold, screen, read=read)
        days, peak = (clock.now() - start) / DAY, peak_megabytes()
        if status:
            return status
        lates = [event["late_ms"] for event in events_of(folder / "run.log") if event["event"] == "round"]
        if peaks:
            print(f"peak memory after 1 day: {peaks[0]:.1f} MB")
        print(f"peak memory after {days:.1f} days: {peak:.1f} MB")
        print("live blocks of memory at each day's last reading:", *blocks.values())
        print(f"rounds: {len(lates)}; latest start: {max(lates, default=0)} ms late; "
              f"earliest: {-min(lates, default=0)} ms early")
        print(f"log: {(folder / 'run.log').stat().st_size / 1e6:.1f} MB; "
              f"page: {(folder / 'run.status.html').stat().st_size / 1e3:.0f} kB")
    return 0


if __name__ == "__main__":
    sys.exit(main())
