"""Tests that every released flag still exists. Add to these lists, but never remove from them."""

import re

import pytest

COMMON = "help version out overwrite json quiet"
RANKS = f"{COMMON} weights blocks gpu-aware-mpi"
VALIDATION = (
    f"{RANKS} scheme epsilon reduced-temperature tau precision schedule"
    " tolerance max-steps accelerate no-accelerate"
)
RELEASED = {
    "meniscus run": f"{RANKS} set resume max-time",
    "meniscus check": f"{RANKS} set",
    "meniscus eos": f"{COMMON} eos reduced-temperature epsilon k1 scale interface-width"
    " surface-tension acentric-factor",
    "meniscus-annulus": f"{VALIDATION} inner-radius outer-radius force",
    "meniscus-bench": f"{RANKS} size precision schedule scheme problem baseline no-baseline"
    " samples seconds",
    "meniscus-coexistence": VALIDATION,
    "meniscus-droplet": f"{VALIDATION} resume max-time width height gravity steps offset seed"
    " launch-speed gas-density settled history-every fields-every checkpoint-every",
    "meniscus-laplace": f"{VALIDATION} dimensions dimension size radii tension-factors",
    "meniscus-plot": "help version out json quiet no-animation slice",
    "meniscus-poiseuille": f"{VALIDATION} table orientation normal flow flow-direction domain"
    " walls width force",
    "meniscus-wetting": f"{VALIDATION} contact-angle dimensions dimension surface radius"
    " start-angle",
}


@pytest.mark.parametrize("program", RELEASED)
def test_no_released_flag_is_gone(programs, program):
    text = programs.run(*program.split(), "--help").stdout
    names = " ".join(re.findall(r"^  (-.*?)(?:  |$)", text, re.MULTILINE))
    assert set(RELEASED[program].split()) <= set(re.findall(r"--([\w-]+)", names))
