"""The benchmark's channel in lbmpy: MRT, Guo forcing, and a separate pseudopotential pass.

compare_lbmpy.py runs this in lbmpy's own virtual environment. It builds one configuration, prints
"ready", and then answers each step count on standard input with the rate in MLUPS.

The comparison favours lbmpy: it has no source term, no walls and no exchange at the periodic
boundaries, and its relaxation rates are constants in the generated code. Without boundary
conditions the fluid has to be uniform, but that takes as many operations as any other state.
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
import sympy as sp
from lbmpy import ForceModel, LBMConfig, LBMOptimisation, LBStencil, Method, Stencil
from lbmpy.advanced_streaming.utility import Timestep, get_accessor
from lbmpy.creationfunctions import create_lb_update_rule

TAU = 0.8
DENSITY = 0.076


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


def pseudopotential(density: Any) -> Any:
    """Returns psi for van der Waals at a reduced temperature of 0.5, with the paper's constants."""
    pressure = (density * (2 / 7) / (1 - density * (2 / 21)) - (9 / 49) * density**2) / 16
    return sp.sqrt(2 * (density / 3 - pressure))


def build(options: argparse.Namespace) -> tuple[Callable[[], None], Callable[[], bool]]:
    """Returns a function that takes two steps, and one that checks the density is unchanged."""
    stencil = LBStencil(Stencil.D2Q9 if len(options.size) == 2 else Stencil.D3Q19)
    data = ps.create_data_handling(tuple(options.size), default_layout="fzyx")
    two_grids = options.streaming == "pull"
    source = data.add_array("source", values_per_cell=stencil.Q, alignment=64)
    target = (
        data.add_array("target", values_per_cell=stencil.Q, alignment=64) if two_grids else None
    )
    psi = data.add_array("psi", alignment=64)
    weights = (
        {0: 4 / 9, 1: 1 / 9, 2: 1 / 36} if stencil.D == 2 else {0: 1 / 3, 1: 1 / 18, 2: 1 / 36}
    )
    weight = [weights[sum(c * c for c in e)] for e in stencil]
    for name in ["source", "target"] if two_grids else ["source"]:
        data.cpu_arrays[name][...] = DENSITY * np.array(weight)
    data.cpu_arrays["psi"][...] = float(pseudopotential(DENSITY))

    force = sp.symbols(f"force_:{stencil.D}")
    interaction = [
        ps.Assignment(
            force[a],
            psi.center * sum(3 * w * e[a] * psi[e] for w, e in zip(weight, stencil, strict=True)),
        )
        for a in range(stencil.D)
    ]
    odd_rate = 1 / (0.5 + 1 / (12 * (TAU - 0.5)))

    def compiled(assignments: Any, nontemporal: bool) -> Callable[[], None]:
        config = kernel_config(options.instructions, options.threads, nontemporal)
        kernel = ps.create_kernel(assignments, config=config).compile()
        return lambda: data.run_kernel(kernel)

    passes = []
    for timestep in [Timestep.BOTH] if two_grids else [Timestep.EVEN, Timestep.ODD]:
        density = sp.Symbol("density")
        arrived = get_accessor(options.streaming, timestep).read(source, stencil)
        psi_pass = [
            ps.Assignment(density, sum(arrived)),
            ps.Assignment(psi.center, pseudopotential(density)),
        ]
        update = create_lb_update_rule(
            lbm_config=LBMConfig(
                stencil=stencil,
                method=Method.MRT,
                weighted=False,
                relaxation_rates=[1 / TAU, 1 / TAU, odd_rate, 1 / TAU],
                compressible=True,
                zero_centered=False,
                force_model=ForceModel.GUO,
                force=force,
                streaming_pattern=options.streaming,
                timestep=timestep,
            ),
            lbm_optimisation=LBMOptimisation(
                symbolic_field=source, symbolic_temporary_field=target, cse_global=True
            ),
        )
        update = update.copy(subexpressions=interaction + update.subexpressions)
        passes += [compiled(psi_pass, False), compiled(update, options.nontemporal)]
    if two_grids:
        passes = 2 * [*passes, lambda: data.swap("source", "target")]

    def two_steps() -> None:
        for one_pass in passes:
            one_pass()

    def unchanged() -> bool:
        return bool(np.allclose(data.gather_array("source").sum(axis=-1), DENSITY))

    return two_steps, unchanged


def main() -> None:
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


if __name__ == "__main__":
    main()
