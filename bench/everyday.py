#!/usr/bin/env python3
"""Compiles random everyday assays under each deck and pump, and holds mfdc to its promises.

No assay may end in an internal error or a crash. A refusal must give advice, and the assay must compile once that is
followed. An assay that compiles must still do so with its deadlines loosened. No line may get the same warning twice.
"""

import argparse
import collections
import concurrent.futures
import dataclasses
import itertools
import os
import random
import re
import subprocess
import sys
import tempfile

from compiles import ROOT
from protocols import generate

SETTINGS = [[f"--rules={deck.stem}", f"--pump={pump}"]
            for deck, pump in itertools.product(sorted(ROOT.glob("rules/*.rules")), ["three-phase", "single"])]
DEADLINE = r"within = (\d+) (s|min)"
# For each piece of advice: the words of the error, and what to replace with what in the line that it points at.
ADVICE = [(r"'(within = .*?)' can be kept", DEADLINE, r"\1"),
          (r"use the stage", r"heater = local", "heater = stage")]
# Following one piece of advice may bring the next fault to light.
MOST_ROUNDS = 4


@dataclasses.dataclass
class Verdict:
    outcome: str
    fault: str = ""


def run(mfdc: str, lines: list[str], flags: list[str]) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.run([mfdc, "-", "-o", folder, "--emit=report", "-j1", *flags], input="\n".join(lines),
                              capture_output=True, encoding="utf-8", check=False)


def diagnostics(log: str, level: str) -> list[tuple[int, str]]:
    """Each message with the index of its line."""
    return [(int(line) - 1, text) for line, text in re.findall(rf"(?m)^<stdin>:(\d+):\d+: {level}: (.*)", log)]


def follow_advice(lines: list[str], log: str) -> list[str]:
    mended = list(lines)
    for (index, text), (words, old, new) in itertools.product(diagnostics(log, "error"), ADVICE):
        if advice := re.search(words, text):
            mended[index] = re.sub(old, advice.expand(new), mended[index])
    return mended


def loosen(lines: list[str], rng: random.Random) -> list[str]:
    """One deadline gets a little more time, or several times as long."""
    index = rng.choice([index for index, line in enumerate(lines) if re.search(DEADLINE, line)])
    factor = rng.choice([1, 2, 5, 20])
    looser = re.sub(DEADLINE, lambda old: f"within = {int(old[1]) * factor + 1} {old[2]}", lines[index])
    return [*lines[:index], looser, *lines[index + 1:]]


def repeats_a_warning(log: str) -> bool:
    shapes = [(index, re.sub(r"'.*?'|[\d.]+( (ms|s|min|h)\b)?| ", "", text))
              for index, text in diagnostics(log, "warning")]
    return len(set(shapes)) != len(shapes)


def judge(mfdc: str, seed: int, flags: list[str]) -> Verdict:
    def failed(outcome: str) -> Verdict:
        return Verdict(outcome, "\n".join([f"seed {seed}, {' '.join(flags)}: {outcome}", *lines, result.stderr]))

    lines, rounds = generate(seed), 0
    while (result := run(mfdc, lines, flags)).returncode != 0:
        if result.returncode != 1 or "internal error" in result.stderr:
            return failed("internal error")
        mended = follow_advice(lines, result.stderr)
        decks = re.findall(r"error: .*(--rules=\w+)", result.stderr)[:1]
        if (mended == lines and not decks) or rounds == MOST_ROUNDS:
            return failed("refused with no advice that works")
        lines, flags, rounds = mended, decks + flags[len(decks):], rounds + 1
    if repeats_a_warning(result.stderr):
        return failed("a warning is repeated")
    if any(re.search(DEADLINE, line) for line in lines):
        lines = loosen(lines, random.Random(seed))
        if (result := run(mfdc, lines, flags)).returncode != 0:
            return failed("refused with a looser deadline")
    return Verdict("compiled after following the advice" if rounds else "compiled")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mfdc", default=str(ROOT / "build/bin/mfdc"))
    parser.add_argument("--count", type=int, default=2000, help="how many assays; they take the settings in turn")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first assay")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()
    outcomes: collections.Counter[str] = collections.Counter()
    faults = 0
    with concurrent.futures.ThreadPoolExecutor(args.jobs) as pool:
        for verdict in pool.map(lambda seed: judge(args.mfdc, seed, SETTINGS[seed % len(SETTINGS)]),
                                range(args.first, args.first + args.count)):
            outcomes[verdict.outcome] += 1
            if verdict.fault:
                faults += 1
                print(verdict.fault, flush=True)
    for outcome, count in outcomes.most_common():
        print(f"{count:5} {outcome}")
    return int(faults != 0)


if __name__ == "__main__":
    sys.exit(main())
