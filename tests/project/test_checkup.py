"""Tests the archive that checks and times a build on another machine."""

import json
import os
import re
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest
from mock_system import ROOT, MockSystem

BUILD = Path(os.environ.get("MENISCUS_BUILD", ROOT / "build"))


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    command = ["cmake", "--build", BUILD, "--target", "checkup_archive"]
    subprocess.run(command, env=os.environ | {"MENISCUS_PACK_QUICKLY": "1"}, check=True)
    archive = max(BUILD.glob("meniscus-checkup-*.tar.xz"), key=os.path.getmtime)
    folder = tmp_path_factory.mktemp("a folder")
    with tarfile.open(archive) as opened:
        opened.extractall(folder)
    return folder / archive.name.removesuffix(".tar.xz")


@pytest.fixture
def copy(unpacked, tmp_path):
    return shutil.copytree(unpacked, tmp_path / "copy")


def checkup(top, folder, *flags, status=0):
    done = subprocess.run(
        [top / "checkup", *map(str, flags)], cwd=folder, capture_output=True, text=True, check=False
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def statuses(report):
    summary = json.loads((report / "summary.json").read_text())
    assert summary["complete"]
    return {stage["name"]: stage["status"] for stage in summary["stages"]}


def replace(program, script):
    program.write_text(f"#!/bin/sh\n{script}\n")


@pytest.mark.parametrize("glibc", ["2.17", "2.999"])
def test_the_programs_need_no_library_of_the_machine(unpacked, tmp_path, glibc):
    system = MockSystem(tmp_path)
    system.command("getconf", f"echo glibc {glibc}")
    for program in (unpacked / "bin").iterdir():
        trace = system.run(program, "--help", LD_DEBUG="libs")
        loaded = re.findall(r"calling init: (.*)", trace.rsplit("transferring control", 2)[1])
        # A library may also load optional plug-ins that it finds on the machine.
        needs = subprocess.check_output(["ldd", unpacked / "libexec" / program.name], text=True)
        needed = set(re.findall(r"(\S+) =>", needs))
        foreign = {Path(x).name for x in loaded if not x.startswith(str(unpacked))} & needed
        foreign = {x for x in foreign if not re.match(r"lib(cuda\.|amd|hsa|drm|LLVM|clang|z3)", x)}
        assert len(loaded) > 10
        if glibc == "2.17":
            assert not foreign
        else:
            assert "libc.so.6" in foreign
            assert foreign <= {x.name for x in (unpacked / "glibc").iterdir()}


@pytest.mark.parametrize("stage", ["poiseuille", "case-file", "tests-Checkpoint", "tests-Param*"])
def test_a_stage_passes_with_the_inputs_of_the_archive(unpacked, tmp_path, stage):
    checkup(unpacked, tmp_path, "--only", stage)
    assert set(statuses(tmp_path / "results/checkup").values()) == {"passed"}
    assert {x.name for x in tmp_path.glob("results/checkup/*")} == {"summary.json", "log.txt"}


def test_the_tests_read_the_archive_and_not_the_checkout(copy, tmp_path):
    shutil.rmtree(copy / "source/tests")
    checkup(copy, tmp_path, "--only", "tests-Checkpoint", "--out", "a", status=1)
    assert "checkpoint_version_1.h5" in (tmp_path / "a/log.txt").read_text()


def test_an_error_above_the_papers_fails(copy, tmp_path):
    summary = '{\n"error": 0.02,\n"paper_error": 0.00389\n}'
    replace(copy / "bin/meniscus-poiseuille", f"mkdir out; echo '{summary}' >out/summary.json")
    checkup(copy, tmp_path, "--only", "poiseuille", "--out", "a", status=1)
    assert statuses(tmp_path / "a") == {"poiseuille": "failed"}


def test_it_goes_on_after_a_crash_and_its_report_is_drawn(programs, copy):
    small = "--size 32x32 --samples 1 --seconds 0.001 --schedule automatic --out out"
    replace(
        copy / "bin/meniscus-bench",
        f'case "$*" in *double*4096*) kill -ABRT $$ ;; esac\n'
        f'exec "{programs.build}/bin/meniscus-bench" {small}',
    )
    checkup(copy, programs.folder, "--only", "bench*", "--out", "a", status=1)
    assert list(statuses(programs.folder / "a").values()) == ["failed", *5 * ["passed"]]
    programs.run("meniscus-bench", *small.split())
    assert programs.plot("a", "out") == ["bench.png"]
    assert "already holds a report" in checkup(copy, programs.folder, "--out", "a", status=2).stderr


def test_a_stage_that_hangs_is_stopped(programs, copy):
    replace(copy / "bin/meniscus-bench", "exec sleep 100")
    checkup(copy, programs.folder, "--only", "bench*", "--seconds", 3, "--out", "a", status=1)
    assert list(statuses(programs.folder / "a").values()) == 6 * ["out of time"]
    assert "no benchmark passed" in programs.refusal("meniscus-plot", "a")


def test_the_sanitizer_of_a_cuda_build_can_fail_it(copy, tmp_path, monkeypatch):
    system = MockSystem(tmp_path)
    system.command("compute-sanitizer", "[ $2 = racecheck ]")
    monkeypatch.setenv("PATH", system.environment["PATH"])
    (copy / "backend").write_text("cuda\n")
    checkup(copy, tmp_path, "--only", "sanitizer*", "--out", "a", status=1)
    assert list(statuses(tmp_path / "a").values()) == ["failed", "passed"]
    assert len(system.calls("compute-sanitizer", "--error-exitcode")) == 2


@pytest.mark.parametrize(
    ("flags", "words"),
    [(["--only", "nothing"], "no stage"), (["--seconds", "1.5"], "whole"), (["--out"], "a value")],
)
def test_bad_flags_are_refused(unpacked, tmp_path, flags, words):
    assert words in checkup(unpacked, tmp_path, *flags, status=2).stderr
    assert not list(tmp_path.rglob("summary.json"))
