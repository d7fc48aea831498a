"""Tests quickstart on a system whose apt lacks a package."""

import shutil

import pytest
from mock_system import ROOT, MockSystem

TOML = "libtomlplusplus-dev"
POLICY = """
for name in "${@:2}"; do
  case " $UNKNOWN " in *" $name "*) continue ;; esac
  case " $WITHDRAWN " in *" $name "*) version="(none)" ;; *) version=1.0 ;; esac
  printf '%s:\\n  Installed: (none)\\n  Candidate: %s\\n  Version table:\\n' "$name" "$version"
done
"""


@pytest.fixture
def system(tmp_path):
    system = MockSystem(tmp_path)
    shutil.copy(ROOT / "quickstart", tmp_path)
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    system.command("dpkg-query", "exit 1")
    system.command("apt-cache", POLICY)
    system.command("sudo", '"$@"')
    system.command("apt-get")
    system.command("cmake")
    return system


@pytest.fixture
def copy(tmp_path):
    header = tmp_path / "my copy/include/toml++/toml.h"
    header.parent.mkdir(parents=True)
    header.touch()
    return tmp_path / "my copy"


def build(system, *settings, **options):
    return system.run(system.folder / "quickstart", "build", *settings, **options)


def assert_built_without_the_package(system):
    (install,) = system.calls("apt-get", "install")
    assert "libfmt-dev" in install
    assert TOML not in install
    assert system.calls("cmake", "--build")


def test_a_system_with_every_package_installs_them(system):
    build(system)
    assert system.calls("apt-get", "install", "g++", TOML)


@pytest.mark.parametrize("how", ["UNKNOWN", "WITHDRAWN"])
def test_all_that_is_lacking_is_named_before_anything_is_installed(system, how):
    message = build(system, status=2, **{how: f"{TOML} libhdf5-openmpi-dev ninja-build"})
    assert "-Dtomlplusplus_ROOT=" in message
    assert "-DMENISCUS_MPI=OFF" in message
    assert "ninja-build" in message
    assert "fmt" not in message
    assert not system.calls("apt-get", "install")
    assert not system.calls("cmake")


@pytest.mark.parametrize(
    "setting",
    [
        "-Dtomlplusplus_ROOT={}",
        "-Dtomlplusplus_ROOT:PATH={}",
        "-DTOMLPLUSPLUS_INCLUDE_DIR={}/include",
        "-DCMAKE_PREFIX_PATH=/nowhere;{}",
    ],
)
def test_a_setting_points_at_a_copy(system, copy, setting):
    build(system, setting.format(copy), UNKNOWN=TOML)
    assert_built_without_the_package(system)


@pytest.mark.parametrize("variable", ["tomlplusplus_ROOT", "CMAKE_PREFIX_PATH"])
def test_the_environment_points_at_a_copy(system, copy, variable):
    build(system, UNKNOWN=TOML, **{variable: copy})
    assert_built_without_the_package(system)


def test_the_build_folder_remembers_the_copy(system, copy):
    (system.folder / "build").mkdir()
    (system.folder / "build/CMakeCache.txt").write_text(f"tomlplusplus_ROOT:UNINITIALIZED={copy}\n")
    build(system, UNKNOWN=TOML)
    assert_built_without_the_package(system)


def test_a_folder_without_the_library_is_refused(system, copy):
    message = build(system, f"-Dtomlplusplus_ROOT={copy}/include", status=2, UNKNOWN=TOML)
    assert "does not hold include/toml++/toml.h" in message
    assert not system.calls("apt-get")


@pytest.mark.parametrize(
    ("backend", "folder"), [("openmp", "build-portable"), ("cuda", "build-cuda")]
)
def test_an_archive_is_packed_from_a_build_that_runs_elsewhere(system, backend, folder):
    system.command("nvcc")
    system.run(system.folder / "quickstart", "pack", backend)
    assert bool(system.calls("cmake", folder, "-DMENISCUS_NATIVE=OFF")) == (backend == "openmp")
    assert system.calls("cmake", "--build", folder, "checkup_archive")


@pytest.mark.parametrize("is_first", [True, False])
def test_the_table_comes_before_the_other_programs(system, is_first):
    programs = system.folder / "build/bin"
    programs.mkdir(parents=True)
    for name in ["meniscus-poiseuille", "meniscus-plot", *([] if is_first else ["meniscus"])]:
        system.command(name)
        shutil.move(system.bin / name, programs)
    system.run(system.folder / "quickstart")
    calls = [x.split() for x in system.record.read_text().splitlines()]
    assert [x[-1] for x in calls if x[0] in {"cmake", "meniscus-plot"}] == [
        "-DMENISCUS_ENGINES=" + ("d2q9_double" if is_first else ""),
        "meniscus-poiseuille",
        "results/quickstart",
        "--log-level=WARNING",
        "meniscus_programs",
    ]
