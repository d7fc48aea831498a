"""meniscus.porous, and that it does what the program does."""

import os
from pathlib import Path

import meniscus as m
import numpy as np
import pytest

FLUID = {"reduced_temperature": 0.8, "interface_width": 4}
SLIT = {"domain": {"size": [6, 20], "periodic": [True, False], "contact_angle": 45}, "fluid": FLUID}
PACK = """
domain = { size = [40, 36], periodic = [false, true] }
fluid = { reduced_temperature = 0.8, interface_width = 4 }
run.steps = 1500
solid = [{ shape = "ball", center = [22.3, 3.1], radius = 9, contact_angle = 50 }]
"""


def test_a_permeability_needs_no_steps_and_writes_nothing():
    steps = []
    found = m.porous.permeability(SLIT, axis="x", on_progress=lambda now: steps.append(now.step))
    assert found.permeability == pytest.approx(20**2 / 12, rel=1e-3)
    assert (found.porosity, found.stopped_early, found.warnings) == (1, False, [])
    assert steps[-1] == found.summary["steps"]
    assert not list(Path().iterdir())


def test_an_array_in_si_gives_square_metres():
    case = {"units": {"spacing": 1e-5}, "solid": [{"shape": np.indices((4, 20))[1] < 4}]}
    found = m.porous.permeability(case, axis="y")
    assert found.permeability == pytest.approx(0.8 * 16e-5**2 / 12, rel=1e-3)
    with pytest.warns(m.MeniscusWarning, match="no path"):
        assert m.porous.permeability(case).permeability == 0


@pytest.mark.filterwarnings("ignore::meniscus.MeniscusWarning")
@pytest.mark.parametrize(
    ("study", "options", "flags"),
    [
        ("permeability", {"tolerance": 0.01}, "--tolerance 0.01"),
        ("capillary_pressure", {"points": 2, "drainage_only": True}, "--points 2 --drainage-only"),
        (
            "relative_permeability",
            {"saturations": np.array([0.5]), "tolerance": 0.01},
            "--saturations 0.5 --tolerance 0.01",
        ),
    ],
)
def test_a_study_gives_the_results_and_the_files_of_the_program(
    programs, case, study, options, flags
):
    words = [study.replace("_", "-"), case(PACK), *flags.split(), "--out", "a"]
    expected = programs.summary("meniscus-porous", *words)
    plain = getattr(m.porous, study)("case.toml", **options)
    getattr(m.porous, study)("case.toml", out="b", **options)
    written = m.load("b").summary
    assert sorted(os.listdir("b")) == sorted(os.listdir("a"))
    assert written.keys() == expected.keys()
    for key in plain.summary.keys() - {"seconds"}:
        assert plain.summary[key] == written[key] == expected[key], key
    saturations = [point.saturation for point in getattr(plain, "points", [])]
    assert saturations == [point["saturation"] for point in expected.get("points", [])]
    for table in Path("a").glob("*.csv"):
        assert Path("b", table.name).read_text() == table.read_text()


def test_a_stopped_study_has_no_permeability_until_it_is_resumed():
    stopped = m.porous.permeability(SLIT, out="a", should_stop=lambda: True)
    assert stopped.stopped_early and stopped.permeability is None
    resumed = m.porous.permeability(SLIT, out="a", resume=True, tolerance=1e-5)
    assert resumed.permeability == pytest.approx(20**2 / 12, rel=1e-3)
    assert [change["key"] for change in m.load("a").summary["changes"]] == ["--tolerance"]


def test_ctrl_c_leaves_a_study_that_can_be_resumed(script):
    script(f"""
import os, signal
import meniscus as m

def interrupt(now):
    os.kill(os.getpid(), signal.SIGINT)

case = {SLIT} | {{"run": {{"steps": 10**9}}}}
options = dict(points=10000, on_warning=print)
for out in [None, "a"]:
    try:
        m.porous.capillary_pressure(case, out=out, on_progress=interrupt, **options)
        raise AssertionError("it was not interrupted")
    except KeyboardInterrupt:
        pass
assert m.load("a").summary["outcome"] == "stopped"
again = m.porous.capillary_pressure(case, out="a", resume=True, should_stop=lambda: True, **options)
assert again.summary["steps"] == m.load("a").summary["steps"]
""")


def test_what_the_reader_saw_of_the_sample_reaches_the_study():
    y, x = np.indices((30, 24))
    case = {"fluid": FLUID, "solid": [{"shape": abs(y - 10 - x / 3) >= 6}]}
    with pytest.raises(m.InputError, match="do not match"):
        m.porous.permeability(case)
    with pytest.warns(m.MeniscusWarning, match="do not match"):
        m.porous.permeability(case, {"domain.periodic": True})
    np.save("slit.npy", y < 3)
    with pytest.raises(m.InputError, match="remove pad"):
        m.porous.permeability(
            case | {"solid": [{"shape": "image", "file": "slit.npy", "pad": [2, 0]}]}
        )


@pytest.mark.parametrize(
    ("study", "options", "error", "part"),
    [
        ("permeability", {"axis": "z"}, m.InputError, "^axis is z"),
        ("permeability", {"axis": "q"}, m.InputError, "x or y or z"),
        ("permeability", {"history": "many"}, m.InputError, "whole number"),
        ("permeability", {"resume": True}, m.InputError, "nothing to resume"),
        ("permeability", {"axes": "x"}, TypeError, "no option axes"),
        ("permeability", {}, m.RunError, "raise tolerance"),
        ("capillary_pressure", {"min_pressure": 2, "max_pressure": 1}, m.InputError, "^min_pres"),
        ("relative_permeability", {"saturations": [np.nan]}, m.InputError, "from 0 to 1"),
    ],
)
def test_a_fault_is_named_by_its_keyword(study, options, error, part):
    with pytest.raises(error, match=part):
        getattr(m.porous, study)(SLIT, {"run.steps": 50}, **options)


def test_the_regions_are_places_in_a_flattened_array(drop):
    simulation = m.Simulation(m.read_case(drop))
    density = simulation.fields().density.ravel()
    (liquid,) = m.connected_regions(simulation, "liquid")
    assert density[liquid].min() > np.delete(density, liquid).max()


@pytest.mark.skipif("MENISCUS_MPIEXEC" not in os.environ, reason="this build has no MPI")
def test_two_ranks_give_the_result_of_one(script, case):
    case(PACK)
    script(
        """
import meniscus as m
from mpi4py import MPI

world, steps = MPI.COMM_WORLD, {"run.steps": 20000}
alone = m.porous.permeability("case.toml", steps, communicator=MPI.COMM_SELF).permeability
for out in [None, "a"]:
    shared = m.porous.permeability("case.toml", steps, communicator=world, out=out)
    assert abs(shared.permeability / alone - 1) < 1e-6
try:
    m.porous.permeability("case.toml", communicator=world, history=world.rank)
    raise AssertionError("it was not refused")
except m.InputError as error:
    assert "disagree on history" in str(error)
""",
        ranks=2,
    )


def test_a_spacing_alone_serves_only_a_permeability():
    tables = {"domain": SLIT["domain"], "units": {"spacing": 1e-6}, "run": {"steps": 10**6}}
    case = m.read_case(tables, needs_fluid=False)
    assert m.porous.permeability(case).permeability == pytest.approx(20e-6**2 / 12, rel=1e-3)
    curves = [m.porous.capillary_pressure, m.porous.relative_permeability]
    for use in [*curves, m.check_case, lambda case: m.Simulation(case.problem)]:
        with pytest.raises(m.InputError, match="only the spacing"):
            use(case)
