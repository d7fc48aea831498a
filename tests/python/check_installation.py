"""Uses the installed package and its programs in a scratch folder. Run it with that Python.

With --repaired, it also requires that the wheel has brought its own libraries.
"""

import importlib.metadata
import json
import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import meniscus

PACKAGE = Path(meniscus.__file__).parent
SCRIPTS = Path(sysconfig.get_path("scripts"))


def output_of(program, *arguments):
    return subprocess.check_output([SCRIPTS / program, *arguments], text=True)


def check():
    version = importlib.metadata.version("meniscus")
    assert meniscus.__version__ == version
    assert (PACKAGE / "_core.pyi").exists() and (PACKAGE / "py.typed").exists()
    for program in ["meniscus-plot", *(file.name for file in PACKAGE.glob("bin/*"))]:
        assert version in output_of(program, "--version"), program

    case = meniscus.EXAMPLES / "drop-si.toml"
    json.loads(output_of("meniscus", "run", case, "--set=run.time=2e-4", "--out=a", "--json"))
    assert "snapshots.png" in output_of("meniscus-plot", "a")
    result = meniscus.load(meniscus.run_case(case, "b", {"run.time": 2e-4}))
    assert (result.fields().density == meniscus.load("a").fields().density).all()
    meniscus.plot.snapshots(result).savefig("b.png")
    assert Path("b.png").stat().st_size > 5000

    if "--repaired" in sys.argv:
        loaded = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
        for name in ["libhdf5", "libgomp", "libtiff", "libpng", "libfmt"]:
            files = [file for file in loaded if name in file]
            assert files and all(file.startswith(str(PACKAGE.parent)) for file in files), files
    print(f"Meniscus {version} works in {PACKAGE}, with {result.summary['instructions']}")


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    check()
