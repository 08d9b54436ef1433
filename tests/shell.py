"""The commands of the manual, run by a shell."""

import os
import re
import subprocess
from pathlib import Path

from harness import BINARY, ROOT


def documented(page):
    """A page's commands, and the lines that it shows as their output."""
    text = (ROOT / page).read_text()
    commands = re.findall(r"^    ((?:hornview|sqlite3|examples/)(?:.*\\\n)*.*)", text, re.M)
    shown = set("".join(re.findall(r"```text\n(.*?)```", text, re.S)).splitlines())
    assert len(commands) > 4 and shown
    return commands, shown


def shell(script, folder, **environment):
    """Runs a script in a folder that has the examples, with the binary under test on the path."""
    (folder / "examples").symlink_to(ROOT / "examples")
    path = f"{Path(BINARY).parent}:{os.environ['PATH']}"
    done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=folder, capture_output=True, text=True, env=os.environ | {"PATH": path} | environment)
    assert done.returncode == 0, done.stderr
    return done.stdout
