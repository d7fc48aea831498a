"""Tests a small falling drop, and uses it to test field files, the history and restarts."""

import csv
import json
import math
import resource
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
from vtk_reader import read_image

SMALL = ["meniscus-droplet", "--width", 64, "--height", 96, "--tolerance", 1e-4]
SMALL += ["--gravity", 4e-6, "--history-every", 50]


def history(folder):
    with (folder / "history.csv").open() as file:
        return [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(file)]


def checkpoint_step(folder):
    with h5py.File(folder / "checkpoint.h5") as file:
        return json.loads(file.attrs["header"])["step"]


def liquid_share(density, fluid):
    phase = (density - fluid["gas_density"]) / (fluid["liquid_density"] - fluid["gas_density"])
    s = np.clip((phase - 0.02) / 0.96, 0, 1)
    return s * s * (3 - 2 * s)


def assert_same_run(one, other):
    assert (one / "history.csv").read_text() == (other / "history.csv").read_text()
    with h5py.File(one / "checkpoint.h5") as a, h5py.File(other / "checkpoint.h5") as b:
        assert np.array_equal(a["populations"], b["populations"])


def test_runs_can_share_a_settled_drop(programs):
    first = programs.summary(*SMALL, "--steps", 0, "--out", "a")["fall"]
    flags = ["--settled", "a/settled.h5", "--launch-speed", 0.01, "--steps", 0]
    second = programs.summary(*SMALL, *flags)["fall"]
    assert second["settling_steps"] - first["settling_steps"] == 2000  # two convergence checks
    assert second["gas_density"] == pytest.approx(first["gas_density"], rel=1e-3)
    assert "another problem" in programs.refusal(*SMALL, *flags, "--scheme", "original")


def test_the_drop_falls_through_the_periodic_boundary(programs):
    flags = ["--steps", 9000, "--fields-every", 4000, "--out", "a"]
    summary = programs.summary(*SMALL, *flags)
    rows = history(programs.folder / "a")
    fall = summary["fall"]
    assert summary["steps"] == 9000
    assert summary["scaled_time"] == pytest.approx(9000 / math.sqrt(32 / 4e-6))
    unit = math.sqrt(4e-6 * 32 * (fall["liquid_density"] / fall["gas_density"] - 1))
    assert summary["scaled_velocity"] == pytest.approx(summary["velocity"] / unit)
    assert rows[1]["velocity"] == pytest.approx(-4e-6 * 50, rel=0.1)
    assert rows[-1]["height"] < 0
    velocity, step = (np.array([row[key] for row in rows]) for key in ["velocity", "step"])
    travelled = np.diff(step) @ (velocity[1:] + velocity[:-1]) / 2
    assert rows[-1]["height"] - rows[0]["height"] == pytest.approx(travelled, rel=0.03)
    assert max(abs(row["lateral_position"]) for row in rows) < 1e-6

    series = json.loads((programs.folder / "a/fields.hdf.series").read_text())["files"]
    assert [entry["time"] for entry in series] == [0, 4000, 8000, 9000]
    assert series[-1]["name"] == "fields_000009000.hdf"
    assert programs.plot("a") == ["animation.gif", "droplet_history.png", "droplet_snapshots.png"]


def test_offset_seed_and_launch(programs):
    def start(*flags):
        return programs.summary(*SMALL, "--steps", 0, *flags)

    given = start("--offset", 2, "--launch-speed", 0.01)
    assert given["lateral_position"] == pytest.approx(2, abs=1e-6)
    assert given["velocity"] == pytest.approx(-0.01, rel=0.02)
    drawn = [start("--offset", 2, "--seed", seed)["flags"]["offset"] for seed in (1, 1, 2)]
    assert drawn[0] == drawn[1] != drawn[2]
    assert all(abs(offset) <= 2 for offset in drawn)
    assert "droplet_comparison.png" in programs.plot("results/droplet", "results/droplet-2")


def test_a_launch_can_spin_the_drop(programs):
    summary = programs.summary(*SMALL, "--steps", 0, "--offset", 6, "--launch-spin", -5e-4)
    assert summary["angular_velocity"] == pytest.approx(-5e-4, rel=0.02)
    assert summary["velocity"] == pytest.approx(0, abs=1e-5)
    assert "within 0.0125" in programs.refusal(*SMALL, "--launch-spin", 0.02)


@pytest.mark.parametrize("offset", [1e-6, 0.01, 0.13, 0.37, 0.5, -0.8, 5.6])
def test_the_lateral_position_follows_any_fraction_of_a_node(programs, offset):
    summary = programs.summary(*SMALL, "--steps", 0, "--offset", offset)
    assert summary["lateral_position"] == pytest.approx(offset, rel=0.01)


def test_the_lateral_position_does_not_jump_as_the_drop_crosses_nodes(programs):
    programs.run(*SMALL, "--steps", 4000, "--offset", 0.3, "--launch-speed", 0.01, "--out", "a")
    position = [row["lateral_position"] for row in history(programs.folder / "a")]
    # One node that changes its phase moves the centre of mass by up to 0.02 nodes.
    assert np.abs(np.diff(position[20:], 2)).max() < 1e-3


@pytest.mark.parametrize("diameter", [13, 24.6, 44])
def test_the_drop_settles_at_the_given_diameter(programs, diameter):
    flags = ["--steps", 1000, "--fields-every", 1000, "--out", "a"]
    summary = programs.summary(*SMALL, "--diameter", diameter, *flags)
    assert summary["fall"]["settled_diameter"] == pytest.approx(diameter, abs=0.05)
    assert summary["scaled_time"] == pytest.approx(1000 / math.sqrt(32 / 4e-6))
    image = read_image(programs.folder / "a/fields_000000000.hdf")
    fluid = summary["parameters"]["fluid"]
    # This is the right half of the row that lies half a node from the drop's centre.
    x, y = image.points[:, 0] - 31.5, image.points[:, 1] - 47.5
    row = (x > 0) & (x < 28) & (y == 0.5)
    middle = (fluid["gas_density"] + fluid["liquid_density"]) / 2
    surface = np.interp(-middle, -np.minimum.accumulate(image.density[row]), x[row])
    # The density has a long tail towards the vapour, so the outline lies outside this contour, by
    # up to a tenth of the interface's width of 3.5 nodes.
    assert 0 < diameter - 2 * math.hypot(surface, 0.5) < 0.35


def test_a_settled_drop_is_resized_and_keeps_its_size_on_resuming(programs):
    programs.run(*SMALL, "--steps", 0, "--out", "a")
    flags = [*SMALL, "--settled", "a/settled.h5", "--out", "b", "--diameter"]
    summary = programs.summary(*flags, 40, "--steps", 100)
    assert summary["fall"]["settled_diameter"] == pytest.approx(40, abs=0.05)
    assert "same flags" in programs.refusal(*flags, 41, "--steps", 200, "--resume")
    assert programs.summary(*flags, 40, "--steps", 200, "--resume")["steps"] == 200
    near_wall = ["--settled", "b/settled.h5", "--offset", 8, "--steps", 0]
    assert "--offset must be within 6" in programs.refusal(*SMALL, *near_wall)


def test_a_drop_that_cannot_exist_is_refused(programs):
    assert "from 10 to 44" in programs.refusal(*SMALL, "--diameter", 45)
    assert "from 10 to 44" in programs.refusal(*SMALL, "--diameter", -20)
    assert "within 12" in programs.refusal(*SMALL, "--diameter", 20, "--offset", -13)
    tall = ["meniscus-droplet", "--width", 64, "--height", 256, "--tolerance", 1e-4]
    assert "evaporates" in programs.refusal(*tall, "--diameter", 10)


@pytest.mark.parametrize(("precision", "kind"), [("double", "float64"), ("single", "float32")])
def test_vtk_reads_the_fields_the_right_way_round(programs, precision, kind):
    flags = ["--offset", 5, "--launch-speed", 0.02, "--precision", precision, "--out", "a"]
    summary = programs.summary(*SMALL, "--steps", 500, *flags)
    image = read_image(programs.folder / "a/fields_000000500.hdf")
    assert image.dimensions == (64, 96, 1)
    assert image.density.dtype == image.velocity.dtype == kind

    fluid = summary["parameters"]["fluid"]
    mass = image.density * (image.density > (fluid["gas_density"] + fluid["liquid_density"]) / 2)
    center = np.average(image.points, axis=0, weights=mass)
    assert center[1:] == pytest.approx([summary["height"], 0])
    share = liquid_share(image.density.astype(float), fluid)
    lateral = np.average(image.points[..., 0], weights=share)
    assert lateral == pytest.approx(31.5 + summary["lateral_position"])
    assert summary["lateral_position"] > 2
    assert summary["height"] < 40
    velocity = np.average(image.velocity, axis=0, weights=mass)
    assert velocity == pytest.approx(
        [summary["lateral_velocity"], summary["velocity"], 0], abs=1e-7
    )
    rho = image.density.astype(float)
    pressure = (rho * 2 / 7 / (1 - 2 / 21 * rho) - 9 / 49 * rho**2) / 16
    assert image.pressure == pytest.approx(pressure, abs=1e-7)
    assert not image.solid.any()


@pytest.mark.parametrize("stop", [200, 333])
def test_a_resumed_run_equals_an_unbroken_one(programs, stop):
    programs.run(*SMALL, "--steps", 701, "--out", "whole")
    programs.run(*SMALL, "--steps", stop, "--out", "parts")
    programs.run(*SMALL, "--steps", 701, "--out", "parts", "--resume")
    assert_same_run(programs.folder / "whole", programs.folder / "parts")


@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGUSR1", "SIGKILL"])
def test_a_signal_loses_nothing(programs, name):
    # Checkpoints are so frequent that the process is most likely killed while it writes one.
    flags = [
        "--steps",
        1e9,
        "--checkpoint-every",
        3 if name == "SIGKILL" else 1e6,
        "--out",
        "parts",
    ]
    parts = programs.folder / "parts"
    with subprocess.Popen(programs.command(*SMALL, *flags, "--quiet"), cwd=programs.folder) as run:
        while not (
            (parts / "checkpoint.h5").exists() and len((parts / "history.csv").read_text()) > 900
        ):
            assert run.poll() is None
            time.sleep(0.01)
        run.send_signal(getattr(signal, name))
    assert run.returncode == (-9 if name == "SIGKILL" else 75)
    assert checkpoint_step(parts) > 0
    end = checkpoint_step(parts) + 160
    programs.run(*SMALL, "--steps", end, "--out", "parts", "--resume")
    programs.run(*SMALL, "--steps", end, "--out", "whole")
    assert_same_run(programs.folder / "whole", parts)


def test_a_time_limit_stops_even_the_settling(programs):
    done = programs.run(*SMALL, "--steps", 100, "--max-time", 0, status=75)
    assert "--resume" in done.stderr
    assert programs.summary(*SMALL, "--steps", 100, "--resume")["steps"] == 100


def test_bad_flags_leave_the_results_that_were_to_be_overwritten(programs):
    programs.run(*SMALL, "--steps", 0, "--out", "a")
    before = programs.contents("a")
    programs.refusal(*SMALL[:5], "--tolerance", -1, "--out", "a", "--overwrite")
    assert programs.contents("a") == before


def test_a_full_disk_leaves_the_checkpoint(programs):
    programs.run(*SMALL, "--steps", 100, "--out", "a")
    good = (programs.folder / "a/checkpoint.h5").read_bytes()

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(good) // 2,) * 2)

    done = programs.run(
        *SMALL, "--steps", 200, "--out", "a", "--resume", status=1, preexec_fn=little_room
    )
    assert "cannot write" in done.stderr
    assert (programs.folder / "a/checkpoint.h5").read_bytes() == good
    assert not list((programs.folder / "a").glob("*.part"))


def test_resuming_another_problem_is_refused_and_changes_nothing(programs):
    assert "to resume from" in programs.refusal(*SMALL, "--resume", "--out", "a")
    programs.run(*SMALL, "--steps", 100, "--out", "a")
    before = {file: file.read_bytes() for file in (programs.folder / "a").iterdir()}
    assert "fluid.tau" in programs.refusal(*SMALL, "--resume", "--out", "a", "--tau", 0.9)
    assert "gravity" in programs.refusal(*SMALL, "--resume", "--out", "a", "--gravity", 1e-6)
    assert "--resume" in programs.refusal(*SMALL, "--out", "a")
    with h5py.File(programs.folder / "later.h5", "w") as file:
        file.attrs.update({"format": np.bytes_("meniscus-checkpoint"), "format_version": 99})
    assert {file: file.read_bytes() for file in (programs.folder / "a").iterdir()} == before
    (programs.folder / "later.h5").rename(programs.folder / "a/checkpoint.h5")
    assert "later release" in programs.refusal(*SMALL, "--resume", "--out", "a")
