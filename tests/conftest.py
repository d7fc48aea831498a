import json
import os
import subprocess
from pathlib import Path

import pytest
from fetching import build_by_fetching

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("MENISCUS_BUILD", ROOT / "build"))


class Programs:
    """Runs the built programs in a scratch folder."""

    root = ROOT
    build = BUILD

    def __init__(self, folder):
        self.folder = folder

    def command(self, program, *arguments):
        return [str(BUILD / "bin" / program), *map(str, arguments)]

    def run(self, program, *arguments, status=0, **options):
        done = subprocess.run(
            self.command(program, *arguments),
            cwd=self.folder,
            capture_output=True,
            text=True,
            check=False,
            **options,
        )
        assert done.returncode in (status if isinstance(status, tuple) else [status]), (
            done.stdout + done.stderr
        )
        return done

    def summary(self, program, *arguments, **options):
        return json.loads(self.run(program, *arguments, "--json", **options).stdout)

    def check(self, name, *settings):
        """Returns the summary of `meniscus check`, with each setting given by --set."""
        flags = [word for setting in settings for word in ["--set", setting]]
        return self.summary("meniscus", "check", name, *flags)

    def refusal(self, program, *arguments):
        return self.run(program, *arguments, status=2).stderr

    def plot(self, *arguments):
        """Runs the plotter, and returns the names of the pictures that it lists."""
        lines = self.run("meniscus-plot", *arguments).stdout.splitlines()
        assert all((self.folder / line).stat().st_size > 5000 for line in lines)
        return sorted(Path(line).name for line in lines)

    def preloading(self, source, *options):
        """Compiles C++ source, and returns the environment settings that preload it."""
        (self.folder / "preload.cpp").write_text(source)
        compiler = ["c++", "-shared", "-fPIC", *options, "-o", "preload.so", "preload.cpp"]
        subprocess.run(compiler, cwd=self.folder, check=True)
        library = str(self.folder / "preload.so")
        return {"LD_PRELOAD": library, "ASAN_OPTIONS": "verify_asan_link_order=0"}

    def contents(self, folder):
        return {file.name: file.read_bytes() for file in (self.folder / folder).iterdir()}

    def cached(self, variable):
        lines = (BUILD / "CMakeCache.txt").read_text().splitlines()
        return next((x.split("=", 1)[1] for x in lines if x.startswith(f"{variable}:")), "")


@pytest.fixture
def programs(tmp_path):
    return Programs(tmp_path)


@pytest.fixture(scope="session")
def fetched_build():
    return build_by_fetching(Programs(BUILD / "tests/fetched"))


@pytest.fixture
def case(programs):
    """Writes a case file from text or bytes, and returns its name."""

    def write(content, name="case.toml"):
        (programs.folder / name).write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return name

    return write


# This code makes file locks fail with ENOLCK, as they do on some cluster file systems. By itself,
# HDF5 tolerates only ENOSYS, and not in every build.
NO_LOCKS = """
#include <sys/syscall.h>
#include <unistd.h>
#include <cerrno>
extern "C" int flock(int, int) { return errno = ENOLCK, -1; }
extern "C" int fcntl(int file, int command, long argument) {
  const bool locks = command == 6 || command == 7;  // F_SETLK and F_SETLKW
  return locks ? (errno = ENOLCK, -1) : syscall(SYS_fcntl, file, command, argument);
}
extern "C" int fcntl64(int file, int command, long argument) {
  return fcntl(file, command, argument);
}
"""


@pytest.fixture
def without_locks(programs):
    return programs.preloading(NO_LOCKS)


# This code kills the program just before a file gets its final name.
KILLS_AT_RENAME = """
#include <fcntl.h>
#include <csignal>
#include <cstdlib>
#include <cstring>
extern "C" int renameat(int, const char*, int, const char*);
extern "C" int rename(const char* from, const char* to) {
  static int count = 0;
  if (strstr(to, getenv("KILL_NAME")) && ++count == atoi(getenv("KILL_COUNT"))) raise(SIGKILL);
  return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
"""


@pytest.fixture
def killed(programs):
    """Runs a program up to the `count`-th file with `name` in its path. Returns if it got there."""
    preload = programs.preloading(KILLS_AT_RENAME)

    def run(*command, name, count=1):
        settings = os.environ | preload | {"KILL_NAME": name, "KILL_COUNT": str(count)}
        return programs.run(*command, env=settings, status=(0, -9)).returncode == -9

    return run
