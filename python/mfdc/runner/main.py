"""The command line, and the setting up of a run."""

from __future__ import annotations

import argparse
import contextlib
import io
import pathlib
import sys
import time
from typing import Any

from .chip import Chip
from .clock import Clock
from .console import Keyboard, say, warn
from .controller import read_controller, template_of
from .course import Course
from .display import Display
from .dry_run import DryRun
from .errors import ControllerError, UserError
from .heat import Heat
from .journal import FORMAT, Journal, read_place
from .lab import Lab
from .locks import claim, claim_file
from .place import Place
from .player import Player
from .program import Program
from .record import Record
from .rehearsal import Rehearsal
from .signals import Signals
from .stopping import Stop
from .table import Table, table_path


def parse_arguments(program: Program, arguments: list[str] | None) -> argparse.Namespace:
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
    parser.add_argument("--readings", type=pathlib.Path, metavar="FILE", help="the values that a dry run reads")
    return parser.parse_args(arguments)


def find_place(program: Program, options: argparse.Namespace, clock: Clock) -> tuple[Place, bool]:
    if not options.resume:
        names = [each.name for each in program.routines]
        if not options.routine and "run" not in names:
            raise UserError(f"say which routine to run: {', '.join(names)}")
        return Place(Course(program.routine(options.routine or "run")), clock.now()), False
    place, is_foreign = read_place(options.resume, program)
    if options.routine not in (None, place.course.routine.name):
        raise UserError(f"{options.resume} is the log of the routine '{place.course.routine.name}'")
    if place.has_finished:
        if not options.dry_run and not is_foreign:
            Table(options.resume, program, place).update()
        raise UserError(f"the run of {options.resume} has finished")
    return place, is_foreign


def open_record(program: Program, place: Place, path: pathlib.Path, resumes: bool, clock: Clock,
                stack: contextlib.ExitStack) -> Record:
    routine = place.course.routine
    if not resumes:
        path.touch(exist_ok=False)
        stack.enter_context(claim_file(path, str(path)))
    journal = stack.enter_context(contextlib.closing(Journal(path, place, clock)))
    event = journal.write("resumed" if resumes else "started", chip=program.name, routine=routine.name,
                          fingerprint=program.fingerprint, format=FORMAT)
    if not resumes:
        place.began = place.when = event["epoch"]
    display = Display(path, f"{program.name}: {routine.title}", place.began, clock)
    record = Record(journal, Table(path, program, place), display)
    if resumes:
        record.recall()
    say(f"To follow the run, open {display.path} in a browser.")
    return record


def finish(player: Player) -> None:
    lines = [f"Finished, with the chip sealed. {player.chip.describe_seal()} Take the pressure off the fluids.",
             *player.heat.describe_hold()]
    if player.incident_count:
        lines.append(f"The controller's outputs had to be set again {player.incident_count} time(s), "
                     "so fluids may have moved when they should not.")
    if player.record.table.is_behind:
        lines.append(f"To complete the table, close it and add --resume {player.journal.path}")
    player.display.write_page(" ".join(lines))
    for line in [*lines, f"The log is {player.journal.path}"]:
        say(line)


def run(program: Program, options: argparse.Namespace, clock: Clock, keyboard: Keyboard | None,
        stack: contextlib.ExitStack) -> int:
    if options.resume:
        stack.enter_context(claim_file(options.resume, str(options.resume)))
    place, is_foreign = find_place(program, options, clock)
    routine = place.course.routine
    if not options.controller:
        raise UserError("give --controller FILE, which --template helps to write, or else --dry-run")
    solenoids, retry_seconds = read_controller(options.controller, program.ports, clock)
    path = options.resume or options.log or pathlib.Path(time.strftime(f"{routine.name}-%Y%m%d-%H%M%S.log"))
    if not options.resume and (path.exists() or table_path(path).exists()):
        raise UserError(f"{path} or its readings exist already; go on with --resume, or name another log")
    for name in solenoids.link.claims(solenoids.outputs):
        stack.enter_context(claim(name))
    signals = Signals(clock)
    stack.enter_context(signals.installed())
    lab = Lab(options.hooks, options.yes, keyboard or Keyboard(), clock)
    heat = Heat(lab, program.hold)
    if options.resume:
        heat.recall(place)
    stack.callback(solenoids.link.close)
    try:
        if is_foreign:
            lab.confirm(f"An older runner wrote {path}. Its chip, its routine and its steps so far agree with this "
                        "program, but it cannot show the rest. Check that the protocol and the chip are the same.")
        if not routine.flows and routine.steps[0].before:
            lab.confirm(routine.steps[0].before)
        lab.confirm(f"Take any pressure off the fluids, and supply the solenoids with {program.control_pressure}.")
        solenoids.open()
        record = open_record(program, place, path, bool(options.resume), clock, stack)
        player = Player(Chip(program, solenoids, clock), heat, record)
    except BaseException:
        # The run that was to be resumed may have left its heat on.
        signals.is_stopping = True
        for line in heat.turn_off(lambda event, **fields: None, signals.let_give_up):
            warn(line)
        raise
    try:
        player.play()
        signals.is_stopping = True
    except BaseException as cause:
        signals.is_stopping = True
        Stop(player, signals, retry_seconds).carry_out(cause)
        return 1
    finish(player)
    return 0


def main(data: dict[str, Any], arguments: list[str] | None = None, clock: Clock | None = None,
         keyboard: Keyboard | None = None) -> int:
    # A terminal that lacks a letter of some name must not stop an experiment.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    program, clock = Program.parse(data), clock or Clock()
    options = parse_arguments(program, arguments)
    try:
        if options.readings and not options.dry_run:
            raise UserError("--readings is only for a --dry-run; a real run takes its own")
        if options.template:
            print(template_of(options.template, program.ports))
        elif options.dry_run:
            place, _ = find_place(program, options, clock)
            for line in DryRun(place, options.readings and Rehearsal(options.readings, place.course.routine)).lines():
                print(line)
        else:
            with contextlib.ExitStack() as stack:
                return run(program, options, clock, keyboard, stack)
        return 0
    except (UserError, ControllerError, OSError) as error:
        warn(f"error: {error}")
    except KeyboardInterrupt:
        warn("Stopped before any valve was set.")
    return 1
