"""Starts a long command twice, on a terminal and in a pipe, and interrupts both once the first shows progress."""

import os
import pty
import re
import signal
import subprocess
import sys

leader, follower = pty.openpty()
environment = dict(os.environ, TERM="xterm")
piped, shown = (subprocess.Popen(sys.argv[1:], stderr=stream, env=environment,
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))  # noqa: PLW1509
                for stream in (subprocess.PIPE, follower))
os.close(follower)
try:
    seen = b""
    while not re.search(rb"2 s, pass \d+: [a-z-]+", seen):
        seen += os.read(leader, 1000)
finally:
    for process in (piped, shown):
        process.send_signal(signal.SIGINT)
assert piped.communicate()[1] == b""
assert piped.returncode == shown.wait() == -signal.SIGINT
