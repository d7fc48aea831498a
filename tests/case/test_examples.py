import math
import re
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from test_meshes import FACETS, stl

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "apps/examples"


def history_of(programs, name, *flags):
    summary = programs.summary("meniscus", "run", EXAMPLES / f"{name}.toml", "--out", "a", *flags)
    assert summary["warnings"] == []
    history = np.genfromtxt(programs.folder / "a/history.csv", delimiter=",", names=True)
    entered = sum(history[name][-1] for name in history.dtype.names if name.startswith("mass_in"))
    allowed = 1e-11 * summary["mass_initial"]
    if entered and summary["parameters"]["fluid"]["model"] == "immiscible":
        # The mass omits the compression of the lighter fluid, which the time step keeps under 2%.
        volume = history["liquid_volume"][0] + history["gas_volume"][0]
        allowed = 0.02 * history["density_min"].min() * volume
    assert summary["mass_final"] == pytest.approx(summary["mass_initial"] + entered, abs=allowed)
    return summary, history


@pytest.mark.parametrize("name", sorted(file.stem for file in EXAMPLES.glob("*.toml")))
def test_every_example_starts_to_move(programs, name):
    assert programs.check(EXAMPLES / f"{name}.toml")["warnings"] == []
    summary, _ = history_of(programs, name, "--set", "run.steps=600")
    units = summary["parameters"].get("units", {"time_step": 1, "spacing": 1})
    assert 1e-3 < summary["max_speed"] * units["time_step"] / units["spacing"] < 0.3


def test_the_plotter_draws_any_run(programs):
    summary, _ = history_of(programs, "spinodal", "--set", "run.steps=1000")
    assert summary["density_max"] > 5 * summary["density_min"]
    assert programs.plot("a") == ["animation.gif", "history.png", "snapshots.png"]


def test_the_bubble_survives_and_rises(programs):
    _, history = history_of(programs, "bubble")
    assert (history["density_max"] > 10 * history["density_min"]).all()
    with h5py.File(max((programs.folder / "a").glob("fields_*.hdf"))) as file:
        heights, _ = np.nonzero(file["VTKHDF/PointData/density"][...] < 0.1)
    assert heights.mean() > 140


def test_the_drop_oscillates_at_lambs_frequency(programs):
    summary, history = history_of(programs, "oscillation")
    stretch = history["drop_spread_x"] - history["drop_spread_y"]
    before = np.flatnonzero(stretch[:-1] * stretch[1:] < 0)
    crossings = history["step"][before] - 50 * stretch[before] / np.diff(stretch)[before]
    assert len(crossings) >= 4
    measured = math.pi * (len(crossings) - 1) / (crossings[-1] - crossings[0])
    fluid = summary["parameters"]["fluid"]
    radius = math.sqrt(history["liquid_nodes"].mean() / math.pi)
    inertia = (fluid["liquid_density"] + fluid["gas_density"]) * radius**3
    print(
        "frequency over the formula's:",
        measured / math.sqrt(6 * fluid["surface_tension"] / inertia),
    )
    assert measured == pytest.approx(math.sqrt(6 * fluid["surface_tension"] / inertia), rel=0.05)


def test_the_nozzle_drips_and_the_drop_leaves(programs):
    _, history = history_of(programs, "nozzle", "--set", "run.steps=33000")
    assert history["liquid_nodes"][-1] < 0.5 * history["liquid_nodes"].max()
    assert history["mass_in_y_1"][-1] < -0.5 * history["mass_in_y"][-1]  # the floor and the nozzle


def test_the_stream_lifts_the_drop_off_the_wall(programs):
    _, history = history_of(programs, "sheared-drop", "--set", "run.steps=15000")
    radius = math.sqrt(history["liquid_nodes"][-1] / math.pi)
    assert history["drop_center_y"][-1] > radius + 10 > 25


def write_the_manuals_inputs(folder):
    sample = [sys.executable, "-B", ROOT / "apps/porous/porous_sample.py", "pack.npy"]
    subprocess.run(sample, cwd=folder, check=True)
    z, _, x = np.indices((50, 50, 50))
    np.save(folder / "rock.npy", np.where(z < 15, 1 + x // 17, 4 * (x < 30)).astype(np.uint8))
    (folder / "part.stl").write_text(stl(FACETS))


def test_the_manuals_case_files_are_valid(programs, case):
    pages = [page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]]
    cases = [text for page in pages for text in re.findall(r"```toml\n(.*?)```", page, re.DOTALL)]
    assert cases
    write_the_manuals_inputs(programs.folder)
    for text in cases:
        assert programs.summary("meniscus", "check", case(text))["warnings"] == []
