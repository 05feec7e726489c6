"""The runner as one file, in a process of its own."""

import base64
import io
import os
import pathlib
import subprocess
import sys
import zipfile

from . import programs
from .support import BenchTest

SOURCES = pathlib.Path(__file__).resolve().parents[1]


class LauncherTest(BenchTest):
    def start(self, *arguments):
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
            file.writestr("mfdc/__init__.py", "")
            for path in SOURCES.glob("mfdc/runner/*.py"):
                file.write(path, path.relative_to(SOURCES))
        script = self.folder / "chip.run.py"
        script.write_text(f'{(SOURCES / "launcher.py").read_text()}\n'
                          f'ARCHIVE = """\n{base64.encodebytes(archive.getvalue()).decode()}"""\n'
                          f'raise SystemExit(launch(ARCHIVE, {programs.detect()!r}))\n')
        return self.use(subprocess.Popen([sys.executable, script, *arguments], stdin=subprocess.PIPE, text=True,
                                         stdout=subprocess.PIPE, env={**os.environ, "TMPDIR": str(self.folder)}))

    def test_it_prefers_its_own_runner_and_leaves_nothing_behind(self):
        (self.folder / "mfdc.py").write_text("raise SystemExit('the wrong one')\n")
        self.assertIn("detect; read r in ring", self.start("--dry-run").communicate()[0])
        self.assertEqual(sorted(os.listdir(self.folder)), ["chip.run.py", "controller.json", "mfdc.py"])

    def test_a_killed_runner_leaves_no_lock(self):
        process = self.start("--controller", self.file, "--yes", "--log", self.log)
        self.assertTrue(any(line.startswith("1/1") for line in process.stdout))
        self.assertIn("another runner is using", self.resume(programs.detect(), 1))
        process.kill()
        process.wait()
        self.resume(programs.detect())
        self.assertEqual(self.column("id"), ["r"])
