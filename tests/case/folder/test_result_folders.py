"""Tests that runs keep out of each other's folders, and that no file of the user's is lost."""

import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager

import numpy as np
import pytest

CASE = """
domain.size = [32, 24]
fluid.reduced_temperature = 0.8
initial.noise = 0.01
run.steps = 40
output = { history_every = 10, fields_every = 20, checkpoint_every = 20 }
"""
RUN = ["meniscus", "run", "case.toml"]
ENDLESS = ["--set", "run.steps=1e12", "--set", "output.fields_every=0"]
ENDLESS += ["--set", "output.checkpoint_every=10000", "--set", "output.history_every=1000"]
ONE_THREAD = os.environ | {"OMP_NUM_THREADS": "1"}
# Once the file "halt" exists, this run is suspended while it writes its next checkpoint.
ANOTHER_HOST = """
#include <csignal>
#include <cstring>
#include <filesystem>
extern "C" int gethostname(char* name, size_t) noexcept { return strcpy(name, "node17"), 0; }
extern "C" int fsync(int file) {
  const std::string name = std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(file));
  if (name.find("checkpoint.h5.") != name.npos && std::filesystem::remove("halt")) raise(SIGSTOP);
  return 0;
}
"""
MINE = ["profile_measured.csv", "curve.csv", "settled.h5", "fields_averaged.hdf", "fields_1.hdf"]
MINE += ["sketch.png", "summary.json.part"]


@pytest.fixture(autouse=True)
def case_file(case):
    case(CASE)


def start(programs, *flags, settings=ONE_THREAD):
    return subprocess.Popen(
        programs.command(*RUN, "--quiet", *flags),
        cwd=programs.folder,
        env=settings,
        stderr=subprocess.PIPE,
        text=True,
    )


@contextmanager
def running_in_a(programs, settings=ONE_THREAD):
    with start(programs, *ENDLESS, "--out", "a", settings=settings) as run:
        try:
            while not (programs.folder / "a/checkpoint.h5").exists():
                assert run.poll() is None, run.stderr.read()
                time.sleep(0.02)
            yield run
        finally:
            run.kill()


def steps_in(folder):
    return np.loadtxt(folder / "history.csv", delimiter=",", skiprows=1)[:, 0].tolist()


def test_runs_that_start_together_each_take_a_folder(programs, without_locks):
    runs = [
        start(programs, "--set", f"initial.seed={seed}", settings=ONE_THREAD | without_locks)
        for seed in range(8)
    ]
    assert [(run.communicate()[1], run.returncode) for run in runs] == 8 * [("", 0)]
    folders = list((programs.folder / "results").iterdir())
    summaries = [json.loads((folder / "summary.json").read_text()) for folder in folders]
    assert sorted(x["parameters"]["initial"]["seed"] for x in summaries) == list(range(8))
    assert all(steps_in(folder) == [0, 10, 20, 30, 40] for folder in folders)


def test_the_last_default_folder_is_found_beyond_a_killed_start(programs, killed):
    programs.run(*RUN)
    assert killed(*RUN, name="summary.json")
    programs.run(*RUN)
    first = programs.contents("results/case")
    for flag in ["--resume", "--overwrite"]:
        assert "results/case-3;" in programs.run(*RUN, flag).stdout
    assert programs.contents("results/case") == first


def test_one_of_the_runs_that_name_a_folder_gets_it(programs):
    runs = [start(programs, "--out", "a") for _ in range(8)]
    errors = [run.communicate()[1] for run in runs]
    assert sorted(run.returncode for run in runs) == [0] + 7 * [2], errors
    assert steps_in(programs.folder / "a") == [0, 10, 20, 30, 40]


def test_a_folder_in_use_is_refused_but_can_be_drawn_and_copied(programs):
    with running_in_a(programs) as run:
        assert programs.plot("a") == ["history.png"]
        run.send_signal(signal.SIGSTOP)
        for flags in [[], ["--overwrite"], ["--resume"]]:
            message = programs.refusal(*RUN, "--out", "a", *flags)
            assert f"in use by another run, process {run.pid}" in message
        assert "in use" in programs.refusal("meniscus", "eos", "--out", "a", "--overwrite")
        shutil.copytree(programs.folder / "a", programs.folder / "copy")
        programs.run(*RUN, "--out", "copy", "--resume")


def test_a_claim_from_another_host_holds_only_while_its_run_goes_on(programs):
    with running_in_a(programs, ONE_THREAD | programs.preloading(ANOTHER_HOST)) as run:
        assert "on node17" in programs.refusal(*RUN, "--out", "a", "--resume")
        (programs.folder / "halt").touch()
        os.waitpid(run.pid, os.WUNTRACED)  # from here, that looks like its death
        rivals = [start(programs, *ENDLESS, "--out", "a", "--resume") for _ in range(3)]
        try:
            while sum(rival.poll() is None for rival in rivals) > 1:
                time.sleep(0.1)
            while json.loads((programs.folder / "a/summary.json").read_text())["seconds"] < 8:
                time.sleep(0.1)
        finally:
            for rival in rivals:
                rival.terminate()
        errors = [rival.communicate()[1] for rival in rivals]
        assert sorted(rival.returncode for rival in rivals) == [2, 2, 75], errors
        before = programs.contents("a")
        run.send_signal(signal.SIGCONT)
        assert "taken over by another run" in run.communicate()[1]
        assert run.returncode == 1
    assert programs.contents("a") == before


def add_files_of_the_user(folder):
    for name in MINE:
        (folder / name).write_text("mine")


def test_overwriting_removes_just_what_runs_and_the_plotter_wrote(programs):
    folder = programs.folder / "a"
    programs.run(*RUN, "--out", "a")
    add_files_of_the_user(folder)
    assert "animation.gif" in programs.run("meniscus-plot", "a").stdout
    (folder / "snapshots.png").write_text("mine")
    programs.run("meniscus-poiseuille", "--width", 40, "--tau", 1.5, "--out", "a", "--overwrite")
    programs.plot("a")
    programs.run("meniscus", "eos", "--out", "a", "--overwrite")
    left = programs.contents("a")
    assert left.pop(".meniscus-files") == b"summary.json\n"
    assert json.loads(left.pop("summary.json"))["program"] == "meniscus eos"
    assert left == dict.fromkeys([*MINE, "snapshots.png"], b"mine")


def test_the_plotter_keeps_a_picture_of_the_users(programs):
    programs.run(*RUN, "--out", "a")
    (programs.folder / "a/history.png").write_text("mine")
    assert "history.old.png" in programs.run("meniscus-plot", "a", "--no-animation").stderr
    assert programs.run("meniscus-plot", "a", "--no-animation").stderr == ""
    assert (programs.folder / "a/history.old.png").read_text() == "mine"


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (RUN, "history.csv"),
        (RUN, "summary.json"),
        (RUN, "fields_000000007.hdf"),
        (["meniscus-porous", "capillary-pressure", "case.toml"], "curve.csv"),
        (["meniscus-porous", "relative-permeability", "case.toml"], "curve.csv"),
        (["meniscus-droplet"], "settled.h5"),
    ],
)
def test_a_file_of_the_users_is_not_replaced_by_a_result(programs, command, name):
    (programs.folder / "a").mkdir()
    (programs.folder / "a" / name).write_text("mine")
    for flags in [[], ["--overwrite"]]:
        message = programs.refusal(*command, "--out", "a", *flags)
        assert f"a/{name} has the name of a result" in message and "--overwrite" not in message
    assert programs.contents("a") == {name: b"mine"}


def test_an_input_is_never_overwritten(programs, case):
    programs.run(*RUN, "--out", "a")
    (programs.folder / "link.hdf").symlink_to("a/fields_000000040.hdf")
    before = programs.contents("a")
    for file in ["a/fields_000000040.hdf", "link.hdf"]:
        for command in [RUN, [*RUN, "--overwrite"], ["meniscus", "check", RUN[2], "--overwrite"]]:
            message = programs.refusal(*command, "--out", "a", "--set", f"initial.file={file}")
            assert "the run reads a/fields_000000040.hdf" in message
            assert "--overwrite" not in message
    assert programs.contents("a") == before

    shutil.copy(programs.folder / "link.hdf", programs.folder / "a/fields_start.hdf")
    np.savetxt(programs.folder / "a/profile.csv", np.arange(768).reshape(24, 32) > 31, "%d", ",")
    inputs = 'initial.file = "fields_start.hdf"\nsolid = { shape = "image", file = "profile.csv" }'
    run = ["meniscus", "run", case(CASE + inputs, "a/case.toml"), "--out", "a", "--overwrite"]
    assert [programs.summary(*run)["fluid_nodes"] for _ in range(2)] == [736, 736]


def test_a_folder_without_a_list_loses_only_the_standard_files(programs):
    quick = ["meniscus-poiseuille", "--width", 40, "--tau", 1.5, "--out", "b", "--overwrite"]
    programs.run(*RUN, "--out", "a")
    programs.run(*quick)
    for name in "ab":
        (programs.folder / name / ".meniscus-files").unlink()
    add_files_of_the_user(programs.folder / "a")
    assert "--overwrite or --resume" in programs.refusal(*RUN, "--out", "a")
    programs.plot("a", "--no-animation")
    for name in ["summary.json", "checkpoint.h5"]:  # which a killed run did not leave
        (programs.folder / "a" / name).unlink()
    programs.run(*RUN, "--out", "a", "--overwrite", "--set", "run.steps=20")
    left = programs.contents("a")
    assert not {"fields_000000040.hdf", "history.png"} & set(left)
    assert all(left[name] == b"mine" for name in MINE)

    profile = next(programs.folder.glob("b/profile*.csv"))
    profile.write_text("perhaps mine")
    programs.run(*RUN, "--out", "b", "--overwrite")
    programs.run(*quick)
    assert profile.with_suffix(".old.csv").read_text() == "perhaps mine"
    assert profile.read_text().count("\n") > 40


@pytest.mark.parametrize(("steps", "every", "count"), [(40, 0, 1), (45, 20, 4), (299, 1, 300)])
def test_check_gives_the_count_and_the_bytes_of_the_field_files(programs, steps, every, count):
    settings = [f"run.steps={steps}", f"output.fields_every={every}", "domain.size=[64, 48]"]
    check = programs.check("case.toml", *settings)
    flags = [word for setting in settings for word in ["--set", setting]]
    programs.run(*RUN, "--out", "a", *flags)
    assert check["field_files"] == len(list(programs.folder.glob("a/fields_*"))) == count
    written = sum(file.stat().st_size for file in programs.folder.glob("a/fields*"))
    assert check["field_bytes"] == pytest.approx(written, rel=0.05)
    lines = programs.run("meniscus", "check", "case.toml", *flags).stdout
    assert f"{count}, which take {check['field_bytes'] / 1e6:.1f} MB" in lines
