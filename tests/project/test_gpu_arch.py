"""Tests how the build chooses its GPU, with mocks of the drivers and of an installed Kokkos."""

import shutil
import subprocess

import pytest
from mock_system import ROOT, MockSystem

PROJECT = """cmake_minimum_required(VERSION 3.21)
project(Trial LANGUAGES NONE)
add_library(Kokkos::kokkoskernels INTERFACE IMPORTED)
include(cmake/FindOrBuildKokkos.cmake)
message(NOTICE "Target <${MENISCUS_GPU_TARGET}>")
"""
INSTALL_KOKKOS = """
mkdir -p "$2/lib/cmake/Kokkos" && cd "$2/lib/cmake/Kokkos"
printf 'SET(Kokkos_DEVICES %s;SERIAL)\\nSET(Kokkos_ARCH ZEN3;%s)\\n' "${1^^}" "$3" \\
  >KokkosConfigCommon.cmake
printf 'include("%s/KokkosConfigCommon.cmake")\\nset(Kokkos_VERSION 4.5)\\n' "$PWD" \\
  >KokkosConfig.cmake
"""


@pytest.fixture
def system(tmp_path):
    system = MockSystem(tmp_path)
    for folder in ["cmake", "tools"]:
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    (tmp_path / "tools/get-kokkos").write_text(INSTALL_KOKKOS)
    system.command("nvidia-smi", "echo 'No devices were found'; exit 6")
    system.command("rocm_agent_enumerator", "echo gfx000")
    return system


def configure(system, backend, arch="", *settings, status=0):
    command = ["cmake", "-S", system.folder, "-B", system.folder / "build", "-GNinja", *settings]
    choice = [f"-DMENISCUS_BACKEND={backend}", f"-DMENISCUS_GPU_ARCH={arch}"]
    return " ".join(system.run(*command, *choice, status=status).split())


def install_kokkos(system, backend, arch):
    subprocess.run(
        ["bash", "-c", INSTALL_KOKKOS, "", backend, system.folder / "site", arch], check=True
    )
    return system.folder / "site"


@pytest.mark.parametrize(
    ("backend", "given", "name", "target"),
    [
        ("cuda", "hopper90", "HOPPER90", "sm_90"),
        ("cuda", "ADA89", "ADA89", "sm_89"),
        ("cuda", "sm_100", "BLACKWELL100", "sm_100"),
        ("hip", "VEGA908", "AMD_GFX908", "gfx908"),
        ("hip", "VEGA90A", "AMD_GFX90A", "gfx90a"),
        ("hip", "AMD_GFX942_APU", "AMD_GFX942_APU", "gfx942"),
        ("hip", "gfx942", "AMD_GFX942", "gfx942"),
    ],
)
def test_a_gpu_has_several_names(system, backend, given, name, target):
    assert f"Target <{target}>" in configure(system, backend, given)
    assert list(system.folder.glob(f".cache/meniscus/{backend}-{name}*"))


@pytest.mark.parametrize(
    ("backend", "arch", "words"),
    [
        ("cuda", "AMPERE90", "is no NVIDIA GPU"),
        ("cuda", "VEGA908", "is no NVIDIA GPU"),
        ("hip", "MI300", "AMD_GFX942"),
        ("openmp", "HOPPER90", "choose cuda or hip"),
    ],
)
def test_a_wrong_name_is_refused(system, backend, arch, words):
    assert words in configure(system, backend, arch, status=1)


def test_the_driver_is_asked(system):
    system.command("nvidia-smi", "echo 9.0")
    system.command("rocm_agent_enumerator", "printf 'gfx000\\ngfx90a\\ngfx90a\\n'")
    said = configure(system, "cuda")
    assert "HOPPER90, which the driver reports" in said and "<sm_90>" in said
    assert "<gfx90a>" in configure(system, "hip")


def test_without_a_card_it_says_what_it_assumes(system):
    assert "AMPERE80, which is assumed" in configure(system, "cuda")
    assert "assumed" not in configure(system, "cuda", "HOPPER90")
    assert "HOPPER90, which is assumed" in configure(system, "cuda")
    assert "AMD_GFX908, which is assumed" in configure(system, "hip")


@pytest.mark.parametrize("arch", ["", "AMD_GFX90A"])
def test_an_installed_kokkos_for_that_gpu_is_used(system, arch):
    site = install_kokkos(system, "hip", "VEGA90A")
    assert "<gfx90a>" in configure(system, "hip", arch, f"-DKokkos_ROOT={site}")
    assert not (system.folder / ".cache").exists()


@pytest.mark.parametrize("setting", ["Kokkos_ROOT={}", "Kokkos_DIR={}/lib/cmake/Kokkos"])
def test_a_named_kokkos_for_another_gpu_is_refused(system, setting):
    site = install_kokkos(system, "cuda", "AMPERE80")
    said = configure(system, "cuda", "HOPPER90", "-D" + setting.format(site), status=1)
    assert "built for the GPU sm_80, and not for HOPPER90" in said


def test_a_found_kokkos_for_another_gpu_is_passed_over_aloud(system):
    site = install_kokkos(system, "cuda", "AMPERE80")
    said = configure(system, "cuda", "HOPPER90", f"-DCMAKE_PREFIX_PATH={site}")
    assert "Passing over" in said and "<sm_90>" in said
