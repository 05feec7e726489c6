"""A board that runs StandardFirmata, through pyserial."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator
from typing import Any

from .clock import Clock
from .console import warn
from .errors import LinkError, Refusal, Restart
from .link import REPLY_SECONDS, Link, need_package

PORT_MESSAGE, PIN_MODE, OUTPUT = 0x90, 0xF4, 1
VERSION, FIRMWARE_REPORT, CAPABILITY_QUERY = b"\xf9", b"\xf0\x79", b"\xf0\x6b\xf7"
CAPABILITIES, PIN_STATE = re.compile(rb"\xf0\x6c([\0-\x7f]*)\xf7"), re.compile(rb"\xf0\x6e([\0-\x7f]{3,})\xf7")
#: A board restarts when its port is opened, and any byte that comes early keeps a Mega in its boot loader.
GREETING_SECONDS, PROBES = 5, 3
#: So many queries fit into the 64 bytes that a board can buffer.
PINS_PER_READ = 12


class FirmataLink(Link):
    def __init__(self, device: str, baud: int, clock: Clock) -> None:
        self.device, self.baud, self.clock = device, baud, clock
        self.serial = need_package("serial", "pyserial")
        self.line: Any = None
        self.levels: dict[int, bool] = {}
        self.is_ready = self.is_owed_reply = False

    def claims(self, outputs: list[int]) -> list[str]:
        return [os.path.realpath(self.device) if os.name == "posix" else self.device.upper()]

    @contextlib.contextmanager
    def port(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # A port that vanishes raises errors of pyserial, the system or termios.
            raise LinkError(f"{self.device}: {error}") from error

    def exchange(self, message: bytes) -> bytes:
        """Firmata confirms nothing, but answers a request for its version after all that came before."""
        with self.port():
            # Ctrl-C may have come between a request and its reply.
            unasked = self.line.read_until(VERSION) if self.is_owed_reply else b""
            unasked += self.line.read(self.line.in_waiting)
            self.is_owed_reply = True
            self.line.write(message + VERSION)
            reply = bytes(self.line.read_until(VERSION))
            is_answered = reply.endswith(VERSION) and len(self.line.read(2)) == 2
            self.is_owed_reply = False
        # A board names its firmware unasked only as it starts, and it starts with all pins off.
        if self.is_ready and FIRMWARE_REPORT in unasked + reply:
            raise Restart("the board has restarted, which has turned all its pins off")
        if not is_answered:
            raise LinkError(f"no Firmata board answers on {self.device}")
        return reply

    def greet(self) -> None:
        """A board that does not restart says nothing, so it is asked in the end."""
        deadline = self.clock.now() + GREETING_SECONDS
        with self.port():
            while self.clock.now() < deadline and VERSION not in self.line.read(self.line.in_waiting):
                self.clock.sleep(0.05)
        for _ in range(PROBES - 1):
            with contextlib.suppress(LinkError):
                self.exchange(b"")
                break
        self.clock.sleep(0.1)  # The rest of a greeting may still be on its way.
        self.exchange(b"")

    def check_pins(self, outputs: list[int]) -> None:
        """StandardFirmata ignores a pin that the board lacks."""
        found = CAPABILITIES.search(self.exchange(CAPABILITY_QUERY))
        if not found:
            warn("warning: the board does not list its pins, so check that it has all that the controller file names")
            return
        # Each pin has pairs of a mode and a resolution.
        usable = [pin for pin, modes in enumerate(found[1].split(b"\x7f")) if OUTPUT in modes[::2]]
        if missing := [str(pin) for pin in outputs if pin not in usable]:
            raise Refusal(f"the board on {self.device} has no output at pin {', '.join(missing)}; "
                          f"its highest is {max(usable, default=0)}")

    def open(self, outputs: list[int]) -> None:
        self.close()
        self.levels, self.is_ready, self.is_owed_reply = {}, False, False
        with self.port():
            self.line = self.serial.Serial(self.device, self.baud, timeout=REPLY_SECONDS, write_timeout=REPLY_SECONDS)
        self.greet()
        self.check_pins(outputs)
        self.exchange(b"".join(bytes([PIN_MODE, pin, OUTPUT]) for pin in outputs))
        self.is_ready = True

    def write(self, levels: dict[int, bool]) -> None:
        self.levels.update(levels)
        message = b""
        for port in sorted({pin // 8 for pin in levels}):
            bits = sum(self.levels.get(8 * port + bit, False) << bit for bit in range(8))
            message += bytes([PORT_MESSAGE | port, bits & 0x7F, bits >> 7])
        self.exchange(message)

    def read(self, addresses: list[int]) -> list[bool] | None:
        levels = {}
        for first in range(0, len(addresses), PINS_PER_READ):
            queries = b"".join(bytes([0xF0, 0x6D, pin, 0xF7]) for pin in addresses[first:first + PINS_PER_READ])
            for pin, mode, level, *_ in PIN_STATE.findall(self.exchange(queries)):
                levels[pin] = mode == OUTPUT and level == 1
        return [levels[pin] for pin in addresses] if set(levels) == set(addresses) else None

    def close(self) -> None:
        if self.line:
            self.line.close()
