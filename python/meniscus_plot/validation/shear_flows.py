"""The paper's Figures 3, 4, 7 and 8: velocity profiles of Poiseuille and annular flow."""

from typing import Any

import numpy as np

from ..results import Record, Result
from ..style import COLOURS, Figures, panels


def draw_profiles(axes: Any, result: Result, cases: list[Record]) -> None:
    """Draws one panel: a case's profile for every tau, with an inset of the left interface."""
    inset = axes.inset_axes((0.34, 0.1, 0.34, 0.48))
    near_interface = []
    for number, case in enumerate(cases):
        profile = result.table(case["profile"])
        x = profile["position"] / result.summary["width"]
        peak = profile["theory"][np.argmax(np.abs(profile["theory"]))]
        for view, stride in ((axes, max(1, len(x) // 45)), (inset, 1)):
            if number == 0:
                view.plot(x, profile["theory"] / peak, "k-", linewidth=1, label="Theory")
                if "discrete" in profile:
                    view.plot(x, profile["discrete"] / peak, "--", color=COLOURS[2], label="LB-ana")
            view.plot(
                x[::stride],
                profile["velocity"][::stride] / peak,
                "ox"[number % 2],
                color=COLOURS[number % 2],
                markersize=4,
                fillstyle="none",
                label=rf"LB-sim, $\tau$ = {case['tau']:g}: Err {100 * case['error']:.2f}%",
            )
        window = np.abs(x + 0.25) < 0.04
        near_interface += [profile[key][window] / peak for key in ("velocity", "theory")]
    low, high = np.min(near_interface), np.max(near_interface)
    inset.set(xlim=(-0.29, -0.21), ylim=(low - 0.01, high + 0.01))
    inset.tick_params(labelsize=7)
    axes.set(xlim=(-0.5, 0.5), ylim=(0, 1.5), xlabel="position / W", ylabel="u / U")
    axes.set_title(rf"{cases[0]['orientation']}, $\epsilon$ = {cases[0]['epsilon']:g}")
    axes.legend(fontsize=7.5, ncol=2, loc="upper center", frameon=False)


def draw_poiseuille(result: Result) -> Figures:
    for scheme in dict.fromkeys(case["scheme"] for case in result.summary["cases"]):
        cases = [case for case in result.summary["cases"] if case["scheme"] == scheme]
        epsilons = sorted({case["epsilon"] for case in cases})
        orientations = sorted({case["orientation"] for case in cases})
        figure, axes = panels(len(epsilons), len(orientations))
        for row, epsilon in enumerate(epsilons):
            for column, orientation in enumerate(orientations):
                here = [
                    c for c in cases if (c["epsilon"], c["orientation"]) == (epsilon, orientation)
                ]
                draw_profiles(axes[row, column], result, here)
        figure.suptitle(f"Two-phase Poiseuille flow, {scheme} scheme")
        yield f"poiseuille_{scheme}.png", figure


def draw_annulus(result: Result) -> Figures:
    inner, outer = result.summary["inner_radius"], result.summary["outer_radius"]
    for case in result.summary["cases"]:
        figure, grid = panels(1, 2)
        for axes, direction in zip(grid[0], ["horizontal", "diagonal"], strict=True):
            profile = result.table(case[direction]["profile"])
            x = (profile["position"] - inner) / (outer - inner)
            peak = profile["theory"][np.argmax(np.abs(profile["theory"]))]
            theory, simulated = profile["theory"] / peak, profile["velocity"] / peak
            inset = axes.inset_axes((0.64, 0.53, 0.33, 0.34))
            for view, stride in ((axes, max(1, len(x) // 60)), (inset, 1)):
                view.plot(x, theory, "k-", linewidth=1, label="Theory")
                view.plot(
                    x[::stride],
                    simulated[::stride],
                    "o",
                    color=COLOURS[0],
                    markersize=4,
                    fillstyle="none",
                    label=f"LB-sim: Err {100 * case[direction]['error']:.2f}%",
                )
            interface = x[np.argmax(np.diff(profile["density"]))]
            window = np.abs(x - interface) < 0.05
            near = np.concatenate([theory[window], simulated[window]])
            inset.set(
                xlim=(interface - 0.05, interface + 0.05),
                ylim=(near.min() - 0.01, near.max() + 0.01),
            )
            inset.tick_params(labelsize=7)
            axes.set(xlim=(0, 1), ylim=(0, 1.25), title=direction)
            axes.set(xlabel="$(r - R_i) / (R_o - R_i)$", ylabel=r"$u_\varphi / U$")
            axes.legend(fontsize=8, ncol=2, loc="upper center", frameon=False)
        figure.suptitle(f"Two-phase annular shear flow, {case['scheme']} scheme")
        yield f"annulus_{case['scheme']}.png", figure
