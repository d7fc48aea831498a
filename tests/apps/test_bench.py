"""Tests the benchmark's output. The scripts in perf/ check its speed."""

import os

import pytest

BRIEF = ["meniscus-bench", "--samples", 3, "--seconds", 0.002]


def test_reports_every_combination_and_builds_can_be_compared(programs):
    flags = ["--size", "64x96,40x40", "--precision", "double,single"]
    summary = programs.summary(*BRIEF, *flags, "--out", "a")
    results = summary["results"]
    schedules = ["fused", "node"] if summary["backend"] in {"OpenMP", "Serial"} else ["node"]
    combinations = {(tuple(r["size"]), r["precision"], r["schedule"]) for r in results}
    assert len(combinations) == 4 * len(schedules)
    assert [r["schedule"] for r in results[: len(schedules)]] == schedules
    for result in results:
        assert result["lattice"] == "D2Q9"
        assert 0 < result["mlups_min"] <= result["mlups"] <= result["mlups_max"]
        assert min(result["roofline_mlups"], result["in_cache_mlups"]) > 0
        assert (result["baseline_mlups"] is not None) == (result["precision"] == "double")

    programs.run(*BRIEF, "--size", "64x96", "--out", "b")
    assert programs.plot("a", "b") == ["bench.png"]


@pytest.mark.parametrize(("size", "moved"), [("64x64", [234, 467]), ("24x24x24", [474, 867])])
def test_a_rate_is_compared_with_the_bandwidth_of_a_copy(programs, size, moved):
    flags = ["--size", size, "--problem", "channel,heat", "--schedule", "node"]
    results = programs.summary(*BRIEF, *flags)["results"]
    assert [r["bytes_per_update"] for r in results] == moved  # as counted in docs/performance.md
    for r in results:
        traffic = r["share_of_copy_bandwidth"] * r["copy_bytes_per_second"]
        assert traffic == pytest.approx(1e6 * r["mlups"] * r["bytes_per_update"])


def test_the_rock_has_a_fifth_of_pores(programs):
    flags = ["--size", "80x80x80", "--problem", "rock", "--schedule", "automatic"]
    (rock,) = programs.summary(*BRIEF, *flags)["results"]
    assert rock["storage"] == "sparse"
    assert rock["fluid_nodes"] / 80**3 == pytest.approx(0.2, abs=0.03)


def test_times_case_files_in_both_kinds_of_storage(programs):
    (programs.folder / "pipe.toml").write_text(
        "[domain]\nsize = [32, 32]\n[fluid]\nreduced_temperature = 0.8\n[run]\nsteps = 1\n"
        "[[solid]]\nshape = 'box'\nmin = [0, 0]\nmax = [31, 23.5]\n"
    )
    flags = ["--case", "pipe.toml", "--storage", "automatic,dense", "--schedule", "automatic"]
    results = programs.summary(*BRIEF, *flags)["results"]
    assert [(r["problem"], r["storage"], r["fluid_nodes"]) for r in results] == [
        ("pipe", "sparse", 256),
        ("pipe", "dense", 256),
    ]


@pytest.mark.parametrize("schedule", ["automatic", "node"])
def test_checks_its_results_before_it_times_them(programs, schedule):
    summary = programs.summary(*BRIEF, "--check", "--size", "32x32", "--schedule", schedule)
    checks = summary["checks"]
    assert len({(x["problem"], x["precision"], x["storage"]) for x in checks}) == 80
    for check in checks:
        assert check["difference"] <= check["tolerance"]
        assert check["precision"] == "double" or check["difference"] > 0
    assert summary["results"][0]["mlups"] > 0


def test_the_check_finds_a_faulty_build(programs):
    # The set-up lays each interface with the hyperbolic tangent or the exponential.
    faulty = programs.preloading(
        '#include <cmath>\nextern "C" double tanh(double x) noexcept '
        "{ return tanhl(x * (1 + 1e-7L)); }\n"
        'extern "C" double exp(double x) noexcept { return expl(x * (1 + 1e-7L)); }\n',
        "-fno-builtin",
    )
    done = programs.run(*BRIEF, "--check", status=1, env={**os.environ, **faulty})
    assert "differ from a CPU's" in done.stderr
    assert "table-3d in double precision and sparse storage" in done.stderr
    assert "MLUPS" not in done.stdout


def test_refuses_an_invalid_size(programs):
    assert "256x2048" in programs.refusal("meniscus-bench", "--size", "256")
