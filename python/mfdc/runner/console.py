"""The terminal, whose loss must not stop an experiment."""

from __future__ import annotations

import collections
import contextlib
import re
import shutil
import sys
import threading

from .errors import UserError


def printable(text: str) -> str:
    """Spells out control characters, which a terminal would obey."""
    return re.sub("[\0-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def show_status(text: str) -> None:
    """Fills the last line of a terminal, until the next call."""
    with contextlib.suppress(OSError):
        if sys.stdout.isatty():
            width = shutil.get_terminal_size().columns - 1
            print("\r" + printable(text)[:width].ljust(width), end="\r", flush=True)


def say(text: str, end: str = "\n") -> None:
    show_status("")
    with contextlib.suppress(OSError):
        print(printable(text), end=end, flush=True)


def warn(text: str) -> None:
    show_status("")
    with contextlib.suppress(OSError):
        print(printable(text), file=sys.stderr, flush=True)


class Keyboard:
    """Reads lines in the background, so that a run can look for one without waiting."""

    def __init__(self) -> None:
        self.lines: collections.deque[str] = collections.deque()
        self.ended = threading.Event()
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self) -> None:
        # The unbuffered file, since a thread that waits in a buffered one can crash Python on its way out.
        with contextlib.suppress(OSError), open(0, "rb", buffering=0, closefd=False) as file:
            for line in file:
                self.lines.append(line.decode(sys.stdin.encoding, errors="replace").strip())
                while len(self.lines) > 1000:  # A pipe may never end.
                    self.ended.wait(0.1)
        self.ended.set()

    def wants_pause(self) -> bool:
        """Takes a 'p'. From a file or a pipe, any other line is left for the question that it answers."""
        while self.lines and self.lines[0].lower() != "p" and sys.stdin.isatty():
            self.lines.popleft()
        return bool(self.lines) and self.lines[0].lower() == "p" and bool(self.lines.popleft())

    def ask(self, question: str) -> str:
        # A key that was hit earlier must not answer.
        if self.lines and sys.stdin.isatty():
            self.lines.clear()
        say(question, end=" ")
        while not self.lines and not self.ended.wait(0.02):
            pass
        if not self.lines:
            raise UserError("nobody is there to answer; give --hooks and --yes to run unattended")
        return self.lines.popleft()
