"""The rates of several builds or machines, side by side."""

from .results import InputError, Record, Result
from .style import COLOURS, Figures, literal, panels

PROGRAMS = {"meniscus-bench", "meniscus checkup"}


def benchmarks_of(result: Result) -> list[Record]:
    """Returns the summaries of the benchmark's runs, of which a checkup has several."""
    if result.program == "meniscus-bench":
        return [result.summary]
    stages = [x for x in result.summary["stages"] if x["name"].startswith("bench")]
    if summaries := [stage["summary"] for stage in stages if "summary" in stage]:
        return summaries
    raise InputError(f"{result.folder} has no rates, since no benchmark passed: see its log.txt")


def label_of(result: Result) -> str:
    build = "{backend}, {threads} threads, {processor}".format(**benchmarks_of(result)[0])
    label = f"{result.folder.resolve().name}: {build}"
    if result.program == "meniscus checkup":
        label += "; {passed} stages passed, {failed} failed".format(**result.summary)
        label += "" if result.summary["complete"] else ", then it was stopped"
    return literal(label)


def case_name(entry: Record, with_schedule: bool) -> str:
    size = "x".join(map(str, entry["size"]))
    schedule = f"{entry['schedule']}, " if with_schedule else ""
    return f"{entry['problem']} {size}\n{entry['precision']}, {schedule}{entry['scheme']}"


def draw(results: list[Result]) -> Figures:
    runs = [[x for part in benchmarks_of(run) for x in part["results"]] for run in results]
    # A GPU and a CPU each have their own schedule, and should still share a row.
    with_schedule = any(len({x["schedule"] for x in entries}) > 1 for entries in runs)
    names = list(dict.fromkeys(case_name(x, with_schedule) for entries in runs for x in entries))
    figure, grid = panels(1, 1, 9, 1.2 + 0.3 * len(names) * (len(results) + 0.7))
    axes = grid[0, 0]
    thickness = 0.8 / len(results)
    handles = []
    for number, entries in enumerate(runs):
        rows = [names.index(case_name(x, with_schedule)) for x in entries]
        places = [row + (number + 0.5) * thickness - 0.4 for row in rows]
        spread = [
            [x["mlups"] - x["mlups_min"] for x in entries],
            [x["mlups_max"] - x["mlups"] for x in entries],
        ]
        rates = [x["mlups"] for x in entries]
        colour = COLOURS[number % len(COLOURS)]
        handles.append(axes.barh(places, rates, thickness, xerr=spread, color=colour, ecolor="0.3"))
        axes.bar_label(handles[-1], [f"{rate:,.0f}" for rate in rates], padding=4, fontsize=8)
        (limit,) = axes.plot([x["roofline_mlups"] for x in entries], places, "k|", markersize=10)
    axes.set_yticks(range(len(names)), names, fontsize=8)
    axes.invert_yaxis()
    axes.margins(x=0.08)
    axes.set_xlabel("million node updates a second (median and range)")
    axes.legend(
        [*handles, limit],
        [*map(label_of, results), "bandwidth limit"],
        fontsize=8,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        frameon=False,
    )
    yield "bench.png", figure
