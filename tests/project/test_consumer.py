"""A user's project, outside the checkout, builds against Meniscus and runs a drop."""

import shutil
import subprocess
import tarfile

import pytest


def call(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "CMake Warning" not in done.stderr
    return done.stdout


def build_and_run_the_drop(programs, *settings):
    source = shutil.copytree(programs.root / "tests/consumer", programs.folder / "consumer")
    build = programs.folder / "consumer-build"
    same_tools = [f"-D{x}={programs.cached(x)}" for x in ["CMAKE_CXX_COMPILER", "CMAKE_CXX_FLAGS"]]
    call("cmake", "-S", source, "-B", build, "-G", "Ninja", *same_tools, *settings)
    call("cmake", "--build", build)
    densities = dict(line.split() for line in call(build / "drop").splitlines())
    assert float(densities["liquid"]) == pytest.approx(7.5, abs=0.1)
    assert float(densities["gas"]) == pytest.approx(0.46, abs=0.05)
    # Without the drag of its own kernel, this drop would keep most of its speed of 0.03.
    dragged = dict(line.split() for line in call(build / "drag").splitlines())
    assert abs(float(dragged["speed"])) < 0.003


def test_an_installed_package_works_after_a_move(programs):
    call("cmake", "--install", programs.build, "--prefix", programs.folder / "first")
    prefix = (programs.folder / "first").rename(programs.folder / "moved")
    for file in prefix.glob("lib*/cmake/Meniscus/*.cmake"):
        assert str(programs.root) not in file.read_text()
    build_and_run_the_drop(programs, f"-DCMAKE_PREFIX_PATH={prefix}")
    if programs.cached("MENISCUS_OWN_KOKKOS"):
        cache = (programs.folder / "consumer-build/build.ninja").read_text()
        assert programs.cached("MENISCUS_OWN_KOKKOS") not in cache

    call(prefix / "bin/meniscus-poiseuille", "--width", 40, "--out", "a", cwd=programs.folder)
    assert "poiseuille_improved.png" in call(prefix / "bin/meniscus-plot", programs.folder / "a")


def test_fetch_content_from_a_git_url_and_without_mpi(programs):
    repository = programs.folder / "repository"
    unversioned = shutil.ignore_patterns(".git", "build", "build-*", "results")
    shutil.copytree(programs.root, repository, ignore=unversioned)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    call(*git, "init", "--initial-branch=main")
    call(*git, "add", ".")
    call(*git, "-c", "commit.gpgsign=false", "commit", "-m", "Snapshot")
    build_and_run_the_drop(
        programs,
        f"-DMENISCUS_GIT={repository.as_uri()}",
        "-DMENISCUS_MPI=OFF",
        "-DCMAKE_UNITY_BUILD=ON",  # a unity build compiles faster
        *(f"-D{x}={programs.cached(x)}" for x in ["Kokkos_DIR", "KokkosKernels_DIR"]),
        f"-DTOMLPLUSPLUS_INCLUDE_DIR={programs.cached('TOMLPLUSPLUS_INCLUDE_DIR')}",
    )


def test_cpack_makes_an_archive(programs):
    call("cpack", "--config", programs.build / "CPackConfig.cmake", "-B", programs.folder)
    (archive,) = programs.folder.glob("meniscus-*.tar.gz")
    assert ("native" in archive.name) == (programs.cached("MENISCUS_NATIVE") == "ON")
    with tarfile.open(archive) as opened:
        names = {name.rsplit("/", 1)[-1] for name in opened.getnames()}
    assert {"meniscus-poiseuille", "MeniscusConfig.cmake", "meniscus.hpp", "LICENSE"} <= names
