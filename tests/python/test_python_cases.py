"""Cases as dictionaries, their results and their figures."""

from pathlib import Path

import meniscus as m
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("error::meniscus.MeniscusWarning")
Y, X = np.indices((56, 72))


def test_a_case_runs_loads_and_resumes(drop):
    drop["output"] = {"fields_every": 100}
    progress = []
    result = m.load(m.run_case(drop, "a", on_progress=progress.append))
    assert result.steps == list(result.history["step"]) == [0, 100, 200]
    assert progress[-1].last_step == 200
    assert result.fields(100).density.sum() == pytest.approx(result.summary["mass_final"])
    with pytest.raises(m.InputError, match="give 100 instead"):
        result.fields(90)
    with pytest.raises(m.InputError, match="another folder, or give overwrite=True"):
        m.run_case(drop, "a")
    assert m.run_case(drop, "a", {"run.steps": 300}, resume=True).step == 300
    whole = m.run_case(drop, "b", {"run.steps": np.int64(300)})
    assert (m.load(whole).fields().density == m.load("a").fields().density).all()


def test_a_history_that_was_edited_is_read_or_refused_by_line(drop):
    result = m.load(m.run_case(drop, "a"))
    Path("a/history.csv").write_text('\ufeff"step", mass\r\n"0", 2.5\r\n,\r\n')
    assert result.table("history.csv") == {"step": [0], "mass": [2.5]}
    Path("a/history.csv").write_text("step,mass\n0,1\n100\n")
    with pytest.raises(m.InputError, match=r"history\.csv:3"):
        result.table("history.csv")


def test_a_run_is_steered_and_stopped_by_functions(drop):
    lent = []
    ended = m.run_case(
        drop, "a", {"run.steps": 1e9}, on_start=lent.append, should_stop=lambda: True
    )
    assert ended.stopped_early and Path("a/checkpoint.h5").exists()
    with pytest.raises(m.InputError, match="has ended"):
        lent[0].advance(1)


def test_a_dictionary_takes_arrays_in_its_own_units(si_drop):
    solid = (X > 60) & (Y < 10)
    wind = np.stack([0.01 + 0 * X, 0 * X], axis=-1)
    force = np.stack([0 * X, 1e3 + 0 * X], axis=-1)
    del si_drop["liquid"]
    si_drop.update(solid=[{"shape": solid}], force={"field": force})
    si_drop["initial"] = {"density": 10 + 0 * X, "velocity": wind}
    case = m.read_case(si_drop)
    fields = m.Simulation(case).fields().in_si()
    assert (fields.solid == solid).all()
    assert fields.density[~solid] == pytest.approx(10)
    assert fields.velocity[~solid] == pytest.approx(wind[~solid])
    result = m.load(m.run_case(case, "a", on_warning=print))
    assert result.fields().is_si and result.fields().time == result.summary["time"]

    del si_drop["solid"]
    history = m.load(m.run_case(si_drop, "b")).history
    impulse = 1e3 * 72e-5 * 56e-5 * history["time"][-1]
    assert history["momentum_y"][-1] == pytest.approx(impulse, rel=1e-6)


def test_a_simulation_of_a_case_in_si_converts_its_fields(si_drop):
    simulation = m.Simulation(m.read_case(si_drop).problem)
    simulation.advance(200)
    written = m.load(m.run_case(si_drop, "a")).fields()
    fields = simulation.fields().in_si()
    assert fields.pressure == pytest.approx(written.pressure)
    assert (simulation.time(), fields.coordinates()[0].max()) == pytest.approx(
        (written.time, 71e-5)
    )
    m.set_state(simulation, written)
    assert simulation.fields().in_si().density == pytest.approx(written.density)
    assert m.check_case(si_drop).numbers.ohnesorge == pytest.approx(0.0299, rel=0.01)


def test_the_fields_of_one_case_start_another_in_the_same_units(si_drop):
    state = m.Simulation(m.read_case(si_drop)).fields()
    units = si_drop.pop("units")
    later = {**si_drop, "liquid": [], "initial": {"state": state}, "Units": units}
    assert m.Simulation(m.read_case(later)).fields().density == pytest.approx(state.density)
    with pytest.raises(m.InputError, match="has the spacing 1e-05 m"):
        m.read_case(later, {"units.spacing": 2e-5})
    with pytest.raises(m.InputError, match="is None"):
        m.read_case(later, {"run.steps": None})


@pytest.mark.parametrize("keys", [{}, {"labels": [1]}])
def test_booleans_select_true_in_a_case_and_in_a_file(drop, keys):
    np.save("floor.npy", Y < 3)
    file = {"shape": "image", "file": "floor.npy", "first_row": "bottom"}
    for solid in [{"shape": Y < 3}, file]:
        (read,) = m.read_case({**drop, "solid": [solid | keys]}).problem.solids
        assert read.shape.distance((9, 2)) < 0 < read.shape.distance((9, 3))


def test_a_mask_has_a_header_and_a_voxel_size():
    Path("a.raw").write_bytes(bytes([9, 9, 9, 1, 1, 0, 0]))
    keys = {"file_size": (2, 2), "header_bytes": 3, "voxel_size": (1e-6, 3e-6), "spacing": 1e-6}
    assert m.mask_size("a.raw", **keys) == [2, 6]
    top = m.read_mask("a.raw", labels=[1], **keys)
    assert top.distance((0, 3)) < 0 < top.distance((0, 2))


def test_a_volume_of_one_layer_keeps_its_third_axis(drop):
    drop.update(domain={"size": [8, 6, 1]}, liquid=[], initial={"velocity": [0, 0, 0.01]})
    result = m.load(m.run_case(drop, "a"))
    assert m.read_fields(result.field_file()).velocity[0, ..., 2] == pytest.approx(0.01)
    at_rest = m.run_case(drop, "b", {"initial.velocity": [0, 0, 0]})
    assert m.load(at_rest).fields().density.shape == (1, 6, 8)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"fluid": {"reduced_temperature": 0.7, "taw": 1}}, "tau"),
        ({"fluid": {"reduced_temperature": object()}}, "reduced_temperature"),
        ({"solid": [{"shape": X}]}, "booleans, labels or a threshold"),
        ({"solid": [{"shape": X.T > 5}]}, "the array is 56 x 72"),
        ({"force": {"field": 3}}, "not an array"),
        ({"force": 3}, "force"),
    ],
)
def test_a_bad_dictionary_is_refused(drop, tables, words):
    with pytest.raises(m.InputError, match=words):
        m.check_case({**drop, **tables})


def test_the_figures_of_a_run_in_si_are_in_si(si_drop):
    result = m.run_case(si_drop, "a")
    labels = {(axes.get_xlabel(), axes.get_ylabel()) for axes in m.plot.history(result).axes}
    assert ("time (s)", "max_speed (m/s)") in labels
    picture, bar = m.plot.snapshots(result).axes
    assert picture.get_title().endswith("s") and bar.get_ylabel() == "liquid fraction"
    assert picture.get_xticklabels()[1].get_text().endswith("µm")
    assert set(m.plot.figures(result)) == {"history.png", "snapshots.png"}
    for draw in [m.plot.heat, m.plot.temperature, m.plot.surface, m.plot.compare]:
        with pytest.raises(m.InputError):
            draw(result)
    with_vapour = m.run_case(si_drop, "b", {"fluid.model": "pseudopotential"})
    assert "kg/m" in m.plot.snapshots(with_vapour).axes[1].get_ylabel()


def test_a_volume_is_drawn_in_perspective(programs):
    def ball(x, y, z):
        return {"shape": "ball", "center": [x, y, z], "radius": 9}

    case = {"domain": {"size": [64, 48, 56]}, "fluid": {"reduced_temperature": 0.7}}
    case.update(liquid=[ball(14, 24, 44), ball(50, 24, 12)], solid=[ball(32, 37, 28)])
    result = m.run_case({**case, "run": {"steps": 2}}, "a", on_warning=print)

    def blue_and_grey(azimuth):
        (axes,) = m.plot.surface(result, azimuth=azimuth, elevation=0).axes
        red, _, blue, opacity = np.moveaxis(np.asarray(axes.images[0].get_array()), -1, 0)
        return (blue > red + 0.1) & (opacity > 0.5), (red > blue + 0.01) & (opacity > 0.5)

    liquid, solid = blue_and_grey(0)
    left, right = (half.sum() for half in np.array_split(liquid, 2, axis=1))
    distance = 1.8 * np.linalg.norm([64, 48, 56])
    assert left / right == pytest.approx(((distance + 15.5) / (distance - 16.5)) ** 2, rel=0.03)
    assert np.nonzero(solid)[0].mean() > 0.7 * len(solid)
    # From behind, the other drop is on the left and nearer.
    left, right = (half.sum() for half in np.array_split(blue_and_grey(180)[0], 2, axis=1))
    assert left > 1.3 * right
    assert "surface.png" in programs.plot("a", "--azimuth", "-40", "--phase", "gas")


def test_a_running_case_can_be_loaded_and_says_if_it_fails(drop):
    def look(now):
        if now.step == 100:
            result = m.load("a")
            assert result.summary["outcome"] == "running"
            raise KeyError(result.history["step"].astype(int).tolist())

    with pytest.raises(KeyError, match=r"\[0, 100\]"):
        m.run_case(drop, "a", on_progress=look)
    assert m.load("a").summary["outcome"] == "failed"


def test_a_case_keeps_its_inputs_and_its_start(drop):
    fields = m.load(m.run_case(drop, "a")).fields()
    del drop["liquid"]
    drop["initial"] = {"file": "a/fields_000000200.hdf"}
    with pytest.raises(m.InputError, match="the run reads a/fields_000000200.hdf"):
        m.run_case(m.read_case(drop), "a", overwrite=True)

    drop["initial"] = {"state": fields}
    m.run_case(drop, "b")
    assert m.run_case(drop, "b", {"run.steps": 210}, resume=True).step == 210
    fields.density[3, 4] *= 1.01
    with pytest.raises(m.InputError, match="cannot change initial.file"):
        m.run_case(drop, "b", resume=True)


def test_the_fields_of_a_step_are_read_without_listing_the_folder(drop, monkeypatch):
    result = m.load(m.run_case(drop, "a"))
    monkeypatch.delattr(Path, "glob")
    assert result.fields(200).step == 200
