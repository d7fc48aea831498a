import pytest

# The errors in Table 1 of the paper, in percent, by epsilon and orientation. Each entry holds the
# original scheme at tau = 0.8 and 1.5, and then the improved scheme at the same two values.
PAPER = {
    (0, "aligned"): (0.123, 0.123, 0.123, 0.123),
    (0, "oblique"): (2.361, 2.373, 0.182, 0.189),
    (1, "aligned"): (5.221, 5.222, 0.415, 0.416),
    (1, "oblique"): (1.734, 1.779, 0.252, 0.233),
    (2, "aligned"): (12.922, 12.923, 0.389, 0.389),
    (2, "oblique"): (8.025, 8.185, 0.398, 0.293),
}


def test_table_1_and_its_figures(programs):
    cases = programs.summary("meniscus-poiseuille", "--table", "--out", "table")["cases"]
    assert len({(c["epsilon"], c["orientation"], c["scheme"], c["tau"]) for c in cases}) == 24
    for case in cases:
        column = 2 * (case["scheme"] == "improved") + (case["tau"] == 1.5)
        paper = PAPER[case["epsilon"], case["orientation"]][column] / 100
        assert case["paper_error"] == pytest.approx(paper)
        if paper > 0.01:
            assert case["error"] == pytest.approx(paper, rel=0.05), case
        else:
            assert 0 < case["error"] <= paper + 0.0003, case
        assert 0 < case["error_vs_discrete"] < 0.002, case
    assert programs.plot("table") == ["poiseuille_improved.png", "poiseuille_original.png"]


def test_the_full_domain_reaches_the_strips_steady_state(programs):
    small = ["--width", 40, "--orientation", "oblique", "--tau", 1.5]
    (strip,) = programs.summary("meniscus-poiseuille", *small)["cases"]
    (full,) = programs.summary("meniscus-poiseuille", *small, "--domain", "full")["cases"]
    assert full["parameters"]["domain"]["size"] == [61, 61]
    assert full["error"] == pytest.approx(strip["error"], rel=1e-4)
    assert full["paper_error"] is None


def test_a_run_that_does_not_converge_fails(programs):
    done = programs.run("meniscus-poiseuille", "--max-steps", "1e4", "--no-accelerate", status=1)
    assert "no steady state after 10000 steps" in done.stderr


def test_divergence_fails_with_the_step_the_node_and_a_fix(programs):
    message = programs.run(
        "meniscus-poiseuille", "--force", "0.05", "--orientation", "oblique", status=1
    ).stderr
    assert all(part in message for part in ["at step", "at node (", "lower the force"])


@pytest.mark.parametrize(("force", "is_fast"), [(1e-6, False), (3e-6, True)])
def test_a_flow_too_fast_for_the_lattice_gets_a_warning(programs, force, is_fast):
    flags = ["--width", 100, "--tau", 0.8, "--force", force]
    warnings = programs.summary("meniscus-poiseuille", *flags)["warnings"]
    assert any("lower --force" in warning for warning in warnings) == is_fast
