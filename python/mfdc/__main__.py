"""The command mfdc, as pip installs it."""

import os
import signal
import sys

from . import _core


def main() -> int:
    # Python's own handler would wait for the compile to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main([os.fsencode(argument) for argument in sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
