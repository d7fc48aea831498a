"""Finds the fluids that the measuring scripts run."""

import json
import subprocess
from functools import cache
from pathlib import Path


@cache
def temperature_for(program: Path, eos: str, ratio: float) -> float:
    """Returns the reduced temperature at which the density ratio is just above `ratio`."""
    cold, hot = 0.25, 0.98
    for _ in range(11):
        middle = (cold + hot) / 2
        flags = ["--eos", eos, "--reduced-temperature", str(middle), "--json"]
        done = subprocess.run([program, "eos", *flags], capture_output=True, check=False)
        phases = json.loads(done.stdout)["maxwell"] if done.returncode == 0 else None
        if phases and phases["liquid_density"] < ratio * phases["gas_density"]:
            hot = middle
        else:
            cold = middle
    return cold
