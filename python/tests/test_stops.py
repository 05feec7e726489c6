"""Whatever stops a run, the heat goes off and the chip is sealed, and the run can go on."""

import contextlib
import io
import os
import random
import resource
import shutil
import signal
from unittest import mock

from mfdc.runner.clock import Clock
from mfdc.runner.main import main
from simulation import hooks_file

from . import programs
from .programs import hot
from .support import BenchTest, press_ctrl_c


@contextlib.contextmanager
def disk():
    """Gives a function after which no file grows beyond so many bytes."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    try:
        yield lambda size: resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


class HeatTest(BenchTest):
    def test_ctrl_c_while_the_stage_warms(self):
        def set_stage(celsius):
            self.heat["stage"] = celsius
            if celsius == 95:
                press_ctrl_c()

        self.hooks["set_stage"] = set_stage
        self.assertIn("The stage is back at 22 C.", self.play(hot(), 1))
        self.assert_safe()

    def test_ctrl_c_while_a_heater_warms(self):
        self.hooks["set_heater"] = lambda site, celsius: (self.heat.update({site: celsius}), celsius and press_ctrl_c())
        self.assertIn("The heater under loop is off.", self.play(programs.local_heat(), 1))
        self.assertEqual(self.heat, {"loop": None})

    def test_without_a_hook_it_says_what_may_be_on(self):
        del self.hooks["set_heater"]
        self.typist.answers.append(press_ctrl_c)
        self.assertIn("The heater under loop MAY STILL BE ON, at 65 C", self.play(programs.local_heat(), 1))
        self.assertEqual(self.logged("stopped", "heat_off"), [False])

    def test_a_hook_that_fails_or_hangs_in_a_stop_is_owned_up_to(self):
        for fault in (lambda: 1 / 0, lambda: (self.clock.sleep(60), press_ctrl_c())):
            self.new_bench()
            self.in_step(4, 3, lambda: (self.hooks_fail.append(True), press_ctrl_c()))
            self.hooks_fail = []
            self.hooks["set_stage"] = lambda celsius: self.hooks_fail and fault()
            text = self.play(hot(), 1)
            self.assertIn("The stage MAY STILL BE ON, at 95 C", text)
            self.assertIn("The chip is sealed. Every", text)

    def test_every_signal_stops_in_order_and_a_second_does_not_cut_that_short(self):
        self.addCleanup(signal.signal, signal.SIGHUP, signal.signal(signal.SIGHUP, signal.SIG_DFL))
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
            self.new_bench()
            self.in_step(4, 3, lambda: (self.clock.after(0, press_ctrl_c), signal.raise_signal(number)))
            self.play(hot(), 1)
            self.assert_safe()

    def test_under_nohup_a_run_outlives_its_terminal(self):
        self.addCleanup(signal.signal, signal.SIGHUP, signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.in_step(4, 3, lambda: (setattr(self.screen, "write", mock.Mock(side_effect=OSError)),
                                    signal.raise_signal(signal.SIGHUP)))
        self.play(hot())
        self.assertTrue(self.events("finished"))

    def test_a_full_disk(self):
        with disk() as fill:
            self.in_step(4, 3, lambda: fill(0))
            text = self.play(hot(), 1)
        self.assertIn("run.log could not be written", text)
        self.assert_safe()

    def test_a_resumed_run_that_cannot_connect_turns_off_what_was_left_on(self):
        self.in_step(4, 3, press_ctrl_c)
        self.play(hot(), 1)
        self.heat["stage"] = 95
        self.connect_board(range(20, 26), pins=20)
        self.resume(hot(), 1)
        self.assertEqual(self.heat, {"stage": 22})

    def test_the_end_of_a_hold_is_said(self):
        self.assertIn("The culture was held at 37 C, and is no longer.", self.play(programs.turbidostat(1, 20)))
        self.assert_safe()
        self.new_bench()
        self.in_step(6, 1, press_ctrl_c)
        self.assertIn("The culture was held at 37 C, and is no longer.", self.play(programs.turbidostat(1, 20), 1))
        self.assert_safe()


class SecondRunnerTest(BenchTest):
    def second_runner(self, flag, log, **settings):
        """What a second runner says while the first plays on."""
        def start():
            self.connect(self.controller, settings.pop("outputs", self.outputs), **settings)
            with contextlib.redirect_stderr(said), contextlib.redirect_stdout(said):
                print("status", main(programs.detect(), ["--controller", str(self.file), "--yes", flag,
                                                         str(self.folder / log)], self.clock, self.typist))

        said = io.StringIO()
        self.in_step(4, 3, start)
        self.play(hot())
        self.assertEqual(self.events("resumed"), [])
        return said.getvalue()

    def test_on_the_same_log(self):
        self.assertRegex(self.second_runner("--resume", "run.log"), r"another runner is using .*run.log\nstatus 1")

    def test_on_the_same_coils(self):
        self.assertRegex(self.second_runner("--log", "other.log", host="localhost"), r"using coil 0 .*\nstatus 1")

    def test_on_the_same_board(self):
        self.connect_board()
        self.assertRegex(self.second_runner("--log", "other.log"), r"another runner is using /dev/.*\nstatus 1")

    def test_another_chip_may_share_a_manifold(self):
        self.typist.answers.append("1")
        self.assertIn("status 0", self.second_runner("--log", "other.log", outputs=range(10, 16)))


class DelayTest(BenchTest):
    def test_a_suspended_process_says_how_far_its_step_ran_over(self):
        for step, over in [(1, 30), (4, 18)]:
            self.new_bench()
            self.in_step(step, 3, lambda: self.clock.sleep(35))
            self.assertRegex(self.play(hot()), rf"Step {step} has run 0:00:({over}|{over + 1}) over")
            self.assertEqual(self.logged("overdue", "step"), [step])
            self.assertAlmostEqual(self.logged("ended", "over_ms")[step - 1], 1000 * over, delta=1100)

    def test_the_clock_counts_a_sleep_of_the_computer_and_never_goes_back(self):
        with mock.patch("time.monotonic", return_value=50), mock.patch("time.time", side_effect=[1000, 1035, 400]):
            clock = Clock()
            self.assertEqual([clock.now(), clock.now()], [1035, 1035])

    def test_a_resumed_heat_shows_the_true_time_left(self):
        self.in_step(4, 12, press_ctrl_c)
        self.play(hot(), 1)
        self.clock.sleep(600)
        start, text = self.clock.now(), self.resume(hot())
        self.assertIn("does not count towards this heat", text)
        self.assertIn(f"4/5, 0:00:{round(self.clock.now() - start):02} left", text)
        self.assertLess(self.clock.now() - start, 10)

    def test_a_break_counts_towards_an_incubation_but_not_in_a_hold(self):
        for fields, left in [({}, 30), ({"stage": 37}, 90)]:
            self.new_bench()
            program = programs.program([programs.stand("incubate", 100, **fields)])
            self.in_step(1, 9, press_ctrl_c)
            self.play(program, 1)
            self.clock.sleep(60)
            start = self.clock.now()
            self.assertRegex(self.resume(program), rf"1/1, 0:0{left // 60}:3[01] left")
            self.assertAlmostEqual(self.clock.now() - start, left, delta=1.5)

    def overnight(self):
        self.play(programs.deadline(), 1)
        self.clock.sleep(14 * 3600)
        return self.resume(programs.deadline())

    def test_a_night_in_a_mix(self):
        self.in_step(2, 1, press_ctrl_c)
        before = self.overnight().partition("Put 70 kPa")[0]
        self.assertIn("have stood for 14:00:00 in step 2 (mix). On the chip meanwhile: m.", before)
        self.assertIn("missed a deadline: h must start within 0:00:02 of m.", before)

    def test_a_night_between_two_steps(self):
        self.on_sync = lambda: len(self.events("ended")) == 2 and not self.events("stopped") and press_ctrl_c()
        before, _, after = self.overnight().partition("Put 70 kPa")
        self.assertIn("have stood for 14:00:00 after step 2 (mix). On the chip meanwhile: m.", before)
        self.assertIn("missed a deadline: h must", before)
        self.assertIn("A deadline was missed by 13:59:59: h must", after)
        self.assertEqual(self.logged("deadline", "id"), ["h"])

    def test_a_slow_stage_misses_a_deadline_and_a_quick_one_does_not(self):
        self.assertNotIn("deadline", self.play(programs.deadline()))
        self.new_bench()
        self.hooks["set_stage"] = lambda celsius: self.clock.sleep(61)
        self.assertIn("A deadline was missed by 0:01:00", self.play(programs.deadline()))


class RandomFaultTest(BenchTest):
    ROUNDS = 6

    def read(self, reading):
        self.tick()
        return 0.5 if reading.id in ("density[2]", "density[3]", "density[6]") else 0.3

    def tick(self):
        """A fault comes at a random reading, line of the log or wait."""
        self.countdown -= 1
        if self.countdown == 0:
            self.fault()

    def kill(self):
        """Notes all that the runner has done so far, which is put back once it has stopped."""
        self.remains = ({path: path.read_bytes() for path in self.folder.glob("run.*")}, set(self.controller.on),
                        dict(self.heat))
        raise KeyboardInterrupt

    def put_back(self, dice):
        files, self.controller.on, heat = self.remains
        for path in self.folder.glob("run.*"):
            path.unlink()
        for path, data in files.items():
            # A power cut may tear the last line.
            is_torn = dice.random() < 0.3 and data.count(b"\n") > 1
            path.write_bytes(data[:-dice.randint(1, 9)] if is_torn else data)
        self.heat.update(heat)

    def test_no_reading_is_lost_or_doubled(self):
        program, seen = programs.turbidostat(self.ROUNDS, 12, 0.6), set()
        for seed in range(200, 240):
            with self.subTest(seed=seed):
                seen |= self.play_with_faults(program, random.Random(seed))
                ids = [f"density[{k}]" for k in range(1, self.ROUNDS + 1)]
                self.assertEqual(self.logged("reading", "id"), ids)
                self.assertEqual(self.column("id"), ids)
                self.assertEqual(self.column("value"), self.logged("reading", "value"))
                self.assertEqual({event["round"] for event in self.events("step") if event["text"] == "mix"}, {2, 3, 6})
                self.assertEqual({event["round"] for event in self.events("step") if event["text"] == "pad"}, {1, 4, 5})
                self.assertEqual(len(self.events("round")), self.ROUNDS)
                self.assert_safe()
        self.assertEqual(seen, {"reply", "coils", "kill", "disk"})

    def play_with_faults(self, program, dice):
        self.new_bench()
        self.hooks["read"], self.on_sync, seen = self.read, self.tick, set()
        self.clock.once(self.tick, None)
        for attempt in range(5):
            kind, self.remains = dice.choice(["reply", "coils", "kill", "kill", "disk", "disk"]), None
            self.countdown = dice.randint(2, 160) if attempt < 4 else -1
            with disk() as fill, hooks_file(self.folder, **self.hooks) as hooks:
                self.fault = {
                    "reply": lambda: self.controller.faults.append("hang up"), "kill": self.kill,
                    "coils": self.controller.on.clear,
                    "disk": lambda: fill(dice.choice([0, self.log.stat().st_size + dice.randrange(300)]))}[kind]
                with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as said:
                    status = main(program, ["--controller", str(self.file), "--hooks", str(hooks), "--yes",
                                            "--resume" if attempt else "--log", str(self.log)], self.clock, self.typist)
            seen |= {kind} if self.countdown <= 0 else set()
            self.assertNotIn("Traceback", said.getvalue())
            if self.remains:
                self.put_back(dice)
            elif status == 0 or "has finished" in said.getvalue():
                return seen
            else:
                self.assertEqual(kind, "disk", said.getvalue())
                self.assertEqual(self.heat.get("stage", 22), 22)
                if "Stopped in step" in said.getvalue():
                    self.assert_safe()
            self.clock.sleep(dice.choice([1, 30, 50000]))
        self.fail("the run never finished")


class OlderRunnerTest(BenchTest):
    """The files in older/ are those of a run of release 2ea6b96, which was stopped in its heat."""

    def setUp(self):
        super().setUp()
        shutil.copytree(os.path.join(os.path.dirname(__file__), "older"), self.folder, dirs_exist_ok=True)
        self.file.write_text(self.file.read_text().replace("502", str(self.settings["port"])))

    def go_on(self, program, status):
        return self.command(program, status, "--controller", self.file, "--hooks", self.folder / "hooks.py",
                            "--resume", self.log)

    def test_its_log_goes_on_after_one_confirmation(self):
        self.typist.answers.extend([""] * 3)
        self.in_step(4, 1, press_ctrl_c)
        self.assertIn("An older runner wrote", self.go_on(hot(), 1))
        self.assertIn("another program", self.go_on({**hot(), "fingerprint": "newer"}, 1))
        self.typist.answers.extend([""] * 2)
        text = self.go_on(hot(), 0)
        self.assertNotIn("An older runner wrote", text)
        self.assertRegex(text, r"(?s)4/5.*stage 95.*stage 22")
        self.assertEqual(self.column("id"), ["before", "r"])
        self.assertEqual(self.column("value"), ["a in ring: 1"] * 2)
        self.assertEqual(self.state_of(self.controller.on), programs.SEALED)

    def test_its_log_is_refused_by_a_program_that_differs(self):
        changed = hot()
        changed["routines"][0]["steps"][1]["text"] = "other"
        self.assertRegex(self.go_on(changed, 1), r"another program: its step 2, in line \d+, is 'vent'")
        self.assertIn("another program", self.go_on({**hot(), "name": "other"}, 1))
        self.assertEqual(self.controller.history, [])

    def test_a_file_that_is_no_log_is_refused(self):
        for text, cause in [("", "run.log is no log"), ("x\n[1]\n", "run.log:2: this is no event")]:
            self.log.write_text(text)
            self.assertIn(cause, self.go_on(hot(), 1))
