"""The runner's only source of time, which tests replace."""

from __future__ import annotations

import datetime
import time

#: A delay up to this is the link's ordinary jitter, and is not worth a word.
SLACK_SECONDS = 1


class Clock:
    def __init__(self) -> None:
        self.offset = time.time() - time.monotonic()

    def now(self) -> float:
        """Seconds of the epoch, which never go backwards."""
        wall, steady = time.time(), time.monotonic()
        # The monotonic clock stands still while the computer sleeps, and the fluids do not.
        if wall - steady > self.offset + SLACK_SECONDS:
            self.offset = wall - steady
        return steady + self.offset

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)


def duration(milliseconds: float) -> str:
    minutes, seconds = divmod(round(milliseconds / 1000), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def timestamp(epoch: float) -> str:
    return datetime.datetime.fromtimestamp(epoch).astimezone().isoformat(timespec="seconds")
