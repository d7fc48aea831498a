"""Tests cases whose minerals and fluids come from the labels of one scan."""

import h5py
import numpy as np
import pytest

BASE = '[fluid]\nreduced_temperature = 0.7\n[image]\nfile = "a.npy"\nfirst_row = "bottom"\n'


def table(name, labels, keys=""):
    return f'[[{name}]]\nshape = "image"\nlabels = {labels}\n{keys}\n'


def density_after(programs, case, steps, tables):
    content = f"run.steps = {steps}\n{BASE}{tables}"
    summary = programs.summary("meniscus", "run", case(content), "--overwrite")
    assert summary["warnings"] == []
    with h5py.File(programs.folder / f"results/case/fields_{steps:09}.hdf") as file:
        return np.squeeze(file["VTKHDF/PointData/density"])


@pytest.fixture
def labels(programs):
    """A slit between the minerals 1 and 2, with a slug of the liquids 3 and 4 in the gas 0."""
    scan = np.zeros((32, 100), np.uint8)
    scan[:, 30:50], scan[:, 50:70] = 3, 4
    scan[:4], scan[-4:] = 1, 2
    np.save(programs.folder / "a.npy", scan)
    return scan


def test_labels_of_fluid_start_as_the_exact_shape_does(programs, case, labels):
    walls = table("solid", [1, 2], "smooth = true")
    box = '[[liquid]]\nshape = "box"\nmin = [29.5, -1]\nmax = [69.5, 32]\n'
    exact = density_after(programs, case, 0, walls + box)
    assert np.array_equal(exact == 0, np.isin(labels, [1, 2]))
    for fluids in [
        table("liquid", [3, 4]),
        table("liquid", [3]) + table("liquid", [4]),
        table("gas", [0]) + '[initial]\nfill = "liquid"\n',
    ]:
        assert density_after(programs, case, 0, walls + fluids) == pytest.approx(exact, rel=0.01)


def test_each_mineral_has_its_own_contact_angle(programs, case, labels):
    walls = table("solid", [1], "smooth = true\ncontact_angle = 60")
    walls += table("solid", [2], "smooth = true\ncontact_angle = 120")
    density = density_after(programs, case, 3000, walls + table("liquid", [3, 4]))
    # Angles that add up to 180 degrees give flat menisci, inclined by 30 degrees.
    liquid = (density - density[16, 0]) / (density[16, 50] - density[16, 0])
    length = np.sum(liquid[4:-4], axis=1)
    slope = (length[5] - length[18]) / 2 / 13
    assert np.degrees(np.arctan(slope)) == pytest.approx(30, abs=3)
