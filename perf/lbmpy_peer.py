"""What the problems in lbmpy share: its fastest loops, and the talk with compare_lbmpy.py.

That runs a problem in lbmpy's own virtual environment. It builds one configuration, prints "ready",
and then answers each step count on standard input with the rate in MLUPS.
"""

import argparse
import os
import sys
import sysconfig
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pystencils as ps

# A function that takes two steps, and one that checks that the fluid is unchanged.
Steps = tuple[Callable[[], None], Callable[[], bool]]


def kernel_config(instructions: str, threads: int, nontemporal: bool) -> Any:
    """Returns the options of pystencils 1 or 2 for vectorised, threaded loops."""
    if ps.__version__.startswith("1."):
        vectorize = {
            "instruction_set": instructions,
            "assume_aligned": True,
            "assume_inner_stride_one": True,
            "assume_sufficient_line_padding": True,
            "nontemporal": nontemporal,
        }
        return ps.CreateKernelConfig(
            cpu_openmp=threads, cpu_vectorize_info=vectorize, ghost_layers=1
        )
    config = ps.CreateKernelConfig(target=ps.Target[f"X86_{instructions.upper()}"], ghost_layers=1)
    config.cpu.openmp.enable = True
    config.cpu.openmp.num_threads = threads
    config.cpu.vectorize.enable = True
    config.cpu.vectorize.assume_inner_stride_one = True
    return config


def serve(build: Callable[[argparse.Namespace], Steps]) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, nargs="+", required=True)
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--instructions", required=True)
    parser.add_argument("--streaming", required=True)
    parser.add_argument("--nontemporal", action="store_true")
    options = parser.parse_args()

    # Debian puts the headers of an old NumPy in Python's include folder. Marking that folder as a
    # system one makes the compiler search it last, after the headers of the installed NumPy.
    os.environ["CPLUS_INCLUDE_PATH"] = sysconfig.get_paths()["include"]
    two_steps, unchanged = build(options)
    two_steps()
    if not unchanged():
        sys.exit("the kernels changed a uniform fluid")
    print("ready", flush=True)
    for line in sys.stdin:
        pairs = max(1, int(line) // 2)
        start = time.perf_counter()
        for _ in range(pairs):
            two_steps()
        seconds = time.perf_counter() - start
        print(2 * pairs * np.prod(options.size) / seconds / 1e6, flush=True)
