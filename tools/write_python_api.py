"""Writes the Python files that follow from the compiled module: its stub, and the dataclasses.

Run it after a change to a table of parameters or to the bindings:

    PYTHON tools/write_python_api.py build

PYTHON is that of the tests, which has nanobind. The files are committed, because a build for a GPU
may not be importable on the machine that compiles it.
"""

import argparse
import importlib.machinery
import importlib.util
import re
import sys
import textwrap
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from nanobind.stubgen import StubGen

PACKAGE = Path(__file__).resolve().parents[1] / "python/meniscus"
NOTICE = "# tools/write_python_api.py writes this file. Do not edit it.\n"
HEAD = '''"""The parameters of a problem and of a case, in lattice units.

They have the names of the keys of a case file. None stands for a default that depends on the rest.
Nothing is checked before a function is given them.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._core import Shape
    from .fields import Fields
    from .options import Isotherm

OfPosition = Callable[[tuple[float, float, float]], Any]
'''


class Member(NamedTuple):
    name: str
    annotation: str
    default: str  # which is empty if the member must be given
    meaning: str


class Record(NamedTuple):
    """A class: the members of its table, if it has one, and further ones."""

    summary: str
    positional: tuple[str, ...] = ()
    more: tuple[Member, ...] = ()


def made_by(factory: str) -> str:
    return f"dataclasses.field(default_factory={factory})"


SHAPE = "Shape | NDArray[Any]"
VECTORS = "OfPosition | NDArray[Any] | Sequence[float] | None"
SLIDING = "The wall's tangential velocity: a vector, or a function of the position."
STEADY = "As in `run_to_steady_state`, for a run until it is steady."
NAME = Member("name", "str", '""', "Names its force or its flux in the measurements.")
RECORDS = {
    "Domain": Record(
        "The grid, and the walls of the sides that are neither periodic nor listed.",
        ("size",),
        (Member("wall_velocity", VECTORS, "None", SLIDING),),
    ),
    "Fluid": Record(
        "The model, and the properties of its fluid or its two fluids.",
        more=(Member("isotherm", "Isotherm | None", "None", "The pressure of a custom fluid."),),
    ),
    "Scheme": Record("The numerical parameters of the collision."),
    "Region": Record(
        "A drop, a bubble or a layer of the initial state.",
        ("phase", "shape"),
        (
            Member("phase", 'Literal["gas", "liquid"]', "", "The phase inside the shape."),
            Member("shape", SHAPE, "", "A shape, or booleans for the nodes."),
        ),
    ),
    "Initial": Record(
        "The state at step 0: either a fill with regions, or `state`.",
        more=(
            Member("regions", "list[Region]", made_by("list"), "A later one covers an earlier."),
            Member(
                "state",
                "Fields | NDArray[Any] | OfPosition | None",
                "None",
                "The fields, the densities, or a function that returns a `NodeState`.",
            ),
            Member(
                "temperature",
                "NDArray[Any] | OfPosition | None",
                "None",
                "With heat, the reduced temperature at each node.",
            ),
        ),
    ),
    "Force": Record(
        "The external forces.",
        more=(Member("field", VECTORS, "None", "A further force density at each node."),),
    ),
    "Solid": Record(
        "A solid body, with the wetting, the motion and the heating of its surface.",
        ("shape",),
        (
            Member("shape", SHAPE, "", "A shape, or booleans for the nodes."),
            Member("velocity", VECTORS, "None", SLIDING),
            NAME,
            Member("torque_center", "Sequence[float] | None", "None", "By default, its centre."),
        ),
    ),
    "Side": Record(
        "The boundary condition on a side whose axis is not periodic.",
        ("at", "type"),
        (
            Member("shape", f"{SHAPE} | None", "None", "Limits it to a nozzle or a heater."),
            Member("wall_velocity", VECTORS, "None", SLIDING),
            NAME,
        ),
    ),
    "Heat": Record("Makes the temperature a field."),
    "Units": Record("What the lattice units are in SI; see `unit_of`."),
    "StatedUnits": Record("The spacing and a real fluid, for `from_si`. 0 means not given."),
    "Problem": Record(
        "The whole description of a flow, in lattice units, or in SI for `from_si`.",
        ("domain", "fluid"),
        (
            Member("domain", "Domain", made_by("Domain"), "The grid."),
            Member("fluid", "Fluid", made_by("Fluid"), "The fluid."),
            Member("scheme", "Scheme", made_by("Scheme"), "The collision."),
            Member("initial", "Initial", made_by("Initial"), "The state at step 0."),
            Member("force", "Force", made_by("Force"), "The external forces."),
            Member("solids", "list[Solid]", made_by("list"), "A later one covers an earlier."),
            Member("sides", "list[Side]", made_by("list"), "Inlets, outlets and other sides."),
            Member("heat", "Heat | None", "None", "By default there is one temperature."),
            Member("units", "Units | None", "None", "With these, files are written in SI."),
        ),
    ),
    "Execution": Record("How a problem is computed."),
    "OutputPlan": Record("What a run writes, and when."),
    "Case": Record(
        "A problem and its run. It is in lattice units, even if it was read in SI.",
        ("problem",),
        (
            Member("problem", "Problem", made_by("Problem"), "What to solve."),
            Member("execution", "Execution", made_by("Execution"), "How to compute it."),
            Member("output", "OutputPlan", made_by("OutputPlan"), "What to write."),
            Member("path", "Path | None", "None", "The file that was read."),
            Member("warnings", "list[str]", made_by("list"), "Doubts about how it was read."),
            Member("has_padded_solid", "bool", "False", "Whether an image of a solid was padded."),
            Member("states_periodic", "bool", "False", "Whether `domain.periodic` was given."),
            Member("interval", "int | None", "None", STEADY),
            Member("history", "int | None", "None", STEADY),
            Member("warm_up", "int | None", "None", STEADY),
            Member("inputs", "list[Path]", made_by("list"), "The files that a run must not lose."),
            Member("initial_file", "Path | None", "None", "What gave the initial state."),
        ),
    ),
}


def member_of(key: str, kind: str, words: list[str], default: Any, meaning: str) -> Member:
    words = [*words, "custom"] if key == "eos" else words
    kinds = [f"Literal{words}" if words else "", kind, "None" if default is None else ""]
    return Member(key, " | ".join(filter(None, kinds)), repr(default), meaning)


def class_text(name: str, record: Record, table: list[Any]) -> str:
    members = [*(member_of(*row) for row in table), *record.more]
    members.sort(key=lambda member: member.name not in record.positional)
    lines = [
        f"@dataclass(slots=True)\nclass {name}:",
        f'    """{record.summary}\n\n    Attributes:',
    ]
    for member in members:
        text = f"{member.name}: {member.meaning}"
        lines += textwrap.wrap(text, 100, initial_indent=" " * 8, subsequent_indent=" " * 12)
    fields = [f"    {x.name}: {x.annotation}{x.default and ' = '}{x.default}" for x in members]
    fields.insert(len(record.positional), "    _: KW_ONLY")
    return "\n".join([*lines, '    """\n', *fields, ""])


def load_core(build: Path) -> ModuleType:
    """Loads the compiled module alone, since the package around it may be out of date."""
    (file,) = build.glob("python/meniscus/_core*.so")
    spec = importlib.util.spec_from_file_location("meniscus._core", file)
    assert spec is not None and spec.loader is not None
    package = sys.modules["meniscus"] = ModuleType("meniscus")
    package.__path__ = []
    package.__spec__ = importlib.machinery.ModuleSpec("meniscus", None, is_package=True)
    core = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(core)
    return core


def texts_of_files(build: Path) -> dict[str, str]:
    core = load_core(build)
    tables = core.describe_parameters()
    classes = [class_text(name, record, tables.get(name, [])) for name, record in RECORDS.items()]
    stub = StubGen(core)
    stub.put(core)
    return {
        "parameters.py": NOTICE + "\n\n".join([HEAD, *classes]),
        "_core.pyi": NOTICE + re.sub(r"PathLike(?!\[)", "PathLike[str]", stub.get()),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder with the Python module")
    parser.add_argument("--check", action="store_true", help="fail if a file is out of date")
    options = parser.parse_args()
    for name, text in texts_of_files(options.build).items():
        if not options.check:
            (PACKAGE / name).write_text(text)
        elif (PACKAGE / name).read_text() != text:
            print(f"{name} is out of date: run tools/write_python_api.py", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
