"""meniscus-porous on several ranks."""

import pytest

PACK = """
domain = { size = [40, 36], periodic = [false, true] }
fluid = { reduced_temperature = 0.8, interface_width = 4 }
run.steps = 1500
solid = [{ shape = "ball", center = [22.3, 3.1], radius = 9, contact_angle = 50 }]
"""


@pytest.mark.parametrize(
    "words",
    [
        "permeability --set run.steps=20000",
        "capillary-pressure --points 2",
        "relative-permeability --saturations 0.5 --tolerance 0.01",
    ],
)
def test_two_ranks_give_the_results_of_one(programs, jobs, case, words):
    command, *flags = words.split()
    arguments = ["meniscus-porous", command, case(PACK), *flags]
    alone = programs.summary(*arguments)
    shared = jobs.summary([jobs.rank(*arguments)] * 2)
    assert shared["porosity"] == alone["porosity"]
    assert shared.get("permeability") == pytest.approx(alone.get("permeability"), rel=1e-6)
    for point, expected in zip(shared.get("points", []), alone.get("points", []), strict=True):
        assert point == pytest.approx(expected, rel=1e-6)
