"""A plot of the readings, whose size does not grow with their number."""

from __future__ import annotations

import html
import math
import re
from typing import NamedTuple

from .console import printable
from .program import Reading

MOST_PANELS, MOST_LINES = 12, 400
#: A line is thinned when it has more buckets than this, or than its share of the total.
MOST_BUCKETS, TOTAL_BUCKETS = 400, 4000
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"]
WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 800, 280, 80, 775, 35, 235


class Point(NamedTuple):
    value: float
    seconds: float


def escape(text: str) -> str:
    return html.escape(printable(text))


class Line:
    """Keeps the lowest and the highest point of each stretch, so that thinning loses no spike."""

    def __init__(self) -> None:
        self.buckets: list[tuple[Point, Point]] = []
        self.stride, self.count = 1, 0

    def add(self, point: Point, most: int) -> None:
        low, high = self.buckets.pop() if self.count % self.stride else (point, point)
        self.buckets.append((min(low, point), max(high, point)))
        self.count += 1
        self.thin(most)

    def thin(self, most: int) -> None:
        while len(self.buckets) > most:
            pairs = (self.buckets[at:at + 2] for at in range(0, len(self.buckets), 2))
            self.buckets = [(min(low for low, _ in pair), max(high for _, high in pair)) for pair in pairs]
            self.stride *= 2

    def points(self) -> list[Point]:
        return sorted({point for bucket in self.buckets for point in bucket}, key=lambda point: point.seconds)


def ticks(low: float, high: float) -> list[float]:
    """Round numbers that enclose the range."""
    if high - low <= max(1e-5 * abs(high), 1e-100):
        margin = max(abs(high) / 10, 1e-100) if high else 1
        low, high = low - margin, high + margin
    power = 10.0 ** math.floor(math.log10((high - low) / 5))
    pitch = next(power * each for each in (1, 2, 5, 10) if (high - low) / (power * each) <= 6)
    return [pitch * each for each in range(math.floor(low / pitch), math.ceil(high / pitch) + 1)]


def draw(title: str, lines: dict[str, Line]) -> str:
    drawn = {name: line.points() for name, line in lines.items()}
    values = [point.value for points in drawn.values() for point in points]
    last = max(points[-1].seconds for points in drawn.values())
    unit, seconds = ("hours", 3600) if last > 7200 else ("minutes", 60)
    xs, ys = ticks(0, max(last / seconds, 1)), ticks(min(values), max(values))

    def x_of(time: float) -> str:
        return f"{LEFT + (RIGHT - LEFT) * time / xs[-1]:.1f}"

    def y_of(value: float) -> str:
        return f"{BOTTOM - (BOTTOM - TOP) * (value - ys[0]) / (ys[-1] - ys[0]):.1f}"

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-size="13" role="img">',
             f'<text x="{LEFT}" y="20" font-weight="bold">{escape(title)}</text>',
             f'<text x="{RIGHT}" y="{BOTTOM + 36}" text-anchor="end">{unit} since the start</text>']
    parts += [f'<path d="M{LEFT} {y_of(y)}H{RIGHT}" stroke="#ddd"/>'
              f'<text x="{LEFT - 8}" y="{y_of(y)}" dy="4" text-anchor="end">{y:.7g}</text>' for y in ys]
    parts += [f'<text x="{x_of(x)}" y="{BOTTOM + 18}" text-anchor="middle">{x:g}</text>' for x in xs]
    legend = []
    for number, (name, points) in enumerate(drawn.items()):
        colour = COLOURS[number % len(COLOURS)]
        spots = [f"{x_of(point.seconds / seconds)} {y_of(point.value)}" for point in points]
        dots = "".join(f"M{spot}h0" for spot in spots) if len(spots) <= 60 else ""
        parts.append(f'<g stroke="{colour}" fill="none" stroke-linecap="round" stroke-linejoin="round">'
                     f'<title>{escape(name)}</title><path d="M{"L".join(spots)}"/>'
                     f'<path d="{dots}" stroke-width="6"/></g>')
        legend.append(f'<span style="color:{colour}">&#9679;</span> {escape(name)}')
    caption = " &nbsp; ".join(legend) if len(legend) <= len(COLOURS) else "Point at a line to see its name."
    return "".join(parts) + f"</svg><p>{caption}</p>"


class Plot:
    """A panel for each name and channel, with a line for each place and sample."""

    def __init__(self) -> None:
        self.panels: dict[str, dict[str, Line]] = {}
        self.lines: list[Line] = []
        self.left_out = 0
        self.drawn: str | None = None

    def add(self, reading: Reading, seconds: float, value: float | None) -> None:
        self.drawn = None
        title = re.split(r"[\[#]", reading.id)[0]
        title = f"{reading.channel} of {title}" if reading.channel else title
        name = f"{reading.sample} in {reading.well or reading.site}"
        is_new = name not in self.panels.get(title, {})
        is_full = len(self.lines) == MOST_LINES or (title not in self.panels and len(self.panels) == MOST_PANELS)
        if value is None or abs(value) > 1e100 or (is_new and is_full):
            self.left_out += 1
            return
        most = min(MOST_BUCKETS, TOTAL_BUCKETS // (len(self.lines) + is_new))
        if is_new:
            for line in self.lines:
                line.thin(most)
            self.lines.append(Line())
            self.panels.setdefault(title, {})[name] = self.lines[-1]
        self.panels[title][name].add(Point(value, max(0, seconds)), most)

    def html(self) -> str:
        if self.drawn is None:
            self.drawn = "\n".join(draw(title, lines) for title, lines in self.panels.items())
            if self.left_out:
                self.drawn += f"<p>Readings that are in the table but not plotted: {self.left_out}.</p>"
        return self.drawn
