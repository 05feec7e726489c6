"""The file that describes a controller."""

from __future__ import annotations

import itertools
import json
import pathlib
from typing import Any

from .clock import Clock
from .console import warn
from .errors import UserError
from .firmata import FirmataLink
from .link import Link
from .modbus import ModbusLink
from .solenoids import Solenoids

#: An Arduino blinks the light on this pin whenever it starts.
LIGHT_PIN = 13


def template_of(kind: str, ports: list[str]) -> str:
    """Leaves the address and the polarity empty, since a guess at either could do harm."""
    link = {"host": "", "port": 502} if kind == "modbus" else {"device": "", "baud": 57600}
    outputs = itertools.count() if kind == "modbus" else (pin for pin in itertools.count(2) if pin != LIGHT_PIN)
    return json.dumps({"link": kind, **link, "pressure_when": "", "retry_seconds": 30,
                       "solenoids": dict(zip(ports, outputs))}, indent=2)


def read_settings(path: pathlib.Path) -> Any:
    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for key, value in pairs:
            if key in fields:
                raise UserError(f"{path}: '{key}' is listed twice")
            fields[key] = value
        return fields

    try:
        return json.loads(path.read_bytes(), object_pairs_hook=once_each)
    except json.JSONDecodeError as error:
        raise UserError(f"{path}:{error.lineno}: {error.msg}") from None
    except UnicodeError:
        raise UserError(f"{path}: the file is neither UTF-8 nor UTF-16") from None


def read_controller(path: pathlib.Path, ports: list[str], clock: Clock) -> tuple[Solenoids, float]:
    """Returns the solenoids, and for how many seconds to try to get a lost link back."""
    settings = read_settings(path)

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
        link = ModbusLink(settings["host"], number("port", settings.get("port", 502), 65535),
                          number("unit", settings.get("unit", 1), 255))
    else:
        link = FirmataLink(settings["device"], number("baud", settings.get("baud", 57600), 4000000), clock)
        if LIGHT_PIN in outputs:
            warn(f"warning: {path}: {ports[outputs.index(LIGHT_PIN)]} is on pin {LIGHT_PIN}, "
                 "which pulses whenever the board starts; give it another pin")
    return Solenoids(link, outputs, settings["pressure_when"] == "on", clock), retry_seconds
