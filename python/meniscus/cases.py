"""Reads, checks and runs cases, as the program `meniscus` does."""

import json
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _core
from ._case_arrays import complete, force_in_si, forget_files, with_files, without_files
from ._ranks import warn_if_unshared
from .errors import InputError, warn
from .measures import CaseCheck, RunProgress, RunResult
from .options import Distribution
from .parameters import Case

Name = str | os.PathLike[str]
Source = Name | Mapping[str, Any]
Settings = Mapping[str, Any] | Sequence[str]


def _as_flags(settings: Settings) -> list[str]:
    def plain(value: Any) -> Any:
        return value.tolist() if hasattr(value, "tolist") else os.fspath(value)

    if isinstance(settings, Mapping):
        if empty := [key for key, value in settings.items() if value is None]:
            raise InputError(f"the setting {empty[0]} is None: give it a value, or leave it out")
        return [
            f"{key}={json.dumps(value, default=plain, ensure_ascii=False)}"
            for key, value in settings.items()
        ]
    return [settings] if isinstance(settings, str) else list(settings)


def read_case(
    source: Source,
    settings: Settings = (),
    *,
    communicator: Any = None,
    checkpoint: Name | None = None,
    needs_fluid: bool = True,
) -> Case:
    """Reads a case file, or a dictionary with the same tables and keys.

    Args:
        source: The file or the dictionary. A dictionary may have arrays as a `shape`, as the
            `density`, `velocity` and `temperature` of `initial`, and as the `field` of `force`.
        settings: Values to replace, in the case's units, such as `{"liquid.radius": 20}`.
        communicator: The ranks of mpi4py that read the case together.
        checkpoint: The checkpoint from which the run will resume, if any.
        needs_fluid: If False, the case is for a measurement of the solids. It then needs no
            `run.steps`, and [units] may give the spacing alone.

    Returns:
        The case, in lattice units. With [units], its `problem.units` converts them.
    """
    case = _read(source, settings, communicator, checkpoint, needs_fluid)
    warn(case.warnings)
    return case


def _read(
    source: Source,
    settings: Settings,
    ranks: Any,
    checkpoint: Name | None,
    needs_fluid: bool,
    is_for_curve: bool = False,
) -> Case:
    flags = _as_flags(settings)
    if isinstance(source, str | os.PathLike):
        return _core.read_case(source, flags, ranks, checkpoint, needs_fluid, is_for_curve)
    if not isinstance(source, Mapping):
        raise InputError(f"the case is {source!r:.80}: give the name of a file, or a dictionary")
    with tempfile.TemporaryDirectory(prefix="meniscus-arrays-") as folder:
        tables = with_files(source, Path(folder))
        force = force_in_si(source)
        try:
            case = _core.read_case(
                tables, flags, ranks, checkpoint, needs_fluid, is_for_curve, force
            )
        except InputError as error:
            raise InputError(without_files(str(error), Path(folder))) from None
        forget_files(case, Path(folder))
    complete(case, source)
    return case


def _case_of(
    case: Case | Source,
    settings: Settings,
    communicator: Any,
    checkpoint: Path | None = None,
    needs_fluid: bool = True,
    is_for_curve: bool = False,
) -> Case:
    """Does not warn, since the caller reports the case's warnings together with its own."""
    if not isinstance(case, Case):
        return _read(case, settings, communicator, checkpoint, needs_fluid, is_for_curve)
    if settings:
        raise InputError(
            "a Case takes no settings: give them to read_case, or set its members in lattice units"
        )
    return case


def check_case(
    case: Case | Source,
    settings: Settings = (),
    *,
    distribution: Distribution | None = None,
    communicator: Any = None,
) -> CaseCheck:
    """Makes every check that a run would make, and warns as a run would.

    The arguments are those of `run_case`. The results are in lattice units.
    """
    check = _core.check_case(_case_of(case, settings, communicator), distribution, communicator)
    warn(check.warnings)
    return check


def run_case(
    case: Case | Source,
    folder: Name,
    settings: Settings = (),
    *,
    overwrite: bool = False,
    resume: bool = False,
    distribution: Distribution | None = None,
    communicator: Any = None,
    on_start: Callable[[_core.Simulation], object] | None = None,
    on_progress: Callable[[RunProgress], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
    on_warning: Callable[[str], object] | None = None,
) -> RunResult:
    """Runs a case, and writes its history, field files, checkpoints and summary.

    Ctrl-C writes a checkpoint, and then raises KeyboardInterrupt.

    Args:
        case: A `Case`, or what `read_case` takes.
        folder: Where the results go.
        settings: Those of `read_case`.
        overwrite: Whether to replace earlier results in the folder, which are otherwise refused.
        resume: Whether to go on from the folder's checkpoint.
        distribution: How the ranks share the grid.
        communicator: The ranks of mpi4py, which must all make this call.
        on_start: Is given the simulation before its first step, to set a state or a callback.
        on_progress: Is called several times a second.
        should_stop: Is asked as often. If it returns True, the run stops and can be resumed.
        on_warning: Is given each warning, in place of Python's `warnings`.
    """
    warn_if_unshared(communicator)
    checkpoint = Path(folder) / "checkpoint.h5" if resume else None
    return _core.run_case(
        _case_of(case, settings, communicator, checkpoint),
        folder,
        overwrite,
        resume,
        distribution,
        communicator,
        on_start,
        on_progress,
        should_stop,
        on_warning,
    )
