"""Python's values as the command's flags."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Union

#: A number, text as the language writes it, or a list of those.
Value = Union[float, str, Iterable["Value"]]
Option = Union[bool, float, str, "os.PathLike[str]", Iterable[Union[str, "os.PathLike[str]"]], None]

#: Flags of the command that give no chip.
COMMAND_ONLY = {"o", "watch", "check", "print_pipeline", "print_pipeline_tree", "help", "version"}


def written(value: Value) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()  # A NumPy array may have no dimension to go through.
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        if not math.isfinite(value):
            raise ValueError(f"a parameter cannot be {value}; an empty cell of a table often gives that")
        return f"{float(value):.12g}"  # So 0.1 + 0.2 is 0.3.
    if isinstance(value, Iterable) and not isinstance(value, (bytes, Mapping, set, frozenset)):
        return f"[{', '.join(map(written, value))}]"
    raise TypeError(f"a parameter is a number, text or a list of those, and not {value!r}")


def quantity(value: Value, unit: str) -> str:
    """Gives a number or a list a unit, for `params`: quantity([0, 2, 6], "uM")."""
    return f"{written(value)} {unit}"


def flag_value(name: str, option: object) -> str:
    if isinstance(option, (str, os.PathLike)):
        return os.path.expanduser(os.fsdecode(option))
    if isinstance(option, numbers.Real):
        return written(int(option) if isinstance(option, numbers.Integral) else float(option))
    raise TypeError(f"'{name}' takes text, a number or a path, and not a {type(option).__name__}")


def flags_of(params: Mapping[str, Value], options: Mapping[str, Option]) -> list[bytes]:
    flags = [f"-D{name}={written(value)}" for name, value in params.items()]
    for name, option in options.items():
        if name in COMMAND_ONLY:
            raise TypeError(f"'{name}' is a flag of the command alone; compile() returns a chip, which has write()")
        flag = "--" + name.rstrip("_").replace("_", "-")
        if option is True:
            flags.append(flag)
        elif isinstance(option, Iterable) and not isinstance(option, str):
            if not (values := [flag_value(name, each) for each in option]):
                raise ValueError(f"'{name}' is an empty list; leave it out for the default")
            flags += [f"{flag}={value}" for value in values]
        elif option is not None and option is not False:
            flags.append(f"{flag}={flag_value(name, option)}")
    if any("\0" in flag for flag in flags):
        raise ValueError("an option has a null character in it")
    return [os.fsencode(flag) for flag in flags]
