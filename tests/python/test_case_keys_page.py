"""The manual's tables of keys follow the tables of parameters."""

import subprocess
import sys


def write_case_keys(programs, *flags):
    command = [sys.executable, "-B", programs.root / "tools/write_case_keys.py", programs.build]
    return subprocess.run([*command, *flags], capture_output=True, text=True, check=False)


def test_the_page_is_up_to_date(programs):
    done = write_case_keys(programs, "--check")
    assert done.returncode == 0, done.stderr


def test_a_stale_page_is_noticed_and_mended(programs):
    text = (programs.root / "docs/case-file.md").read_text()
    page = programs.folder / "stale.md"
    page.write_text(text.replace("| `tau` | 1 |", "| `tau` | 2 |"))
    assert "out of date" in write_case_keys(programs, "--page", page, "--check").stderr
    assert write_case_keys(programs, "--page", page).returncode == 0
    assert page.read_text() == text
