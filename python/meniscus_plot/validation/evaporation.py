"""The validations of phase change with heat: films, a closed box, drops and a bubble."""

import numpy as np

from ..results import Result
from ..style import COLOURS, Figures, panels

MEASURED = {"color": COLOURS[0], "fillstyle": "none", "label": "measured"}


def draw_films(result: Result) -> Figures:
    figure, grid = panels(1, 2)
    density, temperature = grid[0]
    for number, case in enumerate(result.summary["cases"]):
        table = result.table(case["table"])
        place = table["x"] / case["thickness"]
        colour = COLOURS[number % len(COLOURS)]
        label = f"thickness {case['thickness']:g}: rate {100 * case['rate_error']:+.1f}%"
        density.plot(place, table["density"], color=colour)
        temperature.plot(place, table["temperature"], color=colour, label=label)
    density.set(xlabel="x / mean thickness", ylabel="density", ylim=0)
    temperature.set(xlabel="x / mean thickness", ylabel="T / Tc")
    temperature.legend(fontsize=8, frameon=False)
    yield "evaporation_films.png", figure


def draw_box(result: Result) -> Figures:
    table = result.table("temperature.csv")
    start = result.summary["parameters"]["fluid"]["reduced_temperature"]
    figure, grid = panels(1, 1, 6.4, 4.2)
    axes = grid[0, 0]
    axes.plot(table["step"], table["temperature_max"], color=COLOURS[1], label="hottest node")
    axes.plot(table["step"], table["temperature_min"], color=COLOURS[0], label="coldest node")
    axes.axhline(start + result.summary["theory"], color="0.5", linewidth=1, label="lever rule")
    axes.set(xlabel="step", ylabel="T / Tc")
    axes.legend(fontsize=8, frameon=False)
    yield "evaporation_box.png", figure


def draw_drop(result: Result) -> Figures:
    figure, grid = panels(1, 1, 6.4, 4.2)
    axes = grid[0, 0]
    for number, case in enumerate(result.summary["cases"]):
        table = result.table(case["table"])
        style = {"color": COLOURS[number % len(COLOURS)], "label": f"speed {case['speed']:g}"}
        axes.plot(table["step"], 100 * table["temperature_range"], **style)
    axes.set(xlabel="step", ylabel="range of the temperature, in % of Tc", ylim=0)
    axes.legend(fontsize=8, frameon=False)
    yield "evaporation_drop.png", figure


def draw_d2_law(result: Result) -> Figures:
    table = result.table("radius.csv")
    first = np.argmin(abs(table["radius"] - result.summary["fitted_radii"][0]))
    law = table["area"][first] - result.summary["theory"] * (table["step"] - table["step"][first])
    figure, grid = panels(1, 1, 6.4, 4.2)
    axes = grid[0, 0]
    axes.plot(table["step"], table["area"], "o", markevery=6, **MEASURED)
    axes.plot(table["step"], law, color=COLOURS[1], label="D² law")
    axes.set(xlabel="step", ylabel="R² (ln(R∞ / R) + ½)")
    axes.legend(fontsize=8, frameon=False)
    yield "evaporation_d2_law.png", figure


def draw_bubble(result: Result) -> Figures:
    history, profile = result.table("radius.csv"), result.table("profile.csv")
    theory = {"color": COLOURS[1], "label": "similarity solution"}
    figure, grid = panels(1, 2)
    growth, heat = grid[0]
    growth.plot(history["step"], history["radius"] ** 2, "o", markevery=14, **MEASURED)
    growth.plot(history["step"], history["theory"] ** 2, **theory)
    growth.set(xlabel="step", ylabel="R²", ylim=0)
    growth.legend(fontsize=8, frameon=False)
    heat.plot(profile["radii"], profile["superheat"], "o", markevery=5, **MEASURED)
    heat.plot(profile["radii"], profile["theory"], **theory)
    heat.set(xlabel="r / R, at the last step", ylabel="superheat / that of the sides")
    yield "evaporation_bubble.png", figure
