"""Lists what a release offers, and holds today's tools to the lists of all releases.

releases.py record NAME PREFIX   writes test/Inputs/releases/NAME from the mfdc that is installed in PREFIX
releases.py check BIN            checks the tools in BIN, and this tree, against every such folder
"""

import csv
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import types

from controllers import Manifold

ROOT = pathlib.Path(__file__).resolve().parents[2]
RELEASES = ROOT / "test/Inputs/releases"
#: A design of each kind: its source, its flags, and the formats whose fields are listed. The IR is stored.
DESIGNS = {
    "chip": ("chip.mfd", [], "report,program"),
    "assay": ("assay.mfd", [], "report,program"),
    # One channel makes flows take turns, so the report has delays whatever a search would find.
    "timed": ("timed.mfd", ["--placer=ladder"], "report,program"),
    "bench": ("bench.mfd", [], "report,program,run"),
    "multiplexed": ("assay.mfd", ["--control=multiplexed"], "report,program,logic"),
    "circuit": ("circuit.mfd", [], "report"),
    "fed": ("circuit.mfd", ["--feed=a=10kPa"], "report"),
    "boxes": ("boxes.json", [], "report"),
    "states": ("states.csv", [], "report,logic"),
}
#: Their IR is long, or holds nothing that the others lack.
UNSTORED = {"bench", "circuit"}
#: Objects whose keys are the design's own names.
MAPS = {"addresses", "flow_nl_per_s", "heaters_celsius", "inputs", "outputs", "pressure_kpa", "shares", "site_nl",
        "solids_kept", "task_s", "used_nl"}
#: Runs a runner on a clock that never waits, and that starts so many seconds ahead.
NO_WAIT = """import runpy, sys, time
ahead, now, monotonic = float(sys.argv.pop(1)), time.time, time.monotonic
def sleep(seconds):
    global ahead
    ahead += seconds
time.sleep, time.time, time.monotonic = sleep, lambda: now() + ahead, staticmethod(lambda: monotonic() + ahead)
sys.argv.pop(0)
runpy.run_path(sys.argv[0], run_name="__main__")"""
#: Each hook says how it was called. A reading fails until a file exists, so that the run is stopped and resumed.
HOOKS = """import os
def set_stage(*given):
    print("\\nhook set_stage takes", len(given))
def set_heater(*given):
    print("\\nhook set_heater takes", len(given))
def read(*given):
    print("\\nhook read takes", len(given), *(f"\\nhook read gets {name}" for name in vars(given[0])))
    if not os.path.exists("mended"):
        raise RuntimeError("no camera")
"""


def run(*command, typed=""):
    return subprocess.run(command, input=typed, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                          check=False)


def fields_of(value, path):
    """Each field's path and type."""
    kind = {dict: "object", list: "list", str: "text", bool: "flag"}.get(type(value), "number")
    yield f"{path} {kind}"
    if isinstance(value, dict):
        for key, each in value.items():
            yield from fields_of(each, f"{path}.{'*' if path.rpartition('.')[2] in MAPS else key}")
    elif isinstance(value, list):
        for each in value:
            yield from fields_of(each, path + "[]")


def statements_of(text):
    """Each statement of an IR, as its head and the set of its attributes."""
    for statement in re.split(r"[;{]\n", text):
        head, _, rest = " ".join(statement.split()).partition(" (")
        yield head, set(re.split(r", (?=\w+ = )", rest.removesuffix(")"))) - {""}


class Tools:
    """Asks one version of mfdc what it offers. Each method of LISTS gives the lines of a list."""

    LISTS = ("flags", "passes", "statements", "headers", "library", "fields", "runner")

    def __init__(self, binaries, include, share, scratch):
        self.mfdc, self.opt, self.include, self.share, self.scratch = (
            binaries / "mfdc", binaries / "mfdc-opt", include / "mfdc", share, scratch)
        self.refused = {}
        for name, (source, flags, formats) in DESIGNS.items():
            copy = shutil.copy(RELEASES / "sources" / source, scratch / (name + pathlib.Path(source).suffix))
            done = run(self.mfdc, copy, *flags, "--effort=fast", f"--emit={formats},ir", "-o", scratch / "out")
            if done.returncode:
                self.refused[name] = done.stdout

    def flags(self):
        for tool in (self.mfdc, self.opt):
            for name, value in re.findall(r"^  (--?[\w-]+)|^    =(\S+)", run(tool, "--help").stdout, re.MULTILINE):
                if name:
                    flag = name
                yield f"{tool.name} {name or flag + '=' + value}"
        # The help does not list the values of these, but their errors do.
        for flag in ("--emit", "--controller"):
            text = run(self.mfdc, RELEASES / "sources/chip.mfd", f"{flag}=?", "-o", self.scratch).stdout
            for values in re.findall(rf"{flag} takes (.*?)(?:, not .*)?$", text, re.MULTILINE):
                yield from (f"mfdc {flag}={value}" for value in values.split(", "))

    def passes(self):
        for word, option, default in re.findall(r"^(\S+)|^  ([\w-]+)=(\S+)", run(self.opt, "--list-passes").stdout,
                                                re.MULTILINE):
            if word:
                name = word
            yield word or f"{name} {option}"
            if re.match("[a-z]", default):
                words = re.search("is one of (.*)", run(self.opt, f"--passes={name}{{{option}=x}}").stdout)[1]
                yield from (f"{name} {option}={each}" for each in words.split(", "))

    def statements(self):
        listed = run(self.opt, "--list-statements")
        for line in listed.stdout.splitlines() if listed.returncode == 0 else []:
            word, second, _, values, *_ = [*line.split("\t"), ""]
            if word:
                heads = [f"{kind} {word}" for kind in second.split(", ")]
            tails = [""] if word else [f" {second}", *(f" {second}={each}" for each in re.findall("`(.*?)`", values))]
            yield from (head + tail for head in heads for tail in tails)

    def headers(self):
        return (str(path.relative_to(self.include)) for path in self.include.rglob("*.h"))

    def library(self):
        yield from (f"deck {path.stem}" for path in self.share.glob("rules/*.rules"))
        for path in [*self.share.glob("parts/*.mfd"), *self.share.glob("procedures/*.mfd")]:
            yield from re.findall(r"^(?:part|procedure) \w+", path.read_text(encoding="utf-8"), re.MULTILINE)

    def fields(self):
        for path in self.scratch.glob("out/*.json"):
            design, output, _ = path.name.split(".")
            yield from fields_of(json.loads(path.read_text(encoding="utf-8")), f"{design} {output}")

    def runner(self):
        runner = self.scratch / "out/bench.run.py"
        if not runner.exists():
            return
        usage = run(sys.executable, runner, "--help").stdout.partition("\n\n")[0]
        for flag, values in re.findall(r"\[?(--[\w-]+)(?: \{(.*?)\})?", usage):
            yield from (f"flag {flag}", *(f"flag {flag}={each}" for each in values.split(",") if each))
        yield from (f"routine {name}" for name in re.search(r"\[\{(.*?)\}\]", usage)[1].split(","))
        for link in ("firmata", "modbus"):
            template = json.loads(run(sys.executable, runner, "--template", link).stdout)
            yield from (f"controller {link} {key}" for key in template)

        controller, hooks, log = (self.scratch / name for name in ("controller.json", "hooks.py", "run.log"))
        manifold = Manifold(types.SimpleNamespace(time=0))
        controller.write_text(json.dumps({**manifold.settings(), "pressure_when": "on", "solenoids": {
            name: number for number, name in enumerate(template["solenoids"])}}))
        hooks.write_text(HOOKS.replace('"mended"', repr(str(self.scratch / "mended"))))
        # A pause in the first run, and an hour's break before the second.
        for ahead, flag, typed in (("0", "--log", "p\n\n"), ("3600", "--resume", "")):
            done = run(sys.executable, "-c", NO_WAIT, ahead, runner, "--controller", controller, "--hooks", hooks,
                       "--yes", flag, log, typed=typed)
            yield from re.findall(r"^hook .*\S", done.stdout, re.MULTILINE)
            (self.scratch / "mended").touch()
        assert done.returncode == 0, done.stdout
        for event in map(json.loads, filter(None, log.read_text(encoding="utf-8").splitlines())):
            yield from (f"log {event['event']} {field}" for field in event)
        with log.with_suffix(".readings.csv").open(encoding="utf-8-sig") as table:
            yield from (f"readings {column}" for column in next(csv.reader(table)))

    def losses_in(self, stored):
        """What is lost when a stored IR or deck is read, compiled and written again."""
        is_deck = stored.suffix == ".rules"
        source, flags = (RELEASES / "sources/chip.mfd", [f"--rules={stored}"]) if is_deck else (stored, [])
        done = run(self.mfdc, source, *flags, "--effort=fast", f"--emit={'rules' if is_deck else 'ir'}",
                   "-o", self.scratch)
        if done.returncode:
            yield done.stdout
            return
        old, new = (path.read_text(encoding="utf-8")
                    for path in (stored, self.scratch / (source.stem + (".rules" if is_deck else ".ir.mfd"))))
        if is_deck:
            yield from (line for line in old.splitlines() if not line.startswith("#") and line not in new.splitlines())
            return
        left = list(statements_of(new))
        for head, attributes in statements_of(old):
            if same := next((each for each in left if each[0] == head and attributes <= each[1]), None):
                left.remove(same)
            else:
                yield f"{head} ({', '.join(sorted(attributes))})"


def record(name, prefix, scratch):
    folder, prefix = RELEASES / name, pathlib.Path(prefix).resolve()
    if (folder / "flags.txt").exists():
        sys.exit(f"{folder} is recorded already, and a release never changes")
    tools = Tools(prefix / "bin", prefix / "include", prefix / "share/mfdc", scratch)
    folder.mkdir(exist_ok=True)
    for design, text in tools.refused.items():
        print(f"left out '{design}': {text.splitlines()[0]}")
    for title in Tools.LISTS:
        if lines := sorted(set(getattr(tools, title)())):
            (folder / f"{title}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
    run(tools.mfdc, scratch / "out/chip.ir.mfd", "--emit=rules", "-o", scratch / "out")
    for path in [*scratch.glob("out/*.ir.mfd"), *scratch.glob("out/*.rules")]:
        if path.name.partition(".")[0] not in UNSTORED:
            shutil.copy(path, folder)


def check(binaries, scratch):
    tools = Tools(pathlib.Path(binaries).resolve(), ROOT / "include", ROOT, scratch)
    faults = [f"'{design}' no longer compiles: {text}" for design, text in tools.refused.items()]
    today = {title: set(getattr(tools, title)()) for title in Tools.LISTS}
    for folder in sorted(path.parent for path in RELEASES.glob("*/flags.txt")):
        promises = [(path.stem, line) for path in sorted(folder.glob("*.txt"))
                    for line in path.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
        files = sorted([*folder.glob("*.ir.mfd"), *folder.glob("*.rules")])
        faults += [f"{folder.name} had, among its {title}: {line}" for title, line in promises
                   if line not in today[title]]
        faults += [f"{folder.name}/{path.name} loses: {lost}" for path in files for lost in tools.losses_in(path)]
        print(f"{folder.name}: {len(promises)} promises, {len(files)} stored files")
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    if (sys.argv[1:2], len(sys.argv)) not in ((["record"], 4), (["check"], 3)):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        globals()[sys.argv[1]](*sys.argv[2:], pathlib.Path(temporary))
