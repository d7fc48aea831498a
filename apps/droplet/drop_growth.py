"""Finds the rate at which a falling drop's offset from the centre line grows or decays."""

import numpy as np
from drop_history import Array, History
from numpy.typing import NDArray

Rates = NDArray[np.complex128]
# Within this many nodes of the centre line, the sideways motion is taken as linear.
SMALL_OFFSET = 5
# The drop has a position, a sideways velocity and a spin, and so three modes.
MOST_MODES = 3
# A mode with a smaller share of the signal cannot be told from the drift of the drop's speed.
FAINTEST_MODE = 1e-3
FEWEST_LINES, MOST_LINES = 40, 1000


class UnresolvedError(ValueError):
    """The run is too short for its growth rate."""


def modes(signal: Array) -> Rates:
    """Returns the complex rates, per sample, of a sum of exponentials.

    This is the matrix pencil method of Hua and Sarkar (1990).
    """
    windows = np.lib.stride_tricks.sliding_window_view(signal, len(signal) // 2)
    _, strengths, shapes = np.linalg.svd(windows, full_matrices=False)
    count = min(MOST_MODES, int(np.sum(strengths > FAINTEST_MODE * strengths[0])))
    basis = shapes[:count].T
    factors = np.linalg.eigvals(np.linalg.lstsq(basis[:-1], basis[1:], rcond=None)[0])
    rates: Rates = np.log(factors.astype(np.complex128))
    return rates


def leading_rate(signal: Array, rates: Rates) -> float:
    """Returns the rate of the mode that decides the drop's fate, or NaN if that is still open."""
    if rates.real.max() <= 0:
        return float(rates.real.max())
    # A growing offset has harmonics, which grow faster than it but are small.
    shapes = np.exp(np.outer(np.arange(1 - len(signal), 1), rates))
    scales = np.abs(shapes).max(axis=0)
    final = np.abs(np.linalg.lstsq(shapes / scales, signal, rcond=None)[0]) / scales
    growing = np.where(rates.real > 0, final, 0)
    is_plain = growing.max() >= 0.1 * final.max()
    return float(rates.real[growing.argmax()]) if is_plain else np.nan


def linear_part(history: History) -> tuple[Array, Array]:
    """Returns the times and the positions, at equal intervals, while the offset is small."""
    large = np.flatnonzero(history.offset > SMALL_OFFSET)
    end = int(large[0]) if large.size else len(history.time)
    if end < FEWEST_LINES:
        raise ValueError(
            f"fewer than {FEWEST_LINES} lines of the history are within {SMALL_OFFSET} nodes of"
            " the centre line: give a smaller --offset or --history-every"
        )
    if history.offset[0] < 1e-9:
        raise ValueError("the drop starts on the centre line: give it an --offset")
    # A run that was resumed may have extra lines, or another interval between its lines.
    time = history.time[:end]
    interval = np.diff(time).max() * (1 + end // MOST_LINES)
    even: Array = np.arange(time[0], time[-1] + 1e-3 * interval, interval)
    return even, np.interp(even, time, history.position[:end])


def growth_rate(history: History) -> float:
    """Returns the growth rate, per unit of t*, of the offset's least damped mode."""
    time, position = linear_part(history)
    if len(time) < FEWEST_LINES:
        raise UnresolvedError("the history has too few lines: resume its run with more --steps")
    interval = time[1] - time[0]
    half = position[len(position) // 2 :]
    found = modes(half)
    rate = leading_rate(half, found)
    # A swing hides a slow mode until most of its period has been seen. A plain decay hides none.
    turned = np.abs(found.imag).max() * len(half)
    e_folds = rate * len(half)
    is_seen = turned >= 1.5 * np.pi or e_folds >= 1 or (turned == 0 and e_folds <= -0.25)
    later = position[len(position) * 3 // 5 :]
    change = abs(leading_rate(later, modes(later)) - rate)
    if not (is_seen and change <= max(0.2 * abs(rate), 0.05 / len(half))):
        raise UnresolvedError("the run is too short for a growth rate: resume it with more --steps")
    return float(rate / interval)
