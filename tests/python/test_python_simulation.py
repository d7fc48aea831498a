"""The calls of the C++ API, from Python."""

import copy
import dataclasses
import inspect
import json
import math
import re
import subprocess
import sys
from pathlib import Path

import meniscus as m
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("error::meniscus.MeniscusWarning")
Y, X = np.indices((56, 72))


def problem_of(**members):
    members.setdefault("initial", m.Initial(regions=[m.Region("liquid", m.ball((30, 28), 20))]))
    return m.Problem(m.Domain((72, 56)), m.Fluid(reduced_temperature=0.7), **members)


def after(problem, steps=50, **options):
    simulation = m.Simulation(problem, **options)
    simulation.advance(steps=steps)
    return simulation


def test_the_generated_files_are_up_to_date(programs):
    tool = programs.root / "tools/write_python_api.py"
    subprocess.run([sys.executable, "-B", tool, programs.build, "--check"], check=True)


def test_every_public_function_of_the_library_is_there(programs):
    headers = [x for x in programs.root.glob("lib/*/*.hpp") if "::math" not in x.read_text()]
    declared = re.compile(r"^(?!template|using|return)[\w\[][^(=/\n]* (\w+)\(", re.MULTILINE)
    names = {name for header in headers for name in declared.findall(header.read_text())}
    assert len(names) > 45
    # Python has words in place of enumerations, and arrays in place of Views.
    names = {x for x in names if not x.endswith("_names")} - {
        "name_of",
        "choice_named",
        "is_same_name",
    }
    names -= {"device_fields", "make_force_field", "prepare_process_for_failed_writes"}
    renamed = {"read_mask_as": "read_mask", "set_node_forces": "set_force_field"}
    assert {renamed.get(name, name) for name in names} <= {*m.__all__, *m.porous.__all__}
    for name in set(m.__all__) - {"EXAMPLES"}:
        assert inspect.getdoc(getattr(m, name)), name


def test_a_problem_and_its_case_give_the_fields_of_the_program(programs, case, drop):
    text = "domain.size = [72, 56]\nfluid.reduced_temperature = 0.7\nrun.steps = 50\n"
    name = case(text + '[[liquid]]\nshape = "ball"\ncenter = [30, 28]\nradius = 20')
    programs.run("meniscus", "run", name, "--out", "a")
    expected = m.load("a").fields()
    for problem in [problem_of(), m.read_case(name).problem, m.read_case(drop)]:
        fields = after(problem).fields()
        assert fields.density.shape == (56, 72)
        for quantity in ["density", "velocity"]:
            assert (getattr(fields, quantity) == getattr(expected, quantity)).all()
        assert fields.pressure == pytest.approx(expected.pressure)


def test_arrays_are_indexed_z_y_x():
    z, y, x = np.indices((6, 8, 10))
    solid = (x == 7) & (y == 2) & (z == 1)
    density = 0.2 + 1e-3 * (x + 10 * y + 100 * z) / 100
    velocity = np.stack([1e-4 * x, 2e-4 * y, 3e-4 * z], axis=-1)
    problem = m.Problem(m.Domain((10, 8, 6)), m.Fluid(reduced_temperature=1.2))
    problem.solids = [m.Solid(solid)]
    problem.initial.state = m.Fields(density, velocity)
    simulation = m.Simulation(problem)
    fields = simulation.fields()
    assert (fields.solid == solid).all()
    assert fields.density[~solid] == pytest.approx(density[~solid])
    assert fields.velocity[~solid] == pytest.approx(velocity[~solid])
    assert m.states_at(simulation, [(3, 4, 5)])[0].velocity == pytest.approx((3e-4, 8e-4, 15e-4))
    assert (fields.coordinates()[0] + 0 * z == x).all()


def test_a_force_field_is_an_array_or_a_function():
    force = np.stack([1e-6 * np.sin(Y / 9), 0 * X], axis=-1)
    of_array = after(problem_of(force=m.Force(field=force)))
    function = m.Force(field=lambda at: (1e-6 * math.sin(at[1] / 9), 0))
    later = m.Simulation(problem_of())
    m.set_force_field(later, force)
    later.advance(50)
    expected = of_array.fields().velocity
    assert after(problem_of(force=function)).fields().velocity == pytest.approx(expected)
    for simulation in [of_array, later]:
        assert m.statistics(simulation).momentum[0] == pytest.approx(50 * force.sum(), rel=0.03)


def test_a_mask_a_function_and_a_ball_make_the_same_drop():
    def mass(shape):
        initial = m.Initial(regions=[m.Region("liquid", shape)])
        return m.statistics(m.Simulation(problem_of(initial=initial))).mass

    ball = m.ball((30, 28), 20)
    assert ball.distance((30, 33)) == -m.outside_of(ball).distance((30, 33)) == -15
    own = m.Shape(lambda at: math.hypot(at[0] - 30, at[1] - 28) - 20, repeats=True)
    assert mass(own) == pytest.approx(mass(ball))
    assert mass(np.hypot(X - 30, Y - 28) <= 20) == pytest.approx(mass(ball), rel=0.01)


def test_a_mesh_is_turned_and_its_hole_is_refused_within_the_grid():
    corners = ["0 0 -1", "20 0 -1", "0 10 -1", "0 0 9"]
    facets = [
        "facet outer loop " + "".join(f"vertex {corners[i]} " for i in face) + "endloop endfacet\n"
        for face in [(0, 1, 3), (1, 2, 3), (0, 3, 2)]
    ]
    Path("tent.stl").write_text(f"solid\n{''.join(facets)}endsolid\n")
    tent = m.read_mesh("tent.stl", offset=(60.5, 4.5), rotation=(0, 0, 90))
    solid = m.Simulation(problem_of(solids=[m.Solid(tent)])).fields().solid
    assert np.array_equal(solid, (X < 60.5) & (Y > 4.5) & (2 * (60.5 - X) + Y - 4.5 < 18))
    upright = m.read_mesh("tent.stl", offset=(50, 12, -2), rotation=(90, 0, 0))
    with pytest.raises(m.InputError, match="has a hole at"):
        m.Simulation(problem_of(solids=[m.Solid(upright)]))


def test_the_state_is_read_changed_saved_and_restored():
    simulation = after(problem_of())
    m.write_checkpoint(simulation, "a.h5", notes="mine")
    before = simulation.fields()
    populations = m.populations_at(simulation, list(zip(X.flat, Y.flat, strict=True)))
    assert populations.sum(axis=1).reshape(56, 72) == pytest.approx(before.density)
    assert len(m.lattice_velocities(simulation)) == 9

    m.set_state(simulation, m.Fields(before.density, before.velocity + np.array([0.02, 0])))
    assert m.measure_drop(simulation).velocity[0] == pytest.approx(0.02, rel=0.01)
    m.set_populations(simulation, populations.reshape(56, 72, 9))
    assert simulation.fields().velocity == pytest.approx(before.velocity)
    m.set_step(simulation, 1000)
    assert simulation.step() == 1000
    m.read_checkpoint(simulation, "a.h5")
    assert (simulation.step(), m.checkpoint_notes("a.h5")) == (50, "mine")
    m.write_fields(simulation, "a.hdf", compress=True)
    assert (m.read_fields("a.hdf").density == before.density).all()


def test_a_settled_drop_has_the_derived_properties():
    drop = m.Initial(regions=[m.Region("liquid", m.ball((60, 60), 40))])
    simulation = m.Simulation(
        dataclasses.replace(problem_of(initial=drop), domain=m.Domain((120, 120)))
    )
    seen = []
    state = m.run_to_steady_state(simulation, tolerance=1e-8, on_interval=seen.append)
    assert state.converged and seen
    properties = m.derive_properties(m.Fluid(reduced_temperature=0.7))
    assert properties.two_phase == simulation.properties().two_phase
    assert properties.two_phase.maxwell == m.maxwell_coexistence(problem_of().fluid)
    inside, outside = (properties.pressure(m.density_near(simulation, (x, x))) for x in (60, 0))
    tension = (inside - outside) * m.fit_sphere(simulation).radius
    assert tension == pytest.approx(properties.two_phase.surface_tension, rel=0.05)


def test_sides_solids_and_heat_are_measured():
    problem = problem_of(initial=m.Initial(), heat=m.Heat())
    problem.domain.periodic = (False, True)
    problem.sides = [m.Side("x-", "velocity", velocity=(0.01, 0)), m.Side("x+", "outflow")]
    problem.solids = [m.Solid(m.ball((30, 28), 8), name="wire", heat_flux=1e-5)]
    simulation = after(problem, 300)
    gas = simulation.properties().two_phase.lattice.gas_density
    at_inlet = simulation.fields().density[:, 0].sum()
    assert m.side_flows(simulation)[0].mass_flux == pytest.approx(0.01 * at_inlet, rel=0.01)
    assert m.solid_loads(simulation)[0].force[0] > 0
    (wire,) = [flow for flow in m.heat_flows(simulation) if flow.name == "wire"]
    assert wire.heat_flow == pytest.approx(1e-5 * 2 * math.pi * 8, rel=0.05)
    assert simulation.fields().temperature.max() > 0.7
    assert m.heat_properties(problem).pressure(gas, 0.7) == pytest.approx(
        simulation.properties().pressure(gas)
    )
    simulation.set_side(0, dataclasses.replace(problem.sides[0], velocity=(0.005, 0)))
    simulation.set_force(m.Force(body=(1e-8, 0)))
    copied = copy.deepcopy(simulation.problem())
    assert (copied.sides[0].velocity[0], copied.force.body[0]) == (0.005, 1e-8)
    assert json.loads(m.parameters_as_json(simulation))["fluid"]["reduced_temperature"] == 0.7


def test_a_custom_fluid_takes_a_python_function():
    isotherm = m.Isotherm(lambda rho: 0.2 * rho / (1 - rho) - rho * rho, max_density=1)
    custom = m.maxwell_coexistence(m.Fluid(eos="custom", isotherm=isotherm))
    usual = m.maxwell_coexistence(m.Fluid(a=1, b=1, gas_constant=1, temperature=0.2))
    assert custom.liquid_density == pytest.approx(usual.liquid_density, rel=1e-6)


def test_a_callback_gets_the_fields_and_its_error_reaches_the_caller():
    simulation, steps = m.Simulation(problem_of()), []

    def callback(fields):
        steps.append((fields.step, simulation.step()))
        if fields.step == 30:
            raise ZeroDivisionError

    m.call_every(simulation, 10, callback)
    with pytest.raises(ZeroDivisionError):
        simulation.advance(100)
    assert steps == [(10, 10), (20, 20), (30, 30)]


def test_a_recorder_writes_a_history_of_your_own():
    simulation, folder = m.Simulation(problem_of()), m.ResultFolder("a")
    recorder = m.Recorder(
        simulation,
        folder,
        plan=m.OutputPlan(history_every=10),
        history=lambda: {"twice": 2 * simulation.step()},
        notes=lambda: {"stage": 1},
    )
    recorder.begin()
    assert recorder.run_to(30)
    recorder.finish()
    folder.write_text("summary.json", m.summary_as_json("python", 1, "{}", []))
    assert list(m.load("a").history["twice"]) == [0, 20, 40, 60]
    assert m.ResultFolder("a", resume=True).notes_to_resume("python")["stage"] == 1
    assert m.plot.history("a").axes[0].get_ylabel() == "twice"


def test_a_recorder_keeps_a_summary_and_rolls_back(monkeypatch):
    def recorder_of(simulation, **options):
        plan = m.OutputPlan(history_every=10, fields_every=10)
        folder = m.ResultFolder("a", **options)
        return m.Recorder(simulation, folder, plan=plan, history=lambda: {'a, "b"': 1})

    simulation = m.Simulation(problem_of())
    first = recorder_of(simulation)
    first.begin()
    first.run_to(20)
    m.set_step(simulation, 0)
    first.run_to(10)
    first.finish()
    assert m.load("a").summary["outcome"] == "done"
    first.run_to(40)
    assert m.load("a").summary["outcome"] == "running"
    assert list(m.plot.figures("a")) == ["history.png", "snapshots.png"]

    m.read_checkpoint(simulation, "a/checkpoint.h5")
    second = recorder_of(simulation, resume=True)
    second.begin(resumed=True)
    result = m.load("a")
    assert result.steps == [0, 10, 20]
    assert list(result.history) == ["step", 'a, "b"']
    assert list(result.history["step"]) == [0, 10, 20, 10]

    Path("b/a").mkdir(parents=True)
    monkeypatch.chdir("b")
    second.run_to(30)
    second.finish()
    with pytest.raises(m.RunError, match="taken over by another run"):
        first.run_to(50)
    del first
    assert m.load("../a").summary["outcome"] == "done" and m.load("../a").steps[-1] == 30
    assert not list(Path("a").iterdir())


@pytest.mark.parametrize(
    ("members", "words"),
    [
        ({"solids": [m.Solid(X.T > 60)]}, r"shape \(72, 56\): give it the shape \(56, 72\)"),
        ({"solids": [m.Solid(X)]}, "not an array of booleans"),
        ({"solids": [m.ball((1, 1), 2)]}, "Solid"),
        ({"scheme": m.Scheme(source="best")}, "invariant"),
        ({"force": m.Force(gravity=(0, math.nan))}, "gravity"),
        ({"force": m.Force(gravity=-1e-6)}, "gravity"),
        ({"force": m.Force(field=lambda at: "up")}, "Force.field"),
        ({"force": m.Force(field=np.full((56, 72, 2), np.nan))}, "finite"),
        ({"initial": m.Initial(state=np.zeros((56, 72)))}, "density"),
    ],
)
def test_bad_input_raises_an_error_that_names_it(members, words):
    with pytest.raises(m.InputError, match=words):
        m.Simulation(problem_of(**members))


@pytest.mark.filterwarnings("ignore::meniscus.MeniscusWarning")
def test_a_run_that_diverges_raises_an_error():
    with pytest.raises(m.RunError, match="diverged"):
        after(problem_of(force=m.Force(field=np.stack([np.sin(X), 0 * X], axis=-1))), 2000)


def test_a_repeated_thin_wall_closes_its_links():
    problem = m.Problem(m.Domain([8, 2]), m.Fluid(reduced_temperature=0.8))
    problem.solids = [m.Solid(m.repeated(m.box((1.2, -9), (1.4, 9)), [2, 1], (4, 0)))]
    assert m.wall_links(m.Simulation(problem)).closed == [3 * node for node in (1, 5, 9, 13)]


def test_a_doubt_is_a_warning_at_the_callers_line():
    problem = problem_of()
    problem.fluid.tau = 0.501
    problem.scheme.source = "improved"
    with pytest.warns(m.MeniscusWarning, match="stable range") as caught:
        m.Simulation(problem)
    assert caught[0].filename == __file__


def test_a_failure_keeps_the_results_of_a_running_summary_only():
    def summary():
        return json.loads(Path("a/summary.json").read_text())

    folder = m.ResultFolder("a")
    folder.write_failure("too early")
    assert not Path("a/summary.json").exists()
    folder.write_summary("running", {"points": 2})
    assert folder.is_running()
    folder.write_failure("no room", warnings=["thin"])
    expected = {"outcome": "failed", "error": "no room", "points": 2, "warnings": ["thin"]}
    assert expected.items() <= summary().items()
    folder.write_summary("done", {"outcome": "no path"})
    folder.write_failure("too late")
    assert summary()["outcome"] == "no path"
