"""Runs the host's side of a CUDA build against mock_cuda.cpp. No kernel runs."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

CASE = """
domain.size = [64, 48]
fluid.reduced_temperature = 0.8
solid = [{ shape = "ball", center = [20, 20], radius = 7.3 }]
run.steps = 100
output.history_every = 0
"""
LARGE = ["--set", "domain.size=[6000, 6000]"]


@pytest.fixture
def gpu(programs, case):
    """Returns a function that runs a command on mock cards, and returns its standard error."""
    headers = Path(shutil.which("nvcc")).resolve().parents[1] / "include"
    source = Path(__file__).with_name("mock_cuda.cpp").read_text()
    preload = programs.preloading(source, "-std=c++17", f"-I{headers}")
    (own,) = re.findall(r"sm_(\d+)", (programs.build / "lib/meniscus_gpu_target.hpp").read_text())
    case(CASE)

    def run(*command, cards="{0}", status=0, **variables):
        command = command or programs.command("meniscus", "run", "case.toml")
        if str(command[0]).startswith("-"):
            command = programs.command("meniscus", "run", "case.toml", *command)
        settings = {"MOCK_CARDS": cards.format(own)} | {k: str(v) for k, v in variables.items()}
        done = subprocess.run(
            command,
            cwd=programs.folder,
            env=os.environ | preload | settings,
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == status, done.stderr
        return done.stderr

    return run


def test_every_kernel_covers_its_items_in_blocks_of_256(gpu):
    said = gpu()
    assert re.findall("blocks of .*", said) == ["blocks of 256"]
    assert "a bad launch" not in said


def test_the_wrong_card_is_told_how_to_rebuild(gpu):
    assert "./quickstart build cuda --arch sm_35" in gpu(cards="35", status=1)
    assert "choose Mock 1 with --kokkos-device-id=1" in gpu(cards="35 {0}", status=1)
    assert "mock: device 1" in gpu("--kokkos-device-id=1", cards="35 {0}")
    assert "give one from 0 to 1" in gpu("--kokkos-device-id=2", cards="{0} {0}", status=2)


@pytest.mark.parametrize("variable", ["MPI_LOCALRANKID", "PALS_LOCAL_RANKID", "SLURM_LOCALID"])
def test_the_ranks_of_a_users_program_take_the_cards_in_turn(programs, gpu, variable):
    for rank, card in [(1, 1), (2, 2), (3, 0)]:
        launched = {"SLURM_LOCALID": 0, variable: rank}
        said = gpu(programs.build / "tests/snippet_drag", cards="{0} {0} {0}", status=1, **launched)
        assert "by step 4000" in said  # it finds no drop at its end, since no kernel has run
        assert re.findall(r"device (\d)", said) == [str(card)]


def test_a_grid_is_compared_with_the_memory_of_the_card(gpu):
    assert "the memory of the GPU, Mock 0, is 2 GB" in gpu(*LARGE, status=2)


@pytest.mark.skipif(not shutil.which("mpirun"), reason="it needs a launcher")
def test_only_ranks_that_share_a_card_add_their_needs(programs, gpu):
    if programs.cached("MENISCUS_MPI") != "ON":
        pytest.skip("it needs a build with MPI")
    job = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2"]
    job += programs.command("meniscus", "check", "case.toml", *LARGE)
    assert "the ranks on this GPU need" in gpu(*job, status=2)
    gpu(*job, cards="{0} {0}")


@pytest.mark.parametrize(
    ("fault", "flags", "words"),
    [
        ("launch", [], r"could not launch meniscus::\w+::\w+ \(too many resources"),
        ("kernel", [], r"a kernel failed on the GPU \(an illegal memory access"),
        ("allocation", ["--set", "domain.size=[2000, 2000]"], "the GPU has no room for an array"),
    ],
)
def test_a_fault_of_the_device_ends_the_run_with_its_cause(gpu, fault, flags, words):
    assert re.search("meniscus run: error: .*" + words, gpu(*flags, status=1, MOCK_FAULT=fault))


def test_the_set_up_uses_the_hosts_threads(gpu):
    assert "a further thread" in gpu(OMP_NUM_THREADS=2)
    assert "a further thread" not in gpu(OMP_NUM_THREADS=1)
