"""Controllers that misbehave, and the files that describe them."""

import json
import sys
from unittest import mock

from mfdc.runner.modbus import ModbusLink

from . import programs
from .programs import SEALED, hot
from .support import BenchTest


class ModbusTest(BenchTest):
    def test_cleared_coils_come_back(self):
        for offset in (0, 512, None):
            with self.subTest(offset=offset):
                self.new_bench(offset=offset)
                later = []
                self.in_step(4, 3, self.controller.on.clear)
                self.in_step(4, 6, lambda: later.append(self.state_of(self.controller.on)))
                text = self.play(hot())
                self.assertEqual(later, [SEALED])
                self.assert_safe()
                self.assertEqual(len(self.events("restored")), offset is not None)
                self.assertIn("could not be read back" if offset is None else "was set and read back", text)
                self.assertEqual("had to be set again 1 time" in text, offset is not None)

    def test_cleared_coils_are_noticed_in_a_pump(self):
        self.in_step(1, 3, self.controller.on.clear)
        self.play(programs.program([programs.mix(9)]))
        self.assertLess(self.events("restored")[0]["epoch"] - self.events("step")[0]["epoch"], 4.5)

    def test_idle_inputs_of_a_wago_do_not_pass_for_outputs(self):
        self.new_bench(offset=512)
        self.connect(self.controller, range(6), pressure_when="off")
        self.play({**hot(), "sealing": [["111111", 20]]})
        self.assertEqual(self.events("restored"), [])
        self.assertEqual(self.logged("finished", "read_back"), [True])

    def test_cleared_coils_latch_a_multiplexer_again(self):
        latching = [["101111", 50], ["111111", 50]]
        step = programs.stand("stand", 9, "111111", latching=latching)
        self.in_step(1, 3, self.controller.on.clear)
        self.play(programs.program([step], selects=[1, 2], refresh_ms=60000, sealing=[["111111", 50]]))
        restored = self.events("restored")[0]["epoch"]
        self.assertIn("101111", [self.state_of(on) for time, on in self.controller.history
                                 if restored - 1 < time <= restored])

    def test_a_coil_that_does_not_stay_is_no_seal(self):
        self.in_step(4, 3, lambda: (self.controller.stuck.add(1), self.controller.on.discard(1)))
        text = self.play(hot(), 1)
        self.assertIn("NOT SEALED", text)
        self.assertIn("output 1 of the controller does not stay", text)
        self.assertNotIn("The chip is sealed. Every", text)
        self.assertEqual(self.heat, {"stage": 22})

    def test_a_lost_reply_is_retried(self):
        self.in_step(1, 3, lambda: self.controller.faults.extend(["silence", "silence"]))
        self.in_step(4, 3, lambda: self.controller.faults.extend(["hang up"]))
        self.play(hot())
        self.assertEqual(self.controller.faults, [])
        self.assertTrue(self.events("retried"))
        self.assert_safe()

    def test_a_refused_coil_is_no_lost_link(self):
        self.in_step(1, 3, lambda: self.controller.refused.add(0))
        text = self.play(hot(), 1)
        self.assertIn("refuses to set coil 0: it has no such coil", text)
        self.assertIn("NOT SEALED", text)
        self.assertNotIn("link", text)
        self.assertEqual(self.state_of(self.controller.on), "0" + SEALED[1:])

    def test_the_heat_goes_off_while_the_link_is_lost(self):
        self.in_step(4, 3, lambda: setattr(self.controller, "is_gone", True))
        text = self.play(hot(), 1)
        self.assertIn("the state of its valves is unknown", text)
        self.assertEqual(self.heat, {"stage": 22})
        self.assertEqual(self.logged("stopped", "sealed"), [False])

    def test_the_unit_is_one_unless_it_is_given(self):
        self.play(programs.detect())
        self.assertEqual(self.controller.units, {1})
        self.new_bench()
        self.connect(self.controller, range(6), unit=7)
        self.play(programs.detect())
        self.assertEqual(self.controller.units, {7})

    def test_every_version_of_pymodbus_gets_a_unit_and_a_retry(self):
        for name, write_coil in [("unit", lambda address, value, **options: None),
                                 ("slave", lambda address, value, slave=0: None),
                                 ("device_id", lambda address, value, *, device_id=1: None)]:
            clients = mock.Mock(**{"ModbusTcpClient.return_value.write_coil": write_coil})
            with mock.patch.dict(sys.modules, {"pymodbus.client": clients}):
                modbus = ModbusLink("127.0.0.1", self.settings["port"], 1)
                modbus.open([])
            self.assertEqual(modbus.options, {name: 1})
            self.assertEqual(clients.ModbusTcpClient.call_args.kwargs["retries"], 1)


class FirmataTest(BenchTest):
    def test_pins_that_the_board_lacks_are_refused(self):
        self.connect_board([2, 3, 13, 19, 20, 21], pins=20)
        text = self.play(hot(), 1)
        self.assertIn("has no output at pin 20, 21; its highest is 19", text)
        self.assertIn("c3 is on pin 13, which pulses", text)
        self.assertEqual(self.controller.history, [])

    def test_the_template_skips_pin_13(self):
        text = self.command({**hot(), "ports": list("abcdefghijklm")}, 0, "--template", "firmata")
        self.assertEqual(list(json.loads(text)["solenoids"].values()), [*range(2, 13), 14, 15])

    def test_nothing_is_sent_before_the_greeting(self):
        self.connect_board()
        start = self.clock.now()
        self.controller.cut()
        self.clock.after(3, self.controller.connect)
        self.assertIn("was set and read back", self.play(hot()))
        self.assertGreaterEqual(self.controller.heard[0] - start, 3)
        self.assert_safe()

    def test_a_board_that_does_not_greet_is_asked_after_five_seconds(self):
        self.connect_board()
        start = self.clock.now()
        self.play(hot())
        self.assertAlmostEqual(self.controller.heard[0] - start, 5, delta=0.1)

    def test_a_lost_reply_is_retried(self):
        self.connect_board()
        self.in_step(4, 3, lambda: setattr(self.controller, "lost_replies", 1))
        self.play(hot())
        self.assertTrue(self.events("retried"))

    def test_a_restart_stops_the_run_safely(self):
        self.connect_board()
        self.in_step(4, 3, lambda: (self.controller.cut(), self.controller.connect()))
        self.assertIn("the board has restarted", self.play(hot(), 1))
        self.assert_safe()


class ControllerFileTest(BenchTest):
    def test_a_solenoid_that_is_listed_twice_is_refused(self):
        self.file.write_text(self.file.read_text().replace('"c2": 1', '"c2": 1, "c2": 9'))
        self.assertIn("controller.json: 'c2' is listed twice", self.play(hot(), 1))

    def test_what_windows_writes_is_read(self):
        for encoding in ("utf-16", "utf-8-sig"):
            self.new_bench()
            self.file.write_bytes(json.dumps(self.settings, indent=2).replace("\n", "\r\n").encode(encoding))
            self.play(programs.detect())
            self.assert_safe()

    def test_a_slip_is_given_with_its_line(self):
        self.file.write_text('{"link": "modbus",\n "host" "x"}')
        self.assertIn("controller.json:2: Expecting ':'", self.play(hot(), 1))
