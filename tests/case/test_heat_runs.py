"""Tests the history, the restarts, the initial files and the figures of runs with heat."""

import h5py
import numpy as np
import pytest

FLUID = """
fluid = { eos = "pr", reduced_temperature = 0.86, tau = 0.8, scale = 0.6 }
scheme.k1 = "kelvin"
run.steps = 600
"""
COURSE = """
domain = { size = [64, 40], periodic = false, reduced_temperature = 0.85 }
heat = {}
liquid = { shape = "ball", center = [20, 20], radius = 10, reduced_temperature = 0.85 }
side = [
  { at = "x-", type = "velocity", velocity = [0.01, 0], reduced_temperature = 0.9 },
  { at = "x+", type = "pressure", gauge_pressure = 0 },
  { at = "y-", type = "wall", heat_flux = 1e-5, name = "floor" },
]
solid = [
  { shape = "ball", center = [42.3, 14.1], radius = 5.2, reduced_temperature = 1, name = "wire" },
  { shape = "image", file = "block.npy", labels = [1], heat_flux = 2e-5 },
]
"""
BOX = """
domain = { size = [16, 40], periodic = [true, false], reduced_temperature = 0.87 }
heat = {}
"""
POOL = 'liquid = { shape = "box", min = [0, 0], max = [15, 18] }\n'
FROM_FILE = 'initial.file = "a/fields_000000600.hdf"\n'


@pytest.fixture
def course(programs, case):
    block = np.zeros((40, 64), np.uint8)
    block[6:12, 40:50] = 1
    np.save(programs.folder / "block.npy", block)
    return ["meniscus", "run", case(FLUID + COURSE)]


def history_in(folder):
    return np.genfromtxt(folder / "history.csv", delimiter=",", names=True, deletechars="")


def field(folder, step, name):
    with h5py.File(folder / f"fields_{step:09}.hdf") as file:
        return file["VTKHDF/PointData"][name][...]


def assert_balanced(history):
    def total(prefix):
        return sum(history[name] for name in history.dtype.names if name.startswith(prefix))

    gained = history["energy"] - history["energy"][0]
    assert np.abs(gained).max() > 1
    assert total("heat_in_") == pytest.approx(gained, abs=1e-10)
    by_line = total("heat_flow_")[1:] * np.diff(history["step"])
    assert by_line == pytest.approx(np.diff(gained), abs=1e-10)


def test_the_history_balances_the_energy(programs, course):
    summary = programs.summary(*course, "--out", "a", "--set", "output.fields_every=300")
    history = history_in(programs.folder / "a")
    assert_balanced(history)
    assert set(summary["heat_in"]) == {"domain", "x-", "x+", "floor", "wire", "solids"}
    for name, heat in summary["heat_in"].items():
        assert history[f"heat_in_{name}"][-1] == heat != 0
    assert summary["heat_in"]["floor"] == pytest.approx(1e-5 * 64 * 600)
    assert summary["heat_in"]["solids"] == pytest.approx(2e-5 * 32 * 600)
    assert not any("heat_flux" in text for text in summary["warnings"])  # the image has no steps
    temperature = field(programs.folder / "a", 600, "temperature")
    assert summary["temperature_max"] == history["temperature_max"][-1] == temperature.max()
    assert summary["temperature_min"] == temperature[temperature > 0].min()
    assert {"heat.png", "temperature.png", "animation.gif"} <= set(programs.plot("a"))


def test_a_resumed_run_has_the_same_history_and_may_turn_a_heater_up(programs, course):
    programs.run(*course, "--out", "whole")
    programs.run(*course, "--out", "a", "--set", "run.steps=300")
    programs.run(*course, "--out", "a", "--resume")
    whole, resumed = (history_in(programs.folder / x) for x in ["whole", "a"])
    for name in whole.dtype.names:
        # The heat flows are added up in another order after a restart.
        round_off = 1e-12 if name.startswith("heat_") else 0
        assert resumed[name] == pytest.approx(whole[name], rel=round_off, abs=0)

    longer = [*course, "--out", "a", "--resume", "--set", "run.steps=850", "--set"]
    assert "heat.specific_heat" in programs.refusal(*longer, "heat.specific_heat=5")
    summary = programs.summary(*longer, "side.3.heat_flux=3e-5")
    assert summary["heat_in"]["floor"] == pytest.approx(64 * (1e-5 * 600 + 3e-5 * 250))
    assert_balanced(history_in(programs.folder / "a"))


def test_a_resumed_run_cannot_add_a_column(programs, case):
    run = ["meniscus", "run", case(FLUID + BOX.replace(", reduced_temperature = 0.87", ""))]
    programs.run(*run)
    isothermal = case(FLUID + "domain.size = [8, 8]", "isothermal.toml")
    programs.run("meniscus", "run", isothermal)
    heated = ["--resume", "--set", "heat.specific_heat=6"]
    assert "initial.file" in programs.refusal("meniscus", "run", isothermal, *heated)
    assert "heat_flux = 0" in programs.refusal(*run, "--resume", "--set", "domain.heat_flux=1e-5")


def test_an_initial_file_gives_the_temperature(programs, case):
    programs.run("meniscus", "run", case(FLUID + BOX + POOL), "--out", "a")
    at_once = ["--set", "run.steps=0"]
    programs.run("meniscus", "run", case(FLUID + BOX + FROM_FILE), "--out", "b", *at_once)
    for name in ["temperature", "density"]:
        saved = field(programs.folder / "a", 600, name)
        assert np.ptp(saved) > 1e-3
        assert field(programs.folder / "b", 0, name) == pytest.approx(saved, rel=1e-12)

    without_heat = case(FLUID + "domain.size = [16, 40]\n" + FROM_FILE, "cold.toml")
    (warning,) = programs.check(without_heat)["warnings"]
    assert "temperatures, which are ignored" in warning
    with h5py.File(programs.folder / "a/fields_000000600.hdf", "r+") as file:
        del file["VTKHDF/PointData/temperature"]
    programs.run("meniscus", "run", "case.toml", "--out", "c", *at_once)
    assert field(programs.folder / "c", 0, "temperature") == pytest.approx(0.86)


def test_a_fluid_of_one_phase_from_a_file_resumes_with_its_conductivity(programs, case):
    text = (FLUID + BOX).replace("0.86", "1.2").replace("0.87", "1.3")
    programs.run("meniscus", "run", case(text + "initial.fill = 1.0"), "--out", "a")
    run = ["meniscus", "run", case(text + FROM_FILE), "--out", "b"]
    first = programs.summary(*run, "--set", "run.steps=100")["parameters"]["heat"]
    assert programs.summary(*run, "--resume")["parameters"]["heat"] == first


def test_a_run_warns_when_its_interfaces_leave_the_fitted_range(programs, case):
    text = FLUID + BOX.replace("reduced_temperature = 0.87", "heat_flux = 4e-4") + POOL
    assert programs.check(case(text))["warnings"] == []
    summary = programs.summary("meniscus", "run", "case.toml", "--set", "run.steps=12000")
    assert any("are more than 0.05 hotter" in warning for warning in summary["warnings"])


def test_a_flux_into_vapour_is_blamed_for_the_divergence(programs, case):
    text = FLUID + BOX.replace("reduced_temperature = 0.87", "heat_flux = 0.05")
    assert "lower the heat_flux" in programs.run("meniscus", "run", case(text), status=1).stderr
