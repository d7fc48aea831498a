"""Tests what a file states beyond its pixels: Booleans, thin volumes, voxel sizes and headers."""

import struct

import h5py
import numpy as np
import pytest
from PIL import Image
from test_image_formats import LABELS, assert_refused, assert_solid, save_stack, text

TRUE = LABELS == 1
SI = "units.spacing = {}\nunits.liquid_density = 1000\nunits.gas_density = 100\n"
SI += "units.surface_tension = 0.01\nunits.liquid_viscosity = 1e-3\nunits.gas_viscosity = 1e-4\n"
IMAGEJ = "ImageJ=1.54\nimages=11\nslices=11\n"


def in_si(spacing, content):
    return SI.format(spacing) + content.replace("fluid.reduced_temperature = 0.7\n", "")


def save_as_tifffile(path, array, note=""):
    """Writes the tags and the strips that tifffile writes for Booleans or for a thin volume."""
    description = f'{{{note}"shape": {list(array.shape)}}}\0'.encode()
    if array.dtype == bool:
        pages = [[np.packbits(page, axis=-1)] for page in array.reshape(-1, *array.shape[-2:])]
        tags = {256: [array.shape[-1]], 257: [array.shape[-2]], 262: [0]}
    else:
        has_planes = array.shape[-1] > 4
        pages = [list(array) if has_planes else [array]]
        samples, rows, columns = np.roll(array.shape, 0 if has_planes else 1)
        tags = {256: [columns], 257: [rows], 258: [8 * array.itemsize], 262: [2], 277: [samples]}
        tags |= {284: [1 + has_planes], 339: [" uif".index(array.dtype.kind)]}
        tags |= {338: [2]} if samples == 4 else {}
    data, link = bytearray(b"II*\0\0\0\0\0" + description), 4
    for strips in pages:
        tags |= {273: [], 279: [strip.nbytes for strip in strips]}
        for strip in strips:
            tags[273].append(len(data))
            data += strip.tobytes()
        entries = {270: struct.pack("<HHII", 270, 2, len(description), 8)}
        for tag, values in tags.items():
            value = values[0] if len(values) == 1 else len(data)
            entries[tag] = struct.pack("<HHII", tag, 4, len(values), value)
            data += struct.pack(f"<{len(values)}I", *values)
        struct.pack_into("<I", data, link, len(data))
        data += struct.pack("<H", len(entries)) + b"".join(map(entries.get, sorted(entries)))
        link = len(data)
        data += bytes(4)
    path.write_bytes(data)


def save_in_slices(folder, volume, name, save):
    folder.mkdir()
    for z, plane in enumerate(volume):
        save(folder / name.format(z), plane)


@pytest.mark.parametrize("array", [TRUE[0], TRUE, TRUE[:3], TRUE[..., :4]])
def test_a_boolean_array_selects_true_in_every_format(programs, case, array):
    folder = programs.folder
    np.save(folder / "a.npy", array)
    save_as_tifffile(folder / "a.tif", array)
    with h5py.File(folder / "a.h5", "w") as file:
        file["a"] = array
    if array.ndim == 3:
        save_in_slices(folder / "arrays", array, "{}.npy", np.save)
        save_in_slices(folder / "pages", array, "{}.tif", save_as_tifffile)
    for name in [path.name for path in folder.iterdir()]:
        for keys, solid in {"": array, "labels = [1]": array, "labels = [0]": ~array}.items():
            assert assert_solid(programs, case, text(name, solid=keys), solid) == []


@pytest.mark.parametrize("name", ["a.png", "a.tif", "a.bmp"])
def test_a_drawing_of_one_bit_has_white_for_true_and_selects_black(programs, case, name):
    white = TRUE[0]
    Image.fromarray(white).save(programs.folder / name)
    choices = {"": ~white, "labels = [1]": white, "labels = [0]": ~white, "threshold = 1": ~white}
    if name != "a.bmp":  # which has a palette
        choices |= {"labels = [255]": white, "threshold = 128": ~white}
    for keys, solid in choices.items():
        assert assert_solid(programs, case, text(name, solid=keys), solid) == []


def test_the_white_of_a_boolean_tiff_and_an_array_of_one_value_are_pointed_out(programs, case):
    save_as_tifffile(programs.folder / "a.tif", TRUE)
    (warning,) = assert_solid(programs, case, text("a.tif", solid="labels = [255]"), ~TRUE)
    assert "labels = [1] for True" in warning
    for value in [False, True]:
        np.save(programs.folder / "a.npy", np.full((4, 5), value))
        assert_refused(programs, case, text("a.npy", solid=""), f"a.npy is {value}")


@pytest.mark.parametrize("dtype", ["u1", "u2", "i8", "f4"])
@pytest.mark.parametrize("labels", [LABELS[:3], LABELS[:4], LABELS[..., :3], LABELS[..., :4]])
def test_a_thin_volume_of_labels_is_no_colour_picture(programs, case, labels, dtype):
    save_as_tifffile(programs.folder / "a.tif", labels.astype(dtype))
    assert assert_solid(programs, case, text("a.tif"), labels == 1) == []


def test_an_axis_of_one_sample_describes_no_pages(programs, case):
    Image.fromarray(LABELS[0]).save(programs.folder / "a.tif", description='{"shape": [6, 9, 1]}')
    assert assert_solid(programs, case, text("a.tif"), TRUE[0]) == []


def test_an_array_that_has_lost_its_shape_is_refused_unless_its_size_is_given(programs, case):
    pages = LABELS[:3].reshape(18, 9, 1)  # as tifffile saves (3, 6, 9, 1) without its metadata
    save_stack(programs.folder / "a.tif", pages, software="tifffile.py")
    assert_refused(programs, case, text("a.tif"), "array.squeeze()", "size = [1, 9, 18]")
    assert assert_solid(programs, case, text("a.tif", "size = [1, 9, 18]"), pages == 1) == []


def test_a_colour_picture_stays_one(programs, case):
    folder = programs.folder
    pictures = np.uint8([[255, 255, 255], [0, 0, 200]])[TRUE.astype(int)]
    Image.fromarray(pictures[0]).save(folder / "drawn.tif")
    save_as_tifffile(folder / "named.tif", np.moveaxis(pictures[0], -1, 0), '"axes": "SYX", ')
    save_in_slices(folder / "slices", pictures, "{}.tif", save_as_tifffile)
    for name, solid in {"drawn.tif": TRUE[0], "named.tif": TRUE[0], "slices": TRUE}.items():
        content = text(name, solid="threshold = 128")
        assert assert_solid(programs, case, content, solid) == []


@pytest.mark.parametrize("axis", [0, 2])
def test_the_size_settles_what_may_be_a_volume_or_a_picture(programs, case, axis):
    picture, volume = TRUE[0], np.stack(3 * [TRUE[0]], axis)
    save_as_tifffile(programs.folder / "a.tif", np.uint8(255 * ~volume))
    usual, other = (volume, picture) if axis == 0 else (picture, volume)
    (warning,) = assert_solid(programs, case, text("a.tif", solid=""), usual)
    for solid in [usual, other]:
        key = f"size = {list(solid.shape[::-1])}"
        assert key in warning
        assert assert_solid(programs, case, text("a.tif", key, ""), solid) == []
    assert assert_solid(programs, case, f"domain.{key}\n" + text("a.tif", solid=""), other) == []


def stretched(array, *factors):
    for axis, factor in enumerate(factors):
        array = np.repeat(array, factor, -1 - axis)
    return array


@pytest.mark.parametrize(
    ("tags", "factors"),
    [
        ({"description": IMAGEJ + "unit=micron\nspacing=6.0", "resolution": 0.5}, (1, 1, 3)),
        ({"description": IMAGEJ + "unit=\\u00B5m\nspacing=2", "resolution": 0.25}, (2, 2, 1)),
        ({"description": IMAGEJ + "unit=mm\nzunit=nm\nspacing=4e3", "resolution": 500}, (1, 1, 2)),
        ({"description": '{"spacing": 4.01, "unit": "um"}', "resolution": 0.499}, (1, 1, 2)),
        ({"resolution_unit": 3, "x_resolution": 5000, "y_resolution": 2500}, (1, 2, 1)),
        (
            {
                "description": '<Pixels PhysicalSizeX="2" PhysicalSizeY="4000.0" '
                'PhysicalSizeYUnit="nm" PhysicalSizeZ="6" PhysicalSizeZUnit="µm">'.encode()
            },
            (1, 2, 3),
        ),
    ],
)
def test_stated_voxels_are_resampled_and_must_suit_the_spacing(programs, case, tags, factors):
    save_stack(programs.folder / "a.tif", LABELS, **tags)
    content, solid = text("a.tif"), stretched(TRUE, *factors)
    assert assert_solid(programs, case, content, solid) == []
    assert_solid(programs, case, in_si(2e-6, content), solid)
    assert_refused(programs, case, in_si(5e-6, content), "give units.spacing = 2", "voxel_size = [")
    assert_refused(programs, case, "domain.size = [9, 6, 11]\n" + content, "voxel_size")
    assert_solid(programs, case, in_si(5e-6, text("a.tif", "voxel_size = 5e-6")), TRUE)


@pytest.mark.parametrize(
    "tags",
    [
        {"dpi": (72, 72)},
        {"dpi": (300, 300)},
        {"resolution_unit": 3, "resolution": 118.11},
        {"resolution_unit": 1, "resolution": 1},
        {"resolution_unit": 4, "resolution": 4000},
        {"description": IMAGEJ + "unit=inch", "resolution": 300},
    ],
)
def test_a_printing_resolution_is_no_voxel_size(programs, case, tags):
    save_stack(programs.folder / "a.tif", LABELS, **tags)
    assert_solid(programs, case, in_si(1e-6, text("a.tif")), TRUE)


def test_a_slice_and_a_folder_have_voxels_too(programs, case):
    def save(path, plane):
        tags = {"x_resolution": 2, "y_resolution": 1}
        Image.fromarray(plane).save(path, description="ImageJ=1.54\nunit=um\nspacing=1.5", **tags)

    save_in_slices(programs.folder / "a", LABELS, "{}.tif", save)
    assert_solid(programs, case, text("a"), stretched(TRUE, 1, 2, 3))
    assert_solid(programs, case, text("a/0.tif"), stretched(TRUE[0], 1, 2))
    assert_solid(programs, case, text("a", "crop_start = [0, 0, 10]"), stretched(TRUE[10], 1, 2))


def test_a_scan_is_resampled_after_the_crop_and_before_the_mirror(programs, case):
    np.save(programs.folder / "a.npy", LABELS)
    keys = "crop_size = [9, 5, 5]\nmirror = [false, false, true]\npad = [0, 0, 1]\n"
    solid = stretched(TRUE[:5, [0, 1, 1, 2, 3, 3, 4], 1::3], 1, 1, 2)
    solid = np.pad(np.concatenate([solid, solid[::-1]]), [(1, 1), (0, 0), (0, 0)])
    assert_solid(programs, case, text("a.npy", keys + "voxel_size = [0.333, 1.4, 2]"), solid)
    own = "labels = [1]\nvoxel_size = [1e-6, 4.2e-6, 6e-6]"
    assert_solid(programs, case, in_si(3e-6, text("a.npy", keys, own)), solid)


def test_doubtful_voxels_are_refused(programs, case):
    save_stack(programs.folder / "a.tif", LABELS, description=IMAGEJ + "unit=um", resolution=2)
    save_stack(programs.folder / "b.tif", LABELS, description=IMAGEJ + "spacing=1e9")
    for content, part in [
        (text("a.tif"), "voxel_size = [1, 1, 2] if it is right"),
        (in_si(5e-7, text("a.tif")), "voxel_size = [5e-07, 5e-07, 5e-07] for cubes"),
        (text("b.tif"), "unlikely"),
        (text("a.tif", "voxel_size = [1, 1]"), "has 3 axes"),
        (text("a.tif", "voxel_size = [1, 0, 1]"), "voxel_size"),
        (text("a.tif", "voxel_size = 1e-6"), "give it in node spacings"),
        (in_si(1e-6, text("a.tif", "voxel_size = [1, 1, 3]")), "give it in metres"),
    ]:
        assert_refused(programs, case, content, part)


@pytest.mark.parametrize("labels", [LABELS[0], LABELS])
@pytest.mark.parametrize("header", [bytes(12), b"scan 1 of 2\n".ljust(512)])
def test_a_header_is_suggested_and_skipped(programs, case, labels, header):
    (programs.folder / "a.dat").write_bytes(header + labels.tobytes())
    (programs.folder / "b.dat").write_bytes(header + labels.astype("<u2").tobytes())
    size, key = f"size = {list(labels.shape[::-1])}\n", f"header_bytes = {len(header)}"
    assert_refused(programs, case, text("a.dat", size), key)
    assert_refused(programs, case, text("a.dat", size + "header_bytes = 5"), key)
    assert_refused(programs, case, text("b.dat", size + 'dtype = "uint16"'), key)
    assert assert_solid(programs, case, text("a.dat", size + key), labels == 1) == []
    content = text("b.dat", size + 'dtype = "uint16"', f"labels = [1]\n{key}")
    assert assert_solid(programs, case, content, labels == 1) == []


def test_a_header_is_suggested_with_the_dtype_and_is_only_for_raw_data(programs, case):
    (programs.folder / "a.raw").write_bytes(bytes(8) + LABELS.astype("<u2").tobytes())
    content = text("a.raw", "size = [9, 6, 11]")
    assert_refused(programs, case, content, '"uint16" and header_bytes = 8;')
    np.save(programs.folder / "a.npy", LABELS)
    assert_refused(programs, case, text("a.npy", "header_bytes = 128"), "remove header_bytes")


@pytest.mark.parametrize("block", [512, 1024, 65536])
def test_hdf5_with_a_user_block_is_hdf5(programs, case, block):
    with h5py.File(programs.folder / "a.h5", "w", userblock_size=block) as file:
        file["a"] = LABELS
    assert assert_solid(programs, case, text("a.h5"), TRUE) == []
