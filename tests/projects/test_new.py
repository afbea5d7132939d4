"""`eventsim new` writes a project that runs and passes its own test."""

import json
import re
import subprocess
import sys

from support import cli, write


def test_a_new_project_works(folder):
    cli("new", "my project")
    assert re.fullmatch(
        r"read: start_rates.csv .*\n(  .*\n)+No faults found.\n",
        cli("check", "my project/reform.yaml"),
    )
    assert "prevalence" in cli("run", "my project/reform.yaml")
    tested = subprocess.run(
        [sys.executable, "-m", "pytest"],
        cwd="my project",
        capture_output=True,
        text=True,
        check=False,
    )
    assert "1 passed" in tested.stdout
    schema = json.loads((folder / "my project" / "scenario.schema.json").read_text())
    assert "smoking.start_rate" in schema["properties"]["parameters"]["anyOf"][0]["properties"]
    write("my project/smoking.py", "Mine")
    assert "exists already" in cli("new", "my project", status=2)
    assert (folder / "my project" / "smoking.py").read_text() == "Mine"
