"""Tests what a case with heat is refused for, and warned of."""

import re

import pytest

FLUID = """domain = { size = [24, 48], periodic = [true, false] }
fluid = { eos = "pr", reduced_temperature = 0.86, tau = 0.8, scale = 0.6 }
scheme.k1 = "kelvin"
run.steps = 3000
"""
HEAT = FLUID + "[heat]\n"
POOL = '[[liquid]]\nshape = "box"\nmin = [0, 0]\nmax = [23, 20]\n'
BALL = '[[solid]]\nshape = "ball"\ncenter = [12, 30]\nradius = 4\n'


def side(at, kind, **keys):
    lines = "".join(f"{key} = {value}\n" for key, value in keys.items())
    return f'[[side]]\nat = "{at}"\ntype = "{kind}"\n{lines}'


HEATER = side("y-", "wall", reduced_temperature=1.0)
LID = side("y+", "wall", reduced_temperature=0.86)
BOILING = HEAT + POOL + HEATER + LID


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (FLUID + BALL + "heat_flux = 1e-3", ["toml:9: solid 1 has a heat_flux", "no [heat]"]),
        (FLUID + POOL + "reduced_temperature = 0.8", ["toml:9: a liquid region", "no [heat]"]),
        (FLUID + "initial.reduced_temperature = 0.9", ["toml:5:", "under [fluid]"]),
        (FLUID + HEATER, ["toml:8: the wall side at y-", "no [heat]"]),
        (FLUID + "specific_heat = 6", ["move it under [heat]"]),
        (HEAT + "conductivity = 1", ["toml:6:", "liquid_diffusivity"]),
        (HEAT + "specific_heat = 0", ["toml:6: heat.specific_heat"]),
        (HEAT + HEATER + "heat_flux = 1e-3", ["toml:10:", "both"]),
        (HEAT + BALL + "reduced_temperature = -1", ["toml:10:", "above 0"]),
        (HEAT + BALL + "reduced_temperature = 373", ["toml:10:", "T / Tc, at most"]),
        (HEAT + side("y+", "outflow", heat_flux=1e-3), ["toml:9:", "only a wall"]),
        (HEAT + side("y+", "symmetry", reduced_temperature=0.9), ["toml:9:", "symmetry"]),
        (HEAT + POOL + "reduced_temperature = 0.99", ["toml:10:", "liquid cannot exist"]),
        (HEAT + "[initial]\nreduced_temperature = 0.5", ["toml:7:", "vapour cannot exist"]),
        (HEAT + "[initial]\nfill = 2.5\nreduced_temperature = 0.9", ["toml:8:", "neither phase"]),
        (
            HEAT + side("y+", "pressure", gauge_pressure=0, phase="liquid", reduced_temperature=1),
            ["toml:11: the pressure side at y+", "liquid cannot exist"],
        ),
        (HEAT.replace('"pr"', '"sc"'), ["toml:2:", "Shan-Chen", "peng-robinson"]),
        (
            HEAT.replace("periodic = [true, false]", "heat_flux = 1e-3"),
            ["toml:1:", "periodic all round"],
        ),
    ],
)
def test_bad_thermal_values_are_refused_with_their_line(programs, case, text, parts):
    message = programs.refusal("meniscus", "check", case(text))
    assert [part for part in parts if part not in message] == [], message


def test_the_hottest_liquid_that_is_offered_is_accepted(programs, case):
    name = case(HEAT + POOL + "reduced_temperature = 0.99")
    limit = float(re.search(r"at most ([\d.]+)", programs.refusal("meniscus", "check", name))[1])
    programs.check(name, f"liquid.reduced_temperature={limit}")
    programs.refusal(
        "meniscus", "check", name, "--set", f"liquid.reduced_temperature={limit + 1e-3}"
    )


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (HEAT + POOL, "liquid"),
        (HEAT + POOL + side("y+", "pressure", gauge_pressure=0, reduced_temperature=1.3), "gas"),
        (HEAT + side("y+", "pressure", gauge_pressure=-0.004, ramp_steps=1000), "gas"),
    ],
    ids=["interface", "hot vapour", "low pressure"],
)
def test_the_largest_allowed_diffusivity_runs(programs, case, text, key):
    def run(diffusivity, status):
        setting = f"heat.{key}_diffusivity={diffusivity}"
        return programs.run("meniscus", "run", case(text), "--set", setting, status=status).stderr

    limit = float(re.search(r"unstable .* at most ([\d.]+)", run(0.37, 2))[1])
    assert 0.15 < limit < 0.37
    assert f"at most {limit}" in run(1.01 * limit, 2)
    assert "warning" not in run(limit, 0)


def test_a_case_without_heat_reports_nothing_of_it(programs, case):
    name = case(FLUID + POOL + BALL + side("y-", "wall"))
    plain = programs.check(name)["parameters"]
    assert "heat" not in str(plain)
    assert str(plain).count("reduced_temperature") == 1
    heated = programs.check(name, "heat.frozen_steps=5", "domain.heat_flux=1e-4")["parameters"]
    assert heated["heat"]["frozen_steps"] == 5
    assert heated["sides"][0]["heat_flux"] == 1e-4


def test_setting_a_flux_replaces_a_temperature(programs, case):
    sides = programs.check(case(BOILING), "side.1.heat_flux=1e-4")["parameters"]["sides"]
    assert [x.get("reduced_temperature") for x in sides] == [None, 0.86]


@pytest.mark.parametrize(
    ("text", "settings", "part"),
    [
        (BOILING, ["heat.liquid_diffusivity=0.005"], "liquid_diffusivity = 0.005 is below"),
        (BOILING, ["scheme.k1=-0.1"], 'give scheme.k1 = "kelvin"'),
        (BOILING, ["force.gravity=[0,-6e-5]"], "hydrostatic head"),
        (BOILING, ["heat.specific_heat=4186"], "in lattice units"),
        (BOILING, ["domain.reduced_temperature=0.9"], "has no effect"),
        (BOILING, ["side.1.heat_flux=1e-8", "run.precision=single"], "round-off"),
        (BOILING, ["heat.frozen_steps=3000"], "no heat will flow"),
        (HEAT + POOL, ["fluid.reduced_temperature=0.66", "fluid.scale=0.18"], "trusted range"),
        (HEAT + POOL + HEATER, [], "closed and is only heated"),
        (HEAT + side("y-", "wall", reduced_temperature=0.8), [], "closed and is only cooled"),
        (BOILING, ["side.2.reduced_temperature=0.8", "heat.gas_diffusivity=0.25"], "will thin"),
        (HEAT + POOL + side("y+", "pressure", gauge_pressure=-0.006), [], "saturation temp"),
        (HEAT + side("y-", "outflow") + BALL + "reduced_temperature = 0.45", [], "too stiff"),
        (HEAT + LID, ["fluid.reduced_temperature=1.1", "initial.fill=1.5"], "may condense"),
    ],
)
def test_each_limit_has_its_warning(programs, case, text, settings, part):
    (warning,) = programs.check(case(text), *settings)["warnings"]
    assert part in warning


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (BOILING, ["force.gravity=[0,-3e-5]"]),
        (HEAT + POOL + HEATER + side("y+", "pressure", gauge_pressure=0), []),
        # The warm layer is a region in its own phase, and thin enough to seem soft.
        (HEAT + POOL + "reduced_temperature = 0.9\nvelocity = [0.05, 0]", ["initial.fill=liquid"]),
        (
            HEAT + '[[liquid]]\nshape = "ball"\ncenter = [12, 24]\nradius = 6',
            ["domain.size=[500,500]"],
        ),
    ],
    ids=["closed boiling", "open boiling", "warm layer", "small drop"],
)
def test_ordinary_cases_have_no_warning(programs, case, text, settings):
    assert programs.check(case(text), *settings)["warnings"] == []


def test_check_and_eos_describe_the_heat(programs, case):
    summary = programs.check(case(BOILING))
    fluid = ["--eos", "pr", "--reduced-temperature", 0.86]
    assert "latent heat" in programs.run("meniscus", "eos", *fluid).stdout
    assert programs.summary("meniscus", "eos", *fluid)["latent_heat"] == summary["latent_heat"]
    heat, critical = summary["heat"], summary["critical_temperature"]
    liquid = summary["lattice"]["liquid_density"]
    assert heat["liquid_conductivity"] == pytest.approx(liquid * 6 * 0.05 * critical)
    capacity = heat["liquid_prandtl_number"] * heat["liquid_conductivity"] / (0.1 * liquid)
    assert heat["jakob_number"] == pytest.approx(capacity * 0.14 / summary["latent_heat"])
    # A dilute gas has c_p = c_v + R.
    dilute = programs.check(case(HEAT), "fluid.reduced_temperature=1.5", "initial.fill=1e-4")
    assert dilute["heat"]["gas_prandtl_number"] == pytest.approx(7 / 6, rel=1e-3)


def test_the_porous_program_refuses_heat(programs, case):
    assert "remove [heat]" in programs.refusal("meniscus-porous", "permeability", case(HEAT + BALL))


@pytest.mark.parametrize(
    ("name", "more", "owner"),
    [
        ("y-", HEATER, "the wall side at y-"),
        ("y+", side("y+", "outflow"), "the outflow side at y+"),
        ("solids", BALL.replace("30", "10") + "heat_flux = 0\n", "the solids that have no name"),
    ],
)
def test_a_name_may_not_merge_two_heat_flows_unasked(programs, case, name, more, owner):
    named = f'{BALL}name = "{name}"\n'
    message = programs.refusal("meniscus", "check", case(HEAT + named + more))
    assert f'"{name}" already stands for the heat flow of {owner}' in message
    programs.check(case(HEAT + named))
