"""Tests tools/get-kokkos with a mock apt and CMake, on a file system without locks."""

import os
import shutil
import signal
import tarfile
import time

import pytest
from mock_system import ROOT, MockSystem, finish

APT = """
case " $* " in
  *" indextargets "*) . /etc/os-release
    echo "file:/mirror ${UBUNTU_CODENAME:-$VERSION_CODENAME} main" ;;
  *" --tar-only "*) cp "$HOME"/trilinos_*.orig.tar.gz . ;;
  *" source "*) exit 100 ;;
esac
"""
# This mock of CMake installs a file that identifies the run. During the second build it waits for
# as long as the file HOLD exists.
CMAKE = """
case $1 in
  -S) mkdir "$4" && cp -r "$2" "$HOME/configured-$RUN-${2##*/}" ;;
  --build) if [[ $2 == *kernels ]]; then
      touch "$HOME/building-$RUN"
      for _ in {1..1200}; do [ -e "$HOLD" ] || break; sleep 0.05; done
    fi; [ -d "$2" ] ;;
  --install) mkdir -p "$DESTDIR$HOME/cache/kokkos"
    echo "$RUN" >"$DESTDIR$HOME/cache/kokkos/${2##*/}" ;;
esac
"""
POOL = "core/src/impl/Kokkos_MemoryPool.cpp"
ARCH = "cmake/kokkos_arch.cmake"
GPUS = """KOKKOS_ARCH_OPTION(AMPERE80        GPU  "Ampere")
CHECK_CUDA_ARCH(AMPERE80  sm_80)
CHECK_AMDGPU_ARCH(VEGA908 gfx908)"""
CUDA_FILES = {
    3: ["Kokkos_Cuda_Half.hpp", "Kokkos_CudaSpace.cpp"],
    4: ["Kokkos_Cuda_Instance.hpp"],
    5: [],
}


def offer_kokkos(system, series):
    files = {
        "kokkos/CMakeLists.txt": f"set(Kokkos_VERSION_MAJOR {series})",
        f"kokkos/{ARCH}": GPUS,
        "kokkos/LICENSE": "",
        "kokkos-kernels/LICENSE": "",
        f"kokkos/{POOL}": "// pool",
        "kokkos/core/src/impl/Kokkos_Error.cpp": "",
        "kokkos/core/src/impl/Kokkos_HostSpace.cpp": "",
    } | {f"kokkos/core/src/Cuda/{name}": "" for name in CUDA_FILES[series]}
    tree = system.folder / f"Trilinos-{series}"
    for name, text in files.items():
        (tree / "packages" / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / "packages" / name).write_text(text + "\n")
    with tarfile.open(system.folder / "trilinos_1.orig.tar.gz", "w:gz") as archive:
        archive.add(tree, tree.name)


@pytest.fixture
def system(tmp_path):
    system = MockSystem(tmp_path)
    system.command("apt-get", APT)
    system.command("cmake", CMAKE)
    system.command("flock", "echo 'flock: 9: Function not implemented' >&2; exit 71")
    system.command("nvcc", "printf '%s\\n' sm_80 sm_89 sm_90 sm_100")
    system.command("hipcc", "[ $1 != --offload-arch=gfx950 ]")
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    offer_kokkos(system, 3)
    return system


def start(system, run, backend="openmp", arch="", **variables):
    prefix = system.folder / "cache/kokkos"
    return system.start(
        system.folder / "tools/get-kokkos", backend, prefix, arch, RUN=run, **variables
    )


def start_and_hold(system, run):
    (system.folder / "hold").touch()
    process = start(system, run, HOLD=system.folder / "hold")
    deadline = time.monotonic() + 30
    while not (system.folder / f"building-{run}").exists():
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.02)
    return process


def assert_installed_by(system, run):
    prefix = system.folder / "cache/kokkos"
    assert {x.name for x in prefix.iterdir() if not x.name.startswith("build-")} == {
        "complete",
        "share",
    }
    assert [x.read_text().strip() for x in prefix.glob("build-*")] == [run, run]
    assert len(list(prefix.glob("share/doc/*/LICENSE"))) == 2


def work_folders(system):
    return list(system.folder.glob("cache/kokkos-work.*"))


@pytest.mark.parametrize("status", [71, 127], ids=["no locks", "no flock command"])
def test_it_builds_once_without_locks(system, status):
    system.command("flock", f"exit {status}")
    finish(start(system, "first"))
    finish(start(system, "second"))
    assert_installed_by(system, "first")
    assert len(system.calls("cmake", "--build")) == 2
    assert not work_folders(system)


def test_runs_that_overlap_do_not_mix_their_files(system):
    slow = start_and_hold(system, "slow")
    finish(start(system, "quick"))
    (system.folder / "hold").unlink()
    finish(slow)
    assert_installed_by(system, "quick")
    assert not work_folders(system)


def test_a_killed_run_does_not_block_the_next(system):
    killed = start_and_hold(system, "killed")
    os.killpg(killed.pid, signal.SIGKILL)
    finish(killed, -signal.SIGKILL)
    (left,) = work_folders(system)
    os.utime(left, (0, 0))
    finish(start(system, "next"))
    assert_installed_by(system, "next")
    assert not work_folders(system)


def test_an_unfinished_prefix_is_replaced(system):
    (system.folder / "cache/kokkos/include").mkdir(parents=True)
    finish(start(system, "first"))
    assert_installed_by(system, "first")


@pytest.mark.parametrize(("series", "standard"), [(3, 17), (4, 17), (5, 20)])
def test_each_series_gets_its_own_edits_and_options(system, series, standard):
    offer_kokkos(system, series)
    finish(start(system, "first", "cuda", "AMPERE80"))
    assert len(system.calls("cmake", f"-DCMAKE_CXX_STANDARD={standard}")) == 2
    assert bool(system.calls("cmake", "-DKokkos_ENABLE_CUDA_LAMBDA=ON")) == (series == 3)
    pool = (system.folder / "configured-first-kokkos" / POOL).read_text()
    assert ("<cstdint>" in pool) == (series == 3)


def test_a_build_without_a_new_patch_is_replaced(system):
    finish(start(system, "first"))
    with (system.folder / "tools/adapt-kokkos").open("a") as script:
        script.write('touch "$1/patched"\n')
    finish(start(system, "second"))
    assert_installed_by(system, "second")
    assert (system.folder / "configured-second-kokkos/patched").exists()


@pytest.mark.parametrize(
    ("backend", "arch", "check"),
    [
        ("cuda", "ADA89", "CHECK_CUDA_ARCH(ADA89 sm_89)"),
        ("cuda", "HOPPER90", "CHECK_CUDA_ARCH(HOPPER90 sm_90)"),
        ("cuda", "BLACKWELL100", "CHECK_CUDA_ARCH(BLACKWELL100 sm_100)"),
        ("hip", "AMD_GFX90A", "CHECK_AMDGPU_ARCH(AMD_GFX90A gfx90a)"),
        ("hip", "AMD_GFX942", "CHECK_AMDGPU_ARCH(AMD_GFX942 gfx942)"),
    ],
)
def test_kokkos_3_is_taught_a_newer_gpu(system, backend, arch, check):
    finish(start(system, "first", backend, arch))
    patched = (system.folder / "configured-first-kokkos" / ARCH).read_text()
    assert check in patched and f"KOKKOS_ARCH_OPTION({arch} " in patched
    assert system.calls("cmake", f"-DKokkos_ARCH_{arch}=ON")


@pytest.mark.parametrize(
    ("series", "backend", "arch", "words"),
    [
        (4, "cuda", "BLACKWELL100", "Kokkos 4 cannot be built for the GPU BLACKWELL100"),
        (3, "hip", "AMD_GFX1100", "Kokkos 3 cannot be built for the GPU AMD_GFX1100"),
        (3, "cuda", "VOLTA70", "compiler cannot compile for VOLTA70"),
        (3, "hip", "AMD_GFX950", "compiler cannot compile for AMD_GFX950"),
    ],
)
def test_a_gpu_that_cannot_be_built_for_is_refused(system, series, backend, arch, words):
    offer_kokkos(system, series)
    assert words in finish(start(system, "first", backend, arch), 2)
    assert not system.calls("cmake")
