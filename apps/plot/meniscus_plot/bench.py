"""The rates of several builds or machines, side by side."""

from .results import Record, Result
from .style import COLOURS, Figures, literal, panels


def case_name(entry: Record) -> str:
    size = "x".join(map(str, entry["size"]))
    return (
        f"{entry['problem']} {size}\n{entry['precision']}, {entry['schedule']}, {entry['scheme']}"
    )


def draw(results: list[Result]) -> Figures:
    names = list(dict.fromkeys(case_name(x) for run in results for x in run.summary["results"]))
    figure, grid = panels(1, 1, 9, 1.2 + 0.3 * len(names) * (len(results) + 0.7))
    axes = grid[0, 0]
    thickness = 0.8 / len(results)
    handles, labels = [], []
    for number, run in enumerate(results):
        entries = run.summary["results"]
        places = [names.index(case_name(x)) + (number + 0.5) * thickness - 0.4 for x in entries]
        spread = [
            [x["mlups"] - x["mlups_min"] for x in entries],
            [x["mlups_max"] - x["mlups"] for x in entries],
        ]
        rates = [x["mlups"] for x in entries]
        colour = COLOURS[number % len(COLOURS)]
        handles.append(axes.barh(places, rates, thickness, xerr=spread, color=colour, ecolor="0.3"))
        build = "{backend}, {threads} threads, {processor}".format(**run.summary)
        labels.append(literal(f"{run.folder.resolve().name}: {build}"))
        (limit,) = axes.plot([x["roofline_mlups"] for x in entries], places, "k|", markersize=10)
    axes.set_yticks(range(len(names)), names, fontsize=8)
    axes.invert_yaxis()
    axes.set_xlabel("million node updates a second (median and range)")
    axes.legend(
        [*handles, limit],
        [*labels, "bandwidth limit"],
        fontsize=8,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        frameon=False,
    )
    yield "bench.png", figure
