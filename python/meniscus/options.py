"""The settings that are no keys of a case file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(slots=True)
class Isotherm:
    """Your own equation of state, for `Fluid(eos="custom", isotherm=...)`.

    Attributes:
        pressure: A smooth function of the density, which is 0 at 0. It is tabulated at set-up.
        max_density: The density below which that function is finite.
    """

    pressure: Callable[[float], float]
    max_density: float


@dataclass(slots=True, kw_only=True)
class Distribution:
    """How the ranks of a communicator share the grid.

    Attributes:
        weights: Each rank's share of the fluid nodes. By default they follow the ranks' speeds.
        blocks: The ranks along each axis. By default the least is exchanged.
        gpu_aware_mpi: Whether MPI is given the GPU's memory, in place of a copy on the host.
    """

    weights: Sequence[float] = ()
    blocks: Sequence[int] = ()
    gpu_aware_mpi: bool = False


@dataclass(slots=True, kw_only=True)
class MaskOptions:
    """The keyword arguments of `read_mask` and `mask_size`.

    Attributes:
        labels: The values of the pixels that belong to the shape.
        threshold: In place of labels, the value below which they do.
        dtype: The type of a raw file's values, such as "uint16".
        big_endian: Whether a raw file has its most significant bytes first.
        invert: Whether the shape consists of all the other pixels.
        file_size: The columns, rows and slices of a raw file.
        dataset: The dataset of an HDF5 file.
        first_row_is_top: Whether the file's first row is the largest y, as in a picture.
        crop_start: The first column, row and slice to keep.
        crop_size: How many of each to keep. With 0, all that remain are kept.
        mirror: Whether to append the mirror image along each axis.
        pad: The open layers to add at both ends of each axis.
        header_bytes: The number of bytes before the values of a raw file.
        voxel_size: The sides of a voxel, in metres with `spacing` and otherwise in node spacings.
            By default they are what the file states, or else one spacing.
        spacing: The distance between two nodes, in metres.
    """

    labels: Sequence[float] = ()
    threshold: float | None = None
    dtype: str | None = None
    big_endian: bool = False
    invert: bool = False
    file_size: Sequence[int] = ()
    dataset: str = ""
    first_row_is_top: bool = True
    crop_start: Sequence[int] = (0, 0, 0)
    crop_size: Sequence[int] = (0, 0, 0)
    mirror: Sequence[bool] = (False, False, False)
    pad: Sequence[int] = (0, 0, 0)
    header_bytes: int = 0
    voxel_size: Sequence[float] = ()
    spacing: float | None = None
