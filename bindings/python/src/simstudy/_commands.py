"""The four commands."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from . import _tables as tables
from ._flags import Option, flags, values
from ._program import call, warn
from ._results import Check, Design, Fit, Run
from ._tables import Table

Folder = str | os.PathLike[str] | None


@contextmanager
def measurements(
    data: Table, options: Mapping[str, Option]
) -> Iterator[tuple[str, list[str]]]:
    """Give a file that holds the data, and the flags with which to read it."""
    if isinstance(data, pd.DataFrame):
        data = tables.named_columns(data, options)
        options = {**options, **tables.LAYOUT}
    with tables.as_file(data) as path:
        yield path, flags(options)


def read_subjects(folder: Path) -> pd.DataFrame | None:
    path = tables.fitted(folder, "subjects.csv", b"id,estimate,low,high,raw")
    if path is None:
        return None
    subjects = tables.read(path, ["id"])
    if subjects["id"].str.fullmatch(r"0|[1-9]\d{0,17}").all():  # 007 is text
        subjects["id"] = subjects["id"].astype("int64")
    return subjects


def fit(
    data: Table,
    w: str | Iterable[str],
    y: str | Iterable[str] | None = None,
    *,
    out: Folder = None,
    **options: Option,
) -> Fit:
    """Fit the density of the true value, or with y a regression on it.

    w names the columns of repeated readings, or with id="patient" the one
    column of a long table.
    """
    folder = tables.folder_for(out)
    options = {"w": values(w), "y": values(y), **options}
    with measurements(data, options) as (path, given):
        text = call(["fit", path, f"--out={folder}", *given])
    summary = json.loads((folder / "fit.json").read_bytes())
    name = "curve-original.csv" if options.get("log") else "curve.csv"
    curve = tables.fitted(folder, name, b"x,estimate")
    quantities = tables.fitted(folder, "quantities.csv", b"quantity,at,")
    assert curve and quantities
    raters = tables.fitted(folder, "raters.csv", b"rater,shift,")
    return Fit(
        folder,
        text,
        curve=tables.read(curve),
        quantities=tables.read(quantities),
        subjects=read_subjects(folder),
        response=", ".join(values(options["y"])) or None,
        estimator=summary["estimator"],
        bandwidth=summary["bandwidth"],
        error_sd=summary["error_sd"],
        notes=tuple(summary["notes"]),
        raters=tables.read(raters, ["rater"]) if raters else None,
    )


def call_with_pilot(
    command: str,
    pilot: Table | None,
    options: dict[str, Option],
    last: list[str],
) -> str:
    """Call a command on the options, any pilot, and the last arguments."""
    if pilot is None:
        return call([command, *flags(options), *last])
    with measurements(pilot, options) as (path, given):
        return call([command, f"--pilot={path}", *given, *last])


def run(
    study: str | None = None,
    *,
    pilot: Table | None = None,
    out: Folder = None,
    **options: Option,
) -> Run:
    """Simulate a study, or the cells that keywords such as n=[50, 100] define.

    Repeating a call with the same out resumes it. pilot holds measurements for
    the data to resemble, with w and the other keywords as in fit.
    """
    if options.get("shard"):
        raise ValueError("a shard has no tables: use the program for shards")
    folder = tables.folder_for(out)
    last = [f"--out={folder}", "--", *values(study)]
    result = Run(
        folder,
        call_with_pilot("run", pilot, options, last),
        summary=tables.read(folder / "summary.csv"),
        ise=tables.read(folder / "ise.csv"),
        comparison=tables.read_if_there(folder / "comparison.csv"),
        scores=tables.read_if_there(folder / "scores.csv"),
        performance=tables.read_if_there(folder / "performance.csv"),
        stress=tables.read_if_there(folder / "stress.csv"),
    )
    for what, rows, column in (
        ("fits", result.ise, "ise"),
        ("scores", result.scores, "estimate"),
    ):
        if rows is not None and len(bad := rows.status[rows[column].isna()]):
            warn(f"{len(bad)} {what} failed; the first: {bad.iloc[0]}")
            break
    return result


def design(
    budget: float | None = None,
    *,
    pilot: Table | None = None,
    out: Folder = None,
    **options: Option,
) -> Design:
    """Rank the ways to spend a budget on subjects and repeats.

    pilot holds measurements, with w and the other keywords as in fit.
    """
    folder = tables.folder_for(out)
    last = flags({"budget": budget, "out": folder})
    text = call_with_pilot("design", pilot, options, last)
    for line in text.splitlines():
        if line.startswith("Not settled"):
            warn(line)
    return Design(folder, text, tables.read(folder / "design.csv"))


def check(base: Run | Table, new: Run | Table, **options: Option) -> Check:
    """Test whether a new run is worse than a baseline, and warn if it may be.

    Each is a Run, its ise or scores, or the path of a folder or a CSV file.
    """
    folder = tables.folder_for(None)
    base, new = (r.folder if isinstance(r, Run) else r for r in (base, new))
    with tables.as_file(base) as before, tables.as_file(new) as after:
        given = flags({**options, "csv": folder / "check.csv"})
        text = call(["check", before, after, *given])
    result = Check(folder, text, tables.read(folder / "check.csv"))
    if (result.comparisons.verdict != "pass").any():
        warn(text.strip().splitlines()[-1])
    return result
