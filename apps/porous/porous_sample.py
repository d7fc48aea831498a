"""Generates the sample of docs/porous.md: a periodic pack of round grains, as a segmented image.

Pores have the label 0, and grains the label 1. Grains of falling radius are dropped at random
nodes, and each is kept if it stays a gap away from all earlier ones, so no throat is narrower than
that gap. The same seed gives the same pack. It needs NumPy.
"""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ATTEMPTS = 20000


def pack(size: list[int], radii: list[float], gap: float, seed: int) -> NDArray[np.uint8]:
    """Drops grains at random, largest first, wherever they keep a gap to all the others."""
    random = np.random.default_rng(seed)
    shape = np.array(size[::-1])

    def distances(points: NDArray[np.float64], centre: NDArray[np.float64]) -> NDArray[np.float64]:
        offsets = (points - centre + shape / 2) % shape - shape / 2
        return np.asarray(np.linalg.norm(offsets, axis=-1))

    nodes = np.moveaxis(np.indices(size[::-1], dtype=float), 0, -1)
    clearance = np.full(shape, np.inf)
    for radius in np.linspace(max(radii), min(radii), ATTEMPTS):
        node = random.integers(shape)
        if clearance[tuple(node)] >= radius + gap:
            centre = node + random.uniform(-0.5, 0.5, len(size))
            clearance = np.minimum(clearance, distances(nodes, centre) - radius)
    return (clearance <= 0).astype(np.uint8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the .npy file to write")
    parser.add_argument("--size", type=int, nargs="+", default=[96, 96], help="along x, y and z")
    parser.add_argument("--radii", type=float, nargs=2, default=[6, 12], help="least and most")
    parser.add_argument("--gap", type=float, default=9, help="the narrowest throat")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    labels = pack(options.size, options.radii, options.gap, options.seed)
    np.save(options.file, labels)
    print(f"{options.file}: porosity {1 - labels.mean():.3f}")


if __name__ == "__main__":
    main()
