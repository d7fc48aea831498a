"""The rules of docs/architecture.md that a reader could miss."""

import re
import subprocess
from pathlib import Path

LIB = Path(__file__).resolve().parents[2] / "lib"
LAYERS = [
    "support",
    "lattice",
    "thermo",
    "physics",
    "domain",
    "boundary",
    "solver",
    "analysis",
    "io",
]
PUBLIC_HEADERS = sorted([*LIB.glob("*.hpp"), *LIB.glob("*/*.hpp")])


def includes(file):
    return re.findall(r"#include <([^>]+)>", file.read_text())


def test_folders_depend_one_way():
    assert {folder.name for folder in LIB.iterdir() if folder.is_dir()} == set(LAYERS)
    for rank, layer in enumerate(LAYERS):
        for file in (LIB / layer).rglob("*.?pp"):
            used = {x.split("/")[1] for x in includes(file) if x.startswith("meniscus/")}
            assert used <= set(LAYERS[: rank + 1]), file


def test_public_headers_stand_alone_without_any_dependency(programs):
    for header in PUBLIC_HEADERS:
        assert not [x for x in includes(header) if re.search("detail|Kokkos|fmt|json", x)], header
    command = ["c++", "-std=c++17", "-fsyntax-only", f"-I{programs.build}/include", "-x", "c++"]
    done = subprocess.run([*command, *PUBLIC_HEADERS], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_the_library_neither_prints_nor_exits():
    forbidden = re.compile(r"std::(cout|cerr|clog|exit|abort)\b|\bprintf\(|fmt::print")
    assert not [file for file in LIB.rglob("*.?pp") if forbidden.search(file.read_text())]


def test_the_manual_quotes_only_programs_that_are_compiled():
    root = LIB.parent
    compiled = {
        file.read_text()
        for file in [root / "tests/consumer/drop.cpp", *root.glob("docs/snippets/*")]
    }
    pages = "".join(page.read_text() for page in [root / "README.md", *root.glob("docs/*.md")])
    assert set(re.findall(r"```cpp\n(.*?)```", pages, re.DOTALL)) == compiled
