"""A machine whose apt, CMake and other commands are shell scripts that record their calls."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class MockSystem:
    def __init__(self, folder):
        self.folder = folder
        self.bin = folder / "bin"
        self.bin.mkdir()
        self.record = folder / "calls"
        self.record.touch()
        self.environment = {"PATH": f"{self.bin}:{os.environ['PATH']}", "HOME": str(folder)}

    def command(self, name, script=""):
        file = self.bin / name
        file.write_text(f'#!/usr/bin/env bash\necho "{name} $*" >>"{self.record}"\n{script}\n')
        file.chmod(0o755)

    def calls(self, name, *words):
        """Returns the recorded calls of a command that have all of these arguments."""
        calls = [line.split() for line in self.record.read_text().splitlines()]
        return [call for call in calls if call[0] == name and set(words) <= set(call)]

    def start(self, *command, **variables):
        return subprocess.Popen(
            list(map(str, command)),
            env=self.environment | {name: str(value) for name, value in variables.items()},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )

    def run(self, *command, status=0, **variables):
        return finish(self.start(*command, **variables), status)


def finish(process, status=0):
    """Waits for a process, and returns its standard error."""
    _, errors = process.communicate(timeout=60)
    assert process.returncode == status, errors
    return errors
