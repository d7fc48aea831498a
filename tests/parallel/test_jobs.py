"""Tests the programs under mpirun."""

import json
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest

RUN = ["meniscus", "run", "case.toml"]


def within(settings, command):
    return ["env", *(f"{name}={value}" for name, value in settings.items()), *command]


def test_a_job_writes_what_one_process_does_and_resumes_on_other_ranks(programs, jobs):
    alone = programs.summary(*RUN, "--out", "alone")
    jobs.summary(4 * [jobs.rank(*RUN, "--blocks", "2x2", "--set", "run.steps=500")])
    shared = jobs.summary(3 * [jobs.rank(*RUN, "--resume", "--weights", "1,2,1")])
    jobs.assert_same_fields("alone", "results/case")
    assert os.listdir(programs.folder / "results") == ["case"]
    assert (alone["ranks"], shared["ranks"]) == (1, 3)
    assert [block["size"] for block in shared["blocks"]] == [[61, 20], [61, 43], [61, 20]]
    one, three = (
        np.loadtxt(programs.folder / x / "history.csv", delimiter=",", skiprows=1)
        for x in ["alone", "results/case"]
    )
    assert three == pytest.approx(one, rel=1e-10)


@pytest.mark.parametrize(
    ("command", "result"),
    [
        ("poiseuille --width 40 --orientation oblique", lambda s: s["cases"][0]["error"]),
        ("poiseuille --width 40 --normal 1,1,1", lambda s: s["cases"][0]["error"]),
        (
            "coexistence --epsilon 1 --reduced-temperature 0.8 --scheme improved",
            lambda s: s["cases"][0]["gas_density"],
        ),
        (
            "annulus --inner-radius 12 --outer-radius 40 --scheme improved "
            "--reduced-temperature 0.7",
            lambda s: s["cases"][0]["diagonal"]["error"],
        ),
        (
            "laplace --size 64 --radii 16,22 --tension-factors 1 --tolerance 1e-8",
            lambda s: s["cases"][0]["surface_tension"],
        ),
        (
            "wetting --radius 20 --contact-angle 60 --tolerance 1e-7",
            lambda s: s["measured_angle"],
        ),
        (
            "droplet --width 64 --height 96 --gravity 4e-6 --steps 500 --offset 2 "
            "--launch-speed 0.01",
            lambda s: s["velocity"],
        ),
        (
            "droplet --width 64 --height 96 --gravity 4e-6 --steps 500 --offset 0.2 "
            "--diameter 26 --launch-spin 1e-4",
            lambda s: [s["lateral_position"], s["fall"]["settled_diameter"]],
        ),
    ],
    ids=lambda value: value.split()[0] if isinstance(value, str) else "",
)
def test_the_validation_apps_give_the_same_on_two_ranks(programs, jobs, command, result):
    words = f"meniscus-{command}".split()
    alone = result(programs.summary(*words))
    assert result(jobs.summary(2 * [jobs.rank(*words)])) == pytest.approx(alone, rel=1e-3)


def test_the_benchmark_and_the_check_count_all_ranks(programs, jobs):
    brief = ["meniscus-bench", "--samples", 3, "--seconds", 0.002, "--size", "128x512"]
    (whole,) = programs.summary(*brief, "--schedule", "fused")["results"][0]["blocks"]
    result = jobs.summary(2 * [jobs.rank(*brief)])["results"][0]
    assert result["mlups"] > 0
    for block in result["blocks"]:
        assert block["memory_bytes"] / whole["memory_bytes"] == pytest.approx(0.5, abs=0.03)
    check = ["meniscus", "check", "case.toml"]
    nodes = programs.summary(*check)["fluid_nodes"]
    assert jobs.summary(3 * [jobs.rank(*check)])["fluid_nodes"] == nodes


@pytest.mark.parametrize(
    ("flags", "parts"),
    [
        (["--set", "fluid.tau=0.4"], ["fluid.tau", "(on rank 1)"]),
        (["--no-such-flag"], ["--no-such-flag", "(on rank 1)"]),
        (["--set", "run.steps=1001"], ["disagree on run.steps", "1000", "1001"]),
        (["--set", "run.precision=single"], ["disagree on run.precision"]),
        (["--set", "output.history_every=7"], ["disagree on output.history_every"]),
        (["--resume"], ["disagree on --resume"]),
    ],
)
def test_bad_input_on_one_rank_ends_the_job(jobs, flags, parts):
    message = jobs.error([jobs.rank(*RUN), jobs.rank(*RUN, *flags)], status=2)
    assert all(part in message for part in parts), message
    assert not (jobs.folder / "results").exists()


def test_a_missing_command_is_said_once(jobs):
    assert "one of the commands" in jobs.error(2 * [jobs.rank("meniscus", "case.toml")], status=2)


def test_a_launcher_that_mpi_does_not_know_is_refused(programs, jobs):
    check = ["meniscus", "check", "case.toml"]
    # The program starts Open MPI, whose own memory leaks would fail a build with sanitizers.
    launched = os.environ | {"SLURM_STEP_NUM_TASKS": "4", "LSAN_OPTIONS": "detect_leaks=0"}
    assert "sees this one alone" in programs.run(*check, status=2, env=launched).stderr
    programs.run(*check, env=launched | {"MENISCUS_START_MPI": "0"})


def test_ranks_may_work_in_different_folders(jobs):
    (jobs.folder / "other").mkdir()
    run = jobs.rank("meniscus", "run", jobs.folder / "case.toml", "--out", "a")
    for more in [["--set", "run.steps=5"], ["--resume"]]:
        summary = jobs.summary([[*run, *more], ["env", "-C", "other", *run, *more]])
    assert summary["steps"] == 1000
    assert not os.listdir(jobs.folder / "other")


def test_masks_are_compared_by_what_they_hold(jobs, case):
    text = "domain.size = [40, 40]\nfluid.reduced_temperature = 0.7\nrun.steps = 1\n"
    for name, pixel in [("a", 77), ("b", 77), ("c", 78)]:
        case(b"\1" * pixel + b"\0" + b"\1" * (1599 - pixel), f"{name}.raw")
        case(text + f'[[solid]]\nshape = "image"\nfile = "{name}.raw"\n', f"{name}.toml")
    a, b, c = (jobs.rank("meniscus", "run", f"{name}.toml") for name in "abc")
    assert jobs.summary([a, b])["steps"] == 1
    assert "disagree on solid.1.file" in jobs.error([a, c], status=2)


def test_divergence_ends_the_job_with_a_summary(jobs):
    message = jobs.error(3 * [jobs.rank(*RUN, "--set", "force.body=[0, 0.05]")], status=1)
    assert "diverged at step" in message
    assert json.loads((jobs.folder / "results/case/summary.json").read_text())["error"] in message


def test_a_write_that_only_the_first_rank_makes_can_fail(jobs):
    (jobs.folder / "a").mkdir()
    (jobs.folder / "a/fields.hdf.series").mkdir()
    message = jobs.error(2 * [jobs.rank(*RUN, "--out", "a")], status=1)
    assert "cannot write" in message


# This code makes every write of at least FAILS_FROM bytes fail. With 0, even the file's metadata
# cannot be written. With 10000, only the writes of its data fail.
FAILING_DISK = """
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>
#include <cerrno>
extern "C" ssize_t pwritev(int file, const iovec* parts, int count, off_t place) {
  size_t bytes = 0;
  for (int i = 0; i < count; ++i) bytes += parts[i].iov_len;
  if (bytes < FAILS_FROM) return syscall(SYS_pwritev, file, parts, count, place, 0);
  errno = EIO;
  return -1;
}
extern "C" ssize_t pwrite(int file, const void* data, size_t bytes, off_t place) {
  const iovec part{const_cast<void*>(data), bytes};
  return pwritev(file, &part, 1, place);
}
"""


@pytest.mark.parametrize(("rank", "fails_from"), [(0, 0), (0, 10000), (1, 0)])
@pytest.mark.parametrize("output", ["fields", "checkpoint"])
def test_a_disk_that_fails_within_a_write_loses_nothing(programs, jobs, rank, fails_from, output):
    jobs.summary([jobs.rank(*RUN, "--out", "a", "--set", "run.steps=10")])
    before = {file: file.read_bytes() for file in jobs.folder.glob("a/*.h*")}
    failing = programs.preloading(FAILING_DISK, f"-DFAILS_FROM={fails_from}")
    ranks = 2 * [jobs.rank(*RUN, "--out", "a", "--resume", "--set", f"output.{output}_every=20")]
    ranks[rank] = within(failing, ranks[rank])
    # A resumed run first renews the index of its field files, which is a small write of rank 0.
    file = "fields.vtkhdf" if (rank, fails_from) == (0, 0) else output
    assert f"cannot write {jobs.folder}/a/{file}" in jobs.error(ranks, status=1)
    assert {file: file.read_bytes() for file in jobs.folder.glob("a/*.h*")} == before


@pytest.mark.parametrize("fails_from", [0, 10000])
def test_a_disk_that_fails_within_a_compressed_write_ends_the_job(programs, jobs, fails_from):
    failing = programs.preloading(FAILING_DISK, f"-DFAILS_FROM={fails_from}")
    flags = ["--set", "output.fields_every=20", "--set", "output.compress_fields=true"]
    rank = jobs.rank(*RUN, "--out", "a", *flags)
    assert f"cannot write {jobs.folder}/a/fields" in jobs.error([within(failing, rank), rank], 1)
    assert not list(jobs.folder.glob("a/fields*"))


def test_a_signal_to_one_rank_checkpoints_all_at_one_step(programs, jobs):
    endless = jobs.rank(*RUN, "--out", "a", "--set", "run.steps=1e9")
    telling = ["sh", "-c", 'echo $$ > pid && exec "$@"', "sh", *endless]
    job = jobs.start([endless, telling, endless])
    history = jobs.folder / "a/history.csv"
    while job.poll() is None and (not history.exists() or history.read_text().count("\n") < 4):
        time.sleep(0.01)
    os.kill(int(Path(jobs.folder / "pid").read_text()), signal.SIGTERM)
    assert jobs.finish(job, status=75)[1].count("stopped early") == 1

    step = json.loads((jobs.folder / "a/summary.json").read_text())["steps"] + 10
    programs.run(*RUN, "--out", "a", "--resume", "--set", f"run.steps={step}")
    programs.run(*RUN, "--out", "b", "--set", f"run.steps={step}")
    jobs.assert_same_fields("a", "b", step)


def test_a_job_writes_and_resumes_where_locks_fail(programs, jobs, without_locks):
    run = within(without_locks, jobs.rank(*RUN, "--out", "a", "--blocks", "2x1"))
    jobs.summary(2 * [[*run, "--set", "run.steps=10"]])
    jobs.summary(2 * [[*run, "--set", "run.steps=20", "--resume"]])
    programs.run(*RUN, "--out", "b", "--set", "run.steps=20")
    jobs.assert_same_fields("a", "b", 20)


def test_ranks_that_are_bound_to_one_core_are_told_the_flags(programs, jobs):
    processors = sorted(os.sched_getaffinity(0))
    topology = "/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list"
    cores = len({Path(topology.format(number)).read_text() for number in processors})
    if cores < 2 or programs.cached("MENISCUS_BACKEND") != "openmp":
        pytest.skip("it needs threads, and a core to leave idle")

    def warnings(allowed, threads):
        rank = ["taskset", "-c", ",".join(map(str, allowed)), *jobs.rank(*RUN, "--overwrite")]
        rank = within({"OMP_NUM_THREADS": threads}, [*rank, "--set", "run.steps=0"])
        return jobs.summary(2 * [rank])["warnings"]

    (warning,) = warnings(processors[:1], 1)
    assert "cover 1 of a machine's" in warning
    assert "--bind-to none" in warning
    assert warnings(processors, (cores + 1) // 2) == []
