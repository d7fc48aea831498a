"""The benchmark's two immiscible fluids in lbmpy's conservative Allen-Cahn model.

The comparison favours lbmpy: it has no walls and no exchange at the periodic boundaries, its
parameters are constants in the generated code, and its phase field has only 15 directions in three
dimensions. The fluid is uniform, but that takes as many operations as any other state.
"""

import argparse
from typing import Any

import numpy as np
import pystencils as ps
import sympy as sp
from lbmpy import LBMConfig, LBMOptimisation, LBStencil, Method, Stencil
from lbmpy.advanced_streaming.utility import Timestep
from lbmpy.creationfunctions import create_lb_update_rule
from lbmpy.phasefield_allen_cahn import kernel_equations as equations
from lbmpy.phasefield_allen_cahn.parameter_calculation import AllenCahnParameters
from lbmpy_peer import Steps, kernel_config, serve

FLUIDS = AllenCahnParameters(1, 1e-3, 1 / 30, 1e-3 / 6, surface_tension=1e-3, mobility=0.05)


def build(options: argparse.Namespace) -> Steps:
    is_flat = len(options.size) == 2
    stencils = {
        "phase": LBStencil(Stencil.D2Q9 if is_flat else Stencil.D3Q15),
        "flow": LBStencil(Stencil.D2Q9 if is_flat else Stencil.D3Q19),
    }
    data = ps.create_data_handling(tuple(options.size), default_layout="fzyx")
    two_grids = options.streaming == "pull"

    def array(name: str, values: int, start: Any) -> Any:
        field = data.add_array(name, values_per_cell=values, alignment=64)
        data.cpu_arrays[name][...] = start
        return field

    phi, next_phi = array("phi", 1, 1), array("phi_next", 1, 1)
    velocity = array("velocity", len(options.size), 0)
    grids: dict[str, list[Any]] = {}

    def rule(name: str, timestep: Any, **settings: Any) -> tuple[Any, Any]:
        stencil = stencils[name]
        config = LBMConfig(
            stencil=stencil,
            method=Method.MRT,
            weighted=True,
            force=sp.symbols(f"force_:{stencil.D}"),
            streaming_pattern=options.streaming,
            timestep=timestep,
            **settings,
        )
        if name not in grids:
            names = [name, name + "_next"] if two_grids else [name]
            grids[name] = [array(one, stencil.Q, 0) for one in names]
        optimisation = LBMOptimisation(
            symbolic_field=grids[name][0],
            symbolic_temporary_field=grids[name][1] if two_grids else None,
        )
        return create_lb_update_rule(lbm_config=config, lbm_optimisation=optimisation), config

    def compiled(update: Any) -> Any:
        update = update.new_with_substitutions(FLUIDS.parameter_map())
        config = kernel_config(options.instructions, options.threads, options.nontemporal)
        return ps.create_kernel(ps.simp.sympy_cse(update), config=config).compile()

    steps = []
    for timestep in [Timestep.BOTH] if two_grids else [Timestep.EVEN, Timestep.ODD]:
        phase, _ = rule(
            "phase",
            timestep,
            compressible=True,
            delta_equilibrium=False,
            relaxation_rates=[FLUIDS.omega_phi] * 2 + [1] * 4,
            velocity_input=velocity,
            output={"density": next_phi},
        )
        sharpening = equations.interface_tracking_force(phi, stencils["phase"], FLUIDS)
        phase = equations.add_interface_tracking_force(phase, sharpening)
        flow, config = rule(
            "flow",
            timestep,
            compressible=False,
            relaxation_rates=[FLUIDS.omega(phi), 1, 1, 1],
            output={"velocity": velocity},
        )
        force = equations.hydrodynamic_force_assignments(
            velocity, phi, flow.method, FLUIDS, [0, 0, 0], sub_iterations=1
        )
        flow = equations.add_hydrodynamic_force(flow, force, phi, grids["flow"][0], FLUIDS, config)
        steps.append([compiled(phase), compiled(flow)])

    def two_steps() -> None:
        for kernels in 2 * steps if two_grids else steps:
            for kernel in kernels:
                data.run_kernel(kernel)
            for name in ["phi", *grids] if two_grids else ["phi"]:
                data.swap(name, name + "_next")

    def unchanged() -> bool:
        return bool(np.allclose(data.gather_array("phi"), 1))

    return two_steps, unchanged


if __name__ == "__main__":
    serve(build)
