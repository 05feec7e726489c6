"""The links to a controller, and the file that describes one."""

from __future__ import annotations

import abc
import importlib
import inspect
import json
import logging
import pathlib
import time
from typing import Any

from .program import UserError


class LinkError(Exception):
    """The controller does not answer, so the state of its solenoids is unknown."""


def need_package(module: str, package: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise UserError(f"this link needs the Python package {package}: {error}") from None


class Link(abc.ABC):
    """Each method returns only once the controller has answered."""

    @abc.abstractmethod
    def open(self, outputs: list[int]) -> None:
        """Connects, or connects again."""

    @abc.abstractmethod
    def write(self, levels: dict[int, bool]) -> None:
        """Sets these outputs, and leaves all others alone."""

    @abc.abstractmethod
    def close(self) -> None:
        """Leaves the outputs as they are."""


class ModbusLink(Link):
    def __init__(self, host: str, port: int, unit: int | None) -> None:
        self.address, self.port, self.unit = host, port, unit
        self.client: Any = None
        self.options: dict[str, int] = {}
        # pymodbus has moved its client between versions.
        clients = need_package("pymodbus.client", "pymodbus")
        if not hasattr(clients, "ModbusTcpClient"):
            clients = need_package("pymodbus.client.sync", "pymodbus")
        self.clients = clients
        logging.getLogger("pymodbus").setLevel(logging.CRITICAL)

    def open(self, outputs: list[int]) -> None:
        self.close()
        self.client = self.clients.ModbusTcpClient(self.address, port=self.port, timeout=1, retries=0)
        if self.unit is not None:
            names = inspect.signature(self.client.write_coil).parameters
            self.options = {next((name for name in ("device_id", "slave") if name in names), "unit"): self.unit}
        if not self.client.connect():
            raise LinkError(f"nothing answers at {self.address}, port {self.port}")

    def write(self, levels: dict[int, bool]) -> None:
        for coil, level in levels.items():
            try:
                answer = self.client.write_coil(coil, level, **self.options)
            except Exception as error:  # pymodbus raises its own errors, and also those of sockets.
                raise LinkError(str(error)) from error
            if answer.isError():
                raise LinkError(f"coil {coil} was not set: {answer}")

    def close(self) -> None:
        if self.client:
            self.client.close()


class FirmataLink(Link):
    PORT_MESSAGE, PIN_MODE, VERSION, OUTPUT = 0x90, 0xF4, 0xF9, 1
    #: A board restarts when its port is opened, and then blinks for some seconds.
    BOOT_SECONDS = 8

    def __init__(self, device: str, baud: int) -> None:
        self.device, self.baud = device, baud
        self.serial = need_package("serial", "pyserial")
        self.line: Any = None
        self.levels: dict[int, bool] = {}

    def exchange(self, message: bytes) -> None:
        """Firmata confirms nothing, but answers a request for its version after all that came before."""
        try:
            self.line.reset_input_buffer()
            self.line.write(message + bytes([self.VERSION]))
            answered = self.line.read_until(bytes([self.VERSION])).endswith(bytes([self.VERSION]))
            answered = answered and len(self.line.read(2)) == 2
        except Exception as error:  # A port that vanishes raises errors of pyserial, the system or termios.
            raise LinkError(str(error)) from error
        if not answered:
            raise LinkError(f"no Firmata board answers on {self.device}")

    def open(self, outputs: list[int]) -> None:
        self.close()
        try:
            self.line = self.serial.Serial(self.device, self.baud, timeout=1, write_timeout=1)
        except (OSError, ValueError) as error:
            raise LinkError(str(error)) from error
        deadline = time.monotonic() + self.BOOT_SECONDS
        while True:
            try:
                self.exchange(b"")
                break
            except LinkError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.1)
        time.sleep(0.1)  # The board's greeting may still be on its way.
        self.exchange(b"".join(bytes([self.PIN_MODE, pin, self.OUTPUT]) for pin in outputs))
        self.levels = {}

    def write(self, levels: dict[int, bool]) -> None:
        try:
            has_restarted = self.VERSION in self.line.read(self.line.in_waiting)
        except Exception as error:
            raise LinkError(str(error)) from error
        # A board tells its version unasked only as it starts, and it starts with all pins off.
        if has_restarted:
            raise LinkError("the board has restarted, which has opened its valves")
        self.levels.update(levels)
        message = b""
        for port in sorted({pin // 8 for pin in levels}):
            bits = sum(self.levels.get(8 * port + bit, False) << bit for bit in range(8))
            message += bytes([self.PORT_MESSAGE | port, bits & 0x7F, bits >> 7])
        self.exchange(message)

    def close(self) -> None:
        if self.line:
            self.line.close()


class Solenoids:
    """The chip's control ports, in mfdc's order, on a controller's outputs."""

    def __init__(self, link: Link, outputs: list[int], pressure_when_on: bool) -> None:
        self.link, self.outputs, self.pressure_when_on = link, outputs, pressure_when_on
        #: A '?' stands for a solenoid whose state is unknown.
        self.state = "?" * len(outputs)

    def open(self) -> None:
        self.state = "?" * len(self.outputs)
        self.link.open(self.outputs)

    def set(self, state: str, settling_seconds: float = 0) -> None:
        """Closes valves first, and opens others once those have settled."""
        changes = [{output: (value == "1") == self.pressure_when_on
                    for output, old, new in zip(self.outputs, self.state, state) if old != new == value}
                   for value in "10"]
        self.state = "".join(old if old == new else "?" for old, new in zip(self.state, state))
        if changes[0]:
            self.link.write(changes[0])
        if changes[0] and changes[1]:
            time.sleep(settling_seconds)
        if changes[1]:
            self.link.write(changes[1])
        self.state = state

    def ping(self) -> None:
        self.link.write({self.outputs[0]: (self.state[0] == "1") == self.pressure_when_on})


def template_of(kind: str, ports: list[str]) -> str:
    """Leaves the address and the polarity empty, since a guess at either could do harm."""
    link = {"host": "", "port": 502} if kind == "modbus" else {"device": "", "baud": 57600}
    first = 0 if kind == "modbus" else 2
    return json.dumps({"link": kind, **link, "pressure_when": "", "retry_seconds": 30,
                       "solenoids": {name: first + index for index, name in enumerate(ports)}}, indent=2)


def read_controller(path: pathlib.Path, ports: list[str]) -> tuple[Solenoids, float]:
    """Returns the solenoids, and for how many seconds to try to get a lost link back."""
    try:
        settings = json.loads(path.read_text(encoding="utf-8-sig"))
    except json.JSONDecodeError as error:
        raise UserError(f"{path}:{error.lineno}: {error.msg}") from None
    except UnicodeError:
        raise UserError(f"{path}: the file is not UTF-8") from None

    def require(holds: object, demand: str) -> None:
        if not holds:
            raise UserError(f"{path}: {demand}")

    def number(key: str, value: object, most: int) -> int:
        require(type(value) is int and 0 <= value <= most, f"'{key}' must be a whole number from 0 to {most}")
        assert isinstance(value, int)
        return value

    require(isinstance(settings, dict) and settings.get("link") in ("modbus", "firmata"),
            "'link' must be 'modbus' or 'firmata'")
    is_modbus = settings["link"] == "modbus"
    address = "host" if is_modbus else "device"
    known = {"link", "pressure_when", "retry_seconds", "solenoids", address,
             *(("port", "unit") if is_modbus else ("baud",))}
    for key in settings:
        require(key in known, f"unknown setting '{key}'")
    require(isinstance(settings.get(address), str) and settings[address], f"fill in '{address}'")
    require(settings.get("pressure_when") in ("on", "off"),
            "'pressure_when' must be 'on' or 'off': the state of an output in which its line has pressure")
    numbers = settings.get("solenoids")
    require(isinstance(numbers, dict), "'solenoids' must give the output of each control port")
    outputs = [number(name, numbers.get(name), 65535 if is_modbus else 127) for name in ports]
    require(len(set(outputs)) == len(outputs), "two control ports have the same output")
    require(is_modbus or min(outputs) >= 2, "pins 0 and 1 carry the serial link")
    retry_seconds = number("retry_seconds", settings.get("retry_seconds", 30), 86400)

    link: Link
    if is_modbus:
        unit = number("unit", settings["unit"], 255) if "unit" in settings else None
        link = ModbusLink(settings["host"], number("port", settings.get("port", 502), 65535), unit)
    else:
        link = FirmataLink(settings["device"], number("baud", settings.get("baud", 57600), 4000000))
    return Solenoids(link, outputs, settings["pressure_when"] == "on"), retry_seconds
