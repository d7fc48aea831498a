"""The flow properties of the solids of a case, as the program `meniscus-porous` measures them.

Each function takes a `Case`, a case file or a dictionary, with the `settings` of `read_case`, and
the keywords of `Options`. Options and results are in the units of the case. An option that is None
has the default of the program's flag. Ctrl-C writes a checkpoint if there is a folder, and then
raises KeyboardInterrupt.
"""

import inspect
import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar

from . import _core
from ._ranks import warn_if_unshared
from .cases import Name, Settings, Source, _case_of
from .errors import InputError, RunError, warn
from .measures import RunProgress
from .options import Distribution
from .parameters import Case

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "CapillaryPoint",
    "CapillaryPressure",
    "Options",
    "Permeability",
    "RelativePermeability",
    "RelativePoint",
    "capillary_pressure",
    "permeability",
    "relative_permeability",
]

_Record = TypeVar("_Record")


class Options(TypedDict, total=False):
    """The keywords that every study takes. Those from `overwrite` on are as in `run_case`.

    Attributes:
        axis: The direction of the flow, which is "x" by default.
        out: The result folder. Without one nothing is written, and the study cannot be resumed.
    """

    axis: Literal["x", "y", "z"]
    out: Name | None
    overwrite: bool
    resume: bool
    distribution: Distribution | None
    communicator: Any
    on_progress: Callable[[RunProgress], object] | None
    should_stop: Callable[[], bool] | None
    on_warning: Callable[[str], object] | None


@dataclass(frozen=True)
class _Result:
    porosity: float
    stopped_early: bool
    warnings: list[str]
    summary: dict[str, Any] = field(repr=False)


@dataclass(frozen=True)
class Permeability(_Result):
    """What `permeability` has found.

    Attributes:
        porosity: The share of the nodes that are pores.
        stopped_early: Whether `should_stop` ended the study, which leaves `permeability` None.
        warnings: Those that were given on the way.
        summary: All of the study's results, as summary.json has them.
        connected_porosity: This counts only the pores on a path across the sample.
        permeability: In square metres, or in square node spacings. It is 0 without any such path.
        narrow_throat_share: The share of the pressure drop in throats under three nodes wide.
    """

    connected_porosity: float
    permeability: float | None
    narrow_throat_share: float | None


@dataclass(frozen=True)
class CapillaryPoint:
    """The liquid's saturation at one capillary pressure, and whether the menisci came to rest."""

    capillary_pressure: float
    saturation: float
    imbibition: bool
    steady: bool
    step: int


@dataclass(frozen=True)
class CapillaryPressure(_Result):
    """The `points` of the drainage and then of the imbibition; see `Permeability` for the rest."""

    points: list[CapillaryPoint]


@dataclass(frozen=True)
class RelativePoint:
    """The relative permeabilities of `liquid` and `gas` at one saturation of the liquid.

    A phase that is not connected across the sample flows only by evaporating and condensing.
    """

    saturation: float
    liquid: float
    gas: float
    liquid_connected: bool
    gas_connected: bool
    steady: bool
    step: int


@dataclass(frozen=True)
class RelativePermeability(_Result):
    """One of the `points` for each saturation; see `Permeability` for the rest."""

    permeability: float | None
    points: list[RelativePoint]


def permeability(
    case: Case | Source,
    settings: Settings = (),
    *,
    tolerance: float | None = None,
    history: int | None = None,
    **options: "Unpack[Options]",
) -> Permeability:
    """Drives one phase through the solids of a case, and returns their porosity and permeability.

    Args:
        case: It needs no `run.steps`, which would be the most steps to take.
        settings: Values of the case to replace.
        tolerance: The result is steady when it changes by less than this share.
        history: The intervals that the acceleration remembers. 0 turns it off.
        options: See `Options`.
    """
    own = {"tolerance": tolerance, "history": history}
    found = _conduct(_core.permeability, case, settings, options, own, needs_fluid=False)
    return _record(Permeability, found)


def capillary_pressure(
    case: Case | Source,
    settings: Settings = (),
    *,
    min_pressure: float | None = None,
    max_pressure: float | None = None,
    points: int | None = None,
    pressures: Sequence[float] | None = None,
    extra_points: int | None = None,
    drainage_only: bool = False,
    tolerance: float | None = None,
    wetting_phase: Literal["liquid", "gas"] | None = None,
    **options: "Unpack[Options]",
) -> CapillaryPressure:
    """Drains the solids of a case against a porous plate, and lets them imbibe again.

    Args:
        case: Its `run.steps` are the most steps to take at each pressure.
        settings: Values of the case to replace.
        min_pressure: The first capillary pressure. By default it follows from the pores' size.
        max_pressure: The last one, likewise.
        points: The number of pressures from the first to the last, at equal ratios.
        pressures: Rising pressures, in place of those three.
        extra_points: The imbibition retraces them, and then takes so many equal steps towards 0.
        drainage_only: Whether to leave out the imbibition.
        tolerance: The change of the saturation in a capillary time that counts as rest.
        wetting_phase: By default the gas, if the solids' mean contact angle is above 90 degrees.
        options: See `Options`.
    """
    own = {
        "min_pressure": min_pressure,
        "max_pressure": max_pressure,
        "points": points,
        "pressures": pressures,
        "extra_points": extra_points,
        "drainage_only": drainage_only or None,
        "tolerance": tolerance,
        "wetting_phase": wetting_phase,
    }
    found = _conduct(_core.capillary_pressure, case, settings, options, own)
    found["points"] = [_record(CapillaryPoint, point) for point in found["points"]]
    return _record(CapillaryPressure, found)


def relative_permeability(
    case: Case | Source,
    settings: Settings = (),
    *,
    saturations: Sequence[float] | None = None,
    capillary_number: float | None = None,
    wetting_phase: Literal["liquid", "gas"] | None = None,
    tolerance: float | None = None,
    history: int | None = None,
    **options: "Unpack[Options]",
) -> RelativePermeability:
    """Drives liquid and vapour together through the solids of a case, at several saturations.

    Args:
        case: Its `run.steps` are the most steps to take at each saturation.
        settings: Values of the case to replace.
        saturations: The liquid's shares of the connected pores, by default 0.1 to 0.9.
        capillary_number: That of the liquid, if it filled the pores alone.
        wetting_phase: As for `capillary_pressure`.
        tolerance: As for `permeability`.
        history: As for `permeability`.
        options: See `Options`.
    """
    own = {
        "saturations": saturations,
        "capillary_number": capillary_number,
        "wetting_phase": wetting_phase,
        "tolerance": tolerance,
        "history": history,
    }
    found = _conduct(_core.relative_permeability, case, settings, options, own)
    found["points"] = [_record(RelativePoint, point) for point in found["points"]]
    return _record(RelativePermeability, found)


def _conduct(
    study: Callable[[Case, dict[str, Any]], tuple[str, bool, list[str]]],
    case: Case | Source,
    settings: Settings,
    options: Options,
    own: Mapping[str, Any],
    *,
    needs_fluid: bool = True,
) -> dict[str, Any]:
    known = [*own, *Options.__annotations__]
    if unknown := [name for name in options if name not in known]:
        raise TypeError(f"there is no option {unknown[0]}: give one of {', '.join(known)}")

    def with_keywords(text: str) -> str:
        """Rewrites a message of the library, which names the flags of the program."""
        for name in known:
            keyword = f"{name}=True" if name in {"overwrite", "resume"} else name
            text = re.sub(rf"(?<!\S){_flag(name)}\b", keyword, text)
        return text

    ranks, out = options.get("communicator"), options.get("out")
    warn_if_unshared(ranks)
    if options.get("resume") and out is None:
        raise InputError("there is nothing to resume: give the earlier study's folder as out")
    checkpoint = Path(out) / "checkpoint.h5" if out and options.get("resume") else None
    case = _case_of(case, settings, ranks, checkpoint, needs_fluid, is_for_curve=needs_fluid)
    tell = options.get("on_warning") or (lambda text: warn([text]))
    keywords = {**own, **options, "on_warning": lambda text: tell(with_keywords(text))}
    keywords["settings"] = [(_flag(name), str(x)) for name, x in own.items() if x is not None]
    try:
        text, stopped_early, warnings = study(case, keywords)
    except (InputError, RunError) as error:
        error.args = (with_keywords(str(error)),)
        raise
    summary: dict[str, Any] = json.loads(text)
    warnings = [with_keywords(warning) for warning in warnings]
    return {**summary, "summary": summary, "stopped_early": stopped_early, "warnings": warnings}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _record(kind: type[_Record], members: Mapping[str, Any]) -> _Record:
    return kind(**{name: members.get(name) for name in inspect.signature(kind).parameters})
