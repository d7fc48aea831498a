"""Tests how ranks share an uneven sample, and how they compress its fields."""

import h5py
import numpy as np
import pytest

RUN = ["meniscus", "run", "case.toml"]
# The fluid fills only a corner of the grid, and a ball takes more of it.
UNEVEN = """
domain.size = [150, 130, 24]
fluid.reduced_temperature = 0.7
initial.noise = 0.01
run.steps = 2
[[solid]]
shape = "half-space"
point = [60, 50, 8]
normal = [-1, -1, -6]
[[solid]]
shape = "ball"
center = [30, 20, 6]
radius = 15
"""


def fluid_shares(jobs, summary):
    with h5py.File(jobs.folder / "a/fields_000000002.hdf") as file:
        fluid = file["VTKHDF/PointData/solid"][()].T == 0
    boxes = [zip(block["origin"], block["size"], strict=True) for block in summary["blocks"]]
    return [fluid[tuple(slice(a, a + n) for a, n in box)].sum() / fluid.sum() for box in boxes]


@pytest.mark.parametrize(
    ("weights", "blocks"), [([1, 1, 1, 1], "2x2x1"), ([1, 3, 2, 2], "1x2x2"), ([2, 1, 1], "3x1x1")]
)
def test_ranks_share_the_fluid_and_compress_what_one_process_writes(
    programs, jobs, case, weights, blocks
):
    case(UNEVEN)
    programs.run(*RUN, "--out", "alone")
    flags = ["--weights", ",".join(map(str, weights)), "--blocks", blocks, "--out", "a"]
    rank = jobs.rank(*RUN, *flags, "--set", "output.compress_fields=true")
    summary = jobs.summary(len(weights) * [rank])
    jobs.assert_same_fields("alone", "a", step=2)
    # A cut misses by at most half a layer: 4% of the fluid along z, and 1% along x or y.
    error = 0.03 if blocks.endswith("2") else 0.01
    assert fluid_shares(jobs, summary) == pytest.approx(np.divide(weights, sum(weights)), abs=error)
    volumes = [np.prod(block["size"]) / (150 * 130 * 24) for block in summary["blocks"]]
    assert volumes != pytest.approx(np.divide(weights, sum(weights)), abs=0.1)


def test_the_cuts_stay_if_the_fluid_is_too_thin_to_share(programs, jobs, case):
    slit = '[[solid]]\nshape = "box"\nmin = [0, 0.5]\nmax = [19, 29.4]\n'
    case(UNEVEN[: UNEVEN.index("[[")].replace("150, 130, 24", "20, 30") + slit)
    programs.run(*RUN, "--out", "alone")
    summary = jobs.summary(3 * [jobs.rank(*RUN, "--blocks", "1x3", "--out", "a")])
    jobs.assert_same_fields("alone", "a", step=2)
    assert [block["size"][1] for block in summary["blocks"]] == [10, 10, 10]
