"""Tests the formats of a scan, and the keys that crop, mirror and pad it."""

import resource
import struct

import h5py
import numpy as np
import pytest
from PIL import Image

# The shape is (nz, ny, nx), and a slice's first row is its top.
LABELS = np.random.default_rng(7).integers(0, 3, (11, 6, 9)).astype(np.uint8)
BASE = "fluid.reduced_temperature = 0.7\nrun.steps = 0\n"


def text(name, keys="", solid="labels = [1]"):
    return f'{BASE}[image]\nfile = "{name}"\n{keys}\n[[solid]]\nshape = "image"\n{solid}\n'


def assert_solid(programs, case, content, expected):
    """Checks the size and the solid nodes of a case, and returns its warnings."""
    summary = programs.summary("meniscus", "run", case(content), "--overwrite")
    with h5py.File(programs.folder / "results/case/fields_000000000.hdf") as file:
        solid = file["VTKHDF/PointData/solid"][:]
    assert np.array_equal(np.squeeze(solid), np.squeeze(expected[..., ::-1, :])), content
    return summary["warnings"]


def assert_refused(programs, case, content, *parts):
    def cap_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))

    cap = None if "sanitize" in programs.cached("CMAKE_CXX_FLAGS") else cap_memory
    done = programs.run("meniscus", "check", case(content), status=2, preexec_fn=cap)
    assert all(part in done.stderr for part in parts), done.stderr


def save_stack(path, pages, **options):
    first, *others = map(Image.fromarray, pages)
    first.save(path, save_all=True, append_images=others, **options)


def save_slices(folder, pattern, first=0):
    folder.mkdir(exist_ok=True)
    for number, page in enumerate(LABELS, first):
        Image.fromarray(page).save(folder / pattern.format(number))


def save_as_one_page(path, description, big=False):
    """Writes a big-endian TIFF or BigTIFF that describes only the first of its planes."""
    note = description.encode() + b"\0"
    start = (b"MM\0+\0\x08\0\0", "Q", "Q") if big else (b"MM\0*", "I", "H")
    signature, offset, count = start
    width = struct.calcsize(offset)
    first = len(signature) + width
    data = note + LABELS.astype(">u2").tobytes()
    tags = {256: 9, 257: 6, 258: 16, 259: 1, 262: 1, 270: first, 273: first + len(note), 279: 108}
    entries = b"".join(
        struct.pack(f">HH{offset}{offset}", tag, 2, len(note), value)
        if tag == 270
        else struct.pack(f">HH{offset}I", tag, 4, 1, value).ljust(4 + 2 * width, b"\0")
        for tag, value in tags.items()
    )
    directory = struct.pack(f">{count}", len(tags)) + entries + bytes(width)
    path.write_bytes(signature + struct.pack(f">{offset}", first + len(data)) + data + directory)


def table_of(planes, separator=" ", between="\n"):
    return between.join(
        "".join(separator.join(map(str, row)) + "\n" for row in plane) for plane in planes
    )


def test_every_format_gives_the_same_volume_and_its_size(programs, case):
    folder = programs.folder
    np.save(folder / "bytes.npy", LABELS)
    np.save(folder / "bool.npy", LABELS == 1)
    np.save(folder / "fortran.npy", np.asfortranarray(LABELS.astype(">i2")))
    np.save(folder / "channel.npy", LABELS[..., None].astype(float))
    save_stack(folder / "stack.tif", LABELS, compression="tiff_lzw")
    save_as_one_page(folder / "imagej.tif", "ImageJ=1.54\nimages=11\nslices=11\n")
    save_as_one_page(folder / "big.tif", '{"truncated": true, "shape": [11, 6, 9]}', big=True)
    with h5py.File(folder / "one.h5", "w") as file:
        file.create_dataset("scan/pores", data=LABELS == 1, chunks=(4, 3, 3), compression="gzip")
        file["spacing"] = [1.0, 1.0, 1.0]
    with h5py.File(folder / "two.h5", "w") as file:
        file.update({"grey": 7 * LABELS, "labels": LABELS})
    save_slices(folder / "natural", "scan2_{}_8bit.png", first=3)
    (folder / "natural/scan2.log").write_text("voxel size 3 um")
    save_slices(folder / "bitmaps", "{:04}.bmp")
    (folder / "blocks.txt").write_text(table_of(LABELS))
    (folder / "comments.csv").write_text(table_of(LABELS, ",", "# next\n"))
    np.savetxt(folder / "list.dat", LABELS.ravel())
    LABELS.astype("<u2").tofile(folder / "words.raw")
    LABELS.tofile(folder / "bytes.dat")
    keys = {"two.h5": 'dataset = "/labels"', "list.dat": "size = [9, 6, 11]"}
    keys["bytes.dat"] = keys["list.dat"]
    keys["words.raw"] = 'size = [9, 6, 11]\ndtype = "uint16"'
    for name in [path.name for path in folder.iterdir()]:
        assert assert_solid(programs, case, text(name, keys.get(name, "")), LABELS == 1) == []


def bitmap(pixels, bits, compression=0, height=6, palette=b""):
    header = struct.pack("<IiiHHI20x", 40, 9, height, 1, bits, compression) + palette
    return b"BM" + struct.pack("<I4xI", 0, 14 + len(header)) + header + pixels


def test_every_kind_of_bitmap_and_table_gives_the_same_slice(programs, case):
    folder, plane = programs.folder, LABELS[0]
    for mode in ["L", "P", "RGB", "RGBA"]:
        Image.fromarray(plane).convert(mode).save(folder / f"{mode}.bmp")
    Image.fromarray(plane == 1).save(folder / "bits.bmp")
    nibbles = [bytes.fromhex("".join(map(str, row)).ljust(16, "0")) for row in plane]
    (folder / "down.bmp").write_bytes(bitmap(b"".join(nibbles), 4, height=-6, palette=bytes(12)))
    runs = [b"\0\7" + bytes([*row[:7], 0, 1, row[7], 1, row[8], 0, 0]) for row in plane[::-1]]
    (folder / "runs.bmp").write_bytes(bitmap(b"".join(runs) + b"\0\1", 8, 1, palette=bytes(12)))
    np.savetxt(folder / "mark.CSV", plane, "%d", ";", "\r\n", header="Größe", encoding="utf-8-sig")
    (folder / "tabs.txt").write_text(table_of([plane], "\t").replace("\n", "\t\n\n"))
    for name in [path.name for path in folder.iterdir()]:
        assert assert_solid(programs, case, text(name), plane == 1) == []


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16", "utf-16-be", "utf-32"])
def test_a_table_in_another_encoding_is_refused_with_the_way_to_utf8(programs, case, encoding):
    np.savetxt(programs.folder / "a.csv", LABELS[0], "%d", header="Größe", encoding=encoding)
    assert_refused(programs, case, text("a.csv"), "a.csv", "CSV UTF-8")


@pytest.mark.parametrize("invert", [False, True])
def test_a_scan_is_cropped_then_mirrored_then_padded(programs, case, invert):
    np.save(programs.folder / "a.npy", LABELS)
    keys = "crop_start = [1, 2, 3]\ncrop_size = [5, 3, 0]\nmirror = [true, true, false]\n"
    solid = np.pad((LABELS[3:, 2:5, 1:6] == 1) != invert, [(0, 0), (3, 0), (0, 5)], "symmetric")
    content = text("a.npy", keys + "pad = [2, 0, 1]", f"labels = [1]\ninvert = {invert}")
    assert_solid(programs, case, content, np.pad(solid, [(1, 1), (0, 0), (2, 2)]))
    assert_refused(programs, case, "domain.size = [9, 6, 11]\n" + content, "14 x 6 x 10 pixels aft")


def test_a_table_may_replace_the_shared_keys(programs, case):
    LABELS.tofile(programs.folder / "a.raw")
    np.save(programs.folder / "b.npy", LABELS[::-1])
    content = text("a.raw", "size = [9, 6, 11]\ncrop_start = [0, 0, 10]")
    content += '[[solid]]\nshape = "image"\nlabels = [2]\nfile = "b.npy"\nfirst_row = "bottom"\n'
    assert_solid(programs, case, content, (LABELS[10] == 1) | (LABELS[0, ::-1] == 2))
    assert programs.check("case.toml")["parameters"]["domain"]["size"] == [9, 6]


@pytest.mark.parametrize(
    "description",
    [
        "ImageJ=1.54\nimages=10\nchannels=2\nslices=5\n",
        '{"shape": [2, 5, 6, 9]}',
        '<Pixels SizeC="2" SizeZ="5" SizeT="1">',
    ],
)
def test_a_hyperstack_is_refused_unless_its_size_is_given(programs, case, description):
    save_stack(programs.folder / "a.tif", LABELS[:10], description=description)
    assert_refused(programs, case, text("a.tif"), "hyperstack", "size = [9, 6, 10]")
    assert assert_solid(programs, case, text("a.tif", "size = [9, 6, 10]"), LABELS[:10] == 1) == []


def test_a_row_like_a_header_is_refused_unless_the_size_is_given(programs, case):
    rows = np.vstack([np.arange(9), LABELS[0]])
    np.savetxt(programs.folder / "a.csv", rows, "%d", ",")
    assert_refused(programs, case, text("a.csv"), "counts upwards", "size = [9, 7]")
    assert assert_solid(programs, case, text("a.csv", "size = [9, 7]"), rows == 1) == []


def test_a_stack_with_fewer_pages_than_it_describes_gets_a_warning(programs, case):
    save_stack(programs.folder / "a.tif", LABELS[:10], description="ImageJ=1.54\nimages=12\n")
    (warning,) = assert_solid(programs, case, text("a.tif"), LABELS[:10] == 1)
    assert "only 10 of the 12 pages" in warning


def test_a_stack_that_ends_within_a_link_gets_a_warning(programs, case):
    path = programs.folder / "a.tif"
    save_as_one_page(path, "no further planes")
    path.write_bytes(path.read_bytes()[:-2])
    (warning,) = assert_solid(programs, case, text("a.tif"), LABELS[0] == 1)
    assert "cut short after page 1" in warning


def test_a_folder_with_strays_gaps_or_two_series_is_noticed(programs, case):
    folder = programs.folder / "slices"
    save_slices(folder, "s{}.tif")
    Image.new("L", (3, 3)).save(folder / "preview.png")
    (warning,) = assert_solid(programs, case, text("slices"), LABELS == 1)
    assert "preview.png was left out" in warning
    Image.new("L", (3, 3)).save(folder / "s11.tif")
    assert_refused(programs, case, text("slices"), "s11.tif is 3 x 3", "9 x 6")
    (folder / "s11.tif").rename(folder / "s04.tif")
    assert_refused(programs, case, text("slices"), "both s04.tif and s4.tif")
    (folder / "s04.tif").unlink()
    save_slices(folder, "grey{}.tif")
    assert_refused(programs, case, text("slices"), "two series")
    for name in [*folder.glob("grey*"), folder / "s7.tif"]:
        name.unlink()
    assert_refused(programs, case, text("slices"), "no slice 7, between s6.tif and s8.tif")


def test_damaged_and_absurd_files_are_refused_within_little_memory(programs, case):
    folder = programs.folder
    np.save(folder / "a.npy", LABELS)
    whole = (folder / "a.npy").read_bytes()
    (folder / "cut.npy").write_bytes(whole[:-1])
    (folder / "vast.npy").write_bytes(whole.replace(b"9), }" + 12 * b" ", 13 * b"9" + b"), }"))
    np.save(folder / "objects.npy", LABELS.astype(object))
    np.save(folder / "line.npy", LABELS.ravel())
    save_stack(folder / "cut.tif", LABELS)
    (folder / "cut.tif").write_bytes((folder / "cut.tif").read_bytes()[:1100])
    save_as_one_page(folder / "few.tif", "ImageJ=1.54\nimages=2000000000\n")
    (folder / "few.tif").write_bytes((folder / "few.tif").read_bytes() + bytes(70000))
    (folder / "vast.bmp").write_bytes(bitmap(b"\0\1", 8, 1, 2**31 - 1, bytes(8)))
    (folder / "cut.bmp").write_bytes(bitmap(bytes(100), 24))
    with h5py.File(folder / "a.h5", "w") as file:
        file.create_dataset("empty", (2000, 2000, 2000), "u1")
        file.create_dataset("vast", (10**6, 10**6), "u1", chunks=(9, 9))[0, 0] = 1
        file.create_dataset("lzf", data=0 * LABELS, compression="lzf")
        file["words"] = LABELS.astype("S1")
    (folder / "ragged.txt").write_text("0 1 0\n1 0\n")
    (folder / "uneven.txt").write_text("0 1\n1 0\n\n1 1\n")
    (folder / "commas.csv").write_text("0;1\n0,5;1\n")
    (folder / "error.csv").write_text("#DIV/0!,1\n0,1\n1,0\n")
    (folder / "digits.txt").write_text("0110\n1001\n")
    LABELS.tofile(folder / "a.raw")
    for name, keys, part in [
        ("cut.npy", "", "values need 722"),
        ("vast.npy", "", "9999999999999 x 6 x 11"),
        ("objects.npy", "", "astype"),
        ("line.npy", "", "shape (594)"),
        ("cut.tif", "", "damaged or missing"),
        ("few.tif", "", "9 x 6 x 2000000000"),
        ("vast.bmp", "", "above the limit"),
        ("cut.bmp", "", "cut short"),
        ("a.h5", "", "one of empty, lzf, vast, words"),
        ("a.h5", 'dataset = "rock"', "no dataset rock"),
        ("a.h5", 'dataset = "empty"', "never written"),
        ("a.h5", 'dataset = "vast"', "above the limit"),
        ("a.h5", 'dataset = "lzf"', "gzip"),
        ("a.h5", 'dataset = "words"', "plain numbers"),
        ("ragged.txt", "", "ragged.txt:2: this row"),
        ("uneven.txt", "", "2 rows of the first"),
        ("commas.csv", "", "commas.csv:2: `0,5` is not an integer"),
        ("error.csv", "", "`#DIV/0!` is not an integer"),
        ("digits.txt", "", "give size"),
        ("a.raw", "", "give size"),
        ("a.npy", "size = [11, 6, 9]", "given as 11 x 6 x 9"),
        ("a.npy", "crop_size = [9, 7, 1]", "beyond it along y"),
        ("a.npy", 'dataset = "labels"', "remove dataset"),
    ]:
        assert_refused(programs, case, text(name, keys), name, part)
    assert_refused(programs, case, text("a.npy", "pad = [9999, 9999, 9999]"), "GB")
    assert_refused(programs, case, text("a.npy", "mirror = true"), "[true, false, false]")
    assert_refused(programs, case, text("a.npy", "labels = [1]"), "move it to a [[solid]]")
    assert_refused(programs, case, BASE + '[image]\nfile = "a.npy"', "nothing uses [image]")
