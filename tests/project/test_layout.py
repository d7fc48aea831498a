"""The rules of docs/architecture.md that a reader could miss."""

import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LIB = ROOT / "lib"
LAYERS = [
    "support",
    "units",
    "lattice",
    "thermo",
    "physics",
    "calibration",
    "domain",
    "parallel",
    "boundary",
    "model",
    "engine",
    "solver",
    "analysis",
    "io",
    "case",
    "studies",
]
KOKKOS_HEADER = LIB / "solver/kokkos.hpp"
PUBLIC_HEADERS = sorted([*LIB.glob("*.hpp"), *LIB.glob("*/*.hpp")])


def includes(file):
    return re.findall(r"#include <([^>]+)>", file.read_text())


def sources_in(*folders):
    return [
        file
        for folder in folders
        for file in (ROOT / folder).rglob("*")
        if file.suffix in {".hpp", ".cpp", ".py"}
    ]


def folders_in(folder):
    return {x.name for x in folder.iterdir() if x.is_dir() and not x.name.startswith(("_", "."))}


def test_folders_depend_one_way():
    assert folders_in(LIB) == set(LAYERS)
    for rank, layer in enumerate(LAYERS):
        for file in (LIB / layer).rglob("*.?pp"):
            used = {x.split("/")[1] for x in includes(file) if x.startswith("meniscus/")}
            assert used <= set(LAYERS[: rank + 1]), file


def test_the_tests_mirror_the_library():
    assert folders_in(ROOT / "tests") == {*LAYERS, "apps", "consumer", "project", "python"}


def test_the_programs_use_only_the_public_api():
    private = re.compile(r"/detail/|detail::|namespace [\w:]*detail")
    assert not [file for file in sources_in("apps") if private.search(file.read_text())]


def test_only_the_list_names_a_kind_of_boundary():
    users = [x for x in sources_in("lib") if any("/kinds/" in name for name in includes(x))]
    assert [file.name for file in users] == ["all_kinds.hpp"]
    assert len([x for x in includes(users[0]) if "/kinds/" in x]) == len(
        list(LIB.glob("boundary/detail/kinds/*"))
    )


def test_public_headers_stand_alone_without_any_dependency(programs):
    for header in PUBLIC_HEADERS:
        forbidden = "detail|fmt|json" + ("" if header == KOKKOS_HEADER else "|[Kk]okkos")
        assert not [x for x in includes(header) if re.search(forbidden, x)], header
    command = ["c++", "-std=c++17", "-fsyntax-only", f"-I{programs.build}/include", "-x", "c++"]
    headers = [header for header in PUBLIC_HEADERS if header != KOKKOS_HEADER]
    done = subprocess.run([*command, *headers], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def public_calls(header):
    """Yields the name, the parameters and the comment of each function that a header declares."""
    text = re.sub(r"std::function<[^;()]*\([^()]*\)>", "Function", header.read_text())
    declaration = re.compile(
        r"(?P<comment>(?:^ *///.*\n)*)(?:^ *template .*\n)?"
        r"^(?:  )?(?!return)(?:[\w\[][\w:<>,&*\[\] ]* )?(?P<name>\w+)\((?P<parameters>[^()]*)\)",
        re.MULTILINE,
    )
    text = re.sub(r"\) \{\n.*?^ {0,2}\}$", ");", text, flags=re.DOTALL | re.MULTILINE)
    for found in declaration.finditer(text):
        if f"{found['name']}&" not in found["parameters"]:  # a copy or a move
            names = re.findall(r"[\w>&*] +(\w+)(?: = [^,]*)?(?:,|$)", found["parameters"])
            yield found["name"], names, found["comment"]


def test_every_public_call_documents_its_parameters():
    calls = [call for header in PUBLIC_HEADERS for call in public_calls(header)]
    assert {"advance", "run_case", "call_every", "ball"} <= {name for name, _, _ in calls}
    for name, parameters, comment in calls:
        documented = ", ".join(re.findall(r"@param ((?:\w+, )*\w+)", comment)).split(", ")
        assert comment, name
        assert set(parameters) <= set(documented), name


def test_the_library_neither_prints_nor_exits():
    forbidden = re.compile(r"std::(cout|cerr|clog|exit|abort)\b|\bprintf\(|fmt::print")
    assert not [file for file in LIB.rglob("*.?pp") if forbidden.search(file.read_text())]


def test_the_manual_quotes_only_programs_that_are_compiled():
    programs = [*ROOT.glob("tests/consumer/*.cpp"), *ROOT.glob("docs/snippets/*")]
    pages = "".join(page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")])
    quoted = set(re.findall(r"```cpp\n(.*?)```", pages, re.DOTALL))
    assert quoted == {file.read_text() for file in programs}


def test_the_package_and_the_citation_have_the_version_of_the_programs(programs):
    version = programs.run("meniscus", "--version").stdout.split()[1]
    assert f'\nversion = "{version}"\n' in (ROOT / "pyproject.toml").read_text()
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()


def test_the_leak_suppressions_are_in_the_form_that_the_sanitizer_reads():
    # The sanitizer parses them only when it finds a leak, and CI does not run it.
    lines = (ROOT / "tests/leaks.supp").read_text().splitlines()
    rules = [line for line in lines if not line.startswith("#")]
    assert rules
    assert [rule for rule in rules if not re.fullmatch(r"leak:\S+", rule)] == []
