"""Tests masks that are not black and white, and files that cannot be used as masks."""

import struct

import numpy as np
import pytest
from PIL import Image
from vtk_reader import read_image

KINDS = np.random.default_rng(6).integers(0, 3, (3, 7, 12))  # z, then the top row first


def text(name, keys="", size=(12, 7)):
    return (
        f"domain.size = {list(size)}\nfluid.reduced_temperature = 0.7\nrun.steps = 0\n"
        f'[[solid]]\nshape = "image"\nfile = "{name}"\n{keys}\n'
    )


def tiff(path, pages):
    """Writes a TIFF directly, because Pillow cannot write signed samples of 8 or 16 bits."""
    kind = {"u": 1, "i": 2, "f": 3}[pages.dtype.kind]
    data = b"II*\0" + struct.pack("<I", 8)
    for number, page in enumerate(pages, 1):
        start = len(data) + 2 + 9 * 12 + 4
        tags = {256: page.shape[1], 257: page.shape[0], 258: 8 * page.itemsize, 259: 1, 262: 1}
        tags |= {273: start, 278: page.shape[0], 279: page.nbytes, 339: kind}
        data += struct.pack("<H", len(tags))
        data += b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
        data += struct.pack("<I", 0 if number == len(pages) else start + page.nbytes)
        data += page.tobytes()
    path.write_bytes(data)


def assert_solid(programs, case, name, keys, solid):
    """Runs a case with this mask, checks which nodes are solid, and returns the warnings."""
    size = solid.shape[::-1] if len(solid) > 1 else solid.shape[:0:-1]
    summary = programs.summary("meniscus", "run", case(text(name, keys, size)), "--overwrite")
    image = read_image(programs.folder / "results/case/fields_000000000.hdf")
    assert np.array_equal(image.solid, solid[:, ::-1].ravel())
    assert summary["fluid_nodes"] == np.sum(~solid)
    return summary["warnings"]


@pytest.mark.parametrize("planes", [1, 3])
@pytest.mark.parametrize("dtype", ["int8", "int16", "int32", "int64"])
def test_negative_samples_are_dark(programs, case, dtype, planes):
    solid = KINDS[:planes] == 0
    tiff(programs.folder / "a.tif", np.where(solid, -100, 1).astype(dtype))
    (warning,) = assert_solid(programs, case, "a.tif", "", solid)
    assert f"-100 ({solid.sum()} pixels, taken for solid)" in warning
    assert assert_solid(programs, case, "a.tif", "labels = [-100]", solid) == []


@pytest.mark.parametrize("planes", [1, 3])
@pytest.mark.parametrize(
    ("dtype", "keys", "values"),
    [
        ("u1", "", [0, 85, 170]),
        ("i1", "", [-1, 0, 1]),
        ("i1", 'dtype = "int8"', [-1, 0, 1]),
        ("<u2", 'dtype = "uint16"', [1, 256, 40000]),
        (">u2", 'dtype = "uint16"\nbyte_order = "big"', [1, 256, 40000]),
        ("<i2", 'dtype = "int16"', [-1000, 0, 300]),
        ("<u4", 'dtype = "uint32"', [2**24, 2**24 + 1, 2**32 - 1]),
        ("<i4", 'dtype = "int32"', [-70000, 0, 70000]),
        ("<f4", 'dtype = "float32"', [0.1, 0.75, 0.9]),
        ("<f8", 'dtype = "float64"', [0.1, 0.7, 0.9]),
    ],
)
def test_labels_and_a_threshold_choose_the_solid(programs, case, dtype, keys, values, planes):
    kinds = KINDS[:planes]
    np.array(values, dtype)[kinds].tofile(programs.folder / "a.raw")
    choices = {f"labels = {values[::2]}": kinds != 1}
    if dtype != "i1" or keys:
        choices[f"labels = {values[1]}\ninvert = true"] = kinds != 1
        choices[f"threshold = {values[1]}"] = kinds == 0
    for choice, solid in choices.items():
        assert assert_solid(programs, case, "a.raw", f"{keys}\n{choice}", solid) == []


@pytest.mark.parametrize("name", ["a.png", "a.tif"])
def test_the_labels_of_a_palette_are_its_indices(programs, case, name):
    image = Image.fromarray(KINDS[0].astype(np.uint8))
    image.putpalette([255, 0, 0, 0, 255, 0, 0, 0, 255])
    image.save(programs.folder / name)
    assert assert_solid(programs, case, name, "labels = [1]", KINDS[:1] == 1) == []
    (warning,) = assert_solid(programs, case, name, "", KINDS[:1] != 1)
    assert f" 1 ({np.sum(KINDS[0] == 1)} pixels, taken for fluid)" in warning


def test_signed_colours_are_refused(programs, case):
    Image.new("RGB", (12, 7)).save(programs.folder / "a.tif", tiffinfo={339: (2, 2, 2)})
    assert "signed samples" in programs.refusal("meniscus", "check", case(text("a.tif")))


def listing(values, solids):
    return ", ".join(
        f"{value} ({np.sum(KINDS[0] == kind)} pixels, taken for {'solid' if solid else 'fluid'})"
        for kind, (value, solid) in enumerate(zip(values, solids, strict=True))
    )


def test_a_few_grey_levels_are_listed(programs, case):
    kinds = KINDS[:1]
    np.uint8([0, 85, 170])[kinds].tofile(programs.folder / "a.raw")
    (warning,) = assert_solid(programs, case, "a.raw", "", kinds < 2)
    assert listing([0, 85, 170], [True, True, False]) in warning
    assert all(part in warning for part in ["case.toml:6", "labels", "threshold"])
    assert programs.summary("meniscus", "check", "case.toml")["warnings"] == [warning]
    (warning,) = assert_solid(programs, case, "a.raw", "invert = true", kinds == 2)
    assert listing([0, 85, 170], [False, False, True]) in warning
    (warning,) = assert_solid(programs, case, "a.raw", "labels = [85, 171]", kinds == 1)
    assert "has the label 171" in warning

    np.uint8([0, 1, 2])[kinds].tofile(programs.folder / "a.raw")
    message = programs.refusal("meniscus", "check", case(text("a.raw")))
    assert listing([0, 1, 2], 3 * [True]) in message


def test_a_scan_is_pointed_out_and_a_smoothed_drawing_is_not(programs, case):
    levels = np.uint8(3 * np.arange(84)).reshape(1, 7, 12)
    levels.tofile(programs.folder / "a.raw")
    (warning,) = assert_solid(programs, case, "a.raw", "", levels < 128)
    assert "values from 0 to 249 (43 pixels taken for solid, 41 for fluid)" in warning
    levels[levels > 54] = 255
    levels.tofile(programs.folder / "a.raw")
    assert assert_solid(programs, case, "a.raw", "", levels < 128) == []
    levels[0, 4:6, 4:6] = 200  # a grain with a label of its own
    levels[0, 0, 1:3] = 0
    levels.tofile(programs.folder / "a.raw")
    assert "values from" in assert_solid(programs, case, "a.raw", "", levels < 128)[0]


@pytest.mark.parametrize(
    ("name", "keys", "parts"),
    [
        ("a.raw", "labels = [7]", ["select no pixel", "0 (", "2 ("]),
        ("a.raw", "threshold = 3", ["selects every pixel"]),
        ("a.raw", "labels = [1]\nthreshold = 1", ["give one of them"]),
        ("a.raw", "labels = []", ["solid.labels", "a list such as"]),
        ("a.raw", 'dtype = "word"', ["solid.dtype", "uint16"]),
        ("a.raw", 'dtype = "uint16"', ["84 bytes", "needs 168", '"uint8"']),
        ("wide.raw", "", ["168 bytes", "needs 84", '"uint16"']),
        ("nan.raw", 'dtype = "float32"', ["not a finite number"]),
        ("a.png", 'dtype = "uint16"', ["is a PNG", "remove dtype"]),
    ],
)
def test_keys_that_do_not_suit_the_file_are_refused(programs, case, name, keys, parts):
    np.uint8(KINDS[0]).tofile(programs.folder / "a.raw")
    np.uint16(KINDS[0]).tofile(programs.folder / "wide.raw")
    np.float32(np.where(KINDS[0], 1, np.nan)).tofile(programs.folder / "nan.raw")
    Image.fromarray(np.uint8(KINDS[0])).save(programs.folder / "a.png")
    message = programs.refusal("meniscus", "check", case(text(name, keys)))
    assert all(part in message for part in parts), message


def test_a_file_of_another_format_is_named(programs, case):
    folder = programs.folder
    pixels = np.uint8(255 * (KINDS[0] > 0))
    for name in ["a.jpg", "a.gif", "a.pgm"]:
        Image.fromarray(pixels).save(folder / name)
    (folder / "text.stl").write_text("solid part\n facet normal 0 0 1\n")
    pixels.tofile(folder / "as_long_as_raw.jpg")
    np.savetxt(folder / "a.txt", pixels > 0, fmt="%d")  # two bytes per node, like raw uint16
    np.savez(folder / "a.npz", pixels)
    for name, parts in {
        "a.jpg": ["is a JPEG", "PNG"],
        "as_long_as_raw.jpg": ["is a JPEG"],
        "a.gif": ["unsupported format", "PNG"],
        "a.pgm": ["unsupported format", "PNG"],
        "text.stl": ["is an STL", "mesh"],
        "a.npz": ["is an archive", "unpack"],
    }.items():
        message = programs.refusal("meniscus", "check", case(text(name)))
        assert all(part in message for part in [name, *parts]), message
    as_words = case(text("a.txt", 'dtype = "uint16"'))
    assert "is a text table" in programs.refusal("meniscus", "check", as_words)


def test_a_file_that_is_not_what_its_extension_says_is_refused(programs, case):
    pixels = np.uint8(255 * (KINDS[0] > 0))
    for name, part in {
        "a.png": "is not a PNG",
        "a.tif": "is not a TIFF",
        "a.bmp": "is not a BMP",
        "a.npy": "is not a NumPy file",
        "a.h5": "is not an HDF5 file",
        "a.txt": "name it .raw",
    }.items():
        pixels.tofile(programs.folder / name)
        assert part in programs.refusal("meniscus", "check", case(text(name)))
    Image.fromarray(pixels).save(programs.folder / "a.scan", "TIFF")
    assert "such as .tif" in programs.refusal("meniscus", "check", case(text("a.scan")))


def test_raw_data_that_begins_like_another_format_is_still_read(programs, case):
    levels = np.uint8(255 * (KINDS[:1] > 0))
    levels[0, 0, :2] = list(b"BM")
    levels.tofile(programs.folder / "a.raw")
    assert assert_solid(programs, case, "a.raw", "threshold = 128", levels < 128) == []
