"""Tests the CMake code that finds dependencies, against mocks of releases that CI does not have."""

import subprocess

import pytest


def configure(programs, body, *settings):
    (programs.folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.21)\nproject(Trial LANGUAGES CXX)\n{body}\n"
    )
    modules = f"-DMODULES={programs.root}/cmake"
    return subprocess.run(
        ["cmake", "-S.", "-Bbuild", "-GNinja", modules, *settings],
        cwd=programs.folder,
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize("parallel", ["ON", "OFF"])
def test_hdf5_2_says_whether_it_is_parallel(programs, parallel):
    # An older FindHDF5 fills HDF5_IS_PARALLEL from a variable that HDF5 2.0 no longer sets.
    (programs.folder / "FindHDF5.cmake").write_text(f"set(HDF5_PROVIDES_PARALLEL {parallel})\n")
    (programs.folder / "FindMPI.cmake").write_text("set(MPI_C_FOUND TRUE)\n")
    body = 'include(${MODULES}/FindMpiAndHdf5.cmake)\nmessage(STATUS "MPI is ${MENISCUS_HAS_MPI}")'
    done = configure(
        programs, body, "-DMENISCUS_MPI=AUTO", f"-DCMAKE_MODULE_PATH={programs.folder}"
    )
    assert f"MPI is {parallel}" in done.stdout, done.stderr


KERNELS = """
function(enable_language language)
  message(STATUS "Enabling ${language} for ${CMAKE_${language}_ARCHITECTURES}")
endfunction()
function(target_compile_features target scope feature)
  message(STATUS "Standard ${feature}")
endfunction()
include(${MODULES}/KernelLanguage.cmake)
add_library(kernels OBJECT kernel.cpp)
meniscus_use_kernel_language(kernels)
get_source_file_property(language kernel.cpp LANGUAGE)
message(STATUS "Language ${language}")
"""


@pytest.mark.parametrize(
    ("kokkos", "lines"),
    [
        ([], ["Standard cxx_std_17", "Language CXX"]),
        (["CXX_STANDARD=20", "COMPILE_LANGUAGE=CXX"], ["Standard cxx_std_20", "Language CXX"]),
        (
            ["CXX_STANDARD=20", "COMPILE_LANGUAGE=CUDA", "CUDA_ARCHITECTURES=80"],
            ["Enabling CUDA for 80", "Standard cuda_std_20", "Language CUDA"],
        ),
        (
            ["CXX_STANDARD=17", "COMPILE_LANGUAGE=HIP", "HIP_ARCHITECTURES=gfx90a"],
            ["Enabling HIP for gfx90a", "Standard hip_std_17", "Language HIP"],
        ),
    ],
)
def test_kernels_take_the_language_and_standard_of_kokkos(programs, kokkos, lines):
    (programs.folder / "kernel.cpp").touch()
    done = configure(programs, KERNELS, *(f"-DKokkos_{x}" for x in kokkos))
    assert {f"-- {line}" for line in lines} <= set(done.stdout.splitlines()), done.stderr


def test_an_unpacked_tomlplusplus_comes_before_the_systems(programs):
    header = programs.folder / "copy/include/toml++/toml.h"
    header.parent.mkdir(parents=True)
    header.touch()
    body = (
        "function(find_package)\nendfunction()\ninclude(${MODULES}/Dependencies.cmake)\n"
        'message(STATUS "toml++ in ${TOMLPLUSPLUS_INCLUDE_DIR}")'
    )
    done = configure(programs, body, f"-Dtomlplusplus_ROOT={programs.folder}/copy")
    assert f"toml++ in {programs.folder}/copy/include" in done.stdout, done.stderr


def test_one_message_names_every_missing_library(programs):
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ["HDF5", "TIFF", "CLI11"]]
    command = ["cmake", "-S", programs.root, "-Bbuild", "-GNinja", "-DMENISCUS_MPI=OFF", *hidden]
    done = subprocess.run(command, cwd=programs.folder, capture_output=True, text=True, check=False)
    assert done.returncode != 0 and done.stderr.count("CMake Error") == 1
    assert "sudo apt-get install libhdf5-dev libtiff-dev libcli11-dev" in done.stderr
