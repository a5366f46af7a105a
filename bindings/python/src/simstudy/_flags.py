"""Keywords as the program's flags."""

import os
from collections.abc import Iterable, Mapping

import numpy as np

Value = str | float | os.PathLike[str] | np.generic
Option = Value | Iterable[Value] | Mapping[str, Value] | None

# These flags are repeated for each value. All others take a list with commas.
REPEATED = ("external", "model", "where")


def text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, (float, np.floating)):
        return str(value).removesuffix(".0")
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if callable(value):
        raise TypeError("save the function as fit in a file, and give that")
    return str(value)


def values(option: Option) -> list[str]:
    if option is None:
        return []
    if isinstance(option, Mapping):
        return [f"{name}={text(value)}" for name, value in option.items()]
    if isinstance(option, Iterable) and not isinstance(option, str):
        return [text(value) for value in option]
    return [text(option)]


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def flags(options: Mapping[str, Option]) -> list[str]:
    arguments = []
    for name, option in options.items():
        given = values(option)
        if name in ("w", "y"):  # a column's name may have a comma
            given = [quoted(column) for column in given]
        if name == "timeout" and isinstance(option, (int, float)):
            given = [f"{option:f}s"]
        if given and name not in REPEATED:
            given = [",".join(given)]
        arguments += [f"--{name.replace('_', '-')}={each}" for each in given]
    return arguments
