"""Tests that a killed or resumed run passes nothing stale or false off as its result."""

import itertools
import json
import re
import shutil

import h5py
import numpy as np
import pytest

CASE = """
domain = { size = [40, 36], periodic = [true, false] }
fluid = { eos = "pr", reduced_temperature = 0.86, tau = 0.8, scale = 0.6 }
initial.noise = 0.001
heat.frozen_steps = 5
run.steps = 45
output = { history_every = 10, fields_every = 10, checkpoint_every = 20, linked_fields = 2 }
liquid = { shape = "ball", center = [20, 14], radius = 9 }
solid = { shape = "ball", center = [8, 28], radius = 3, name = "post" }
[[side]]
at = "y-"
type = "wall"
reduced_temperature = 0.87
shape = "box"
min = [10, 0]
max = [20, 0]
"""
RUN = ["meniscus", "run", "case.toml"]
RESUME = [*RUN, "--out", "a", "--resume"]


@pytest.fixture(autouse=True)
def case_file(case):
    case(CASE)


def sets(*settings):
    return [word for setting in settings for word in ["--set", setting]]


def summary_in(programs, folder="a"):
    return json.loads((programs.folder / folder / "summary.json").read_text())


def assert_same_results(programs, one, other):
    assert sorted(programs.contents(one)) == sorted(programs.contents(other))
    folders = [programs.folder / name for name in (one, other)]
    for name in ["history.csv", "curve.csv"]:
        if (folders[0] / name).exists():
            tables = [np.loadtxt(x / name, delimiter=",", skiprows=1) for x in folders]
            assert tables[0] == pytest.approx(tables[1], rel=1e-9, abs=1e-13)
    with h5py.File(folders[0] / "fields.vtkhdf") as a, h5py.File(folders[1] / "fields.vtkhdf") as b:
        for name in ["VTKHDF/Steps/Values", "VTKHDF/PointData/density"]:
            assert np.array_equal(a[name], b[name])


def test_a_run_may_be_killed_at_any_write(programs, killed):
    programs.run(*RUN, "--out", "whole")
    resumed = 0
    for count in itertools.count(2):  # the first is the claim
        if not killed(*RUN, "--out", "a", name="a/", count=count):
            break
        if list(programs.folder.glob("a/*.csv")):
            assert summary_in(programs)["outcome"] == "running"
        can_resume = (programs.folder / "a/checkpoint.h5").exists()
        programs.run(*RUN, "--out", "a", "--resume" if can_resume else "--overwrite")
        assert_same_results(programs, "whole", "a")
        resumed += can_resume
        shutil.rmtree(programs.folder / "a")
    assert resumed >= 8 and count > resumed + 5


def test_a_resumed_run_returns_to_its_checkpoint(programs, killed):
    programs.run(*RUN, "--out", "whole", *sets("run.steps=65"))
    programs.run(*RUN, "--out", "a")
    longer = sets("run.steps=200", "output.checkpoint_every=60")
    assert killed(*RESUME, *longer, name="checkpoint.h5", count=2)
    summary = summary_in(programs)
    assert summary["outcome"] == "running" and not {"steps", "mass_final"} & set(summary)
    assert "temperature.png" in programs.plot("a", "--no-animation")
    assert (programs.folder / "a/fields_000000120.hdf").exists()

    (programs.folder / "a/fields_000000045.hdf").unlink()  # of the first run's end
    assert programs.summary(*RESUME, *sets("run.steps=65"))["outcome"] == "done"
    assert_same_results(programs, "whole", "a")


@pytest.mark.parametrize(
    ("setting", "key"),
    [
        ("liquid.radius=9.001", "liquid.1.shape"),
        ("liquid.center=[21, 14]", "liquid.1.shape"),
        ("liquid.velocity=[0.01, 0]", "liquid.1.velocity"),
        ("liquid.reduced_temperature=0.85", "liquid.1.reduced_temperature"),
        ("initial.noise=0.002", "initial.noise"),
        ("initial.seed=1", "initial.seed"),
        ("initial.fill=0.3", "initial.fill"),
        ("initial.velocity=[0.01, 0]", "initial.velocity"),
        ("initial.reduced_temperature=0.87", "initial.reduced_temperature"),
        ("heat.frozen_steps=100", "heat.frozen_steps"),
        ("solid.torque_center=[0, 0]", "solid.1.torque_center"),
        ("side.max=[25, 0]", "side.1.shape"),
    ],
)
def test_a_change_to_how_the_run_began_is_refused(programs, setting, key):
    programs.run(*RUN, "--out", "a")
    before = programs.contents("a")
    assert f"cannot change {key}, which was" in programs.refusal(*RESUME, *sets(setting))
    assert programs.contents("a") == before


def test_a_run_from_files_must_keep_them(programs, case):
    plain = "domain.size = [40, 36]\nfluid.reduced_temperature = 0.8\nrun.steps = 2\n"
    layer = np.zeros((36, 40), np.uint8)
    layer[10:26] = 1
    np.save(programs.folder / "layer.npy", layer)
    case(plain + 'liquid = { shape = "image", file = "layer.npy", labels = [1] }')
    programs.run(*RUN, "--out", "a")
    programs.run(*RESUME)
    layer[26, 7] = 1
    np.save(programs.folder / "layer.npy", layer)
    assert "liquid.1.shape" in programs.refusal(*RESUME)

    run = ["meniscus", "run", case(plain + 'initial.file = "a/fields_000000002.hdf"'), "--out", "b"]
    first = programs.summary(*run)["parameters"]["initial"]
    assert programs.summary(*run, "--resume")["parameters"]["initial"] == first
    assert first["fill"] == "file"
    assert "initial.file" in programs.refusal(*run, "--resume", *sets("initial.file=other.hdf"))
    shutil.move(programs.folder / "a", programs.folder / "moved")
    moved = sets("initial.file=moved/fields_000000002.hdf")
    programs.run(*run, "--resume")
    programs.run(*run, "--resume", *moved)
    with h5py.File(programs.folder / "moved/fields_000000002.hdf", "r+") as file:
        file["VTKHDF/PointData/density"][...] *= 1.001
    assert "the contents of initial.file" in programs.refusal(*run, "--resume", *moved)


def test_each_allowed_change_is_recorded_with_its_step(programs):
    assert programs.summary(*RUN, "--out", "a")["changes"] == []
    hotter = sets("side.reduced_temperature=0.88", "run.steps=60")
    programs.run(*RESUME, *hotter)
    changes = programs.summary(*RESUME, *hotter, *sets("output.fields_every=0"))["changes"]
    assert changes == [
        {"step": 45, "key": "run.steps", "from": 45, "to": 60},
        {"step": 45, "key": "side.1.reduced_temperature", "from": 0.87, "to": 0.88},
        {"step": 60, "key": "output.fields_every", "from": 10, "to": 0},
    ]


def rewrite_history(programs, edit):
    file = programs.folder / "a/history.csv"
    file.write_bytes(edit(file.read_text()).encode())


@pytest.mark.parametrize(
    ("edit", "part"),
    [
        (lambda text: text.replace(",", ";"), "history.csv:1: it has been saved with semicolons"),
        (lambda text: text.replace(",", "\t"), "semicolons or tabs"),
        (lambda text: "", "cut short, with 0 of the 5 lines"),
        (lambda text: text[: text.index("\n30,") + 1], "cut short, with 3 of the 5 lines"),
        (lambda text: text[: text.index("\n30,") + 40], "history.csv:5: it is cut short"),
        (lambda text: re.sub(r"\n10,.*", "", text), "added or removed"),
        (lambda text: text.replace("\n10,", "\n10,x"), "history.csv:3: this line has no number"),
        (lambda text: text.replace("\n", ",mine\n"), "does not name the run's columns"),
    ],
)
def test_a_damaged_history_is_refused(programs, edit, part):
    programs.run(*RUN, "--out", "a")
    rewrite_history(programs, edit)
    before = programs.contents("a")
    assert part in programs.refusal(*RESUME, *sets("run.steps=60"))
    assert programs.contents("a") == before


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: re.sub(r"[^,\n]+", r' "\g<0>"', text).replace("\n", ",\n\n"),
        lambda text: text[: text.index("\n45,") - 3],
    ],
    ids=["windows", "quoted", "within the last number"],
)
def test_a_history_that_was_saved_again_goes_on(programs, edit):
    for name in "ab":
        programs.run(*RUN, "--out", name)
    rewrite_history(programs, edit)
    for name in "ab":
        programs.run(*RUN, "--out", name, "--resume", *sets("run.steps=60"))
    assert programs.contents("a")["history.csv"] == programs.contents("b")["history.csv"]


def test_a_missing_history_begins_again_with_a_warning(programs):
    programs.run(*RUN, "--out", "a")
    (programs.folder / "a/history.csv").unlink()
    warnings = programs.summary(*RESUME)["warnings"]
    assert any("lacks all before step 45" in warning for warning in warnings)
    programs.run(*RESUME, *sets("run.steps=70"))
    table = np.genfromtxt(programs.folder / "a/history.csv", delimiter=",", names=True)
    assert list(table["step"]) == [50, 60, 70]


def test_a_history_that_was_missing_can_be_put_back(programs):
    for name in "ab":
        programs.run(*RUN, "--out", name)
    (programs.folder / "a/history.csv").unlink()
    programs.run(*RESUME)
    shutil.copy(programs.folder / "b/history.csv", programs.folder / "a")
    for name in "ab":
        programs.run(*RUN, "--out", name, "--resume", *sets("run.steps=60"))
    assert_same_results(programs, "a", "b")


SLIT = """
fluid = { reduced_temperature = 0.8, interface_width = 4 }
domain = { size = [6, 20], periodic = [true, false], contact_angle = 45 }
run.steps = 2000
"""


@pytest.mark.parametrize(
    "flags",
    [
        ["capillary-pressure", "--points", 2, "--drainage-only", "--set", "run.steps=330"],
        ["relative-permeability", "--saturations", "0.4,0.6"],
    ],
    ids=lambda flags: flags[0],
)
@pytest.mark.parametrize("name", ["fields_0", "checkpoint.h5", "curve.csv"])
def test_a_curve_loses_nothing_of_a_point(programs, case, killed, flags, name):
    command = ["meniscus-porous", flags[0], case(SLIT), *flags[1:]]
    points = programs.summary(*command, "--out", "whole")["points"]
    assert killed(*command, "--out", "a", name=name, count=2)
    assert summary_in(programs)["outcome"] == "running"
    assert ".png" in programs.run("meniscus-plot", "a", "--no-animation").stdout
    assert programs.summary(*command, "--out", "a", "--resume")["points"] == points
    assert_same_results(programs, "whole", "a")


def test_the_other_programs_say_that_they_run_and_what_has_changed(programs, case, killed):
    command = ["meniscus-porous", "permeability", case(SLIT), "--out", "a"]
    assert killed(*command, name="fields_0")
    assert programs.plot("a") == ["permeability.png"]
    programs.run(*command, "--overwrite")
    (change,) = programs.summary(*command, "--resume", "--tolerance", 1e-5)["changes"]
    assert (change["key"], change["to"]) == ("--tolerance", 1e-5)

    channel = ["meniscus-poiseuille", "--width", 40, "--tau", 1.5, "--out", "a", "--overwrite"]
    assert killed(*channel, name="profile")
    assert summary_in(programs)["outcome"] == "running"
    assert "run to its end" in programs.refusal("meniscus-plot", "a")
    assert programs.summary(*channel)["outcome"] == "done"
    profile = next(programs.folder.glob("a/profile*.csv"))
    profile.unlink()
    profile.mkdir()
    message = programs.run(*channel, status=1).stderr
    assert summary_in(programs)["outcome"] == "failed" and summary_in(programs)["error"] in message
