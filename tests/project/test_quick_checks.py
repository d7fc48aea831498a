"""Tests which checks .ci/quick chooses, and that checking in batches hides no fault."""

import importlib
import re
import shutil
from functools import partial

import pytest
from fetching import call
from mock_system import ROOT, MockSystem

FILES = {
    "lib/io/mesh.cpp": "",
    "lib/solver/state.cpp": "",
    "tests/io/mesh_test.cpp": "TEST(Mesh, IsRead) {}\nTEST_P(Holes, AreFound) {}\n",
    "tests/io/test_images.py": "",
    "tests/solver/state_test.cpp": "TEST_F(State, IsKept) {}\n",
    "tests/project/test_layout.py": "",
    "build/build.ninja": "",
}
TESTS = ["Mesh.IsRead", "All/Holes.AreFound/1", "test_images", "State.IsKept", "test_layout"]


@pytest.fixture
def system(tmp_path):
    system = MockSystem(tmp_path)
    for name in ["cmake", "ctest", "lint"]:
        system.command(name)
    project = tmp_path / "project"
    for name, text in FILES.items():
        (project / name).parent.mkdir(parents=True, exist_ok=True)
        (project / name).write_text(text)
    for name in [".ci", "tools"]:
        shutil.copytree(ROOT / name, project / name)
    shutil.copy(system.bin / "lint", project / ".ci")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for command in [["init", "-b", "main"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]]:
        call(*git, *command, cwd=project)
    return system


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("lib/io/mesh.cpp", TESTS[:3]),
        ("lib/solver/new.hpp", ["State.IsKept"]),
        ("tests/io/test_images.py", ["test_images"]),
        ("tests/conftest.py", TESTS[:4]),
    ],
)
def test_a_change_is_linted_built_and_given_its_tests(system, changed, expected):
    (system.folder / "project" / changed).write_text("changed\n")
    system.run(system.folder / "project/.ci/quick")
    assert system.calls("cmake", "--build")
    assert system.calls("lint") == [["lint", changed]]
    ((*_, pattern),) = system.calls("ctest")
    assert [name for name in TESTS if re.search(pattern, name)] == [*expected, "test_layout"]


def test_no_change_runs_nothing_and_a_wrong_base_is_refused(system):
    system.run(system.folder / "project/.ci/quick")
    assert "is no commit" in system.run(system.folder / "project/.ci/quick", "nothing", status=2)
    assert not system.record.read_text()


@pytest.fixture
def checks(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    return importlib.import_module("check_sources")


def batch_of(checks, folder, *texts):
    sources = [folder / f"source_{i}.cpp" for i in range(len(texts))]
    for source, text in zip(sources, texts, strict=True):
        source.write_text(text)
    return checks.Batch(sources, ())


COMPILER = ["c++", "-fsyntax-only"]


def test_an_include_that_a_neighbour_supplies_is_still_missed(checks, tmp_path):
    batch = batch_of(
        checks, tmp_path, "#include <map>\nstd::map<int, int> a;", "std::map<int, int> b;"
    )
    assert not checks.check_batch(partial(checks.parse, COMPILER), batch)
    whole, lacking = (checks.parse_alone(COMPILER, source, ()) for source in batch.sources)
    assert not whole
    assert "source_1.cpp:1" in lacking


def test_a_batch_that_fails_is_judged_by_its_sources(checks, tmp_path):
    check = partial(checks.check_batch, partial(checks.parse, COMPILER))
    assert not check(batch_of(checks, tmp_path, "static int twin;", "static int twin;"))
    assert "source_1.cpp:1" in check(batch_of(checks, tmp_path, "int a;", "wrong b;"))
