"""Prints a model of the scaling to 1,024 ranks of one core each. docs/clusters.md explains it.

The update rates, message sizes and costs of an exchange are measured here. The network is assumed.
"""

import statistics
from argparse import Namespace
from math import prod, sqrt
from typing import Any, NamedTuple

from running import bench, parser_for


class Lattice(NamedTuple):
    seconds_per_node: float
    # The bytes that are sent in one step, per node on a face of the block.
    population_bytes: float
    psi_bytes: float


class Exchange(NamedTuple):
    """The time that a halo exchange adds to a step: packing, and MPI through shared memory."""

    seconds_per_message: float
    seconds_per_byte: float


def step_seconds(result: dict[str, Any]) -> float:
    return float(prod(result["size"]) / result["mlups"] / 1e6)


def measure_lattice(options: Namespace, size: str) -> Lattice:
    (result,) = bench(options.bench, 1, "--size", size, "--samples", "7", ranks=2)
    block = result["blocks"][0]
    nodes = prod(block["size"])
    (cut,) = [own for own, whole in zip(block["size"], result["size"], strict=True) if own < whole]
    face_nodes = 2 * nodes / cut
    return Lattice(
        step_seconds(result) / nodes,
        block["population_bytes_per_step"] / face_nodes,
        block["psi_bytes_per_step"] / face_nodes,
    )


def measure_exchange(options: Namespace) -> Exchange:
    """Measures the cost of a halo exchange per message and per byte.

    A thin block is timed next to another rank's block, and then alone. The difference is the cost
    of the exchange. Two widths of the block give two message sizes, and so both coefficients.
    """
    points = []
    for width in [32, 4096]:
        extra = []
        for _ in range(options.rounds):
            brief = ["--samples", "5", "--seconds", "0.03", "--size"]
            (shared,) = bench(options.bench, 1, *brief, f"{width}x32", "--blocks", "1x2", ranks=2)
            (alone,) = bench(options.bench, 1, *brief, f"{width}x16")
            extra.append(step_seconds(shared) - step_seconds(alone))
        block = shared["blocks"][0]
        sent = block["population_bytes_per_step"] + block["psi_bytes_per_step"]
        points.append((sent, statistics.median(extra)))
    (few, short), (many, long) = points
    seconds_per_byte = (long - short) / (many - few)
    return Exchange((short - few * seconds_per_byte) / block["messages_per_step"], seconds_per_byte)


def efficiencies(
    options: Namespace, lattice: Lattice, exchange: Exchange, block: list[float]
) -> tuple[float, float]:
    """Returns the parallel efficiency of a block with neighbours on all sides except along x.

    The first value is for a rank that sends psi early, and the second for one that cannot.
    """
    neighbours = 3 ** (len(block) - 1) - 1
    face_nodes = sum(2 * prod(block) / side for side in block[1:])
    update = prod(block) * lattice.seconds_per_node
    sizes = [face_nodes * size for size in lattice[1:]]
    handling = 2 * neighbours * exchange.seconds_per_message
    handling += sum(sizes) * exchange.seconds_per_byte
    populations, psi = (options.latency + size / options.bandwidth for size in sizes)

    def update_below(layers: int) -> float:
        return float(update * prod(max(0, 1 - 2 * layers / side) for side in block[1:]))

    def efficiency(last_part: float) -> float:
        first_part = update_below(1) - last_part
        waits = max(0, populations - first_part) + max(0, psi - last_part)
        return float(update / (update + waits + handling))

    return efficiency(update_below(2) / 3), efficiency(0)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--latency", type=float, default=2e-6, help="network latency in seconds")
    parser.add_argument("--bandwidth", type=float, default=2e8, help="bytes per second per rank")
    options = parser.parse_args()
    flat, deep = (measure_lattice(options, size) for size in ["2048x2048", "160x160x160"])
    exchange = measure_exchange(options)
    for name, lattice in [("D2Q9", flat), ("D3Q19", deep)]:
        print(
            f"{name}: {1e-6 / lattice.seconds_per_node:.1f} MLUPS a rank; a face node sends "
            f"{lattice.population_bytes:.1f} bytes of populations, {lattice.psi_bytes:.1f} of psi"
        )
    print(
        f"an exchange: {1e6 * exchange.seconds_per_message:.2f} us a message, "
        f"{1e9 * exchange.seconds_per_byte:.2f} ns a byte"
    )
    print("modelled efficiency, and in brackets that without sending psi early:")
    print("ranks       8192^2        512^3       1024^3")
    for ranks in [4, 16, 64, 256, 1024]:
        side = sqrt(ranks)
        columns = [
            efficiencies(options, flat, exchange, [8192, 8192 / ranks]),
            efficiencies(options, deep, exchange, [512, 512 / side, 512 / side]),
            efficiencies(options, deep, exchange, [1024, 1024 / side, 1024 / side]),
        ]
        print(f"{ranks:5}" + "".join(f"{early:6.2f} ({late:.2f})" for early, late in columns))


if __name__ == "__main__":
    main()
