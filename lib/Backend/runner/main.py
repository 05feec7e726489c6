"""The command line, and what happens when a run stops."""

from __future__ import annotations

import argparse
import contextlib
import io
import pathlib
import signal
import sys
import time
import traceback
from typing import Any

from .journal import Journal, Place, read_place
from .lab import Lab
from .links import LinkError, read_controller, template_of
from .player import Player
from .program import Program, Routine, UserError, clock


def parse_arguments(program: Program) -> argparse.Namespace:
    routines = "\n".join(f"  {each.name:8} {each.title}" for each in program.routines)
    parser = argparse.ArgumentParser(
        description="Runs a chip that mfdc has compiled. It has never met real hardware: try one valve first.",
        epilog=f"routines, in their order:\n{routines}\n\nType p and Enter to pause. Ctrl-C seals the chip and stops.",
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("routine", nargs="?", choices=[each.name for each in program.routines],
                        help="what to run; by default 'run'")
    parser.add_argument("--controller", type=pathlib.Path, metavar="FILE", help="the address, polarity and numbering")
    parser.add_argument("--template", choices=["modbus", "firmata"], help="print such a file, to be filled in")
    parser.add_argument("--hooks", type=pathlib.Path, metavar="FILE", help="Python with set_stage, set_heater and read")
    logs = parser.add_mutually_exclusive_group()
    logs.add_argument("--log", type=pathlib.Path, metavar="FILE",
                      help="by default named after the routine and the time")
    logs.add_argument("--resume", type=pathlib.Path, metavar="LOG", help="go on where this log ends")
    parser.add_argument("--yes", action="store_true", help="do not wait for confirmations")
    parser.add_argument("--dry-run", action="store_true", help="print the steps, and touch nothing")
    return parser.parse_args()


def print_steps(routine: Routine, first: int) -> None:
    now = 0
    for index, step in enumerate(routine.steps):
        readings = [f"read {each.name()} in {each.site}" for each in step.first_readings + step.last_readings]
        if index >= first:
            print(f"{index + 1:4} {clock(now)} {step.milliseconds() / 1000:8g} s ",
                  "; ".join(filter(None, [step.before, step.text, *readings, step.until])))
        now += step.milliseconds()


def seal_anyhow(player: Player, is_connected: bool, retry_seconds: float) -> bool:
    deadline = time.monotonic() + retry_seconds
    if is_connected:
        with contextlib.suppress(LinkError):
            # What a stop has cut short is unknown, so everything is written again.
            player.solenoids.state = "?" * len(player.solenoids.state)
            player.seal()
            return True
    print("The link is lost, so the chip is NOT SEALED. Take the pressure off the fluids. Trying again.",
          file=sys.stderr, flush=True)
    while True:
        with contextlib.suppress(LinkError):
            player.solenoids.open()
            player.seal()
            return True
        if time.monotonic() > deadline:
            return False
        time.sleep(0.2)


def stop(player: Player, cause: BaseException, retry_seconds: float) -> None:
    """Seals the chip before anything else, and says what state it is in."""
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    start = time.monotonic()
    is_sealed = seal_anyhow(player, not isinstance(cause, LinkError), retry_seconds)
    reason = "interrupted" if isinstance(cause, KeyboardInterrupt) else str(cause) or type(cause).__name__
    step = player.routine.steps[player.place.step]
    try:
        player.log_place("stopped", reason=reason, sealed=is_sealed)
    except OSError as error:
        print(f"The log could not be written: {error}", file=sys.stderr)
    if not isinstance(cause, (KeyboardInterrupt, LinkError, UserError)):
        traceback.print_exception(type(cause), cause, cause.__traceback__)
    lines = [f"\nStopped in step {player.place.step + 1} ({step.text}): {reason}.",
             "The chip is sealed." if is_sealed else
             "The chip is NOT SEALED, and the state of its valves is unknown. Take the pressure off the fluids."]
    if is_sealed and isinstance(cause, LinkError):
        lines.append(f"Its valves were out of control for {time.monotonic() - start:.0f} s or more.")
    if is_sealed and player.program.selects:
        lines.append(f"Its latches hold for {2 * player.program.refresh_ms / 1000:g} s. "
                     "Take the pressure off the fluids.")
    if player.stage is not None:
        lines.append(f"The stage was last set to {player.stage:g} C.")
    lines += [f"The heater under {site} may still be on." for site in player.heaters]
    print(*lines, f"To go on, add --resume {player.journal.path}", sep="\n", file=sys.stderr)


def run(program: Program, options: argparse.Namespace) -> int:
    if options.template:
        print(template_of(options.template, program.ports))
        return 0
    place = read_place(options.resume, program) if options.resume else Place(options.routine or "run")
    if options.routine not in (None, place.routine):
        raise UserError(f"{options.resume} is the log of the routine '{place.routine}'")
    routine = next(each for each in program.routines if each.name == place.routine)
    if options.dry_run:
        print_steps(routine, place.step)
        return 0
    if not options.controller:
        raise UserError("give --controller FILE, which --template helps to write, or else --dry-run")
    solenoids, retry_seconds = read_controller(options.controller, program.ports)
    lab = Lab(options.hooks, options.yes)
    if not routine.flows and routine.steps[0].before:
        lab.confirm(routine.steps[0].before)
    lab.confirm(f"Take any pressure off the fluids, and supply the solenoids with {program.control_pressure}.")
    solenoids.open()
    path = options.resume or options.log or pathlib.Path(time.strftime(f"{routine.name}-%Y%m%d-%H%M%S.log"))
    journal = Journal(path, program, bool(options.resume))
    journal.write("resumed" if options.resume else "started", chip=program.name, routine=routine.name,
                  fingerprint=program.fingerprint)
    player = Player(program, routine, solenoids, lab, journal, place)
    try:
        for name in ("SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), signal.default_int_handler)
        player.play()
    except BaseException as cause:
        stop(player, cause, retry_seconds)
        return 1
    finally:
        solenoids.link.close()
    print(f"Finished, with the chip sealed. Take the pressure off the fluids. The log is {path}")
    return 0


def main(data: dict[str, Any]) -> int:
    # A terminal that lacks a letter of some name must not stop an experiment.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    program = Program.parse(data)
    try:
        return run(program, parse_arguments(program))
    except (UserError, LinkError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        print("\nStopped before any valve was set.", file=sys.stderr)
    return 1
