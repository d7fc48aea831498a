r"""Finds a falling drop's terminal speed, and whether and when it migrates to a wall.

It needs NumPy and Matplotlib, and meniscus-droplet on the PATH or as --program. The commands below
made the results of the manual, and are run from the top of the repository after

    fall() { python3 apps/droplet/falling_drop.py "$@"; }
    drop() { meniscus-droplet --gas-density flat --diameter 121.5 --scheme improved "$@"; }

Terminal speed. A drop that falls from rest approaches it with a time constant of half a million
steps. `launch` needs far fewer. It settles the drop, and launches it once below the terminal speed
and once above. The mean speed and the acceleration are measured over the last third of each run,
when the gas has adjusted. The terminal speed is where the line through these two points has no
acceleration. The whole channel is simulated, without a symmetry plane.

    fall launch --gas-density flat --diameter 121.5 --scheme original --gravity 1e-7 \
        --speed 0.0537 --out original-1e-7
    fall thin original-1e-7/at-* --every 2000
    fall terminal --steps 200000 --figure docs/figures/droplet_terminal.png \
        --launches original docs/data/droplet_original-1e-7-*

The search takes 40 minutes on one core, and the same command continues one that was stopped.
--speed is optional, but a good guess saves a launch or two. At g = 0.5e-7, good guesses are 0.030
with the improved scheme, 0.0275 with the original and 0.020 with the invariant. At 1e-7, the
improved scheme's is 0.060.

The method is checked against a fall from rest of 300,000 steps on a smaller grid, with
--width 64 --height 512 --gravity 8e-7 --history-every 100. There 12,500 steps are as many viscous
times as 200,000 at full size. The launches are at 0.0225 and 0.0255 with the original scheme, and
at 0.0245 and 0.028 with the improved one. They give speeds 0.6% below those of the fall. The
histories are docs/data/droplet_small-*.csv.

Growth of the offset. Each launch starts a hundredth of a node off the centre line. While the offset
is small, it is a sum of three modes: a damped swing, which counts as two, and a slow mode that
decays or grows. They are fitted to the second half of the run, and the rate of the least damped one
is reported. The swing can hide the slow mode for some 400,000 steps, so `launch` continues the run
until the rate is the same in two parts of it. For a drop that migrates before it reaches a terminal
speed, run one launch and use `growth`:

    drop --gravity 2e-7 --launch-speed 0.112 --offset 0.001 --steps 150000 --out improved-2e-7
    drop --gravity 1.2e-7 --launch-speed 0.071 --offset 0.01 --steps 300000 --out improved-1.2e-7
    meniscus-droplet --diameter 118.2 --gravity 1e-7 --launch-speed 0.0565 --offset 0.01 \
        --steps 500000 --out ambient
    fall growth improved-2e-7 improved-1.2e-7 ambient

The last of these drops migrates at g = 1e-7, as the paper's does, with the growth rate 0.13.
The original scheme's rate at g = 2e-7 comes from a launch at 0.108, after 300,000 steps. Settling
takes about 110,000 steps, which --settled saves for every further run of a scheme.

At the wall. The start matters, since a drop that starts 50 nodes off and without spin is pushed
away from the wall and crosses the centre line.

    drop --gravity 1e-7 --offset 57 --launch-speed 0.037 --launch-spin 1.2e-4 --steps 500000 \
        --out wall

A whole migration. The drop starts a millionth of a node off the centre line, so that the result
does not depend on round-off errors.

    meniscus-droplet --gas-density flat --gravity 2e-7 --offset 1e-6 --steps 1410000 --out migration
    fall thin migration --every 5000
    fall migration docs/data/droplet_migration.csv --figure docs/figures/droplet_migration.png
"""

import argparse
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
from drop_growth import SMALL_OFFSET, growth_rate
from drop_history import COLUMNS, History, late_trend, terminal_speed
from drop_launches import Launcher
from matplotlib.figure import Figure

STOPPED_EARLY = 75


def describe_growth(rate: float) -> str:
    fate = "migrates" if rate > 0 else "stays on the centre line"
    return f"offset's growth rate {rate:+.3f} per unit of t*: the drop {fate}"


def launch(options: argparse.Namespace) -> None:
    command = shlex.split(options.program)
    if not command or not shutil.which(command[0]):
        raise ValueError(f"there is no program '{options.program}': give its path as --program")
    if not 0 < abs(options.offset) < SMALL_OFFSET:
        raise ValueError(f"give an --offset that is not 0, and below {SMALL_OFFSET} nodes")
    if options.steps < 1000:
        raise ValueError("give --steps of at least 1000")
    if not any(flag.startswith("--history-every") for flag in options.flags):
        command += ["--history-every", str(options.steps // 200)]
    command += options.flags
    launcher = Launcher(command, options.out, options.steps, options.offset)
    pair = launcher.bracket(options.speed, options.settled)
    trends = [late_trend(run.history) for run in pair]
    for run, trend in zip(pair, trends, strict=True):
        print(f"at {run.speed:g}: |U*| {trend.speed:.4f}, d|U*|/dt* {trend.acceleration:+.5f}")
    speed = terminal_speed(*trends)
    in_nodes = speed * pair[0].history.speed_unit()
    print(f"terminal |U*| {speed:.4f}, or {in_nodes:.5f} nodes per step", flush=True)
    print(describe_growth(launcher.growth(pair[0])))


def growth(options: argparse.Namespace) -> None:
    for path in options.histories:
        history = History(path)
        rate = growth_rate(history)
        print(f"{path}: at |U*| {late_trend(history).speed:.3f}, {describe_growth(rate)}")


def thin(options: argparse.Namespace) -> None:
    options.out.mkdir(parents=True, exist_ok=True)
    for folder in options.folders:
        table = History(folder).table
        kept = table[table["step"] % options.every == 0]
        lines = [",".join(f"{row[column]:.8g}" for column in COLUMNS) for row in kept]
        place = folder.resolve()
        # The folders of `launch` are named by the speed alone.
        name = f"{place.parent.name}-{place.name[3:]}" if place.name[:3] == "at-" else place.name
        file = options.out / f"droplet_{name}.csv"
        file.write_text("\n".join([",".join(COLUMNS), *lines, ""]))


def terminal(options: argparse.Namespace) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained", dpi=110)
    in_time, in_speed = figure.subplots(1, 2)
    for number, (name, *paths) in enumerate(options.launches):
        histories = [History(Path(path), options.steps) for path in paths]
        trends = [late_trend(history) for history in histories]
        for path, trend in zip(paths, trends, strict=True):
            print(f"{path}: |U*| {trend.speed:.4f}, d|U*|/dt* {trend.acceleration:+.5f}")
        speed = terminal_speed(*trends)
        print(f"{name}: terminal |U*| {speed:.4f}")
        colour = f"C{number}"
        for history in histories:
            in_time.plot(history.time, history.speed, color=colour)
        in_time.axhline(speed, color=colour, linestyle=":")
        in_speed.plot(*zip(*trends, strict=True), "o-", color=colour, label=f"{name}: {speed:.3f}")
    in_time.set(xlabel="$t^*$", ylabel="$|U^*|$", title="launches, and their terminal speed")
    in_speed.set(xlabel="$|U^*|$", ylabel="$d|U^*|/dt^*$", title="the last third of each")
    in_speed.axhline(0, color="k", linewidth=0.5)
    in_speed.legend(frameon=False, loc="upper right")
    if options.figure:
        figure.savefig(options.figure)


def migration(options: argparse.Namespace) -> None:
    history = History(options.history)
    peak = int(np.argmax(history.speed))
    if history.offset.max() < 1 or peak == len(history.time) - 1:
        raise ValueError("the drop has not yet left the centre line and slowed: resume its run")
    events = {"a node off the centre line": int(np.argmax(history.offset >= 1)), "fastest": peak}
    for event, line in {**events, "at the end": -1}.items():
        print(
            f"{event}: t* {history.time[line]:.1f}, |U*| {history.speed[line]:.3f},"
            f" {history.offset[line]:.1f} nodes off"
        )
    figure = Figure(figsize=(9, 3.4), layout="constrained", dpi=110)
    speed, offset = figure.subplots(1, 2)
    speed.plot(history.time, history.speed)
    speed.set(xlabel="$t^*$", ylabel="$|U^*|$")
    offset.semilogy(history.time, history.offset)
    offset.set(xlabel="$t^*$", ylabel="nodes off the centre line")
    if options.figure:
        figure.savefig(options.figure)


def add_launch_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("--out", type=Path, required=True, help="the folder for all the runs")
    command.add_argument(
        "--speed", type=float, default=0, help="the first launch, in nodes per step (default 0)"
    )
    command.add_argument(
        "--steps", type=int, default=200_000, help="the length of a launch (default 200000)"
    )
    command.add_argument(
        "--offset", type=float, default=0.01, help="nodes off the centre line (default 0.01)"
    )
    command.add_argument("--settled", type=Path, help="a settled.h5 to start from")
    command.add_argument(
        "--program", default="meniscus-droplet", help="such as 'mpirun -n 4 meniscus-droplet'"
    )


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(required=True, metavar="launch|growth|thin|terminal|migration")
    command = commands.add_parser(
        "launch",
        allow_abbrev=False,
        help="run the launches, and report the terminal speed and the offset's growth rate",
        epilog="Other flags go to meniscus-droplet. The same command continues a stopped search.",
    )
    add_launch_flags(command)
    command.set_defaults(run=launch)
    command = commands.add_parser("growth", help="the growth rate of the offset in finished runs")
    command.add_argument("histories", type=Path, nargs="+")
    command.set_defaults(run=growth)
    command = commands.add_parser("thin", help="copy every few lines of each run's history")
    command.add_argument("folders", type=Path, nargs="+")
    command.add_argument("--every", type=int, required=True, help="steps between the lines")
    command.add_argument("--out", type=Path, default=Path("docs/data"))
    command.set_defaults(run=thin)
    command = commands.add_parser("terminal", help="the speed between a slow and a fast launch")
    command.add_argument(
        "--launches", nargs=3, action="append", required=True, metavar=("NAME", "SLOW", "FAST")
    )
    command.add_argument("--steps", type=int, default=np.inf, help="ignore the lines after these")
    command.add_argument("--figure", type=Path)
    command.set_defaults(run=terminal)
    command = commands.add_parser("migration", help="when a drop leaves the centre line")
    command.add_argument("history", type=Path)
    command.add_argument("--figure", type=Path)
    command.set_defaults(run=migration)
    return parser


def main() -> None:
    parser = make_parser()
    options, flags = parser.parse_known_args()
    if flags and options.run is not launch:
        parser.error(f"unrecognized arguments: {' '.join(flags)}")
    options.flags = flags
    try:
        options.run(options)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    except subprocess.CalledProcessError as error:
        # The program has already said what went wrong, unless a signal killed it.
        if error.returncode == STOPPED_EARLY or error.returncode < 0:
            print("the search was stopped: give the same command to go on", file=sys.stderr)
        sys.exit(error.returncode if error.returncode > 0 else 1)


if __name__ == "__main__":
    main()
