"""The lag of the vapour and the spurious speed in each flow, for each scheme."""

from typing import Any

from ..results import Record, Result
from ..style import COLOURS, Figures, panels


def label_of(case: Record) -> str:
    if case["case"] == "resting-drop":
        return "a drop at rest"
    body = f"layer {tuple(case['normal'])}" if "normal" in case else "drop"
    return f"{body} at ({', '.join(f'{round(u, 3) + 0:g}' for u in case['velocity'])})"


def draw_dots(axes: Any, cases: list[Record], key: str, schemes: list[str]) -> None:
    for scheme, colour in zip(schemes, COLOURS, strict=False):
        own = [case for case in cases if case["scheme"] == scheme]
        values = [case[key] for case in own]
        axes.plot(values, list(map(label_of, own)), "o", color=colour, label=scheme)
    # A symmetry of the grid makes some lags 0, which a logarithmic axis cannot show.
    axes.set_xscale("symlog", linthresh=1e-5, linscale=0.5)
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    axes.legend()


def draw(result: Result) -> Figures:
    cases = result.summary["cases"]
    schemes = list(dict.fromkeys(case["scheme"] for case in cases))
    for name, key, quantity in [
        ("lag.png", "lag", "speed of the vapour relative to the liquid, over the liquid's"),
        ("spurious_speed.png", "max_speed", "largest spurious speed"),
    ]:
        if chosen := [case for case in cases if key in case]:
            figure, grid = panels(1, 1, 7.5, 1 + 0.22 * len(chosen) / len(schemes))
            draw_dots(grid[0, 0], chosen, key, schemes)
            grid[0, 0].set_xlabel(quantity)
            yield name, figure
