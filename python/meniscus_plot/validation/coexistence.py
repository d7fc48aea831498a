"""The paper's Figure 5: coexistence curves."""

from ..results import Record, Result
from ..style import COLOURS, Figures, panels


def both_branches(points: list[Record]) -> tuple[list[float], list[float]]:
    """Returns densities and temperatures along one curve: up the gas branch, down the liquid."""
    hottest_first = sorted(points, key=lambda point: -point["reduced_temperature"])
    temperatures = [point["reduced_temperature"] for point in hottest_first]
    gas = [point["gas_density"] for point in hottest_first]
    liquid = [point["liquid_density"] for point in hottest_first]
    return gas[::-1] + liquid, temperatures[::-1] + temperatures


def draw(result: Result) -> Figures:
    figure, grid = panels(1, 1, 7.5, 4.6)
    axes = grid[0, 0]
    axes.plot(*both_branches(result.summary["maxwell"]), "k-", label="Maxwell")
    for curve, colour in zip(result.summary["mechanical_stability"], COLOURS, strict=False):
        name = rf"$\epsilon$ = {curve['epsilon']:g}"
        label = f"{name}, mechanical stability"
        axes.plot(*both_branches(curve["points"]), "--", color=colour, linewidth=1, label=label)
        for scheme, marker in [("original", "o"), ("improved", "x"), ("none", "s")]:
            wanted = (scheme, curve["epsilon"])
            if cases := [
                x for x in result.summary["cases"] if (x["scheme"], x["epsilon"]) == wanted
            ]:
                label = f"{name}, {scheme}"
                axes.plot(
                    *both_branches(cases), marker, color=colour, fillstyle="none", label=label
                )
    axes.set(xscale="log", xlim=(0.01, 12), ylim=(0.38, 1.02), xlabel="density", ylabel="$T / T_c$")
    axes.legend(fontsize=8, frameon=False, loc="lower right", bbox_to_anchor=(0.9, 0))
    figure.suptitle("Coexisting densities in oblique Poiseuille flow")
    yield "coexistence.png", figure
