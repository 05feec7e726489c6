"""Calls the compiler in a process of its own.

So a lack of memory or a failed assertion cannot end the caller, nothing reaches its standard streams, and Ctrl-C stops
even a solver that never looks for a signal.
"""

from __future__ import annotations

import os
import pathlib
import pickle
import subprocess
import sys
from typing import Literal, TypedDict

from ._diagnostics import CompileError, Diagnostic


class File(TypedDict):
    path: bytes
    contents: bytes
    children: list[File]
    may_hold: list[str]


class Outputs(TypedDict):
    stem: bytes
    files: list[File]
    #: The files that a chip's attributes need, where `emit` has not asked for them.
    extras: list[File]
    inputs: list[bytes]


class Answer(TypedDict, total=False):
    succeeded: bool
    diagnostics: list[tuple[str, str, int, int, str, str]]
    page: bytes
    summary: str
    outputs: Outputs


# The child sees the standard library and then this package, but not the scripts in the user's folder.
START = "import sys; sys.path.append(sys.argv[1]); from mfdc._child import serve; serve()"
PACKAGES = pathlib.Path(__file__).absolute().parents[1]


def serve() -> None:
    from . import _core

    function, arguments = pickle.load(sys.stdin.buffer)
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # What a solver prints must not get into the answer.
        pickle.dump(getattr(_core, function)(*arguments), answers)


def call(function: Literal["compile", "store"], *arguments: object) -> tuple[Answer, list[Diagnostic], str]:
    """Returns the answer, its diagnostics and what was printed, or raises CompileError."""
    child = subprocess.run([sys.executable, "-I", "-S", "-B", "-c", START, PACKAGES],
                           input=pickle.dumps((function, arguments)), capture_output=True, check=False)
    log = child.stderr.decode(errors="replace").rstrip()
    answer: Answer = pickle.loads(child.stdout) if child.returncode == 0 and child.stdout else {}
    diagnostics = [Diagnostic(*fields) for fields in answer.get("diagnostics", [])]
    if answer.get("succeeded"):
        return answer, diagnostics, log
    if not answer:
        log = f"{log}\nthe compiler ended early, with status {child.returncode}".lstrip()
    page = answer["page"].decode() if "page" in answer else None
    # A wrong flag and a lack of memory are only printed.
    raise CompileError(log, diagnostics or [Diagnostic("error", "", 0, 0, log)], page)
