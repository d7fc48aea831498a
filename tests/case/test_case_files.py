"""Tests cases that read a mask or an initial state from a file."""

import struct
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
from PIL import Image
from vtk_reader import read_image

BASE = "domain.size = [12, 7]\nfluid.reduced_temperature = 0.7\nrun.steps = 0\n"
SOLID = np.random.default_rng(2).random((7, 12)) < 0.3  # the top row first
LIGHT = (~SOLID).astype(np.uint8)


def png(path, rows, depth, width=12, height=7):
    def chunk(name, data):
        return (
            struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, 0, 0, 0, 0))
    bits = ["".join(f"{value:0{depth}b}" for value in row) for row in rows]
    padded = [row + "0" * (-len(row) % 8) for row in bits]
    data = b"".join(b"\0" + int(row, 2).to_bytes(len(row) // 8, "big") for row in padded)
    path.write_bytes(
        b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(data)) + chunk(b"IEND", b"")
    )


def write_masks(folder):
    grey = Image.fromarray(255 * LIGHT)
    palette = Image.fromarray(1 - LIGHT, "P")
    palette.putpalette([250, 240, 230, 60, 10, 10])
    ink_on_glass = Image.fromarray(np.dstack([0 * LIGHT] * 3 + [255 * (1 - LIGHT)]))
    images = {mode: grey.convert(mode) for mode in ["1", "L", "LA", "RGB", "RGBA"]}
    images |= {"palette": palette, "glass": ink_on_glass, "ones": Image.fromarray(LIGHT)}
    images |= {f"deep{w}": Image.fromarray(w * LIGHT.astype(np.uint16)) for w in [1, 255, 65535]}
    for name, image in images.items():
        image.save(folder / f"{name}.png")
        image.save(folder / f"{name}.tif")
    grey.save(folder / "lzw.tif", compression="tiff_lzw")
    Image.fromarray(LIGHT.astype(np.float32)).save(folder / "float.tif")
    for depth in [2, 4]:
        png(folder / f"grey{depth}.png", (2**depth - 1) * LIGHT, depth)
    LIGHT.tofile(folder / "ones.raw")
    (255 * LIGHT).tofile(folder / "bytes.raw")


def masked(name):
    return BASE + f'[[solid]]\nshape = "image"\nfile = "{name}"\n'


def test_every_kind_of_mask_gives_the_same_solid(programs, case):
    (programs.folder / "in/masks").mkdir(parents=True)
    write_masks(programs.folder / "in/masks")
    for mask in sorted((programs.folder / "in/masks").iterdir()):
        programs.run(
            "meniscus", "run", case(masked(f"masks\\{mask.name}"), "in/a.toml"), "--overwrite"
        )
        image = read_image(programs.folder / "results/a/fields_000000000.hdf")
        x, y = image.points[:, :2].astype(int).T
        assert np.array_equal(image.solid, SOLID[6 - y, x]), mask.name


def test_bad_masks_are_refused(programs, case):
    folder = programs.folder
    write_masks(folder)
    Image.fromarray(255 * LIGHT.T.copy()).save(folder / "turned.png")
    Image.fromarray(255 * LIGHT[:5]).save(folder / "short.tif")
    Image.fromarray(0 * LIGHT).save(folder / "black.png")
    png(folder / "absurd.png", LIGHT, 8, 2_000_000_000, 2_000_000_000)
    (folder / "cut.png").write_bytes((folder / "L.png").read_bytes()[:50])
    (folder / "cut.tif").write_bytes((folder / "L.tif").read_bytes()[:-30])
    (folder / "short.raw").write_bytes(b"1" * 80)
    for name, parts in {
        "turned.png": ["7 x 12", "12 x 7", "transposed"],
        "short.tif": ["12 x 5", "12 x 7", "make them the same"],
        "black.png": ["every pixel"],
        "absurd.png": ["2000000000 x 2000000000"],
        "cut.png": ["cannot be read"],
        "cut.tif": ["cannot be read"],
        "short.raw": ["80 bytes", "84"],
        "missing.png": ["cannot read"],
    }.items():
        message = programs.refusal("meniscus", "check", case(masked(name)))
        assert all(part in message for part in ["case.toml:6", name, *parts]), message
        assert len(message.splitlines()) == 1


def test_isolated_pores_and_narrow_throats_do_not_break_a_run(programs, case):
    pores = np.random.default_rng(3).random((60, 60)) > 0.42
    pores[24:36] = True
    Image.fromarray(pores).save(programs.folder / "rock.png")
    liquid = '[[liquid]]\nshape = "ball"\ncenter = [30, 30]\nradius = 18\n'
    text = masked("rock.png") + "contact_angle = 60\n" + liquid
    flags = ["--set", "domain.size=[60,60]", "--set", "run.steps=5000"]
    summary = programs.summary("meniscus", "run", case(text), *flags)
    assert summary["density_min"] > 0
    assert summary["mass_final"] == pytest.approx(summary["mass_initial"], rel=1e-11)


DENSITY = 0.5 + 0.01 * np.random.default_rng(4).random((7, 12))
VELOCITY = 0.01 * np.random.default_rng(5).random((7, 12, 3)) * [1, -1, 0]
FROM_FILE = BASE + 'initial.file = "start.hdf"\n'


def assert_started_from_file(programs, case, folder):
    programs.run("meniscus", "run", case(FROM_FILE), "--out", folder)
    image = read_image(programs.folder / folder / "fields_000000000.hdf")
    assert image.density == pytest.approx(DENSITY.ravel(), abs=1e-14)
    assert image.velocity == pytest.approx(VELOCITY.reshape(-1, 3), abs=1e-14)


@pytest.mark.parametrize("group", ["VTKHDF/PointData/", ""])
@pytest.mark.parametrize("z_axis", [(), (1,)])
def test_a_run_starts_from_two_datasets_and_from_its_own_fields(programs, case, group, z_axis):
    with h5py.File(programs.folder / "start.hdf", "w") as file:
        file[group + "density"] = DENSITY.reshape(z_axis + DENSITY.shape)
        file[group + "velocity"] = VELOCITY.reshape(z_axis + VELOCITY.shape)
    assert_started_from_file(programs, case, "a")
    (programs.folder / "a/fields_000000000.hdf").rename(programs.folder / "start.hdf")
    assert_started_from_file(programs, case, "b")
    (programs.folder / "start.hdf").unlink()
    programs.run("meniscus", "run", "case.toml", "--out", "b", "--resume", "--set", "run.steps=2")


def test_a_field_file_of_version_1_still_opens(programs, case):
    """A released version wrote this file of DENSITY and VELOCITY. Never regenerate it."""
    released = Path(__file__).parents[1] / "io/fields_version_1.hdf"
    (programs.folder / "start.hdf").write_bytes(released.read_bytes())
    assert_started_from_file(programs, case, "a")


@pytest.mark.parametrize(
    ("datasets", "part"),
    [
        ({"density": DENSITY.T, "velocity": VELOCITY}, "transposed"),
        ({"density": DENSITY}, "no dataset"),
        ({"density": np.where(SOLID, np.nan, DENSITY), "velocity": VELOCITY}, "at node"),
    ],
)
def test_bad_initial_files_are_refused(programs, case, datasets, part):
    with h5py.File(programs.folder / "start.hdf", "w") as file:
        file.update(datasets)
    assert part in programs.refusal("meniscus", "check", case(FROM_FILE))
