"""Tests that common encodings and spellings of case files work, and that bad files are refused."""

import codecs
import random

import pytest

CLEAN = """# A drop
[domain]
size = [48, 40]
periodic = [true, false]
[fluid]
eos = "van-der-waals"
reduced_temperature = 0.7
tau = 1.0
[[liquid]]
shape = "ball"
center = [24, 20]
radius = 14
velocity = [-0.01, 0.0]
[run]
steps = 100
"""

SAME = {
    "utf-8 mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "accents": CLEAN.replace("A drop", "Tröpfchen's 20 °C"),
    "count as a power": CLEAN.replace("steps = 100", "steps = 1e2"),
    "whole tau": CLEAN.replace("1.0", "1"),
    "bare points": CLEAN.replace("1.0", "1.").replace("0.7", ".7").replace("-0.01", "-.01"),
    "upper case": CLEAN.upper(),
    "short name": CLEAN.replace("van-der-waals", "vdW"),
    "spaced name": CLEAN.replace("van-der-waals", "Van der Waals"),
    "no quotes": CLEAN.replace('"', ""),
    "word processor": CLEAN.replace('"ball"', "\u201cball\u201d")
    .replace("-0", "\u22120")
    .replace(" = ", "\u00a0= "),
    "british, hyphens": CLEAN.replace("center", "centre").replace("reduced_t", "reduced-t"),
    "single brackets": CLEAN.replace("[[liquid]]", "[liquid]"),
    "list over lines": CLEAN.replace("[48, 40]", "[\n  48,  # x\n  40,\n]"),
    "no last newline": CLEAN.rstrip(),
}

REFUSED = [
    ("tau = 1.0", "tua = 1.0", ["case.toml:8", "tua", "did you mean tau?"]),
    ("tau = 1.0", "steps = 5", ["case.toml:8", "move it under [run]"]),
    ("tau = 1.0", "viscosity = 0.1", ["case.toml:8", "tau = 3 viscosity + 0.5"]),
    ("reduced_temperature = 0.7", "temperature = 293", ["case.toml:7", "293", "lattice units"]),
    ("[48, 40]", "[0.005, 0.006]", ["case.toml:3", "in nodes"]),
    ("[fluid]", "[fliud]", ["case.toml:5", "did you mean fluid?"]),
    ("radius = 14", "radius = 14\nmin = [0, 0]", ["case.toml:13", "min", "radius"]),
    ("radius = 14\n", "", ["case.toml:9", "liquid.radius is missing"]),
    ("tau = 1.0", "tau = 0.5", ["case.toml:8", "above 0.5"]),
    ("tau = 1.0", "tau = nan", ["case.toml:8", "fluid.tau", "finite"]),
    ("[-0.01, 0.0]", "[-Infinity, 0]", ["case.toml:13", "liquid.velocity", "finite"]),
    ("tau = 1.0", "tau = 1e999", ["case.toml:8", "tau"]),
    ("tau = 1.0", "tau = 0,8", ["case.toml:8", "tau", "with a point"]),
    ("tau = 1.0", 'tau = "0.8"', ["case.toml:8", "without quotes"]),
    ("tau = 1.0", "tau = 1.0\nTau = 0.8", ["case.toml:8", "case.toml:9", "remove one"]),
    ("tau = 1.0", "tau = 1.0\ntau = 0.8", ["case.toml:9", "once"]),
    ("tau = 1.0", "temperature = 0.4", ["case.toml:7", "exactly one"]),
    ("tau = 1.0", "scale = 0.1\ninterface_width = 5", ["case.toml:9", "one of them"]),
    ("steps = 100", "steps = 1.5", ["case.toml:15", "whole number"]),
    ("steps = 100", "", ["run.steps is missing"]),
    ("van-der-waals", "ideal", ["case.toml:6", "peng-robinson"]),
    ("[24, 20]", "[24, 20, 0]", ["case.toml:11", "2 numbers"]),
    ("radius = 14", "radius = -1", ["case.toml:12", "above 0"]),
    ("false]", "false]\ncontact_angle = 200", ["case.toml:5", "10 to 170"]),
    ("false]", "true]\ncontact_angle = 60", ["no wall", "domain.periodic"]),
    ("= 0.7", "= 1.2", ["case.toml:7", "critical point"]),
    ("[48, 40]", "[2e6, 2e6]", ["case.toml:3", "GB"]),
    ("[48, 40]", "[" * 5000 + "]" * 5000, ["case.toml:3", "nested"]),
    ("tau = 1.0", "a." * 100000 + "b = 1", ["case.toml:8", "nested"]),
    ("# A drop", "#" * (1 << 20), ["1 MiB"]),
    ('"ball"', '"ball', ["case.toml:10", "closing quote"]),
    ("# A drop", "\0\0\0\1", ["not text"]),
]


def result(programs, name, *flags):
    summary = programs.summary("meniscus", "run", name, *flags)
    return {key: value for key, value in summary.items() if key not in {"mlups", "seconds", "case"}}


def test_every_spelling_gives_the_clean_result(programs, case):
    clean = result(programs, case(CLEAN))
    assert clean["steps"] == 100
    for name, content in SAME.items():
        assert result(programs, case(content)) == clean, name


@pytest.mark.parametrize(("old", "new", "parts"), REFUSED, ids=range(len(REFUSED)))
def test_a_refusal_names_the_line_and_the_fix(programs, case, old, new, parts):
    for command in ["check", "run"]:
        message = programs.refusal("meniscus", command, case(CLEAN.replace(old, new)))
        assert all(part in message for part in parts), message
    assert not (programs.folder / "results").exists()


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16", "utf-16-be", "utf-32"])
def test_another_encoding_is_refused_with_the_way_to_utf8(programs, case, encoding):
    content = CLEAN.replace("A drop", "Tröpfchen").encode(encoding)
    message = programs.refusal("meniscus", "check", case(content))
    assert all(part in message for part in ["case.toml", "UTF-8", "Save as"]), message


def test_an_imaginary_pseudopotential_is_refused(programs, case):
    text = "domain.size = [8, 8]\nrun.steps = 1\ninitial.fill = 0.8\n"
    text += 'fluid = { eos = "cs", reduced_temperature = 0.65, scale = 1 }'
    message = programs.refusal("meniscus", "run", case(text))
    assert all(part in message for part in ["case.toml:3", "density below 0.5", "fluid.scale"])


def test_settings_replace_values(programs, case):
    edited = CLEAN.replace("van-der-waals", "pr").replace("14", "12").replace("48, 40", "50, 40")
    settings = ["fluid.eos=pr", "liquid.1.radius=12", "Domain.size=[50,40]"]
    flags = [part for setting in settings for part in ("--set", setting)]
    assert result(programs, case(CLEAN), *flags) == result(programs, case(edited, "b.toml"))
    fluid = result(programs, "case.toml", "--set", "fluid.temperature=0.4")["parameters"]["fluid"]
    assert fluid["reduced_temperature"] == pytest.approx(0.7)
    for setting, part in [
        ("fluid.tua=1", "tau?"),
        ("tau=1", "table.key"),
        ("liquid.2.radius=1", "1 of"),
    ]:
        message = programs.refusal("meniscus", "check", "case.toml", "--set", setting)
        assert f"--set {setting}" in message
        assert part in message


def test_a_users_text_stays_text(programs, case):
    name = case(CLEAN, '=a"b\\ $\\frac{$ é,{0}.toml')
    assert programs.summary("meniscus", "run", name, "--out", "a")["case"] == name
    assert programs.plot("a") == ["history.png", "snapshots.png"]


def test_random_damage_never_crashes(programs, case):
    generator = random.Random(5)
    for _ in range(60):
        damaged = bytearray(CLEAN.encode())
        for _ in range(generator.randint(1, 3)):
            damaged[generator.randrange(len(damaged))] = generator.choice(
                b"[]{}=.,\"'#\n\\-+e0 \xff"
            )
        programs.run("meniscus", "check", case(bytes(damaged)), status=(0, 2), errors="replace")
