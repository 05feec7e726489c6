"""The file that gives a dry run its readings."""

from __future__ import annotations

import collections
import csv
import io
import pathlib
import re

from .errors import UserError
from .program import Reading, Routine
from .table import cell_of
from .values import brief, number_of


def as_written(reading_id: str) -> str:
    """Where a protocol gives one name to several readings, their ids have a number after it."""
    return re.sub(r"[_#][0-9]+$", "", reading_id)


class Rehearsal:
    """Takes the runner's own table, rows of an id and a value, or a number on each line."""

    def __init__(self, path: pathlib.Path, routine: Routine) -> None:
        self.path = path
        #: The line and text of each value, by id and channel. Bare numbers have neither.
        self.values: dict[tuple[str, str], collections.deque[tuple[int, str]]] = collections.defaultdict(
            collections.deque)
        try:
            text = path.read_text(encoding="utf-8-sig")
        except UnicodeError:
            raise UserError(f"{path}: the file is not UTF-8") from None
        lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
        if not lines:
            raise UserError(f"{path}: the file has no readings")
        if number_of(lines[0][1].split(",")[0]) is not None:
            self.values["", ""].extend(lines)
        else:
            self.read_rows(text, routine)

    def read_rows(self, text: str, routine: Routine) -> None:
        ids = {name for step in routine.steps for reading in step.readings()
               for name in (reading.id, as_written(reading.id), *(each["id"] for each in reading.rounds))}
        known = {**{cell_of(name): name for name in ids}, **{name: name for name in ids}}
        csv.field_size_limit(max(len(text), csv.field_size_limit()))  # A spectrum is one cell.
        reader = csv.reader(io.StringIO(text), skipinitialspace=True)
        headings: list[str] = []
        for row in ([cell.strip() for cell in row] for row in reader if "".join(row).strip()):
            if not headings:
                is_heading = {"id", "value"} <= {cell.lower() for cell in row}
                headings = [cell.lower() for cell in row] if is_heading else ["id", "value"]
                if is_heading:
                    continue
            if len(row) != len(headings):
                raise UserError(f"{self.path}:{reader.line_num}: expected {len(headings)} cells with commas between "
                                f"them ({', '.join(headings[:3])}), but found {len(row)}")
            cells = dict(zip(headings, row))
            if cells["id"] not in known:
                raise UserError(f"{self.path}:{reader.line_num}: the routine has no reading '{cells['id']}'")
            # The table puts a quote before what looks like a formula, such as -0,5.
            self.values[known[cells["id"]], cells.get("channel", "").lstrip("'")].append(
                (reader.line_num, cells["value"].lstrip("'")))

    def take(self, written: Reading, reading: Reading, is_tested: bool) -> str | None:
        names = [reading.id, written.id, as_written(written.id)]
        keys = [*((name, channel) for channel in (reading.channel, "") for name in names), ("", "")]
        queue = next((self.values[key] for key in keys if self.values.get(key)), None)
        if queue is None and is_tested:
            raise UserError(f"{self.path}: no value is left for {reading.name()}, which an 'if' tests")
        if queue is None:
            return None
        line, text = queue.popleft()
        if is_tested and number_of(text) is None:
            raise UserError(f"{self.path}:{line}: an 'if' tests {reading.name()}, so it must be one plain number, "
                            f"and not '{brief(text)}'")
        return text.strip()
