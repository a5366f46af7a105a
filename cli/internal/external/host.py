"""Speaks simstudy's protocol for a file that defines fit(w, y, x, seed)."""

from __future__ import annotations

import contextlib
import importlib.machinery
import importlib.util
import inspect
import io
import json
import os
import random
import sys
import traceback
from collections.abc import Callable, Mapping
from typing import TypedDict

import numpy as np

USUAL = ("w", "y", "x", "seed")


class Reply(TypedDict, total=False):
    estimate: list[float]
    bandwidth: list[float] | None
    low: list[float] | None
    high: list[float] | None
    used: list[str]
    error: str
    printed: str


def report(error: Exception) -> None:
    """Print the traceback, from where it leaves this file and the loader."""
    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename.startswith(
        (__file__, "<frozen")
    ):
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames)


def load(script: str) -> Callable[..., object]:
    """Import the file, beside whose neighbours it runs, and return its fit."""
    sys.argv, sys.path[0] = [script], os.path.dirname(script)
    loader = importlib.machinery.SourceFileLoader("simstudy_script", script)
    spec = importlib.util.spec_from_file_location(
        loader.name, script, loader=loader
    )
    assert spec
    module = sys.modules[loader.name] = importlib.util.module_from_spec(spec)
    try:
        with open(script, "rb") as file:  # a cached copy might be out of date
            exec(compile(file.read(), script, "exec"), vars(module))
    except Exception as error:
        report(error)
        sys.exit(1)
    try:
        fit: Callable[..., object] = module.fit
        inspect.signature(fit).bind_partial(*USUAL)
    except (AttributeError, TypeError):
        sys.exit(
            f"{os.path.basename(script)} must define fit(w, y, x, seed); "
            "if it reads requests itself, put python3 before its name"
        )
    return fit


def numbers(name: str, values: object) -> list[float]:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        kind = array.dtype.name if array.ndim else type(values).__name__
        raise TypeError(f"fit gave {kind} as its {name}, not real numbers")
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(values.mask, np.nan, array)
    flat: list[float] = array.astype(float).ravel().tolist()
    return flat


def reply_of(result: object, used: list[str]) -> Reply:
    fields = result if isinstance(result, Mapping) else {"estimate": result}
    if fields.get("estimate") is None or isinstance(result, tuple):
        raise TypeError("fit must return an array, or a dict with an estimate")
    bandwidth, low, high = (
        None if fields.get(name) is None else numbers(name, fields[name])
        for name in ("bandwidth", "low", "high")
    )
    estimate = numbers("estimate", fields["estimate"])
    return Reply(
        estimate=estimate, bandwidth=bandwidth, low=low, high=high, used=used
    )


def argument(name: str, value: list[float] | list[list[float]]) -> object:
    if name == "seed" or value is None:
        return value
    if not isinstance(value[0], list):
        return np.array(value, dtype=float)
    # Beside the readings, a subject's list holds integers or booleans.
    return [np.array(row, float if name == "w" else None) for row in value]


def answer(fit: Callable[..., object], line: bytes) -> Reply:
    request, takes = json.loads(line), inspect.signature(fit).parameters
    used = [name for name in request if name in takes and name not in USUAL]
    named = {name: argument(name, request[name]) for name in (*USUAL, *used)}
    by_name = all(name in takes for name in USUAL)
    unnamed = [] if by_name else [named.pop(name) for name in USUAL]
    random.seed(request["seed"])
    np.random.seed(request["seed"])
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        result = fit(*unnamed, **named)
    if printed.getvalue().strip():
        sys.stderr.write(printed.getvalue())
        return Reply(printed=printed.getvalue().strip()[:500])
    return reply_of(result, used)


def main() -> None:
    # Requests get a descriptor of their own, so that the file cannot read one.
    requests, replies = os.fdopen(os.dup(0), "rb"), sys.stdout
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.chdir(os.environ["SIMSTUDY_FOLDER"])
    fit = load(os.environ["SIMSTUDY_SCRIPT"])
    replies.flush()  # what loading printed must not pass for a reply
    for line in requests:
        try:
            reply = answer(fit, line)
        except Exception as error:
            report(error)
            reply = Reply(error=f"{type(error).__name__}: {error}")
        replies.write(json.dumps(reply) + "\n")
        replies.flush()


if __name__ == "__main__":
    main()
