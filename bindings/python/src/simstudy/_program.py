"""Finding the program, and running it."""

import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path


class SimstudyError(RuntimeError):
    """The program is missing, or has refused with this message."""


class SimstudyWarning(UserWarning):
    """Something that casts doubt on a result."""


def find() -> str:
    named = os.environ.get("SIMSTUDY_BIN")
    path = shutil.which(os.path.expanduser(named or "simstudy"))
    if path is None:
        where = f"at {named}" if named else "on the PATH"
        raise SimstudyError(
            f"there is no program simstudy {where}. Build it with "
            "'make simstudy' in a clone of simstudy, which needs Go, or "
            "unpack a release's archive. Then put it on the PATH, or set "
            "SIMSTUDY_BIN to its path."
        )
    return path


def warn(message: str, depth: int = 0) -> None:
    """Warn in the name of whoever called a command, so many calls up."""
    warnings.warn(message, SimstudyWarning, stacklevel=3 + depth)


def sort(lines: Iterable[str], name: str) -> tuple[list[str], list[str]]:
    """Return the warnings and the error's lines, and pass progress on."""
    cautions: list[str] = []
    error: list[str] = []
    for line in lines:
        if line.startswith("warning: "):
            cautions.append(line.removeprefix("warning: ").strip())
        elif error or line.startswith(name + ": "):
            error.append(line.removeprefix(name + ": "))
        elif not line.startswith("The report is "):
            sys.stderr.write(line)
    return cautions, error


def stop(process: "subprocess.Popen[str]") -> None:
    """Let it store its work. A terminal's Ctrl-C has reached it already."""
    try:
        process.wait(1)
    except subprocess.TimeoutExpired:
        process.terminate()
        process.wait()


def call(arguments: Sequence[str]) -> str:
    """Run a command, raise its warnings, and return what it printed."""
    program = find()
    with tempfile.TemporaryFile("w+", encoding="utf-8") as printed:
        with subprocess.Popen(
            [program, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=printed,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            env={"SIMSTUDY_PYTHON": sys.executable, **os.environ},
        ) as process:
            try:
                cautions, error = sort(
                    process.stderr or (), Path(program).name
                )
            except BaseException:
                stop(process)
                raise
        for caution in cautions:
            warn(caution, depth=1)
        status = process.returncode
        if status not in (0, 1) or status == 1 and arguments[0] != "check":
            raise SimstudyError(
                "".join(error).strip() or f"{program} ended with {status}"
            )
        printed.seek(0)
        return printed.read()
