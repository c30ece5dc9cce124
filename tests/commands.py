"""The `rslkit` command, run as a user runs it."""

import json
import subprocess
import sys


def rslkit(*arguments, cwd=None):
    command = [sys.executable, "-m", "rslkit", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, check=False)


def json_of(*arguments):
    done = rslkit(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def refusal(*arguments):
    """The one line with which bad input is refused."""
    done = rslkit(*arguments)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    [line] = [line for line in done.stderr.splitlines() if not line.startswith("[")]
    return line
