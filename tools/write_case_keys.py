"""Writes the tables of keys in docs/case-file.md from the library's tables of parameters.

Run it as you run write_python_api.py, after a change to such a table:

    PYTHON tools/write_case_keys.py build

It replaces what lies between <!--keys:TABLE--> and <!--end--> in the page.
"""

import argparse
import re
import sys
from pathlib import Path
from typing import Any, NamedTuple

from write_python_api import load_core

PAGE = Path(__file__).resolve().parents[1] / "docs/case-file.md"
MARKED = re.compile(r"(<!--keys:(\w+)-->\n).*?(<!--end-->)", re.DOTALL)


class Key(NamedTuple):
    name: str
    si_name: str
    alternative: str
    is_required: bool
    words: list[str]
    default: Any
    meaning: str


def default_of(key: Key) -> str:
    # The library holds a time step that is not given as 0, which a case may not say.
    if key.is_required or key.default is None or key.name == "time_step":
        return ""
    # The entries of a list have one default.
    value = key.default[0] if isinstance(key.default, tuple) else key.default
    if isinstance(value, bool | str):
        return f"`{str(value).lower()}`"
    return f"{value:g}".replace("e-0", "e-")


def row_of(key: Key) -> str:
    name = f"`{key.name}`" + (f", in SI `{key.si_name}`" if key.si_name else "")
    meaning = key.meaning
    if len(key.words) > 1:
        *words, last = (f"`{word}`" for word in key.words)
        meaning += f" Give {', '.join(words)} or {last}."
    if key.alternative:
        meaning += f" It replaces `{key.alternative}`."
    return f"| {name} | {default_of(key)} | {meaning} |\n".replace("|  |", "| |")


def page_with(tables: dict[str, list[Any]], page: str) -> str:
    marked = {found[2] for found in MARKED.finditer(page)}
    if marked != set(tables):
        sys.exit(f"the page must mark exactly these tables: {', '.join(tables)}")

    def filled(found: re.Match[str]) -> str:
        rows = "".join(row_of(Key(*key)) for key in tables[found[2]])
        return f"{found[1]}\n| key | default | meaning |\n|---|---|---|\n{rows}\n{found[3]}"

    return MARKED.sub(filled, page)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder with the Python module")
    parser.add_argument("--page", type=Path, default=PAGE, help="the page, if it is a copy")
    parser.add_argument("--check", action="store_true", help="fail if the page is out of date")
    options = parser.parse_args()
    old = options.page.read_text(encoding="utf-8")
    new = page_with(load_core(options.build).describe_case_keys(), old)
    if not options.check:
        options.page.write_text(new, encoding="utf-8")
    elif new != old:
        sys.exit(f"{options.page} is out of date: run tools/write_case_keys.py")


if __name__ == "__main__":
    main()
