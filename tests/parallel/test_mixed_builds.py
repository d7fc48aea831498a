"""Tests one MPI job that mixes this build with a Serial build running the GPU's schedule."""

import shutil

RUN = ["run", "case.toml"]
NODE = ["--set", "run.schedule=node"]


def test_two_builds_share_a_job_and_the_faster_gets_more(programs, jobs, fetched_build):
    serial = fetched_build / "_deps/meniscus-build/bin/meniscus"
    programs.run("meniscus", *RUN, "--out", "alone")
    ranks = [jobs.rank("meniscus", *RUN, "--out", "mixed"), [serial, *RUN, *NODE]]
    first, second = jobs.summary(ranks)["blocks"]
    jobs.assert_same_fields("alone", "mixed")
    assert (second["backend"], second["schedule"]) == ("Serial", "node")
    assert first["size"][1] + second["size"][1] == 83
    if first["backend"] == "OpenMP":
        assert first["schedule"] == "fused"
        assert first["size"][1] > second["size"][1]


def test_another_version_is_refused(programs, jobs):
    version = programs.summary("meniscus", "eos")["version"].encode()
    other = shutil.copy(programs.build / "bin/meniscus", programs.folder / "other")
    other.write_bytes(other.read_bytes().replace(version + b"\0", b"9" + version[1:] + b"\0"))
    message = jobs.error([jobs.rank("meniscus", *RUN), [other, *RUN]], status=2)
    assert "disagree on the version" in message
