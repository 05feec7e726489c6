"""From an input to a chip."""

from __future__ import annotations

import os
from collections.abc import Mapping

from ._child import call
from ._chip import Chip
from ._diagnostics import CompileError
from ._flags import Option, Value, flags_of

#: Advice for Python users, keyed by the words of the error that it is added to.
HINTS = {"Unknown command line argument": 'If that is a parameter of the input, write params={"name": value}.',
         "<command line>": 'If a parameter needs a unit, write it as in mfdc.quantity([0, 2, 6], "uM").'}


def is_text(source: str) -> bool:
    return ("\n" in source or "{" in source) and not os.path.isfile(source)


def compile(text_or_path: str | os.PathLike[str], *, name: str = "input.mfd",
            params: Mapping[str, Value] | None = None, **options: Option) -> Chip:
    """Compiles in memory, and returns a chip that has passed every check, or raises CompileError.

    A string with a line break or a brace in it is the input itself, which then counts as the file `name`.
    `params` overrides the input's parameters, as -D does. The other options are the command's flags, with
    underscores for hyphens: control="coded", no_wash=True, emit=["dxf", "run"].
    """
    flags = flags_of(params or {}, options)
    if isinstance(text_or_path, str) and is_text(text_or_path):
        path, text = os.fsencode(name), text_or_path.encode()
    else:
        path, text = os.fsencode(os.path.expanduser(text_or_path)), None
    try:
        answer, diagnostics, log = call("compile", path, text, flags)
    except CompileError as error:
        error.args = ("\n".join([str(error), *(hint for sign, hint in HINTS.items() if sign in str(error))]),)
        raise
    outputs = answer["outputs"]
    # The caller may be in another folder by the time that it writes the chip.
    outputs["inputs"] = [os.path.abspath(each) for each in outputs["inputs"]]
    return Chip(outputs, answer["summary"], diagnostics, log)
