import json
import os
import resource

import pytest

QUICK = ["meniscus-poiseuille", "--width", 40, "--tau", 1.5]


def test_every_program_has_help_and_a_version(programs):
    for program in sorted(path.name for path in (programs.build / "bin").iterdir()):
        assert "--help" in programs.run(program, "--help").stdout
        version = programs.run(program, "--version").stdout
        assert version.startswith("Meniscus ")
        if program != "meniscus-plot":
            assert all(part in version for part in ["back end", "Kokkos", "commit"])


def test_a_program_with_commands_lists_them_or_runs_its_default(programs):
    assert "d2-law" in programs.run("meniscus-evaporation", "--help").stdout
    assert "--superheat" in programs.run("meniscus-evaporation", "d2-law", "--help").stdout
    assert "one of the commands" in programs.refusal("meniscus-evaporation", "boil")
    message = programs.refusal("meniscus-evaporation", "--radius", 30)
    assert "see meniscus-evaporation films --help" in message


def test_the_printed_table_has_the_values_of_the_summary(programs):
    heading, *lines, _ = programs.run(
        *QUICK, "--table", "--epsilon", 1, "--out", "a"
    ).stdout.splitlines()
    cases = json.loads((programs.folder / "a/summary.json").read_text())["cases"]
    for line, case in zip(lines, cases, strict=True):
        printed = dict(zip(heading.split(), line.split(), strict=True))
        assert printed["scheme"] == case["scheme"] and int(printed["steps"]) == case["steps"]
        assert printed["error"] == f"{case['error']:.3%}" and printed["paper_error"] == "-"


def test_json_prints_exactly_the_summary(programs):
    printed = programs.run(*QUICK, "--json", "--out", "a").stdout
    assert printed == (programs.folder / "a/summary.json").read_text()
    assert json.loads(printed)["cases"][0]["parameters"]["fluid"]["tau"] == 1.5


def test_quiet_prints_nothing(programs):
    done = programs.run(*QUICK, "--quiet")
    assert done.stdout + done.stderr == ""


def test_kokkos_gets_its_own_flags(programs):
    assert (
        programs.summary(
            *QUICK,
            "--kokkos-threads=1"
            if "Kokkos 3" in programs.run(QUICK[0], "--version").stdout
            else "--kokkos-num-threads=1",
        )["threads"]
        == 1
    )


def test_results_are_never_replaced_unasked(programs):
    programs.run(*QUICK)
    programs.run(*QUICK)
    assert (programs.folder / "results/poiseuille-2/summary.json").exists()

    first = programs.folder / "results/poiseuille"
    (first / "notes.txt").write_text("mine")
    before = (first / "summary.json").read_text()
    assert "--overwrite" in programs.refusal(*QUICK, "--out", first)
    programs.refusal(*QUICK, "--out", first, "--overwrite", "--epsilon", "0", "--tau", "0.4")
    assert (first / "summary.json").read_text() == before

    programs.run(*QUICK, "--out", first, "--overwrite", "--epsilon", 1)
    assert len(list(first.glob("profile*.csv"))) == 1
    assert (first / "notes.txt").read_text() == "mine"


def test_a_folder_that_cannot_be_made_fails(programs):
    (programs.folder / "file").touch()
    assert "cannot write" in programs.run(*QUICK, "--out", "file/folder", status=1).stderr


@pytest.mark.parametrize(
    ("arguments", "part"),
    [
        (["--tau", "0.5"], "above 0.5"),
        (["--tau", "nan"], "finite"),
        (["--tau", "0,8"], "such as 0.5"),
        (["--reduced-temperature", "1.1"], "critical point"),
        (["--scheme", "best"], "improved, original"),
        (["--width", "3"], "--width"),
        (["--force", "0"], "--force"),
        (["--max-steps", "1.5"], "whole number"),
        (["--tua", "1"], "--help"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(programs, arguments, part):
    assert part in programs.refusal("meniscus-poiseuille", *arguments)
    assert not list(programs.folder.iterdir())


def test_the_plotter_refuses_a_folder_without_results(programs):
    assert "summary.json" in programs.refusal("meniscus-plot", "nowhere")
    (programs.folder / "summary.json").write_text("[1,")
    assert "summary.json" in programs.refusal("meniscus-plot", ".")


def test_an_allocation_that_fails_gets_our_own_message(programs, case):
    if "sanitize" in programs.cached("CMAKE_CXX_FLAGS") or programs.cached("MENISCUS_BACKEND") in {
        "cuda",
        "hip",
    }:
        pytest.skip("these builds cannot start within a limit on their addresses")
    name = case(
        "[domain]\nsize = [4000, 4000]\n[fluid]\nreduced_temperature = 0.8\n[run]\nsteps = 1"
    )

    def just_above_the_fields():  # which take 1.30 GB, so that the check of memory passes
        resource.setrlimit(resource.RLIMIT_AS, (1_310_000_000,) * 2)

    done = programs.run(
        "meniscus",
        "run",
        name,
        status=1,
        preexec_fn=just_above_the_fields,
        env=os.environ | {"OMP_NUM_THREADS": "1"},
    )
    assert "no room for an array of" in done.stderr and "lower domain.size" in done.stderr
