"""The Python package, as a notebook uses it."""

import contextlib
import fractions
import html
import json
import os
import pathlib
import pickle
import runpy
import signal
import subprocess
import sys
import tempfile
import unittest
import warnings
from unittest import mock

import mfdc

EXAMPLES = pathlib.Path(__file__).resolve().parents[2] / "examples"
EXAMPLE = EXAMPLES / "dna_quant.mfd"
DOSES = """assay doses {
  input drug (stock = 100 uM);
  input buffer;
  param doses = [0, 50] uM;
  together for i in 1..count(doses) {
    let seen[i] = detect(mix(drug at doses[i], buffer to fill) for 5 s) for 1 s;
  }
}"""
WRONG = "assay wrong {\n  input a;\n  let x = detect(b) for 1 s;\n}"


def script(text, **more):
    return subprocess.Popen([sys.executable, "-c", f"import mfdc\n{text}"], text=True, stdout=subprocess.PIPE,
                            stderr=subprocess.PIPE, **more)


class PackageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.chip = mfdc.compile(EXAMPLE)

    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(contextlib.chdir(self.folder))

    def refusal(self, *arguments, **options):
        with self.assertRaises(mfdc.CompileError) as caught:
            mfdc.compile(*arguments, **options)
        return caught.exception

    def test_it_writes_what_the_command_writes(self):
        subprocess.run(["mfdc", EXAMPLE, "-o", "tool"], check=True, capture_output=True)
        paths = self.chip.write("new/folder")
        written = {path.name: path.read_bytes() for path in paths}
        self.assertEqual(written, {path.name: path.read_bytes() for path in pathlib.Path("tool").iterdir()})
        self.assertEqual(written, self.chip.files)
        self.assertEqual(self.chip.report, json.loads(written["dna_quant.report.json"]))
        self.assertEqual(self.chip.program, json.loads(written["dna_quant.program.json"]))

    def test_text_and_a_path_give_the_same_chip(self):
        self.assertEqual(mfdc.compile(EXAMPLE.read_text(), name="dna_quant.mfd").files, self.chip.files)
        self.assertEqual(mfdc.compile(str(EXAMPLE)).files, self.chip.files)
        self.assertEqual(os.listdir(), [])

    def test_options_are_flags(self):
        chip = mfdc.compile(EXAMPLE, emit=["gds", "fab"], die="25x75", seed=2.0, no_wash=False, rules=None, stats=True)
        self.assertEqual(chip.report["metrics"]["die_mm"], [75, 25])
        self.assertEqual([path.name for path in chip.write(".")], ["dna_quant.gds", "dna_quant.fab"])
        self.assertEqual({str(path) for path in pathlib.Path().rglob("*") if path.is_file()}, set(chip.files))
        self.assertIn("find-lanes - lanes", chip.log)

    def test_wrong_options_are_named(self):
        self.assertIn("--control", str(self.refusal(EXAMPLE, controll="coded")))
        self.assertIn("quick", self.refusal(EXAMPLE, effort="quick").diagnostics[0].message)
        self.assertRaisesRegex(TypeError, "write", mfdc.compile, EXAMPLE, o="out")
        self.assertIn("params=", str(self.refusal(DOSES, doses=3)))
        self.assertIn("mfdc.quantity", str(self.refusal(DOSES, params={"doses": [0, 1]})))
        self.assertRaisesRegex(TypeError, "not a Chip", mfdc.compile, EXAMPLE, chip=self.chip)
        self.assertRaisesRegex(ValueError, "empty", mfdc.compile, EXAMPLE, emit=[])
        self.assertRaisesRegex(ValueError, "nan", mfdc.quantity, [float("nan")], "uM")
        self.assertRaisesRegex(TypeError, "list", mfdc.compile, DOSES, params={"doses": {1, 2}})

    def test_parameters_can_be_lists(self):
        for doses in (mfdc.quantity((0, 0.1 * 3 * 100, fractions.Fraction(125, 2)), "uM"),
                      ["0 uM", "0.03 mM", "62.5 uM"]):
            wells = mfdc.compile(DOSES, params={"doses": doses}).plate_map
            self.assertEqual([(well["id"], well["drug (uM)"]) for well in wells],
                             [("seen[1]", 0), ("seen[2]", 30), ("seen[3]", 62.5)])

    def test_a_design_may_lack_a_program_and_wells(self):
        chip = mfdc.compile("circuit c { port a, b; a -> b; }")
        self.assertEqual((chip.program, chip.plate_map), (None, None))
        self.assertRaisesRegex(ValueError, "no program", chip.dry_run)

    def test_an_error_carries_its_diagnostics(self):
        error = pickle.loads(pickle.dumps(self.refusal(WRONG, name="mine.mfd")))
        self.assertEqual(error.diagnostics[0][:4], ("error", "mine.mfd", 3, 18))
        self.assertIn(f"{error.diagnostics[0]}\n  let x = detect(b)", str(error))
        self.assertIn("missing.mfd", self.refusal("missing.mfd").diagnostics[0].message)

    def test_a_tilde_is_the_home_folder(self):
        with mock.patch.dict(os.environ, HOME=str(self.folder / "home")):
            self.chip.write("~/out")
        self.assertEqual(os.listdir(), ["home"])

    def test_a_write_loses_nothing(self):
        pathlib.Path("dna_quant.svg").mkdir()
        self.assertRaises(mfdc.CompileError, self.chip.write, ".")
        self.assertEqual(os.listdir(), ["dna_quant.svg"])

    def test_a_write_warns_of_another_chips_files(self):
        mfdc.compile(EXAMPLE, emit="run").write(".")
        with warnings.catch_warnings(action="error"):
            self.chip.write(".")
        with self.assertWarnsRegex(UserWarning, "dna_quant.run.py"):
            mfdc.compile(EXAMPLE, pump="single").write(".")

    def test_a_notebook_gets_the_viewer_in_a_frame(self):
        frame = self.chip._repr_html_()
        self.assertEqual(html.unescape(frame.split('srcdoc="')[1].split('"')[0]).encode(),
                         self.chip.files["dna_quant.html"])

    def test_a_dry_run_is_the_runners(self):
        [path] = mfdc.compile(EXAMPLE, emit="run").write(".")
        self.assertEqual(self.chip.dry_run(), subprocess.check_output([sys.executable, path, "--dry-run"], text=True))
        self.assertRaisesRegex(ValueError, "nonsense", self.chip.dry_run, "nonsense")
        self.assertRaisesRegex(OSError, "none.csv", self.chip.dry_run, readings="none.csv")

    def test_a_written_runner_leaves_the_package_imported(self):
        [path] = mfdc.compile(EXAMPLE, emit="run").write(".")
        with mock.patch("sys.argv", ["", "--template=modbus"]), self.assertRaises(SystemExit):
            runpy.run_path(str(path), run_name="__main__")
        self.assertIs(sys.modules["mfdc"], mfdc)

    def test_the_users_scripts_do_not_reach_the_compiler(self):
        pathlib.Path("pickle.py").write_text("raise SystemExit(3)")
        self.assertEqual(mfdc.compile(EXAMPLE).files, self.chip.files)

    def test_nothing_is_printed(self):
        process = script(f"mfdc.compile({str(EXAMPLE)!r}, time_passes=True)\n"
                         f"try: mfdc.compile({WRONG!r})\nexcept mfdc.CompileError: pass")
        self.assertEqual((*process.communicate(), process.returncode), ("", "", 0))

    def start_endless_compile(self):
        """Returns an interpreter whose compiler waits for its input, and that input."""
        os.mkfifo("slow.rules")
        process = script(f"try: mfdc.compile({str(EXAMPLE)!r}, rules='slow.rules')\n"
                         "except BaseException as error: print(type(error).__name__)",
                         preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        return process, self.enterContext(open("slow.rules", "wb", buffering=0))

    def test_ctrl_c_stops_a_compile(self):
        process, pipe = self.start_endless_compile()
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.communicate(), ("KeyboardInterrupt\n", ""))
        with self.assertRaises(BrokenPipeError):
            while True:
                pipe.write(b" " * 4096)

    def test_a_crash_is_an_exception(self):
        process, _ = self.start_endless_compile()
        for status in pathlib.Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(OSError):
                if f"PPid:\t{process.pid}\n" in status.read_text():
                    os.kill(int(status.parent.name), signal.SIGKILL)
        self.assertEqual(process.communicate(), ("CompileError\n", ""))


unittest.main()
