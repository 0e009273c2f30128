"""Pages built from rows of blocks. Each block knows its height, so any shape of plate fills the page.

Lengths are in inches.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from textwrap import wrap
from typing import Any, NamedTuple

from matplotlib import font_manager, style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK, MUTED, RULE, ACCENT, BAD, CAUTION = "#1c2530", "#5b6775", "#d9dee4", "#14507d", "#b3261e", "#8a5a00"
COMPRESSION, TENSION, SHEAR = "#c0392b", "#2471a8", "#1e8449"
GAP = 0.16
HEADING = 0.26
"""The room that a block's heading takes."""

_OTHER_SCRIPTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS")


class Box(NamedTuple):
    """A part of a page. Places in it are measured rightwards and downwards from its upper left corner."""

    figure: Figure
    left: float
    top: float
    width: float

    def place(self, x: float, y: float) -> tuple[float, float]:
        """As fractions of the figure."""
        return (self.left + x) / self.figure.get_figwidth(), 1 - (self.top + y) / self.figure.get_figheight()

    def axes(self, x: float, y: float, width: float, height: float) -> Axes:
        (left, bottom), (right, top) = self.place(x, y + height), self.place(x + width, y)
        return self.figure.add_axes((left, bottom, right - left, top - bottom))

    def text(self, x: float, y: float, text: str, **look: Any) -> None:
        self.figure.text(*self.place(x, y), text, va="top", **look)

    def heading(self, text: str, colour: str = INK) -> None:
        size = min(9.5, 72 * self.width / (0.62 * len(text)))
        self.text(0, 0, text, size=size, weight="bold", color=colour)


class Block(NamedTuple):
    width: float
    height: float
    draw: Callable[[Box], None]


Row = Sequence[Block]


def share(width: float, columns: int) -> float:
    """The width of each of some blocks in a row."""
    return (width - GAP * (columns - 1)) / columns


def in_rows(blocks: Sequence[Block], columns: int) -> list[Row]:
    return [blocks[first : first + columns] for first in range(0, len(blocks), columns)]


class Words(NamedTuple):
    text: str
    size: float = 9
    colour: str = INK
    bold: bool = False


def paragraphs(width: float, *parts: Words) -> Block:
    """Those of `parts` that have any text, wrapped and set one below the other."""
    lines, height = [], 0.0
    for part in parts:
        letters = int(72 * width / (part.size * (0.64 if part.bold else 0.55)))
        for line in wrap(part.text, letters, max_lines=2 if part.bold else 8):
            lines.append((height, line, part))
            height += 1.45 * part.size / 72

    def draw(box: Box) -> None:
        for y, line, part in lines:
            box.text(0, y, line, size=part.size, color=part.colour, weight="bold" if part.bold else "normal")

    return Block(width, height, draw)


def page(rows: Sequence[Row], width: float, margin: float = 0.04) -> Figure:
    """Call this, and save its figure, within `house_style`."""
    heights = [max(block.height for block in row) + GAP for row in rows]
    figure = Figure(figsize=(width + 2 * margin, sum(heights) - GAP + 2 * margin))
    top = margin
    for row, height in zip(rows, heights, strict=True):
        left = margin
        for block in row:
            block.draw(Box(figure, left, top, block.width))
            left += block.width + GAP
        top += height
    return figure


def to_png(rows: Sequence[Row], width: float) -> bytes:
    buffer = BytesIO()
    with house_style():
        page(rows, width).savefig(buffer, format="png", dpi=200)
    return buffer.getvalue()


@contextmanager
def house_style() -> Iterator[None]:
    """The same look whatever the user's matplotlibrc says, and no text read as a formula."""
    settings = {
        "text.parse_math": False,
        "font.family": fonts(),
        "font.size": 8,
        "text.color": INK,
        "axes.edgecolor": MUTED,
        "axes.labelcolor": MUTED,
        "axes.linewidth": 0.6,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "grid.color": RULE,
        "grid.linewidth": 0.5,
        "legend.edgecolor": RULE,
        "legend.framealpha": 0.95,
        "svg.fonttype": "path",
    }
    for axis in ("xtick", "ytick"):
        settings |= {f"{axis}.color": MUTED, f"{axis}.labelsize": 7.5, f"{axis}.major.size": 2.5}
    with style.context(["default", settings]), missing_glyphs_allowed():
        yield


@contextmanager
def missing_glyphs_allowed() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it is drawn as a box, which says enough
        yield


@cache
def fonts() -> list[str]:
    installed = font_manager.get_font_names()
    return ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)]
