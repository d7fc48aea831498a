"""Threads, signals, forks and the exit of the interpreter."""

import os

import pytest

START = """
import os, signal, threading, time
import meniscus as m

case = {
    "domain": {"size": [72, 56]},
    "fluid": {"reduced_temperature": 0.7},
    "liquid": [{"shape": "ball", "center": [30, 28], "radius": 20}],
    "run": {"steps": 10**12},
}
"""
SIMULATION = START + "simulation = m.Simulation(m.read_case(case))\n"


@pytest.mark.parametrize(
    "call",
    [
        "simulation.advance(10**12)",
        "m.run_to_steady_state(simulation, interval=10**4, warm_up=10**9, tolerance=1e-30)",
    ],
)
def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_steps(script, call):
    # The timer's thread needs the GIL to send its signal.
    script(f"""{SIMULATION}
mass = m.statistics(simulation).mass
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {call}
    raise AssertionError("it was not interrupted")
except KeyboardInterrupt:
    step = simulation.step()
simulation.advance(2)
assert simulation.step() == step + 2 > 2
assert abs(m.statistics(simulation).mass / mass - 1) < 1e-9
""")


def test_ctrl_c_leaves_a_case_that_can_be_resumed(script):
    script(f"""{START}
try:
    m.run_case(case, "a", on_progress=lambda now: os.kill(os.getpid(), signal.SIGINT))
except KeyboardInterrupt:
    step = m.load("a").summary["steps"]
assert m.run_case(case, "a", {{"run.steps": step + 10}}, resume=True).step == step + 10
""")


def test_threads_may_each_run_a_simulation(script):
    script(f"""{START}
from concurrent.futures import ThreadPoolExecutor

def run(_):
    simulation = m.Simulation(m.read_case(case))
    simulation.advance(300)
    return simulation.fields().density

first, *others = ThreadPoolExecutor(4).map(run, range(4))
assert all((first == other).all() for other in others)
""")


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        ("fields = simulation.fields()", 0),
        ("m.call_every(simulation, 5, lambda fields: simulation.step()); simulation.advance(9)", 0),
        ("recorder = m.Recorder(simulation, m.ResultFolder('a'), history=dict)", 0),
        ("threading.Thread(target=simulation.advance, args=[10**12], daemon=True).start()", 0),
        ("threading.Thread(target=m.run_case, args=[case, 'a'], daemon=True).start()", 0),
        ("raise SystemExit(3)", 3),
    ],
)
def test_a_simulation_that_is_alive_at_exit_does_no_harm(script, ending, status):
    script(f"{SIMULATION}{ending}\ntime.sleep(0.2)", status=status)


def test_a_pool_of_processes_works_and_a_late_fork_is_refused(script):
    script(f"""{START}
import multiprocessing

def steps(count):
    simulation = m.Simulation(m.read_case(case))
    simulation.advance(count)
    return simulation.step()

with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map(steps, [3, 4]) == [3, 4]
steps(1)
with multiprocessing.get_context("fork").Pool(1) as pool:
    try:
        pool.map(steps, [3])
        raise AssertionError("the fork was not refused")
    except m.RunError as error:
        assert "spawn" in str(error)
""")


def test_the_threads_can_be_chosen_once(script):
    script(f"""{START}
m.start(threads=1)
assert m.build_info().threads == 1
try:
    m.start(threads=2)
    raise AssertionError("it started twice")
except m.InputError:
    pass
""")


def test_the_ranks_of_mpich_divide_the_cores(script):
    source = """import os
os.environ.pop("OMP_NUM_THREADS", None)
os.environ["MPI_LOCALNRANKS"] = str(len(os.sched_getaffinity(0)))
import meniscus as m
m.start({})
print(m.build_info().backend, m.build_info().threads)
"""
    backend, threads = script(source.format("")).split()
    if backend != "OpenMP":
        pytest.skip("it needs threads")
    assert threads == "1"
    assert script(source.format("threads=3")).split()[1] == "3"


@pytest.mark.skipif("MENISCUS_MPIEXEC" not in os.environ, reason="this build has no MPI")
def test_ranks_of_mpi4py_share_a_simulation(script):
    script(
        f"""{START}
import numpy as np
from mpi4py import MPI

world = MPI.COMM_WORLD.Dup()
shared, alone = (m.Simulation(m.read_case(case), communicator=x) for x in (world, None))
for simulation in (shared, alone):
    simulation.advance(100)
own, whole = shared.fields(), alone.fields()
assert world.allreduce(own.density.size) == whole.density.size > own.density.size
x, y = (axis.astype(int) for axis in own.coordinates())
assert np.allclose(own.density, whole.density[y, x], rtol=1e-12, atol=0)

try:
    m.set_state(shared, own if world.rank == 0 else whole)
    raise AssertionError("the error of rank 1 did not reach this rank")
except m.InputError:
    pass
try:
    m.run_case(case, "a", {{"run.steps": 100}})
    raise AssertionError("the missing communicator was not noticed")
except m.MeniscusWarning:
    pass
m.run_case(case, "a", {{"run.steps": 100}}, communicator=world)
assert np.allclose(m.load("a").fields().density, whole.density, rtol=1e-12, atol=0)

if world.rank == 1:
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    shared.advance(10**12)
except KeyboardInterrupt:
    assert len(set(world.allgather(shared.step()))) == 1
""",
        ranks=2,
    )


def test_threads_neither_lose_warnings_nor_clash_over_files(script):
    script(f"""{SIMULATION}
import warnings
import numpy as np
from concurrent.futures import ThreadPoolExecutor

filters = list(warnings.filters)
list(ThreadPoolExecutor(4).map(m.check_case, [case] * 8))
assert warnings.filters == filters

del case["liquid"]
case["initial"] = {{"density": np.full((56, 72), 0.5)}}
cases = [m.read_case(case) for _ in range(200)]

def write():
    while cases:
        m.write_fields(simulation, "a.hdf")

writer = threading.Thread(target=write)
writer.start()
while cases:
    cases.pop()  # which closes its initial file
    time.sleep(0.002)
writer.join()
""")


def test_a_recorder_may_be_used_by_its_callbacks_and_is_still_freed(script):
    script(f"""{START}
import gc, weakref

class Study:
    def __init__(self):
        self.simulation = m.Simulation(m.read_case(case))
        self.recorder = m.Recorder(self.simulation, m.ResultFolder("a"), should_stop=self.stops)

    def stops(self):
        return self.recorder.mlups() < 0

study = Study()
study.recorder.begin()
assert study.recorder.run_to(1000)
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    study.recorder.run_to(10**12)
except KeyboardInterrupt:
    pass
simulation = weakref.ref(study.simulation)
del study
gc.collect()
assert simulation() is None
""")
