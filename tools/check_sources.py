"""Runs clang-tidy or another compiler over the C++ sources, with the flags of the default build.

    check_sources.py tidy FILE...
    check_sources.py parse COMPILER

Most of such a tool's time goes on headers and templates, so it is given the sources of a batch as
one file. If that fails, each source is checked by itself, which gives the verdict and the messages.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
QUOTED_INCLUDE = re.compile(r'^#include "(.*)"', re.MULTILINE)
USING_OR_ALIAS = re.compile(r"^ *(?:using [\w:]+::(\w+);|namespace (\w+) =)", re.MULTILINE)


class Batch(NamedTuple):
    sources: list[Path]
    flags: tuple[str, ...]


# Takes a file and its flags, and returns the tool's complaints.
Check = Callable[[Path, tuple[str, ...]], str]


def batches_of_the_build() -> list[Batch]:
    """Returns the build's batches. Files that it compiles singly are batched by their folder."""
    batches: dict[tuple[Path, tuple[str, ...]], list[Path]] = defaultdict(list)
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags = tuple(words[1 : words.index("-o")])
        file = Path(entry["file"])
        if file.parent.name == "Unity":
            batches[file, flags] = [Path(x) for x in QUOTED_INCLUDE.findall(file.read_text())]
        elif "int main(" in file.read_text():
            batches[file, flags] = [file]
        else:
            batches[file.parent, flags].append(file)
    return [Batch([x.resolve() for x in files], flags) for (_, flags), files in batches.items()]


def batches_with(sources: set[Path]) -> list[Batch]:
    """Returns batches of just these. One that the build omits takes a neighbour's flags."""
    known = batches_of_the_build()
    flags_of = {source: batch.flags for batch in known for source in batch.sources}
    batches = [Batch([x for x in batch.sources if x in sources], batch.flags) for batch in known]
    for source in sorted(sources - flags_of.keys()):
        nearest = max(flags_of, key=lambda other: len(os.path.commonpath([other, source])))
        batches.append(Batch([source], flags_of[nearest]))
    return [batch for batch in batches if batch.sources]


def complaints_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return f"{done.stdout}{done.stderr}{command[0]} failed\n" if done.returncode else ""


def text_to_join(source: Path) -> str:
    def with_its_folder(include: re.Match[str]) -> str:
        header = source.parent / include[1]
        return f'#include "{header}"' if header.exists() else include[0]

    return QUOTED_INCLUDE.sub(with_its_folder, source.read_text())


def check_batch(check: Check, batch: Batch) -> str:
    if len(batch.sources) > 1:
        # The sources are joined, and not included, since some checks look only at the main file.
        with tempfile.NamedTemporaryFile("w", suffix=".cpp") as joined:
            print(*map(text_to_join, batch.sources), sep="\n", file=joined, flush=True)
            if not check(Path(joined.name), batch.flags):
                return ""
    return "".join(check(source, batch.flags) for source in batch.sources)


def run_all(jobs: Iterable[Callable[[], str]]) -> None:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        complaints = "".join(pool.map(lambda job: job(), jobs))
    if complaints:
        sys.exit(complaints)


def tidy(file: Path, flags: tuple[str, ...]) -> str:
    # Clang rejects GCC's options for instruction scheduling, and clang-tidy a macro of nanobind's.
    usable = [x for x in flags if not x.startswith(("-fsched", "-DNB_BACKEND_PYPI="))]
    # Deprecations are left to GCC, since Clang reports one within GCC's own std::stable_sort.
    usable += ["-std=c++17", "-Wno-unknown-warning-option", "-Wno-deprecated-declarations"]
    if nvcc := shutil.which("nvcc"):  # for the mock of its run-time library
        usable.append(f"-idirafter{Path(nvcc).resolve().parents[1]}/include")
    settings = f"--config-file={ROOT}/.clang-tidy"
    return complaints_of("clang-tidy-22", "--quiet", settings, file, "--", *usable)


def unused_names(source: Path) -> str:
    """Within a batch, clang-tidy would count a use in any later source."""
    text = source.read_text()
    names = ("".join(groups) for groups in USING_OR_ALIAS.findall(text))
    unused = [name for name in names if len(re.findall(rf"\b{name}\b", text)) == 1]
    return "".join(f"{source}: {name} is declared, but not used\n" for name in unused)


def sources_that_show(files: list[Path]) -> set[Path]:
    """Returns the files' sources, and for each header the nearest source that includes it."""
    sources = {file for file in files if file.suffix == ".cpp"}
    texts = {x: x.read_text() for batch in batches_of_the_build() for x in batch.sources}
    for header in set(files) - sources:
        include = re.compile(rf'#include .*["/]{re.escape(header.name)}')
        if users := [source for source, text in texts.items() if include.search(text)]:
            sources.add(max(users, key=lambda user: len(os.path.commonpath([user, header]))))
    return sources


def parse(compiler: list[str], file: Path, flags: tuple[str, ...]) -> str:
    return complaints_of(*compiler, *flags, file)


def parse_alone(compiler: list[str], file: Path, flags: tuple[str, ...]) -> str:
    """Finds a missing #include, which another source of its batch could supply.

    A deliberate error at the file's end stops the compiler before it instantiates the templates,
    which the batch has done. C++17 is the standard whose headers include the fewest others.
    """
    end = "the end of the source"
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as wrapper:
        print(f'#include "{file}"\nstatic_assert(false, "{end}");', file=wrapper, flush=True)
        said = complaints_of(*compiler, "-std=c++17", *flags, "-Wfatal-errors", wrapper.name)
    return "" if end in said else said


def parse_everything(program: str) -> None:
    # The compiler may have a C library of its own, and finds the other libraries after it.
    system = subprocess.check_output(["c++", "-print-multiarch"], text=True).strip()
    compiler = [program, "-fsyntax-only", "-w", "-idirafter/usr/include"]
    compiler.append(f"-idirafter/usr/include/{system}")
    sources = {source for batch in batches_of_the_build() for source in batch.sources}
    sources |= {x.resolve() for x in (ROOT / "lib").rglob("*.cpp")}
    batches = batches_with(sources)
    jobs = [partial(check_batch, partial(parse, compiler), batch) for batch in batches]
    for batch in batches:
        if len(batch.sources) > 1:
            jobs += [partial(parse_alone, compiler, x, batch.flags) for x in batch.sources]
    run_all(jobs)
    print(f"{Path(program).name} has parsed {len(sources)} sources")


def main() -> None:
    match sys.argv[1:]:
        case ["tidy", *files]:
            sources = sources_that_show([Path(file).resolve() for file in files])
            run_all(partial(unused_names, source) for source in sources)
            run_all(partial(check_batch, tidy, batch) for batch in batches_with(sources))
        case ["parse", compiler]:
            parse_everything(compiler)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
