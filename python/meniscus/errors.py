"""The exceptions and warnings of Meniscus."""

import re
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path

from meniscus_plot.results import InputError

__all__ = ["InputError", "MeniscusWarning", "RunError", "UnsharedError"]

# The plotter defines it, since that also runs without this package.
InputError.__module__ = __name__


class RunError(RuntimeError):
    """A run has failed on valid input: it diverged, found no device, or could not write."""


class UnsharedError(RunError):
    """Only this rank has failed, while the others wait for it. Abort the MPI job."""


class MeniscusWarning(UserWarning):
    """A setting may spoil the run or its accuracy. The message says how to avoid that."""


def without_flags(text: str) -> str:
    """Rewrites a message of the library, which names the flags of the programs."""
    words = {"out": "folder", "overwrite": "overwrite=True", "resume": "resume=True"}
    return re.sub(r"(?<= )--(out|overwrite|resume)\b", lambda flag: words[flag[1]], text)


def warn(texts: Iterable[str]) -> None:
    """Warns of each text, and cites the first line outside this package that led to it."""
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        level, frame = level + 1, frame.f_back
    for text in texts:
        warnings.warn(text, MeniscusWarning, stacklevel=level)
