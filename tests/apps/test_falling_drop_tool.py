"""Tests tools/falling_drop.py on histories whose answers are known."""

import re
import subprocess
import sys

import numpy as np
import pytest

HEADER = "step,scaled_time,velocity,scaled_velocity,"
HEADER += "lateral_position,lateral_velocity,angular_velocity,liquid_mass"
TIME = np.arange(401) / 100


def tool(programs, *words, status=0):
    command = [sys.executable, "-B", programs.root / "tools/falling_drop.py", *map(str, words)]
    done = subprocess.run(command, cwd=programs.folder, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def write_fall(programs, name, speed, offset=0 * TIME):
    (programs.folder / name).mkdir()
    columns = [np.arange(len(TIME)), TIME, -speed / 40, -speed, offset, *[0 * TIME] * 3]
    file = programs.folder / name / "history.csv"
    np.savetxt(file, np.transpose(columns), delimiter=",", header=HEADER, comments="")


def terminal_of(text):
    return float(re.search(r"terminal \|U\*\| (\S+)", text)[1])


def test_thinned_launches_give_the_speed_that_they_approach(programs):
    for name, excess in {"slow": -0.08, "fast": 0.03, "faster": 0.1}.items():
        write_fall(programs, name, 0.9 + excess * np.exp(-TIME / 10) + 0.07 * np.exp(-4 * TIME))
    tool(programs, "thin", "slow", "fast", "--every", 5, "--out", ".")
    assert len((programs.folder / "droplet_slow.csv").read_text().splitlines()) == 82
    text = tool(programs, "terminal", "--launches", "a", "droplet_slow.csv", "droplet_fast.csv")
    assert terminal_of(text) == pytest.approx(0.9, abs=1e-4)
    assert "either side" in tool(
        programs, "terminal", "--launches", "a", "fast", "faster", status=2
    )


def test_migration_is_timed_only_once_it_has_happened(programs):
    write_fall(programs, "left", 2 - (TIME - 3) ** 2 / 9, np.exp(3 * (TIME - 2.5)))
    text = tool(programs, "migration", "left", "--figure", "a.png")
    assert "centre line: t* 2.5, |U*| 1.972" in text
    assert "fastest: t* 3.0, |U*| 2.000" in text
    write_fall(programs, "stays", TIME)
    assert "resume" in tool(programs, "migration", "stays", status=2)


def test_launches_find_the_speed_of_a_fall_from_rest(programs):
    small = ["meniscus-droplet", "--width", 64, "--height", 128, "--gravity", 1e-6]
    # At this viscosity, the gap to the terminal speed shrinks by a factor of e in about 20,000
    # steps.
    small += ["--tau", 1.5, "--tolerance", 1e-4, "--history-every", 200]
    plain = programs.summary(*small, "--steps", 150000, "--out", "rest")
    for name, factor in {"slow": 0.95, "fast": 1.15}.items():
        flags = ["--launch-speed", -factor * plain["velocity"], "--settled", "rest/settled.h5"]
        programs.run(*small, *flags, "--steps", 15000, "--out", name)
    found = terminal_of(tool(programs, "terminal", "--launches", "a", "slow", "fast"))
    assert found == pytest.approx(-plain["scaled_velocity"], rel=0.01)
