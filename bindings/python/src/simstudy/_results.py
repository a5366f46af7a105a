"""What the commands return. Its tables have the columns of their files."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from . import _plots as plots

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """It prints as the program does. Its folder has the program's files."""

    folder: Path
    text: str

    def __repr__(self) -> str:
        return self.text.rstrip()


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Result):
    """An estimate. Its curve is in the data's units, even after log=True."""

    curve: pd.DataFrame
    quantities: pd.DataFrame
    subjects: pd.DataFrame | None
    response: str | None
    estimator: str
    bandwidth: float | None
    error_sd: float | None
    notes: tuple[str, ...]
    raters: pd.DataFrame | None = None

    def plot(self, axes: Axes | None = None) -> Axes:
        """Draw the curve, with its band if it has one."""
        return plots.curve(axes, self.curve, self.response or "density")


@dataclass(frozen=True, repr=False, eq=False)
class Run(Result):
    """A simulation. A table is None if the run has nothing to put in it."""

    summary: pd.DataFrame
    ise: pd.DataFrame
    comparison: pd.DataFrame | None
    scores: pd.DataFrame | None
    performance: pd.DataFrame | None
    stress: pd.DataFrame | None = None

    def plot(self, axes: Axes | None = None) -> Axes:
        """Draw each estimator's median ISE and quartiles, cell by cell."""
        s = self.summary
        rows = plots.Intervals(s.cell, s["median"], s.q1, s.q3, s.estimator)
        return plots.log_scale(rows.draw(axes, "ISE: median and quartiles"))


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """Plans of replication, best first."""

    plans: pd.DataFrame

    def plot(self, axes: Axes | None = None) -> Axes:
        """Draw what the plans were ranked by, with 95% intervals."""
        p, reach = self.plans, 1.96 * self.plans.value_se
        names = "repeats " + p.repeats + ", n = " + p.n.astype(str)
        low, high = p.value - reach, p.value + reach
        rows = plots.Intervals(names, p.value, low, high, p.verdict)
        measure = "median" if p.bias.isna().all() else "RMSE of"
        return rows.draw(axes, f"{measure} {p.score[0]}")


@dataclass(frozen=True, repr=False, eq=False)
class Check(Result):
    """A new run against a baseline, worst comparison first."""

    comparisons: pd.DataFrame

    @property
    def passed(self) -> bool:
        """Whether nothing fails. What is unsure fails only if strict."""
        return not (self.comparisons.verdict == "fail").any()

    def __bool__(self) -> bool:
        return self.passed

    def plot(self, axes: Axes | None = None) -> Axes:
        """Draw the ratios, with their intervals."""
        c = self.comparisons
        # A comparison may fail without a ratio, so its name has the verdict.
        names = c.cell + ", " + c.estimator + ", " + c.score + ": " + c.verdict
        rows = plots.Intervals(names, c.ratio, c.low, c.high, c.verdict)
        axes = rows.draw(axes, "new over baseline")
        axes.axvline(1, color="grey", linewidth=0.8, zorder=0)
        return axes
