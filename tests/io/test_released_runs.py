"""Resumes runs begun by the released commit d0b3d94, for cases whose results were later corrected.

That commit wrote the files in released/, at step 10, except that a042251 wrote minerals.h5, and
2982518 plain.h5 and, at step 101, porous.h5. Never regenerate them.
"""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

RELEASED = Path(__file__).parent / "released"


def resume(programs, name, steps, *settings):
    folder = programs.folder / name
    if is_first := not folder.exists():
        folder.mkdir()
        shutil.copy(RELEASED / f"{name}.h5", folder / "checkpoint.h5")
    flags = [word for x in [f"run.steps={steps}", *settings] for word in ["--set", x]]
    case = RELEASED / f"{name}.toml"
    summary = programs.summary("meniscus", "run", case, "--out", name, "--resume", *flags)
    assert (summary["parameters"]["initial"] is None) == (name != "plain")
    others = [warning for warning in summary["warnings"] if "history.csv is missing" not in warning]
    assert len(summary["warnings"]) - len(others) == is_first
    return summary | {"warnings": others}


@pytest.mark.parametrize(
    "name", ["gravity", "drop", "diagonal", "signed", "thin", "minerals", "plain"]
)
def test_the_state_opens_whole(programs, name):
    assert resume(programs, name, 10)["steps"] == 10
    with (
        h5py.File(RELEASED / f"{name}.h5") as old,
        h5py.File(programs.folder / name / "checkpoint.h5") as new,
        h5py.File(programs.folder / name / "fields_000000010.hdf") as fields,
    ):
        assert np.array_equal(old["populations"], new["populations"])
        densities = np.sum(old["populations"], axis=-1).ravel()
        assert np.ravel(fields["VTKHDF/PointData/density"]) == pytest.approx(densities, rel=1e-14)
    assert resume(programs, name, 11)["steps"] == 11
    assert resume(programs, name, 12)["steps"] == 12


def test_gravity_now_drives_the_gas_and_a_warning_says_so(programs):
    summary = resume(programs, "gravity", 2000)
    (warning,) = summary["warnings"]
    assert "force.reference_density" in warning
    assert summary["max_speed"] == pytest.approx(1e-6 * 8**2 / (8 / 6), rel=0.03)
    assert resume(programs, "gravity", 2001)["warnings"] == []

    shutil.rmtree(programs.folder / "gravity")
    as_before = resume(programs, "gravity", 2000, "force.reference_density=" + warning.split()[-1])
    assert as_before["max_speed"] < 1e-12


def test_one_phase_from_an_initial_file_is_known_by_the_saved_state(programs):
    summary = resume(programs, "liquid", 2000)
    assert summary["parameters"]["force"]["reference_density"] == 0
    assert summary["max_speed"] == pytest.approx(1e-6 * 8**2 / (8 / 6), rel=0.03)


def test_two_phases_keep_their_reference_density(programs):
    summary = resume(programs, "drop", 20)
    assert summary["warnings"] == []
    parameters = summary["parameters"]
    assert parameters["force"]["reference_density"] == parameters["fluid"]["gas_density"]


def test_a_run_under_the_earlier_defaults_goes_on_as_it_began(programs):
    """The commit 2982518 wrote defaults.h5, and darcy.h5 with meniscus-porous."""
    case, folder = RELEASED / "defaults.toml", programs.folder
    (folder / "old").mkdir()
    shutil.copy(RELEASED / "defaults.h5", folder / "old/checkpoint.h5")
    for steps in [20, 30]:
        flags = ["--set", f"run.steps={steps}", "--out"]
        summary = programs.summary("meniscus", "run", case, *flags, "old", "--resume")
    assert summary["parameters"]["scheme"]["source"] == "improved"
    as_then = ["--set", "scheme.source=improved", "--set", "solid.smooth=false"]
    programs.run("meniscus", "run", case, *as_then, *flags, "new")
    with (
        h5py.File(folder / "old/checkpoint.h5") as old,
        h5py.File(folder / "new/checkpoint.h5") as new,
    ):
        assert old["populations"][...] == pytest.approx(new["populations"][...], abs=1e-11)
    absolute, gauge = (
        np.genfromtxt(folder / name / "history.csv", delimiter=",", names=True)["force_bump_y"][-1]
        for name in ["old", "new"]
    )
    pressure = programs.summary("meniscus", "eos", "--reduced-temperature", 0.8)["lattice"][
        "pressure"
    ]
    assert gauge - absolute == pytest.approx(9 * pressure, rel=1e-8)  # the bump is 9 nodes wide


def test_a_permeability_under_the_earlier_defaults_goes_on_as_it_began(programs):
    (programs.folder / "a").mkdir()
    shutil.copy(RELEASED / "darcy.h5", programs.folder / "a/checkpoint.h5")
    flags = ["--set", "run.steps=9000", "--out", "a", "--resume"]
    summary = programs.summary(
        "meniscus-porous", "permeability", RELEASED / "defaults.toml", *flags
    )
    assert summary["outcome"] == "done"
    assert summary["parameters"]["scheme"]["third_order_rate"] == pytest.approx(8 / 7)


def test_the_diagonal_wall_now_holds(programs):
    summary = resume(programs, "diagonal", 3000)
    rows = np.genfromtxt(programs.folder / "diagonal/history.csv", delimiter=",", names=True)
    free = 1e-6 * summary["fluid_nodes"]  # the momentum that one step's force gives
    assert abs(rows["momentum_x"][-1]) < 0.01 * free


def test_a_misread_mask_stays_as_it_was_with_a_warning(programs):
    for steps in [20, 30]:
        summary = resume(programs, "signed", steps)
        assert summary["fluid_nodes"] == 6
        assert "start anew" in summary["warnings"][0]
    assert programs.summary("meniscus", "run", RELEASED / "signed.toml")["fluid_nodes"] == 14


def test_images_that_were_read_as_plain_pixels_stay_so(programs):
    for steps in [20, 30]:
        summary = resume(programs, "plain", steps)
        assert (summary["parameters"]["domain"]["size"], summary["fluid_nodes"]) == ([6, 4], 20)
    assert "domain.size is 6 x 8" in programs.refusal("meniscus", "check", RELEASED / "plain.toml")


def test_a_porous_study_keeps_the_reading_with_which_it_began(programs):
    study = ["meniscus-porous", "permeability", RELEASED / "plain.toml", "--set", "run.steps=9999"]
    (programs.folder / "old").mkdir()
    shutil.copy(RELEASED / "porous.h5", programs.folder / "old/checkpoint.h5")
    for _ in range(2):
        assert programs.summary(*study, "--out", "old", "--resume")["porosity"] == 20 / 24


def test_a_thin_field_file_starts_a_run_is_drawn_and_joins_the_time_steps(programs):
    with h5py.File(RELEASED / "thin.hdf") as file:
        saved = np.ravel(file["VTKHDF/PointData/density"])
    start = ["--set", f"initial.file={RELEASED / 'thin.hdf'}", "--set", "initial.noise=0"]
    programs.run("meniscus", "run", RELEASED / "thin.toml", *start, "--set", "run.steps=0")
    with h5py.File(programs.folder / "results/thin/fields_000000000.hdf") as file:
        assert np.ravel(file["VTKHDF/PointData/density"]) == pytest.approx(saved, rel=1e-14)

    resume(programs, "thin", 10)
    shutil.copy(RELEASED / "thin.hdf", programs.folder / "thin/fields_000000010.hdf")
    resume(programs, "thin", 20)
    with h5py.File(programs.folder / "thin/fields.vtkhdf") as file:
        assert np.array_equal(file["VTKHDF/PointData/density"][0].ravel(), saved)
    assert programs.plot("thin")
