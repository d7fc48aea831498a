"""Saves figures, and lists those in a result folder so that a later run can remove them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# docs/files.md describes it.
LIST_OF_FIGURES = ".meniscus-figures"


def entry_of(file: Path) -> bytes:
    return b"%d %s\n" % (file.stat().st_size, bytes(Path(file.name)))


@contextmanager
def listed(file: Path) -> Iterator[Path]:
    """Surrounds the writing of a figure. In a result folder a user's file is moved aside."""
    file.parent.mkdir(parents=True, exist_ok=True)
    if not (file.parent / "summary.json").exists():
        yield file
        return
    with (file.parent / LIST_OF_FIGURES).open("a+b") as figures:
        figures.seek(0)
        if file.exists() and entry_of(file) not in figures.readlines():
            aside = file
            while aside.exists():
                aside = aside.with_suffix(".old" + aside.suffix)
            file.rename(aside)
            print(f"meniscus-plot: warning: the earlier {file} is now {aside}", file=sys.stderr)
        yield file
        figures.write(entry_of(file))
