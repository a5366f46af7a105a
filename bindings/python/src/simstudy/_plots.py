"""Two kinds of figure: a curve, and rows of intervals."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def new_axes(width: float, height: float) -> Axes:
    from matplotlib import pyplot  # slow to import, and often not needed

    size = width, height
    return pyplot.figure(figsize=size, layout="constrained").add_subplot()


def log_scale(axes: Axes) -> Axes:
    """Make x logarithmic, with enough labels to read a narrow range."""
    from matplotlib import ticker

    axes.set_xscale("log")
    low, high = axes.get_xlim()
    if high < 300 * low:
        steps = (1, 2, 5) if high > 5 * low else (1, 1.5, 2, 3, 5, 7)
        axes.xaxis.set_major_locator(ticker.LogLocator(subs=steps))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    return axes


def curve(axes: Axes | None, table: pd.DataFrame, label: str) -> Axes:
    axes = axes or new_axes(6, 4)
    (line,) = axes.plot(table.x, table.estimate)
    if "low" in table:
        band = table.x, table.low, table.high
        axes.fill_between(*band, facecolor=line.get_color(), alpha=0.25)
    axes.set(xlabel="true value", ylabel=label)
    return axes


@dataclass
class Intervals:
    """Those that share a name share a row. Each group has its own colour."""

    name: pd.Series
    middle: pd.Series
    low: pd.Series
    high: pd.Series
    group: pd.Series

    def draw(self, axes: Axes | None, label: str) -> Axes:
        row, names = pd.factorize(self.name)
        size = self.name.groupby(row).transform("size")
        place = self.name.groupby(row).cumcount()
        height = row + 0.8 * ((place + 0.5) / size - 0.5)
        axes = axes or new_axes(8, 1.5 + 0.15 * (len(names) + len(row)))
        for i, group in enumerate(self.group.unique()):
            at, colour = self.group == group, f"C{i}"
            bar = at & np.isfinite(self.high - self.low)
            axes.hlines(height[bar], self.low[bar], self.high[bar], colour)
            points = self.middle[at], height[at], "os^Dv<>"[i % 7]
            axes.plot(*points, color=colour, label=group)
        for between in range(1, len(names)):
            axes.axhline(between - 0.5, color="0.92", linewidth=0.8, zorder=0)
        axes.set_yticks(range(len(names)), names)
        axes.set(xlabel=label, ylim=(len(names) - 0.5, -0.5))
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        return axes
