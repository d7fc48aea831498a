"""Tests apps/droplet/falling_drop.py on histories whose answers are known."""

import re
import subprocess
import sys

import numpy as np
import pytest

HEADER = "step,scaled_time,velocity,scaled_velocity,"
HEADER += "lateral_position,lateral_velocity,angular_velocity,liquid_mass"
TIME = np.arange(401) / 100


def tool(programs, *words, status=0):
    command = [
        sys.executable,
        "-B",
        programs.root / "apps/droplet/falling_drop.py",
        *map(str, words),
    ]
    done = subprocess.run(command, cwd=programs.folder, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def write_fall(programs, name, speed, offset=0 * TIME):
    (programs.folder / name).mkdir()
    columns = [np.arange(len(TIME)), TIME, -speed / 40, -speed, offset, *[0 * TIME] * 3]
    file = programs.folder / name / "history.csv"
    np.savetxt(file, np.transpose(columns), delimiter=",", header=HEADER, comments="")


def terminal_of(text):
    return float(re.search(r"terminal \|U\*\| ([\d.]+)", text)[1])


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


def growth_of(text):
    return float(re.search(r"growth rate (\S+)", text)[1])


def swing(rate, frequency):
    return np.exp(rate * TIME) * np.cos(frequency * TIME)


@pytest.mark.parametrize(
    ("offset", "rate"),
    [
        (swing(-0.4, 5), -0.4),
        (0.01 * swing(0.3, 4), 0.3),
        (swing(-1, 5) - 0.05 * np.exp(-0.2 * TIME), -0.2),
        (swing(-1, 5) + 0.01 * np.exp(0.1 * TIME), 0.1),
        (np.exp(-0.8 * TIME), -0.8),
        (20 * np.tanh(1e-4 * np.exp(3 * TIME)), 3),
    ],
    ids=["damped", "growing swing", "slow decay", "hidden growth", "overdamped", "to the wall"],
)
def test_the_growth_rate_is_that_of_the_least_damped_mode(programs, offset, rate):
    write_fall(programs, "a", 1 + 0 * TIME, offset)
    text = tool(programs, "growth", "a")
    assert growth_of(text) == pytest.approx(rate, rel=0.05)
    assert ("migrates" in text) == (rate > 0)


def test_the_growth_rate_survives_a_change_of_the_historys_interval(programs):
    write_fall(programs, "a", 1 + 0 * TIME, swing(-0.4, 5))
    file = programs.folder / "a/history.csv"
    lines = file.read_text().splitlines(keepends=True)
    file.write_text("".join(lines[:280:2] + lines[280::3]))
    assert growth_of(tool(programs, "growth", "a")) == pytest.approx(-0.4, rel=0.05)


@pytest.mark.parametrize(
    ("offset", "advice"),
    [(swing(-1, 1), "more --steps"), (0 * TIME, "an --offset"), (9 + TIME, "smaller --offset")],
    ids=["short", "centred", "far"],
)
def test_a_growth_rate_that_the_run_cannot_show_is_refused(programs, offset, advice):
    write_fall(programs, "a", 1 + 0 * TIME, offset)
    assert advice in tool(programs, "growth", "a", status=2)


@pytest.mark.parametrize("text", ["", "a;b\n1;2\n3;4\n", f"{HEADER}\n1,2\n3,4\n"])
def test_a_file_that_is_no_history_is_named(programs, text):
    (programs.folder / "a.csv").write_text(text)
    assert "error: a.csv is" in tool(programs, "growth", "a.csv", status=2)


def launch_command(programs):
    return ["launch", "--program", programs.command("meniscus-droplet")[0], "--out", "runs"]


def test_launches_find_the_speed_and_the_decay_of_a_fall_from_rest(programs):
    # At this viscosity, the gap to the terminal speed shrinks by a factor of e in about 20,000
    # steps.
    small = ["--width", 64, "--height", 128, "--gravity", 1e-6, "--tau", 1.5, "--tolerance", 1e-4]
    flags = ["--steps", 150000, "--offset", 0.01, "--out", "rest"]
    plain = programs.summary("meniscus-droplet", *small, *flags)
    text = tool(programs, *launch_command(programs), *small, "--steps", 15000)
    assert terminal_of(text) == pytest.approx(-plain["scaled_velocity"], rel=0.01)
    rest = np.genfromtxt(programs.folder / "rest/history.csv", delimiter=",", names=True)[100:]
    decay = np.polyfit(rest["scaled_time"], np.log(np.abs(rest["lateral_position"])), 1)[0]
    assert growth_of(text) == pytest.approx(decay, rel=0.1)
    assert "stays on the centre line" in text

    again = [*launch_command(programs), *small, "--steps", 15000]
    assert terminal_of(tool(programs, *again)) == terminal_of(text)
    assert "same flags" in tool(programs, *again, "--diameter", 30, status=2)


def test_a_search_that_was_stopped_goes_on(programs):
    small = ["--width", 64, "--height", 96, "--gravity", 1e-6, "--tau", 1.5, "--tolerance", 1e-4]
    command = [*launch_command(programs), *small, "--steps", 15000, "--speed", 0.02]
    assert "same command" in tool(programs, *command, "--max-time", 0, status=75)
    assert "terminal" in tool(programs, *command)


def test_a_search_that_cannot_start_says_why(programs):
    command = launch_command(programs)
    assert "--program" in tool(programs, "launch", "--out", "a", "--program", "absent", status=2)
    assert "--offset" in tool(programs, *command, "--offset", 0, status=2)
    assert "--widht" in tool(programs, *command, "--widht", 64, status=2)
    assert "--width" in tool(programs, "growth", "a", "--width", 64, status=2)
