"""The benchmark's channel in lbmpy: MRT, Guo forcing, and a separate pseudopotential pass.

The comparison favours lbmpy: it has no source term, no walls and no exchange at the periodic
boundaries, and its relaxation rates are constants in the generated code. Without boundary
conditions the fluid has to be uniform, but that takes as many operations as any other state.
"""

import argparse
from collections.abc import Callable
from typing import Any

import numpy as np
import pystencils as ps
import sympy as sp
from lbmpy import ForceModel, LBMConfig, LBMOptimisation, LBStencil, Method, Stencil
from lbmpy.advanced_streaming.utility import Timestep, get_accessor
from lbmpy.creationfunctions import create_lb_update_rule
from lbmpy_peer import Steps, kernel_config, serve

TAU = 0.8
DENSITY = 0.076


def pseudopotential(density: Any) -> Any:
    """Returns psi for van der Waals at a reduced temperature of 0.5, with the paper's constants."""
    pressure = (density * (2 / 7) / (1 - density * (2 / 21)) - (9 / 49) * density**2) / 16
    return sp.sqrt(2 * (density / 3 - pressure))


def build(options: argparse.Namespace) -> Steps:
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


if __name__ == "__main__":
    serve(build)
