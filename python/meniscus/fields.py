"""The flow at every node, as NumPy arrays."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from .errors import InputError
from .parameters import Units

Array = NDArray[np.float64]


class Fields:
    """The flow in a box of nodes. Arrays are indexed [y, x] or [z, y, x], with 0 at solid nodes.

    Attributes:
        density: The density.
        velocity: The velocity, with a last axis for its components x, y and, in a volume, z.
        temperature: The temperature, which on the lattice is the reduced one. None without heat.
        pressure: The pressure. Only the immiscible model starts from it.
        liquid_fraction: From 0 to 1. The immiscible model starts from it in place of the density,
            unless it is None.
        origin: The node (x, y) or (x, y, z) of the grid at which the box begins.
        step: The step to which the values belong.
        units: What the lattice units are in SI, if the problem says so.
        is_si: Whether the values are in SI, and not in lattice units.
    """

    __slots__ = (
        "density",
        "is_si",
        "liquid_fraction",
        "origin",
        "pressure",
        "step",
        "temperature",
        "units",
        "velocity",
    )

    def __init__(
        self,
        density: ArrayLike,
        velocity: ArrayLike | None = None,
        temperature: ArrayLike | None = None,
        *,
        pressure: Array | None = None,
        liquid_fraction: Array | None = None,
        origin: tuple[int, ...] = (0, 0, 0),
        step: int = 0,
        units: Units | None = None,
        is_si: bool = False,
    ) -> None:
        """Makes a state for `Initial.state` or `set_state`. By default the fluid is at rest."""
        self.density: Array = np.asarray(density, dtype=float)
        if velocity is None:
            velocity = np.zeros((*self.density.shape, self.density.ndim))
        self.velocity: Array = np.asarray(velocity, dtype=float)
        self.temperature = None if temperature is None else np.asarray(temperature, dtype=float)
        self.pressure = pressure
        self.liquid_fraction = liquid_fraction
        self.origin = origin[: self.density.ndim]
        self.step = step
        self.units = units
        self.is_si = is_si

    def __repr__(self) -> str:
        size = " x ".join(map(str, self.size))
        units = "SI" if self.is_si else "lattice units"
        return f"<Fields of {size} nodes at step {self.step}, in {units}>"

    @property
    def size(self) -> tuple[int, ...]:
        """The nodes along x, y and perhaps z, which is the reverse of the arrays' shape."""
        return self.density.shape[::-1]

    @property
    def solid(self) -> NDArray[np.bool_]:
        """Whether each node is solid."""
        return np.asarray(self.density == 0)

    @property
    def time(self) -> float:
        """The time, in seconds if the values are in SI, and otherwise in steps."""
        return self.step * self._unit("time")

    def coordinates(self) -> tuple[Array, ...]:
        """Returns x, y and perhaps z of the nodes, as arrays that broadcast against the others."""
        indices = np.indices(self.density.shape, sparse=True)[::-1]
        spacing = self._unit("length")
        return tuple(spacing * (i + first) for i, first in zip(indices, self.origin, strict=True))

    def in_si(self) -> Fields:
        """Returns the same fields in SI."""
        if self.is_si:
            return self
        if self.units is None:
            raise InputError("these fields have no units: give the case a table [units]")

        def convert(values: Array | None, quantity: str) -> Array | None:
            return None if values is None else values * _core.unit_of(quantity, self.units)

        return Fields(
            self.density * self.units.density,
            convert(self.velocity, "velocity"),
            convert(self.temperature, "temperature"),
            pressure=convert(self.pressure, "pressure"),
            liquid_fraction=self.liquid_fraction,
            origin=self.origin,
            step=self.step,
            units=self.units,
            is_si=True,
        )

    def _unit(self, quantity: str) -> float:
        return _core.unit_of(quantity, self.units if self.is_si else None)
