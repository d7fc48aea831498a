"""The colours, layout and types that all figures share."""

from collections.abc import Iterator
from typing import Any

from matplotlib.figure import Figure

# Each drawing function yields file names and their figures.
Figures = Iterator[tuple[str, Figure]]

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]


def panels(rows: int, columns: int, width: float = 4.8, height: float = 3.3) -> tuple[Figure, Any]:
    """Returns a figure and its 2D array of axes. `width` and `height` are inches per panel."""
    figure = Figure(figsize=(width * columns, height * rows + 0.4), layout="constrained", dpi=110)
    return figure, figure.subplots(rows, columns, squeeze=False)


def literal(text: object) -> str:
    """Escapes text so that Matplotlib shows it literally, and does not parse it as mathematics."""
    return str(text).encode(errors="replace").decode().replace("$", r"\$")
