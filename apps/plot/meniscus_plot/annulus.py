"""The paper's Figures 7 and 8: velocity profiles of annular shear flow."""

import numpy as np

from .results import Result
from .style import COLOURS, Figures, panels


def draw(result: Result) -> Figures:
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
