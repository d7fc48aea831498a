"""Builds a user's project that takes Meniscus from a Git repository, by CMake's FetchContent.

This compiles the library a second time, so one build serves every test that needs another, and
later runs update it. It has the Serial back end if the tests can run it in a job of mixed builds.
"""

import os
import shutil
import subprocess


def call(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "CMake Warning" not in done.stderr
    return done.stdout


def commit_the_working_tree(root, repository):
    call("git", "init", "--bare", "--initial-branch=main", repository)
    git = ["git", f"--git-dir={repository}", f"--work-tree={root}", "-c", "commit.gpgsign=false"]
    git += ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    call(*git, "add", "--all", cwd=root)
    call(*git, "commit", "--allow-empty", "--message=Snapshot")


def settings_for(programs):
    # One engine is left out, to test its refusal.
    engines = (programs.root / "lib/solver/detail/instances").glob("*.cpp")
    names = sorted(file.stem for file in engines if file.stem != "d3q19_double_sparse")
    settings = {"MENISCUS_ENGINES": ";".join(names), "MENISCUS_BUILD_APPS": "ON"}
    settings["TOMLPLUSPLUS_INCLUDE_DIR"] = programs.cached("TOMLPLUSPLUS_INCLUDE_DIR")
    settings["CMAKE_CXX_FLAGS"] = "-Og"  # which compiles faster than -O0 does
    if (programs.build / "tests/meniscus_rank_tests").exists():
        return settings | {"MENISCUS_MPI": "ON", "MENISCUS_BACKEND": "serial"}
    settings["CMAKE_CXX_FLAGS"] += " " + programs.cached("CMAKE_CXX_FLAGS")
    same = ["CMAKE_CXX_COMPILER", "Kokkos_DIR", "KokkosKernels_DIR"]
    return settings | {"MENISCUS_MPI": "OFF"} | {name: programs.cached(name) for name in same}


def build_by_fetching(programs):
    """Returns the build folder, within that of `programs`."""
    folder = programs.folder
    source = shutil.copytree(
        programs.root / "tests/consumer", folder / "source", dirs_exist_ok=True
    )
    (folder / ".gitignore").write_text("*\n")
    commit_the_working_tree(programs.root, folder / "repository")
    settings = settings_for(programs) | {"MENISCUS_GIT": (folder / "repository").as_uri()}
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    call("cmake", "-S", source, "-B", folder / "build", "-GNinja", *definitions)
    # A job refuses ranks of another commit, so the build must not learn that of the snapshot.
    without_git = os.environ | {"GIT_DIR": os.devnull}
    targets = ["drop", "drag", "meniscus"]
    call("cmake", "--build", folder / "build", "--target", *targets, env=without_git)
    return folder / "build"
