"""The manual's Python examples run as they are printed."""

import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = {
    page.name: blocks
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    if (blocks := re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL))
}


def test_there_are_examples():
    assert {"README.md", "python.md"} <= set(PAGES)


@pytest.mark.parametrize("page", sorted(PAGES))
def test_the_examples_of_a_page_run_in_their_order(script, page):
    script("\n".join(block for block in PAGES[page] if "mpi4py" not in block))
    for block in PAGES[page]:
        if "mpi4py" in block and "MENISCUS_MPIEXEC" in os.environ:
            script(block, ranks=2)
