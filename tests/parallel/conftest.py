import json
import os
import shlex
import subprocess

import h5py
import numpy as np
import pytest

DROP = """
[domain]
size = [61, 83]
periodic = [false, true]
contact_angle = 70
[fluid]
reduced_temperature = 0.7
tau = 0.8
[[liquid]]
shape = "ball"
center = [24, 40]
radius = 17
velocity = [0.01, -0.02]
[[solid]]
shape = "ball"
center = [35.2, 30.3]
radius = 8.4
contact_angle = 120
[run]
steps = 1000
[output]
track_drop = true
"""


class Jobs:
    """Runs MPI jobs. A job is a list with one command for each rank."""

    def __init__(self, programs):
        self.folder = programs.folder
        self.rank = programs.command

    def command(self, ranks):
        # A shell picks each rank's command, since Debian 13's mpirun crashes on "a : b".
        cases = [f"{i}) exec {shlex.join(map(str, rank))} ;;" for i, rank in enumerate(ranks)]
        script = f"case ${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}} in {' '.join(cases)} *) exit 9 ;; esac"
        launcher = os.environ.get("MENISCUS_MPIEXEC", "mpirun")
        return [launcher, "-n", str(len(ranks)), "sh", "-c", script]

    def start(self, ranks):
        pipe = subprocess.PIPE
        return subprocess.Popen(
            self.command(ranks), cwd=self.folder, text=True, stdout=pipe, stderr=pipe
        )

    def finish(self, job, status):
        try:
            output, errors = job.communicate(
                timeout=int(os.environ.get("MENISCUS_JOB_TIMEOUT", 200))
            )
        finally:
            job.terminate()
        assert job.returncode == status, output + errors
        return output, errors

    def summary(self, ranks, status=0):
        return json.loads(self.finish(self.start([[*x, "--json"] for x in ranks]), status)[0])

    def error(self, ranks, status):
        """Runs a job that must fail, and returns its single error message."""
        errors = self.finish(self.start(ranks), status)[1]
        (line,) = [line for line in errors.splitlines() if ": error: " in line]
        return line

    def assert_same_fields(self, one, other, step=1000):
        name = f"fields_{step:09}.hdf"
        with h5py.File(self.folder / one / name) as a, h5py.File(self.folder / other / name) as b:
            for field, values in a["VTKHDF/PointData"].items():
                assert np.allclose(b["VTKHDF/PointData"][field], values, rtol=0, atol=1e-12), field


@pytest.fixture
def jobs(programs, case):
    case(DROP)
    return Jobs(programs)
