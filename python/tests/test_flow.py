"""Loops, branches and rounds."""

import itertools
import unittest

import turbidostat
from mfdc.runner.course import Course
from mfdc.runner.main import main
from mfdc.runner.program import Program, Step

from . import programs
from .programs import above, fill, reading, stand
from .support import BenchTest, press_ctrl_c


def nested():
    inner = {"reading": "glow", "channel": "GFP", "below": 10}
    return programs.program([
        stand("detect", 1, first_readings=[reading("density")]),
        stand("look", 1, when=[above(0.4)], last_readings=[reading("glow", channel=name) for name in ("GFP", "OD")]),
        stand("dim", 2, when=[above(0.4), {**inner, "holds": True}]),
        stand("bright", 2, when=[above(0.4), {**inner, "holds": False}]),
        stand("thin", 3, when=[above(0.4, False)]), stand("end", 1)])


class CourseTest(unittest.TestCase):
    def test_positions_are_those_of_the_steps_written_out(self):
        loops = [{"first": 0, "last": 1, "times": 3, "round": 2}, {"first": 2, "last": 2, "times": 2, "round": 1},
                 {"first": 4, "last": 5, "times": 2, "round": 0}]
        course = Course(Program.parse(programs.program([stand(text, 1) for text in "abcdef"], loops)).routines[0])
        self.assertEqual([f"{each.step.text}{each.round}" for each in course.positions(0)],
                         ["a2", "b2", "a3", "b3", "a4", "b4", "c1", "c2", "dNone", "e0", "f0", "e1", "f1"])
        self.assertEqual([course.milliseconds_after(each, {}) for each in course.positions(0)],
                         list(range(12000, -1, -1000)))

    def test_the_time_left_counts_one_way_of_an_if(self):
        course = Course(Program.parse(nested()).routines[0])
        self.assertEqual(course.milliseconds_after(course.at(0), {}), 4000)
        self.assertEqual(course.milliseconds_after(course.at(4), {("density", ""): 0.1}), 1000)

    def test_moments_are_found_from_any_time(self):
        step = Step("", [(1, [("a", 20)]), (3, [("b", 50), ("c", 30)]), (2, [("d", 10)])], True)
        whole = list(step.moments_after(0))
        self.assertEqual("".join(each.state for each in whole), "abcbcbcdd")
        for done in range(300):
            self.assertEqual(list(step.moments_after(done)), [each for each in whole if each.end > done])


class BranchTest(BenchTest):
    def test_each_way(self):
        for values, way in [((0.5, 9, 99), ["look", "dim"]), ((" 0,41 ", 10, "x"), ["look", "bright"]),
                            ((0.4,), ["thin"])]:
            self.new_bench()
            self.reads(*values)
            self.play(nested())
            self.assertEqual(self.logged("step", "text"), ["detect", *way, "end"])
            self.assertEqual(self.logged("step", "step")[-1], 6)
            self.assertEqual(self.logged("decision", "reading"), ["density", "glow"][:len(way)])

    def test_a_resumed_run_decides_the_same(self):
        self.reads(0.5, 11, 0)
        self.in_step(4, 0, press_ctrl_c)
        self.play(nested(), 1)
        self.reads()
        self.resume(nested())
        self.assertEqual(self.logged("ended", "step"), [1, 2, 4, 6])
        self.assertEqual(self.logged("decision", "holds"), [True, False])

    def test_a_value_that_is_no_number_is_asked_for_again(self):
        del self.hooks["read"]
        self.typist.answers.extend(["1,250", "high", "0,3"])
        self.assertIn("must be one plain number", self.play(nested()))
        self.assertEqual(self.column("value"), ["0,3"])

    def test_a_hook_that_gives_no_number_stops_the_run_safely(self):
        self.reads(None, float("nan"), [1, 2])
        self.assertIn("and not '[1, 2]'", self.play(programs.turbidostat(2, 20), 1))
        self.assertEqual(self.events("reading"), [])
        self.assert_safe()

    def test_after_skipped_steps_valves_close_before_others_open(self):
        self.play(programs.program([{**fill(1), "first_readings": [reading("density")]},
                                    stand("skipped", 1, when=[above(9)]), stand("vent", 1, programs.VENTING)]))
        times = {}
        for time, on in self.controller.history:
            if time >= self.events("step")[-1]["epoch"]:
                times.setdefault(self.state_of(on), time)
        self.assertGreater(times[programs.VENTING] - times[programs.SEALED], 0.019)


class LoopTest(BenchTest):
    def test_each_round_has_its_number_and_its_reading(self):
        seen = []
        self.hooks["read"] = lambda each: seen.append((each.id, each.predicted)) or 0.3 * len(seen)
        text = self.play(programs.turbidostat(2, 20))
        self.assertEqual(seen, [("density[1]", {"a": 1}), ("density[2]", {"a": 0.5})])
        self.assertEqual(self.logged("step", "step"), [1, 2, 5, 6, 7, 8, 9, 11, 12])
        self.assertIn("7/12, 0:00:21 left: detect (round 2)\n  density[2] = 0.6\n", text)
        self.assertEqual([self.column("step"), self.column("share of a")], [["2", "7"], ["1.0", "0.5"]])

    def test_a_billion_repetitions_resume_at_once(self):
        program = programs.program([programs.mix(3e8)])
        self.in_step(1, 1, press_ctrl_c)
        self.play(program, 1)
        done = f'"done_ms": {self.logged("stopped", "done_ms")[0]},'
        self.log.write_text(self.log.read_text().replace(done, f'"done_ms": {3 * 10**11 - 600},'))
        self.controller.history.clear()
        self.resume(program)
        states = [state for state, _ in itertools.groupby(self.state_of(on) for _, on in self.controller.history)]
        self.assertEqual(states, [programs.SEALED, *programs.PUMPING * 2, "111001", programs.SEALED])

    def test_a_turbidostat_holds_its_density(self):
        self.assertRegex(turbidostat.check(main, programs.turbidostat(72)), r"72 rounds, 2\d dilutions")


class RoundTest(BenchTest):
    def starts(self):
        epochs = self.logged("round", "epoch")
        return [epoch - epochs[0] for epoch in epochs]

    def test_a_slow_link_makes_no_round_late(self):
        self.controller.delay = 0.03
        self.assertNotIn("late", self.play(programs.chemostat(5, 30, 6)))
        for number, start in enumerate(self.starts()):
            self.assertAlmostEqual(start, 30 * number, delta=0.4)
        self.assertGreater(self.logged("round", "extra_ms")[-1], 3000)

    def test_a_link_that_speeds_up_makes_no_round_early(self):
        self.controller.delay = 0.03
        self.in_step(8, 0, lambda: setattr(self.controller, "delay", 0))
        self.play(programs.chemostat(4, 30, 6))
        self.assertAlmostEqual(self.starts()[-1], 90, delta=0.1)

    def test_lateness_is_said_and_does_not_add_up(self):
        self.in_step(5, 1, lambda: self.clock.sleep(7))
        self.assertIn("Round 2 starts 0:00:05 late. The next is due at its usual time.",
                      self.play(programs.chemostat(4, 30, 0.6)))
        self.assertEqual([round(start) for start in self.starts()], [0, 35, 60, 90])
        self.assertEqual([round(late / 1000) for late in self.logged("round", "late_ms")], [0, 5, 0, 0])

    def test_a_short_break_keeps_the_clock_and_a_long_one_moves_it(self):
        for seconds, starts in [(5, [0, 30, 60, 90]), (1000, [0, 30, 1037, 1067])]:
            self.new_bench()
            program = programs.chemostat(4, 30, 0.6)
            self.in_step(8, 0.5, press_ctrl_c)
            self.play(program, 1)
            self.clock.sleep(seconds)
            self.assertEqual("from now, and none is rushed" in self.resume(program), seconds == 1000)
            for found, start in zip(self.starts(), starts):
                self.assertAlmostEqual(found, start, delta=1.5 if start > 1000 else 0.1)

    def test_a_pause_in_a_wait_keeps_the_clock(self):
        self.in_step(4, 2, self.typist.pause)
        self.typist.answers.append(lambda: self.clock.sleep(10))
        self.play(programs.chemostat(2, 30, 0.6))
        self.assertAlmostEqual(self.starts()[1], 30, delta=0.1)

    def test_two_clocks(self):
        def start(clock, seconds, is_first):
            return {"clock": clock, "period_ms": 1000 * seconds, "is_first": is_first}

        def wait(clock):
            return stand("wait", 1, waits_for={"clock": clock, "lead_ms": 0})

        steps = []
        for is_first in (True, False):
            steps += [fill(1, starts_round=[start(0, 20, is_first), start(1, 5, True)]), wait(1),
                      fill(1, starts_round=[start(1, 5, False)]), wait(0)]
        self.play(programs.program(steps))
        self.assertEqual([round(each) for each in self.starts()], [0, 0, 5, 20, 20, 25])

    def test_a_wait_refreshes_a_multiplexer(self):
        rest, latching = "111111", [["101111", 50], ["111111", 50]]
        steps = [stand("start", 1, rest, starts_round=[{"clock": 0, "period_ms": 50000, "is_first": True}]),
                 stand("wait", 1, rest, latching=latching, waits_for={"clock": 0, "lead_ms": 0})]
        self.play(programs.program(steps, selects=[1, 2], refresh_ms=10000, sealing=[[rest, 50]]))
        self.assertEqual([self.state_of(on) for _, on in self.controller.history[6:]].count("101111"), 5)


class DryRunTest(BenchTest):
    def rehearse(self, program, text, status=0):
        path = self.folder / "values.csv"
        path.write_bytes(text.encode("utf-8-sig"))
        return self.command(program, status, "--dry-run", "--readings", path)

    def test_both_ways_are_listed_and_marked(self):
        lines = [" ".join(line.split()) for line in self.command(nested(), 0, "--dry-run").splitlines()]
        self.assertEqual(lines[2:], ["3 0:00:02 2 s [if density is above 0.4] [if GFP of glow is below 10] dim",
                                     "4 0:00:02 2 s [if density is above 0.4] [if GFP of glow is not below 10] bright",
                                     "5 0:00:01 3 s [if density is not above 0.4] thin", "6 0:00:04 1 s end"])

    def test_each_form_of_file_chooses_the_way(self):
        program = programs.turbidostat(2, 20)
        self.reads(0.3, 0.5)
        self.play(program)
        for text in [self.table.read_text(encoding="utf-8-sig"), "0,3\r\n\r\n.5\r\n", "density,0.3\ndensity, 0.5",
                     "ID,Value\ndensity[2],0.5\ndensity[1],0.3\n"]:
            lines = self.rehearse(program, text).splitlines()
            self.assertEqual([int(line.split()[0]) for line in lines], self.logged("step", "step"))
            self.assertIn("0:00:25        2 s  detect (round 2); read density[2] in ring: ", lines[4])

    def test_a_bad_file_is_refused_with_its_line(self):
        for text, cause in [("0.3\n\nhigh\n", "values.csv:3: an 'if' tests density[2]"), ("", "has no readings"),
                            ("density,1\ndense,2\n", "values.csv:2: the routine has no reading 'dense'"),
                            ("density;1\n", "values.csv:1: expected 2 cells"),
                            ("0.3", "no value is left for density[2]")]:
            self.assertIn(cause, self.rehearse(programs.turbidostat(2, 20), text, 1))

    def test_a_real_run_takes_no_file(self):
        self.assertIn("only for a --dry-run", self.command(nested(), 1, "--readings", self.file))
