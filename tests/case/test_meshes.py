"""Tests meshes in case files. The geometry itself is tested in tests/io/mesh_test.cpp."""

import h5py
import numpy as np
import pytest

CORNERS = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
FACETS = [
    "facet normal 0 0 0\nouter loop\n"
    + "".join("vertex {} {} {}\n".format(*CORNERS[i]) for i in face)
    + "endloop\nendfacet\n"
    for face in [(0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2)]
]
CASE = """
domain.size = [16, 16, 16]
fluid.reduced_temperature = 0.7
run.steps = 0
[[solid]]
shape = "mesh"
file = "part.stl"
scale = 9.5
offset = [2, 3, 4]
"""


def stl(facets):
    return f"solid\n{''.join(facets)}endsolid\n"


@pytest.mark.parametrize(
    ("place", "origin", "signs"),
    [
        ("[2, 3, 4]", [2, 3, 4], [1, 1, 1]),
        ("[12, 3, 4]\nrotation = [0, 0, 90]", [12, 3, 4], [-1, 1, 1]),
    ],
)
def test_a_mesh_is_scaled_turned_and_moved(programs, case, place, origin, signs):
    case(stl(FACETS), "part.stl")
    placed = case(CASE.replace("[2, 3, 4]", place))
    assert not programs.summary("meniscus", "run", placed, "--out", "a")["warnings"]
    with h5py.File(programs.folder / "a/fields_000000000.hdf") as file:
        solid = file["VTKHDF/PointData/solid"][()].T
    local = (np.moveaxis(np.indices(solid.shape), 0, -1) - origin) * signs
    assert np.array_equal(solid, (local.min(axis=-1) >= 0) & (local.sum(axis=-1) < 9.5))


def test_an_open_mesh_and_wrong_units_are_reported(programs, case):
    case(stl(FACETS), "part.stl")
    warnings = programs.check(case(CASE.replace("9.5", "0.001")))["warnings"]
    assert any("less than 3 nodes across" in warning for warning in warnings)
    case(stl(FACETS[1:]), "part.stl")
    refusal = programs.refusal("meniscus", "check", case(CASE))
    assert "the mesh of solid 1 is not closed: it has a hole at (5.167, 6.167, 4)," in refusal
    assert not programs.check(case("domain.periodic = false" + CASE.replace("4]", "-2]")))[
        "warnings"
    ]
