import os
import subprocess
import sys
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("MENISCUS_BUILD", Path(__file__).resolve().parents[2] / "build"))
sys.path.insert(0, str(BUILD / "python"))
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(BUILD / "python"), "PYTHONDONTWRITEBYTECODE": "1"}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def script():
    """Runs source code in a new Python, and returns what it has printed."""

    def run(source, ranks=1, status=0):
        Path("script.py").write_text(source)
        launcher = [os.environ["MENISCUS_MPIEXEC"], "-n", str(ranks)] if ranks > 1 else []
        done = subprocess.run(
            [*launcher, sys.executable, "-W", "error::UserWarning", "script.py"],
            env=ENVIRONMENT,
            capture_output=True,
            text=True,
            timeout=600,
            check=False,
        )
        assert done.returncode == status, done.stdout + done.stderr
        assert status != 0 or done.stderr == ""
        return done.stdout

    return run


@pytest.fixture
def drop():
    return {
        "domain": {"size": [72, 56]},
        "fluid": {"reduced_temperature": 0.7},
        "liquid": [{"shape": "ball", "center": [30, 28], "radius": 20}],
        "run": {"steps": 200},
    }


@pytest.fixture
def si_drop():
    fluid = {"liquid_density": 998, "gas_density": 10, "surface_tension": 0.07}
    return {
        "units": {"spacing": 1e-5, "liquid_viscosity": 5e-3, "gas_viscosity": 2e-4, **fluid},
        "domain": {"size": [72, 56]},
        "liquid": [{"shape": "ball", "center": [3e-4, 2.8e-4], "radius": 2e-4}],
        "run": {"steps": 200},
    }
