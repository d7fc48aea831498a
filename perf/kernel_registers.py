"""Lists the registers and spills of the GPU schedule's step kernels, from a GPU build's log.

Fails if a kernel spills, if a collision takes more than 128 registers, or if the log lacks a
lattice, a precision or a storage.
"""

import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

# Each pattern finds some of a step's kernels in a demangled name, and gives them a short one.
# A new kernel of a stage or a rule needs no entry.
KERNELS = {
    r"EachNode<meniscus::detail::Collide<\w+, \(meniscus::detail::Form\)(\d)": r"Collide\1",
    r"EachNode<meniscus::detail::(\w+)": r"\1",
    r"CopyToHalo<": "CopyToHalo",
    r"HaloExchange<.*#1}": "pack_or_unpack",
    r"BoundaryKernel<.*?LinkCopyRule<true>": "BounceBack",
    r"BoundaryKernel<.*?LinkCopyRule<false>": "Periodic",
    r"BoundaryKernel<.*?::(\w+), meniscus::detail::(\w+)(?:::Rule|<\w+>,)": r"\2::\1",
}

CUDA_REPORT = re.compile(
    r"Function properties for (?P<name>\S+)\s+(?P<stack>\d+) bytes stack frame, "
    r"(?P<spills>\d+) bytes spill stores, .*\s+ptxas info\s*: Used (?P<registers>\d+) registers"
)
# Scalar registers spill into vector ones, which are counted, and not into memory. Vector registers
# overflow into the separate accumulation registers first.
HIP_REPORT = re.compile(
    r"Function Name: (?P<name>\S+).*? VGPRs: (?P<registers>\d+)"
    r"(?:(?:(?!ScratchSize).)*? AGPRs: (?P<accumulators>\d+))?"
    r".*?ScratchSize \[bytes/lane\]: (?P<stack>\d+).*?VGPRs Spill: (?P<spills>\d+)",
    re.DOTALL,
)


class Kernel(NamedTuple):
    lattice: str
    precision: str
    storage: str
    name: str
    registers: int
    accumulators: int
    spills: int  # bytes with CUDA, registers with HIP
    stack_bytes: int


def step_kernel(name: str, report: re.Match[str]) -> Kernel | None:
    """From its demangled name, if it is part of a step."""
    state = re.search(r"VelocitySet<(\d)>, (double|float),", name)
    if not state or re.search("FluidStart|FindInitialPsi", name):
        return None
    matches = ((re.search(pattern, name), short) for pattern, short in KERNELS.items())
    kernel = next((found.expand(short) for found, short in matches if found), None)
    if kernel is None:
        return None
    return Kernel(
        {"2": "D2Q9", "3": "D3Q19"}[state[1]],
        state[2],
        "sparse" if "SparseSites" in name else "dense",
        kernel,
        int(report["registers"]),
        int(report.groupdict().get("accumulators") or 0),
        int(report["spills"]),
        int(report["stack"]),
    )


def kernels_in(log: str) -> list[Kernel]:
    reports = [*CUDA_REPORT.finditer(log), *HIP_REPORT.finditer(log)]
    mangled = "\n".join(report["name"] for report in reports)
    demangle = ["c++filt", "--no-recurse-limit"]
    names = subprocess.run(demangle, input=mangled, capture_output=True, text=True, check=True)
    found = map(step_kernel, names.stdout.splitlines(), reports)
    return sorted({kernel for kernel in found if kernel})


def faults_of(kernels: list[Kernel]) -> list[str]:
    faults = []
    for kernel in kernels:
        name = f"{kernel.name} of {kernel.lattice} in {kernel.precision}, {kernel.storage},"
        if kernel.spills:
            faults.append(f"{name} spills registers")
        if kernel.name.startswith("Collide") and kernel.registers > 128:
            faults.append(f"{name} takes more than 128 registers")
    of_stages = ["Collide1", "Collide6", "FindPsi", "Conduct", "FindThermalState"]
    of_rules = ["HeatWalls::FinishNodes", "BounceBack", "OpenSide::CompleteLinks"]
    for needed in [*of_stages, *of_rules, "ContactAngle::SetWettingSites"]:
        if len({(x.lattice, x.precision, x.storage) for x in kernels if x.name == needed}) < 8:
            faults.append(f"the log lacks {needed} for a lattice, a precision or a storage")
    return faults


def main() -> None:
    kernels = kernels_in(Path(sys.argv[1]).read_text())
    for row in [Kernel._fields, *kernels]:
        print("{:8}{:10}{:8}{:38}{:>10}{:>14}{:>8}{:>13}".format(*row))
    if faults := faults_of(kernels):
        sys.exit("\n".join(f"error: {fault}" for fault in faults))


if __name__ == "__main__":
    main()
