"""Every set of vector instructions that the build has, and this processor can run, is tested."""

import os
import platform
import re
import subprocess
from pathlib import Path

import pytest

NEEDED_FLAGS = {
    "sse2": {"sse2"},
    "avx2": {"avx2", "fma", "bmi2"},
    "avx512": {"avx512f", "avx512dq", "avx512vl"},
}
BRIEF = ["--samples", 1, "--seconds", 0.001, "--size", "32x32", "--no-baseline"]
OF_INNER_LOOPS = "*Equation*.*:StepPairs.*Boundary:StepPairs.*Table:SparseStorage*"


@pytest.fixture
def usable(programs):
    if (
        programs.cached("MENISCUS_NATIVE") == "ON"
        or programs.cached("MENISCUS_BACKEND") in {"cuda", "hip"}
        or platform.machine() != "x86_64"
    ):
        pytest.skip("this build has one set of instructions")
    flags = set(Path("/proc/cpuinfo").read_text().split())
    return [name for name, needed in NEEDED_FLAGS.items() if needed <= flags]


def choosing(name):
    return {**os.environ, "MENISCUS_INSTRUCTIONS": name}


def test_the_widest_is_chosen(programs, usable):
    summary = programs.summary("meniscus-bench", *BRIEF, env=choosing(""))
    assert summary["instructions"] == usable[-1]


@pytest.mark.parametrize("name", NEEDED_FLAGS)
def test_each_gives_the_right_results(programs, usable, name):
    if name not in usable:
        pytest.skip(f"this processor lacks {name}")
    summary = programs.summary("meniscus-bench", "--check", *BRIEF, env=choosing(name.upper()))
    assert summary["instructions"] == name
    assert summary["checks"]
    if name == usable[-1]:
        return  # every other test has used it
    command = [programs.build / "tests/meniscus_tests", f"--gtest_filter={OF_INNER_LOOPS}"]
    done = subprocess.run(command, env=choosing(name), capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    assert "OK ] PaperEquations." in done.stdout


def test_a_wrong_choice_is_refused(programs):
    if programs.summary("meniscus-bench", *BRIEF)["instructions"] == "gpu":
        pytest.skip("a GPU build ignores the choice")
    message = programs.run("meniscus-bench", *BRIEF, env=choosing("avx1024"), status=2).stderr
    assert 'MENISCUS_INSTRUCTIONS is "avx1024"' in message
    assert "unset it" in message


def functions_with_wide_code(file):
    listing = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", file], text=True)
    for block in listing.split("\n\n"):
        name = re.match(r"[0-9a-f]+ <(\S+)>:", block)
        if name and re.search(r"\t(v\w+|k\w+|s[ah][lr]x|bzhi|mulx|rorx|popcnt) ", block):
            yield name[1]


@pytest.mark.usefixtures("usable")
def test_wide_code_runs_only_when_it_is_chosen(programs):
    """It must not be in a function that runs at start-up, or that another object may define."""
    if "-fsanitize" in programs.cached("CMAKE_CXX_FLAGS"):
        pytest.skip("the sanitizers add functions of their own")
    objects = list(programs.build.glob("lib/CMakeFiles/meniscus_avx*.dir/**/*.o"))
    assert len(objects) == 4
    for file in objects:
        wide = list(functions_with_wide_code(file))
        assert len(wide) > 20
        # In a mangled name, L marks a static function.
        assert not [x for x in wide if not re.match(r"_ZN8meniscus6detail(8run_with|L\d)", x)]
