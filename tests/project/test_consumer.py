"""A user's project, outside the checkout, builds against Meniscus and runs a drop."""

import shutil
import subprocess
import tarfile

import pytest
from fetching import call


def assert_the_programs_run(build):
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
    source = shutil.copytree(programs.root / "tests/consumer", programs.folder / "consumer")
    build = programs.folder / "consumer-build"
    settings = [f"-D{x}={programs.cached(x)}" for x in ["CMAKE_CXX_COMPILER", "CMAKE_CXX_FLAGS"]]
    call("cmake", "-S", source, "-B", build, "-GNinja", *settings, f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", build)
    assert_the_programs_run(build)
    if programs.cached("MENISCUS_OWN_KOKKOS"):
        cache = (build / "build.ninja").read_text()
        assert programs.cached("MENISCUS_OWN_KOKKOS") not in cache

    call(prefix / "bin/meniscus-poiseuille", "--width", 40, "--out", "a", cwd=programs.folder)
    assert "poiseuille_improved.png" in call(prefix / "bin/meniscus-plot", programs.folder / "a")


def test_fetch_content_from_a_git_url(fetched_build):
    assert_the_programs_run(fetched_build)


def test_an_engine_that_is_left_out_is_refused(programs, case, fetched_build):
    runner = fetched_build / "_deps/meniscus-build/bin/meniscus"
    case("domain.size = [8, 8]\nfluid.reduced_temperature = 0.8\nrun.steps = 1\n")
    call(runner, "run", "case.toml", "--out", "a", cwd=programs.folder)
    command = [runner, "run", "case.toml", "--out", "b", "--set", "domain.size=[8, 8, 8]"]
    command += ["--set", "run.storage=sparse"]
    done = subprocess.run(command, cwd=programs.folder, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "MENISCUS_ENGINES" in done.stderr


def test_cpack_makes_an_archive(programs):
    call("cpack", "--config", programs.build / "CPackConfig.cmake", "-B", programs.folder)
    (archive,) = programs.folder.glob("meniscus-*.tar.gz")
    assert ("native" in archive.name) == (programs.cached("MENISCUS_NATIVE") == "ON")
    with tarfile.open(archive) as opened:
        names = {name.rsplit("/", 1)[-1] for name in opened.getnames()}
    assert {"meniscus-poiseuille", "MeniscusConfig.cmake", "meniscus.hpp", "LICENSE"} <= names
