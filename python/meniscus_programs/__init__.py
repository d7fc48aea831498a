"""Starts the compiled programs of an installed wheel, without the delay of importing NumPy."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    """Becomes the program under whose name Python was started."""
    program = Path(__file__).parent.parent / "meniscus/bin" / Path(sys.argv[0]).name
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program, [program.name, *sys.argv[1:]])
