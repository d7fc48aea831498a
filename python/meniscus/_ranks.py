"""What the compiled module needs to know of mpi4py and of the launcher."""

import os
from typing import Any

from .errors import InputError, warn


def handle_of(communicator: Any, own_library: str) -> int | None:
    """Returns the MPI_Comm of an mpi4py communicator, or None if it has one rank."""
    if not hasattr(communicator, "Get_size"):
        raise InputError(f"the communicator is {communicator!r}: give one such as MPI.COMM_WORLD")
    from mpi4py import MPI

    if communicator == MPI.COMM_NULL:
        raise InputError("the communicator is MPI.COMM_NULL: give one that this process is in")
    if communicator.Get_size() == 1:
        return None
    if not own_library:
        raise InputError(
            "this build of Meniscus has no MPI: install it from source with "
            "pip install . -C cmake.define.MENISCUS_MPI=ON"
        )
    theirs = MPI.Get_library_version().splitlines()[0].split(",")[0]
    if theirs.split()[0] != own_library.split()[0]:
        raise InputError(
            f"mpi4py uses {theirs}, and Meniscus {own_library}: build both with the same MPI"
        )
    if MPI.Query_thread() < MPI.THREAD_SERIALIZED:
        raise InputError(
            "Meniscus calls MPI from a thread of its own: remove mpi4py.rc.thread_level"
        )
    return int(MPI._handleof(communicator))


def warn_if_unshared(communicator: Any) -> None:
    ranks = max(int(os.environ.get(name, 1)) for name in ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"])
    if communicator is None and ranks > 1:
        fix = "give communicator=MPI.COMM_WORLD, or MPI.COMM_SELF and a folder for each rank"
        warn([f"each of the {ranks} ranks runs the whole case, and writes its own results: {fix}"])
