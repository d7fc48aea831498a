"""Lists the registers and spills of the GPU schedule's step kernels, from a CUDA build's log.

Fails if a kernel spills, or if the log lacks a lattice or a precision.
"""

import re
import subprocess
import sys
from pathlib import Path

# In the order in which the lambdas stand in each function.
KERNELS = {
    "collide_nodes": ["collide"],
    "finish": ["copy_links", "correct_links"],
    "update_psi": ["update_psi"],
    "restore_mass": ["restore_mass"],
    "fill_halo_psi": ["fill_halo_psi"],
    "wet_walls": ["wetting_levels", "wet_walls"],
    "prepare_curved_walls": ["prepare_curved_walls"],
}

REPORT = re.compile(
    r"Function properties for (\S+)\s+(\d+) bytes stack frame, (\d+) bytes spill stores, "
    r"(\d+) bytes spill loads\s+ptxas info\s*: Used (\d+) registers"
)


def step_kernel(name: str) -> tuple[str, str, str] | None:
    """The lattice, the precision and the kernel of a demangled name, if it is part of a step."""
    state = re.search(r"VelocitySet<(\d)>, (double|float)>", name)
    if not state or "FusedSchedule" in name:
        return None
    function = next((known for known in KERNELS if f"::{known}<" in name), None)
    number = re.search(r"#(\d)\}", name)
    if not function or not number:
        return None
    kernel = "pack_or_unpack" if "HaloExchange" in name else KERNELS[function][int(number[1]) - 1]
    return {"2": "D2Q9", "3": "D3Q19"}[state[1]], state[2], kernel


def main() -> None:
    reports = REPORT.findall(Path(sys.argv[1]).read_text())
    mangled = "\n".join(report[0] for report in reports)
    names = subprocess.run(["c++filt"], input=mangled, capture_output=True, text=True, check=True)
    rows = {
        (*kernel, int(registers), int(stores) + int(loads), int(stack))
        for name, (_, stack, stores, loads, registers) in zip(
            names.stdout.splitlines(), reports, strict=True
        )
        if (kernel := step_kernel(name))
    }
    layout = "{:8}{:10}{:22}{:>10}{:>13}{:>13}"
    print(
        layout.format("lattice", "precision", "kernel", "registers", "spill bytes", "stack bytes")
    )
    for row in sorted(rows):
        print(layout.format(*row))
    if sum(row[2] == "collide" for row in rows) < 4 or any(row[4] for row in rows):
        sys.exit("error: a step kernel spills registers, or the log lacks a collision kernel")


if __name__ == "__main__":
    main()
