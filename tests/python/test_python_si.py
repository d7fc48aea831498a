"""A `Problem` in SI gives the fields of the same case in SI."""

from pathlib import Path

import meniscus as m
import numpy as np
import pytest

EXAMPLES = Path(m.__file__).parent / "examples"


def fields_after(problem, steps=100):
    simulation = m.Simulation(problem)
    simulation.advance(steps)
    return simulation.fields()


def assert_same_run(problem, case, tolerance=0):
    expected = m.read_case(case).problem
    assert problem.units == expected.units
    one, other = fields_after(problem), fields_after(expected)
    assert np.abs(other.velocity).max() > 1e-5
    for name in ["density", "velocity", *["temperature"] * (problem.heat is not None)]:
        assert np.abs(getattr(one, name) - getattr(other, name)).max() <= tolerance, name


def test_a_boiling_pool_is_that_of_its_case_file():
    water = m.StatedUnits(
        spacing=5e-8,
        liquid_density=690,
        gas_density=55,
        liquid_viscosity=8.2e-5,
        gas_viscosity=2e-5,
        surface_tension=0.012,
        saturation_temperature=584,
        latent_heat=1.32e6,
        liquid_specific_heat=6100,
        liquid_conductivity=0.53,
        gas_conductivity=0.078,
    )
    pool = m.Problem(
        m.Domain([200, 200], periodic=[True, False], contact_angle=45, reduced_temperature=600),
        m.Fluid(eos="peng-robinson"),
        heat=m.Heat(),
        initial=m.Initial(fill="liquid"),
        force=m.Force(gravity=(0, -1e7), reference_density=530),
        sides=[
            m.Side("y+", "pressure", gauge_pressure=0),
            m.Side("y-", "wall", reduced_temperature=660, shape=m.ball((5e-6, 0), 1e-6)),
        ],
    )
    assert_same_run(m.from_si(pool, water), EXAMPLES / "boiling-si.toml")


def test_functions_and_arrays_stand_for_the_keys_of_a_case(si_drop):
    y, x = np.indices((56, 72))
    field = np.stack([2e3 * y, -1e3 * x], axis=-1)
    si_drop["liquid"][0]["velocity"] = [0.05, 0]
    rotor = {"shape": "ball", "center": [6.1e-4, 2.8e-4], "radius": 5.5e-5}
    case = {**si_drop, "solid": [{**rotor, "angular_velocity": 500}], "force": {"field": field}}

    def offset(position):
        return position[0] - 6.1e-4, position[1] - 2.8e-4

    solid = m.Solid(
        m.Shape(lambda position: np.hypot(*offset(position)) - 5.5e-5),
        velocity=lambda position: (-500 * offset(position)[1], 500 * offset(position)[0]),
    )
    drop = m.Region("liquid", m.ball((3e-4, 2.8e-4), 2e-4), velocity=(0.05, 0))
    problem = m.Problem(
        m.Domain([72, 56]),
        initial=m.Initial(regions=[drop]),
        solids=[solid],
        force=m.Force(field=field),
    )
    # A function's result is not rounded as a case's values are, and a wall is found by bisection.
    assert_same_run(m.from_si(problem, m.StatedUnits(**si_drop["units"])), case, 1e-9)


def test_the_mask_of_a_region_ends_at_a_solid_in_metres(si_drop):
    y, x = np.indices((56, 72))
    cap = np.hypot(x - 36, y - 8) < 22
    floor = {"shape": "half-space", "point": [0, 8.5e-5], "normal": [0, 1], "contact_angle": 60}
    domain = {"size": [72, 56], "periodic": [True, False]}
    problem = m.Problem(
        m.Domain(**domain),
        initial=m.Initial(regions=[m.Region("liquid", cap)]),
        solids=[m.Solid(m.half_space((0, 8.5e-5), (0, 1)), contact_angle=60)],
    )
    case = {**si_drop, "domain": domain, "liquid": [{"shape": cap}], "solid": [floor]}
    assert_same_run(m.from_si(problem, m.StatedUnits(**si_drop["units"])), case)


@pytest.mark.parametrize("is_si", [False, True])
def test_the_fields_of_a_run_start_a_problem_in_si(si_drop, is_si):
    before = fields_after(m.read_case(si_drop).problem)
    initial = m.Initial(state=before.in_si() if is_si else before)
    stated = m.StatedUnits(**si_drop["units"], time_step=0.9 * before.units.time_step)
    after = fields_after(m.from_si(m.Problem(m.Domain([72, 56]), initial=initial), stated), 0)
    assert after.in_si().density == pytest.approx(before.in_si().density, rel=1e-12)
    assert after.in_si().velocity == pytest.approx(before.in_si().velocity, abs=1e-12)


def test_a_mesh_in_metres_is_refused(si_drop):
    corners = ["0 0 -1", "1 0 -1", "0 1 -1", "0 0 1"]
    faces = [
        "".join(f"vertex {corners[int(i)]}\n" for i in x) for x in ["021", "013", "032", "123"]
    ]
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{x}endloop\nendfacet\n" for x in faces)
    Path("a.stl").write_text(f"solid a\n{facets}endsolid a\n")

    def converted(scale):
        problem = m.Problem(m.Domain([72, 56]), solids=[m.Solid(m.read_mesh("a.stl", scale))])
        return m.from_si(problem, m.StatedUnits(**si_drop["units"]))

    assert converted(20).solids[0].shape.distance((-3, 2)) == pytest.approx(3)
    with pytest.raises(m.InputError, match="divide its scale and its offset by the spacing"):
        converted(2e-4)


def test_bad_input_is_refused_in_si(si_drop):
    stated = m.StatedUnits(**si_drop["units"])
    with pytest.raises(m.InputError, match=r"give a meniscus\.Problem"):
        m.from_si(si_drop, stated)
    with pytest.raises(m.InputError, match=r"give a meniscus\.StatedUnits"):
        m.from_si(m.Problem(m.Domain([8, 8])), si_drop["units"])
    with pytest.raises(m.InputError, match="follows from liquid_viscosity"):
        m.from_si(m.Problem(m.Domain([8, 8]), m.Fluid(tau=0.8)), stated)
    too_dense = m.from_si(m.Problem(m.Domain([8, 8]), initial=m.Initial(fill=5000)), stated)
    with pytest.raises(m.InputError, match=r"5000 kg/m\^3"):
        m.Simulation(too_dense)
    assert m.steps_in(10.4 * too_dense.units.time_step, too_dense.units) == 10


def test_a_shape_in_nodes_gets_a_warning():
    water = m.StatedUnits(
        spacing=1e-5,
        liquid_density=998,
        gas_density=1.2,
        liquid_viscosity=1e-3,
        gas_viscosity=1.8e-5,
        surface_tension=0.072,
    )
    problem = m.Problem(m.Domain((48, 32)), solids=[m.Solid(m.ball((24, 16), 5))])
    with pytest.warns(UserWarning, match="covers no node: give its place and size in metres"):
        m.Simulation(m.from_si(problem, water))
