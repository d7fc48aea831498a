"""Tests field files and their time steps by opening them with VTK's own reader."""

import importlib
import itertools
import os
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest
from vtk_reader import read_image, read_time_steps

CASE = """
domain.size = [12, 5, 6]
fluid.reduced_temperature = 0.7
scheme.source = "improved"  # which spares each of the many runs a calibration
initial.noise = 0.01
force.body = [1e-6, 2e-6, 3e-6]
run.steps = 20
output.fields_every = 10
"""
ARRAYS = ["density", "velocity", "pressure", "solid"]


def assert_plays_its_files(folder, steps):
    played = read_time_steps(folder / "fields.vtkhdf")
    assert list(played) == steps
    for step, image in played.items():
        with h5py.File(folder / f"fields_{step:09}.hdf") as file:
            for name in ARRAYS:
                saved = file["VTKHDF/PointData"][name]
                assert getattr(image, name).dtype == saved.dtype
                assert np.array_equal(getattr(image, name).ravel(), np.ravel(saved)), (step, name)
    assert not np.array_equal(played[steps[0]].velocity, played[steps[-1]].velocity)


SIZES = [*itertools.product([12, 1], [5, 1], [6, 1]), *itertools.product([12, 1], [5, 1])]


@pytest.mark.parametrize("size", SIZES, ids=str)
def test_every_combination_of_thin_axes_reads_plays_draws_and_restarts(programs, case, size):
    force = [1e-6, 2e-6, 3e-6][: len(size)]
    run = ["meniscus", "run", case(CASE), "--set", f"domain.size={list(size)}"]
    run += ["--set", f"force.body={force}"]
    programs.run(*run, "--out", "a")
    image = read_image(programs.folder / "a/fields_000000020.hdf")
    assert image.dimensions == (*size, 1)[:3]
    with h5py.File(programs.folder / "a/fields_000000020.hdf") as file:
        assert file.attrs["format_version"] == 3
    with h5py.File(programs.folder / "a/checkpoint.h5") as checkpoint:
        densities = np.sum(checkpoint["populations"], axis=-1)
    nodes = image.points[:, : len(size)].astype(int)
    assert image.density == pytest.approx(densities[tuple(nodes.T[::-1])], rel=1e-14)
    assert_plays_its_files(programs.folder / "a", [0, 10, 20])

    again = ["--set", "initial.file=a/fields_000000020.hdf", "--set", "initial.noise=0"]
    programs.run(*run, *again, "--set", "run.steps=0", "--out", "b")
    still = read_image(programs.folder / "b/fields.vtkhdf")
    assert still.density == pytest.approx(image.density, rel=1e-14)
    assert still.velocity == pytest.approx(image.velocity, abs=1e-14)


@pytest.mark.parametrize("size", SIZES[:8], ids=str)
def test_the_plotter_takes_the_right_plane_of_a_thin_volume(programs, case, size, monkeypatch):
    monkeypatch.syspath_prepend(programs.root / "python")
    fields = importlib.import_module("meniscus_plot.fields")
    programs.run("meniscus", "run", case(CASE), "--set", f"domain.size={list(size)}", "--out", "a")
    path = programs.folder / "a/fields_000000020.hdf"
    volume = read_image(path).density.reshape(size[::-1])
    for axis in range(3):
        snapshot = fields.Snapshot(path, fields.Cut(axis, size[axis] - 1))
        plane = volume.take(snapshot.layer, axis=2 - snapshot.across)
        assert np.array_equal(snapshot.array("density"), plane.T if snapshot.across == 0 else plane)
        assert snapshot.array("velocity").shape == (*snapshot.size[::-1], 2)


def test_a_thin_file_of_another_orientation_is_refused(programs, case):
    run = ["meniscus", "run", case(CASE), "--set"]
    programs.run(*run, "domain.size=[12,1,6]", "--out", "a")
    start = ["--set", "initial.file=a/fields_000000020.hdf"]
    assert "12 x 1 x 6" in programs.refusal(*run, "domain.size=[12,6,1]", *start)
    index = ["--set", "initial.file=a/fields.vtkhdf"]
    assert "one of its field files" in programs.refusal(*run, "domain.size=[12,1,6]", *index)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_the_time_steps_follow_a_resumed_run_and_a_moved_folder(programs, case, precision):
    run = ["meniscus", "run", case(CASE), "--set", f"run.precision={precision}", "--out", "a"]
    programs.run(*run)
    programs.run(*run, "--resume", "--set", "run.steps=35")
    shutil.move(programs.folder / "a", programs.folder / "moved")
    assert_plays_its_files(programs.folder / "moved", [0, 10, 20, 30, 35])

    (programs.folder / "moved/fields_000000010.hdf").unlink()
    missing = read_time_steps(programs.folder / "moved/fields.vtkhdf")[10]
    assert np.isnan(missing.density).all() and (missing.solid == 255).all()


def test_a_run_that_diverges_plays_to_its_last_file(programs, case):
    flags = ["--set", "output.fields_every=1", "--set", "force.body=[0.05,0,0]"]
    programs.run("meniscus", "run", case(CASE), *flags, "--out", "a", status=1)
    files = len(list(programs.folder.glob("a/fields_*.hdf")))
    assert_plays_its_files(programs.folder / "a", list(range(files)))


# This prints by how many kilobytes the memory grew after the first 500 steps.
READS_A_SERIES = """
import resource, h5py, numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtk_reader import reader_of
resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))
reader = reader_of("a/fields.vtkhdf")
with h5py.File("a/fields.vtkhdf") as file:
    series = dict(file["VTKHDF/PointData"])
    for step in range(5000):
        reader.UpdateTimeStep(step)
        with h5py.File(f"a/fields_{step:09}.hdf") as single:
            for name, saved in single["VTKHDF/PointData"].items():
                played = vtk_to_numpy(reader.GetOutput().GetPointData().GetArray(name))
                assert np.array_equal(series[name][step], saved), (step, name)
                assert np.array_equal(played.ravel(), np.ravel(saved)), (step, name)
        if step == 500:
            early = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - early)
    assert np.isfinite(series["density"][()]).all() and len(series["density"]) == 5000
"""


def test_5000_steps_are_read_whole_with_256_open_files(programs, case):
    flags = ["--set", "output.fields_every=1", "--set", "run.steps=4999"]
    programs.run(
        "meniscus", "run", case(CASE), *flags, "--set", "domain.size=[6,3,2]", "--out", "a"
    )
    settings = os.environ | {"PYTHONPATH": str(programs.root / "tests")}
    command = [sys.executable, "-B", "-c", READS_A_SERIES]
    growth = int(subprocess.check_output(command, cwd=programs.folder, env=settings))
    assert growth < 4500 * 50  # where an open file takes 500


@pytest.mark.parametrize(
    "size", [[12, 5, 6], [12, 1, 6], [1, 1, 1], [12, 5], [131, 127, 2]], ids=str
)
@pytest.mark.parametrize("compress", ["true", "false"])
def test_the_copies_of_a_long_series_follow_its_files(programs, case, size, compress):
    run = ["meniscus", "run", case(CASE), "--set", f"domain.size={size}", "--out", "a"]
    run += ["--set", f"force.body={[1e-6] * len(size)}", "--set", "output.fields_every=2"]
    run += ["--set", "output.linked_fields=2", "--set", f"output.compress_fields={compress}"]
    folder = programs.folder / "a"
    programs.run(*run, "--set", "run.steps=8")
    programs.run(*run, "--set", "run.steps=10", "--resume")
    assert_plays_its_files(folder, [0, 2, 4, 6, 8, 10])
    (folder / "fields_000000002.hdf").unlink()
    programs.run(*run, "--set", "run.steps=12", "--resume")
    assert_plays_its_files(folder, [0, 4, 6, 8, 10, 12])
    os.truncate(folder / "fields.copies.h5", 3000)
    programs.run(*run, "--set", "run.steps=12", "--resume")
    assert_plays_its_files(folder, [0, 4, 6, 8, 10, 12])

    (folder / "fields.copies.h5").unlink()
    missing = read_time_steps(folder / "fields.vtkhdf")[8]
    assert np.isnan(missing.density).all() and (missing.solid == 255).all()


def test_files_are_written_read_and_drawn_where_locks_fail(programs, case, without_locks):
    settings = {k: v for k, v in os.environ.items() if k != "HDF5_USE_FILE_LOCKING"} | without_locks
    run = ["meniscus", "run", case(CASE)]
    programs.run(*run, "--out", "a", env=settings)
    programs.run(*run, "--out", "a", "--resume", "--set", "run.steps=30", env=settings)
    programs.run(*run, "--set", "initial.file=a/fields_000000030.hdf", env=settings)
    assert "snapshots.png" in programs.run("meniscus-plot", "a", env=settings).stdout
    assert_plays_its_files(programs.folder / "a", [0, 10, 20, 30])

    plain = [sys.executable, "-c", "import h5py; h5py.File('a/checkpoint.h5')"]
    done = subprocess.run(
        plain, cwd=programs.folder, env=settings, capture_output=True, check=False
    )
    assert b"lock" in done.stderr


SMALLER = ["--set", "output.compress_fields=true", "--set", "output.single_precision_fields=true"]


def arrays_in(path):
    with h5py.File(path) as file:
        return {name: file["VTKHDF/PointData"][name][()] for name in ARRAYS}


# The last grid has several chunks in a plane, of which the last is not full.
@pytest.mark.parametrize(
    "size", [[12, 5, 6], [12, 1, 6], [1, 5, 6], [1, 1, 1], [12, 5], [131, 127, 3]], ids=str
)
def test_a_compressed_file_holds_the_same_bits(programs, case, size):
    run = ["meniscus", "run", case(CASE), "--set", f"domain.size={size}"]
    run += ["--set", f"force.body={[1e-6] * len(size)}", "--set", "run.steps=2"]
    programs.run(*run, "--out", "plain")
    programs.run(*run, *SMALLER[:2], "--out", "packed")
    name = "fields_000000002.hdf"
    image = read_image(programs.folder / "packed" / name)
    packed = arrays_in(programs.folder / "packed" / name)
    for field, values in arrays_in(programs.folder / "plain" / name).items():
        assert np.array_equal(packed[field], values)
        assert np.array_equal(getattr(image, field).ravel(), values.ravel())


@pytest.mark.parametrize("options", [SMALLER, SMALLER[2:]], ids=["compressed", "plain"])
def test_single_precision_plays_draws_and_restarts(programs, case, options):
    pore = '[[solid]]\nshape = "ball"\ncenter = [16, 16, 16]\nradius = 11\ninvert = true\n'
    run = ["meniscus", "run", case(CASE + pore), "--set", "domain.size=[32, 32, 32]"]
    programs.run(*run, "--out", "full")
    programs.run(*run, *options, "--out", "small")
    full, small = (programs.folder / x / "fields_000000020.hdf" for x in ["full", "small"])
    assert small.stat().st_size < (0.13 if options == SMALLER else 0.53) * full.stat().st_size
    rounded = arrays_in(small)
    for name, values in arrays_in(full).items():
        assert np.array_equal(rounded[name], values.astype(np.float32)), name
    assert_plays_its_files(programs.folder / "small", [0, 10, 20])
    assert programs.plot("small")

    again = ["--set", f"initial.file={small}", "--set", "initial.noise=0", "--set", "run.steps=0"]
    programs.run(*run, *again, "--out", "again")
    start = arrays_in(programs.folder / "again/fields_000000000.hdf")
    assert start["density"] == pytest.approx(rounded["density"].astype(float), rel=1e-14)


@pytest.mark.parametrize("links", [0, 200])
def test_a_resumed_run_may_change_the_form_of_its_files(programs, case, links):
    run = ["meniscus", "run", case(CASE), "--out", "a", "--set", f"output.linked_fields={links}"]
    programs.run(*run, "--set", "run.steps=10")
    programs.run(*run, *SMALLER, "--resume")
    for step, image in read_time_steps(programs.folder / "a/fields.vtkhdf").items():
        saved = arrays_in(programs.folder / f"a/fields_{step:09}.hdf")["density"]
        assert saved.dtype == (np.float32 if step >= 10 else np.float64)
        assert np.array_equal(image.density, saved.astype(np.float32).ravel())
