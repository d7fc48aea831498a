"""Tests case files that use the invariant scheme, Kelvin's k1 or a viscosity for the gas."""

import h5py
import numpy as np
import pytest

DROP = """
domain.size = [80, 80]
fluid.reduced_temperature = 0.5
liquid = { shape = "ball", center = [40, 40], radius = 22 }
run.steps = 100
"""
INVARIANT = "scheme.source=invariant"

# A slot of 20 nodes dips into a pool that is 72 nodes wide.
CAPILLARY = """
domain = { size = [100, 130], periodic = [true, false] }
fluid.reduced_temperature = 0.6
scheme.source = "invariant"
solid = [
  { shape = "box", min = [35.5, 14.5], max = [39.5, 115.5], contact_angle = 60 },
  { shape = "box", min = [59.5, 14.5], max = [63.5, 115.5], contact_angle = 60 },
]
liquid = { shape = "box", min = [-5, -5], max = [105, 60] }
force.gravity = [0, -3e-5]
run.steps = 120000
"""


@pytest.mark.parametrize(
    "setting", ["liquid.velocity=[0.02,0]", "initial.velocity=[0,0.02]", "force.gravity=[0,-1e-6]"]
)
def test_check_suggests_the_scheme_only_if_an_interface_will_move(programs, case, setting):
    name = case(f'scheme.source = "improved"\n{DROP}')
    assert programs.check(name)["suggestions"] == []
    (suggestion,) = programs.check(name, setting)["suggestions"]
    assert 'scheme.source = "invariant"' in suggestion
    done = programs.run("meniscus", "check", name, "--set", setting)
    assert suggestion in done.stdout + done.stderr
    assert programs.check(name, setting, INVARIANT)["suggestions"] == []


def test_the_summary_has_the_calibration_and_the_new_keys(programs, case):
    flags = ["--set", INVARIANT, "--set", "fluid.gas_tau=0.9"]
    parameters = programs.summary("meniscus", "run", case(DROP), *flags)["parameters"]
    scheme = parameters["scheme"]
    assert parameters["fluid"]["gas_tau"] == 0.9
    assert scheme["k1"] == pytest.approx(1 / 6 - scheme["epsilon"] / 4)
    assert set(scheme["calibration"]) == {"A", "B", "E", "chi", "mu", "kappa", "lag"}
    assert 0 < scheme["calibration"]["lag"] < 0.01
    improved = programs.check("case.toml", "scheme.k1=kelvin", "scheme.source=improved")[
        "parameters"
    ]["scheme"]
    assert improved["k1"] == scheme["k1"]
    assert "calibration" not in improved


def test_a_poor_calibration_is_reported_with_a_fix_that_works(programs, case):
    cold = [case(DROP), INVARIANT, "fluid.reduced_temperature=0.37", "fluid.tau=0.55"]
    (warning,) = [w for w in programs.check(*cold)["warnings"] if "calibration" in w]
    assert "fluid.interface_width = 5" in warning
    assert programs.check(*cold, "fluid.interface_width=5")["warnings"] == []


def test_check_says_when_kelvins_law_is_lost(programs, case):
    name = case(DROP)
    warm = [INVARIANT, "fluid.reduced_temperature=0.75"]
    (warning,) = programs.check(name, *warm, "scheme.epsilon=1")["warnings"]
    assert "Kelvin's law" in warning
    assert "remove scheme.epsilon" in warning
    flags = ["--case", "resting-drop", "--scheme", "invariant", "--reduced-temperature", 0.75]
    (drop,) = programs.summary("meniscus-invariance", *flags, "--epsilon", 1)["cases"]
    estimate = float(warning.split("about ")[1].split()[0])
    assert estimate == pytest.approx(drop["kelvin_ratio"], rel=0.25)

    shan_chen = [INVARIANT, "fluid.eos=shan-chen", "fluid.reduced_temperature=0.85"]
    (warning,) = programs.check(name, *shan_chen)["warnings"]
    assert "a larger fluid.interface_width" in warning
    wider = programs.check(name, *shan_chen, "fluid.interface_width=6")["warnings"]
    assert not any("Kelvin" in warning for warning in wider)

    assert programs.check(name, *warm)["suggestions"] == []
    (suggestion,) = programs.check(name, *warm, "fluid.surface_tension=0.05")["suggestions"]
    assert "Kelvin's law" in suggestion


def test_a_gas_tau_without_a_gas_is_refused(programs, case):
    name = case("""
domain.size = [8, 8]
fluid = { reduced_temperature = 1.2, gas_tau = 0.8 }
initial.fill = 2
run.steps = 1
""")
    assert "remove fluid.gas_tau" in programs.refusal("meniscus", "check", name)


def test_liquid_rises_in_a_slot_by_jurins_law(programs, case):
    summary = programs.summary("meniscus", "run", case(CAPILLARY), "--out", "a")
    with h5py.File(max((programs.folder / "a").glob("fields_*.hdf"))) as file:
        density = file["VTKHDF/PointData/density"][...]
    fluid = summary["parameters"]["fluid"]
    jump = fluid["liquid_density"] - fluid["gas_density"]
    # Each column's height is where its density crosses the mean of the two phases.
    middle = fluid["gas_density"] + jump / 2
    heights = np.zeros(100)
    for x in [*range(36), *range(40, 60), *range(64, 100)]:
        y = np.flatnonzero(density[:, x] > middle)[-1]
        heights[x] = y + (density[y, x] - middle) / (density[y, x] - density[y + 1, x])
    rise = heights[40:60].mean() - np.r_[heights[:36], heights[64:]].mean()
    jurin = 2 * fluid["surface_tension"] * 0.5 / (jump * 3e-5) * (1 / 20 - 1 / 72)
    print("the rise, and Jurin's:", rise, jurin)
    assert rise == pytest.approx(jurin, rel=0.03)


def test_a_drop_on_an_inclined_plane_comes_to_rest_without_a_force(programs, case):
    name = case("""
domain = { size = [110, 80], periodic = false }
fluid.reduced_temperature = 0.7
liquid = { shape = "ball", center = [50, 27.3], radius = 24 }
run.steps = 60000
output.track_drop = true

[[solid]]
shape = "half-space"
point = [50, 27.3]
normal = [-0.173648, 0.984808]
contact_angle = 135
""")
    late_travel = {}
    for source in ["improved", "invariant"]:
        programs.run("meniscus", "run", name, "--set", f"scheme.source={source}", "--out", source)
        history = np.genfromtxt(programs.folder / source / "history.csv", delimiter=",", names=True)
        late_travel[source] = np.ptp(history["drop_center_x"][history["step"] >= 30000])
    assert late_travel["invariant"] < 0.01
    assert late_travel["improved"] > 1
