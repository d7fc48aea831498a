"""The rising bubbles of Hysing et al."""

from ..results import Result
from ..style import COLOURS, Figures, panels


def draw(result: Result) -> Figures:
    figure, grid = panels(1, 2)
    height, speed = grid[0]
    for case in result.summary["cases"]:
        rise, published = result.table(case["rise"]), case["published"]
        colour = COLOURS[case["case"] - 1]
        height.plot(rise["time"], rise["height"], color=colour, label=f"case {case['case']}")
        if "final_height" in published:
            height.plot(rise["time"][-1], published["final_height"], "o", color=colour)
        speed.plot(rise["time"], rise["speed"], color=colour)
        speed.axhline(published["peak_speed"], color=colour, linestyle="--", linewidth=1)
    height.set(xlabel="time (s)", ylabel="height of the centre (m)")
    height.legend(frameon=False)
    speed.set(xlabel="time (s)", ylabel="speed of rise (m/s)")
    figure.suptitle("Dots and dashes: published")
    yield "bubble.png", figure
