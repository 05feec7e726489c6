"""Values, the table and the page."""

import json
import math
import re
import unittest
import xml.etree.ElementTree

from mfdc.runner.plot import Plot
from mfdc.runner.program import Reading
from mfdc.runner.values import number_of

from . import programs
from .support import BenchTest, press_ctrl_c


class Spectrum:
    """Prints as an array of NumPy does."""

    ndim = 1

    def __repr__(self):
        return "[0 1 2 ... 2045 2046 2047]"

    def tolist(self):
        return list(range(2048))


class NumberTest(unittest.TestCase):
    def test_numbers_as_people_type_them(self):
        for text, number in [(" 0.4 ", 0.4), ("0,125", 0.125), ("12,5", 12.5), ("1 250,5", 1250.5),
                             ("1234,567", 1234.567), ("0", 0),
                             ("1\N{NO-BREAK SPACE}250", 1250), ("\N{MINUS SIGN}3e-2", -0.03), (".5", 0.5)]:
            self.assertEqual(number_of(text), number, text)

    def test_what_is_unclear_is_no_number(self):
        for text in [None, "", "1,250", "1.250,5", "1 2", "nan", "inf", "1e999", "1_0", "0.4 OD", "True", "[1]", "."]:
            self.assertIsNone(number_of(text), text)


class TableTest(BenchTest):
    def test_a_spectrum_is_kept_whole(self):
        for value, whole in [(Spectrum(), list(range(2048))), ([Spectrum()], [list(range(2048))])]:
            self.new_bench()
            self.reads(value)
            self.assertLess(len(self.play(programs.detect())), 1000)
            self.assertEqual(json.loads(self.logged("reading", "value")[0]), whole)
            self.assertEqual(json.loads(self.column("value")[0]), whole)

    def test_a_reading_that_raises_is_retried(self):
        divisors = iter([0, 0, 4])
        self.hooks["read"] = lambda reading: 1 / next(divisors)
        self.play(programs.detect())
        self.assertEqual(self.column("value"), ["0.25"])
        self.assertEqual(len(self.events("retried")), 2)

    def test_a_hook_that_always_raises_is_given_with_its_line(self):
        hooks = self.folder / "camera.py"
        hooks.write_text("def read(reading):\n    raise OSError('no camera')\n")
        text = self.command(programs.detect(), 1, "--controller", self.file, "--hooks", hooks, "--yes",
                            "--log", self.log)
        self.assertRegex(text, r"Stopped in step 1 \(detect\): .*camera.py:2: OSError: no camera")

    def test_a_table_that_was_locked_catches_up(self):
        self.in_step(1, 1, self.table.mkdir)
        self.in_step(6, 1, self.table.rmdir)
        self.assertIn("only in the log", self.play(programs.turbidostat(3, 20)))
        self.assertEqual(self.column("id"), ["density[1]", "density[2]", "density[3]"])

    def test_a_table_that_the_user_has_changed_is_kept(self):
        self.in_step(4, 1, press_ctrl_c)
        self.play(programs.hot(), 1)
        self.table.write_text("my notes\n")
        kept = re.search("The old one is (.*)", self.resume(programs.hot()))[1]
        self.assertEqual((self.folder / kept).read_text(), "my notes\n")
        self.assertEqual(self.column("id"), ["before", "r"])


class PageTest(BenchTest):
    def test_the_page_follows_the_run_across_a_stop(self):
        pages, program = [], programs.turbidostat(3, 40)
        self.reads(0.1, 0.2, 0.3)
        self.in_step(11, 20, lambda: (pages.append(self.page.read_text()), press_ctrl_c()))
        self.play(program, 1)
        self.assertRegex(pages[0], r"(?s)Step 11/17, 0:01:\d\d left: wait \(round 2\).*<svg.*density\[2\]</td><td>0.2")
        self.assertIn("Stopped in step 11", self.page.read_text())
        self.resume(program)
        page = self.page.read_text()
        self.assertIn("Finished", page)
        self.assertEqual(page.count("h0"), 3)
        self.assertNotRegex(page, "src=|href=|<script")

    def test_text_stays_text(self):
        odd = '=<script>"&\x1b[2J'
        self.reads(1, odd)
        readings = [programs.reading(odd, sample=odd), programs.reading("other")]
        text = self.play({**programs.program([programs.stand(odd, 9, first_readings=readings)]), "name": odd})
        page = self.page.read_text()
        self.assertNotRegex(page, "<script|\x1b")
        self.assertNotIn("\x1b", text)
        drawing = xml.etree.ElementTree.fromstring(re.search("<svg.*</svg>", page)[0])
        self.assertIn('=<script>"&', "".join(drawing.itertext()))
        self.assertEqual(self.column("value"), ["1", "'" + odd])


class PlotTest(unittest.TestCase):
    def test_a_long_run_is_thinned_and_keeps_its_spike(self):
        plot, reading = Plot(), Reading(**programs.reading("density"))
        for second in range(50000):
            plot.add(reading, second, 99 if second == 12345 else math.sin(second))
        points = plot.lines[0].points()
        self.assertLessEqual(len(points), 800)
        self.assertIn((99, 12345), points)

    def test_many_wells_and_names_keep_it_small(self):
        plot = Plot()
        for second in range(30):
            for well in range(1000):
                plot.add(Reading(**programs.reading(f"r{well % 20}[{well}]", well=f"A{well}")), second, well * second)
        self.assertLess(len(plot.html()), 300000)
        self.assertIn("not plotted: 18000", plot.html())

    def test_any_range_can_be_drawn(self):
        for values in [(0,), (5, 5), (-1e-320, 0), (1e100, -1e100), (1, 1 + 1e-15), (1e308, -1e308, 1)]:
            plot = Plot()
            for value in values:
                plot.add(Reading(**programs.reading("r")), 0, value)
            self.assertRegex(plot.html(), r'<path d="M80.0 \d+\.\d')
