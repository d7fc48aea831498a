"""Lets a case that is a dictionary have arrays where a case file names a file."""

import math
import re
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from . import _core
from .errors import InputError
from .fields import Fields
from .parameters import Case


def member(table: Any, name: str) -> Any:
    """Returns the value of a key in any letter case, as the case reader would, or else None."""
    keys = table if isinstance(table, Mapping) else {}
    return next((value for key, value in keys.items() if str(key).lower() == name), None)


def is_field(value: Any) -> bool:
    return getattr(value, "ndim", 0) >= 2


def with_image_file(body: Any, file: Path, name: str) -> Any:
    if not isinstance(body, Mapping) or not is_field(body.get("shape")):
        return body
    values = np.asarray(body["shape"])
    keys = {"first_row": "bottom", **body, "shape": "image", "file": file}
    if values.dtype == bool:
        if values.all() or not values.any():
            raise InputError(f"the shape of {name} is {values.any()} at every node: check it")
        # Unlike booleans, numbers are read alike when an older checkpoint is resumed.
        values = values.astype(np.uint8)
        if "threshold" not in body:
            keys.setdefault("labels", [1])
    elif "labels" not in body and "threshold" not in body:
        raise InputError(f"the shape of {name} has numbers: give booleans, labels or a threshold")
    np.save(file, np.ascontiguousarray(values))
    return keys


def with_initial_file(initial: Mapping[str, Any], file: Path, is_si: bool) -> dict[str, Any]:
    keys = dict(initial)
    if isinstance(keys.get("state"), Fields):
        state = keys.pop("state")
        if state.is_si and not is_si:
            raise InputError("initial.state is in SI, but the case has no units: add them")
        state = state.in_si() if is_si else state
    elif "density" in keys:
        others = [
            keys.pop(x) if is_field(keys.get(x)) else None for x in ("velocity", "temperature")
        ]
        state = Fields(keys.pop("density"), *others)
    else:
        return keys
    with h5py.File(file, "w") as written:
        for name in ("density", "velocity", "temperature"):
            if getattr(state, name) is not None:
                written[name] = getattr(state, name)
    return {**keys, "file": file}


def with_files(case: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """Writes the arrays into a folder, so that the case reader checks them as usual."""
    tables = dict(case)
    for name in ("solid", "liquid", "gas"):
        bodies = tables.get(name)
        if isinstance(bodies, Mapping):
            bodies = [bodies]
        if isinstance(bodies, list | tuple):
            tables[name] = [
                with_image_file(body, folder / f"{name}-{i}.npy", f"{name} {i}")
                for i, body in enumerate(bodies, 1)
            ]
    if isinstance(tables.get("initial"), Mapping):
        is_si = member(tables, "units") is not None
        tables["initial"] = with_initial_file(tables["initial"], folder / "initial.h5", is_si)
    if isinstance(tables.get("force"), Mapping):
        tables["force"] = {key: value for key, value in tables["force"].items() if key != "field"}
    return tables


def without_files(message: str, folder: Path) -> str:
    """Rewrites a message about one of those files as one about its array."""
    message, count = re.subn(re.escape(str(folder)) + r"/[\w-]+\.\w+", "the array", message)
    return message.replace("['file']", "") if count else message


def forget_files(read: Case, folder: Path) -> None:
    """Names an initial state by its values, since a resumed run has another temporary folder."""
    read.inputs = [file for file in read.inputs if file.parent != folder]
    if read.initial_file and read.initial_file.parent == folder:
        with h5py.File(read.initial_file) as file:
            checksums = [f"{zlib.crc32(array[()].tobytes()):08x}" for array in file.values()]
        read.initial_file = Path(f"arrays with the checksum {''.join(checksums)}")


def force_in_si(case: Mapping[str, Any]) -> Any:
    """Returns the force field of a case in SI, whose time step must allow for it, or None."""
    field = member(case.get("force"), "field")
    is_usable = member(case, "units") is not None and getattr(field, "ndim", 0) in (3, 4)
    return np.asarray(field, dtype=float) if is_usable else None


def complete(read: Case, case: Mapping[str, Any]) -> None:
    """Does what needs the case's units: it checks the initial state, and adds the force field."""
    state, units = member(case.get("initial"), "state"), read.problem.units
    own = state.units if isinstance(state, Fields) else None
    if own and units and not math.isclose(own.spacing, units.spacing):
        raise InputError(
            f"initial.state has the spacing {own.spacing} m, but units.spacing is "
            f"{units.spacing} m: make them the same"
        )
    field = (case.get("force") or {}).get("field")
    if field is None:
        return
    if not is_field(field):
        raise InputError("force.field is not an array: give one with a vector for each node")
    unit = _core.unit_of("force_density", read.problem.units)
    read.problem.force.field = np.asarray(field, dtype=float) / unit
