"""Opens reports with hostile names in Chromium, and fails on anything that a reader's browser should not meet.

Usage: browser.py COCA CHROMIUM

browser.js looks for injected elements, sideways overflow and figures that cannot be saved. A script's error shows on
the console, and so does any request, since the report is given a content security policy that refuses them all.
"""

import csv
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

SAMPLES = 36
NAMES = [
    "<img src=x onerror=alert(1)>",
    "</text></svg><script>alert(1)</script>",
    '"\'><b a="&amp; ]]> <!--',
    "W" * 300,
    "遺伝子\uffff" * 20,
]
VIEWS = ['<img src=x> "a".csv', "b" * 120 + ".csv"]
COLUMN = "<img src=y>"
COMMANDS = [
    ["cv", "--rho", "0,0.1", "--lambda", "0", "--components", "2", "--bootstrap", "5", "--permutations", "19"],
    ["compare", "--splits", "2", "--folds", "2"],
]
POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-logging=stderr",
    # Lets the checking page look into the report's frame.
    "--allow-file-access-from-files",
]


def write_tables(folder: Path) -> None:
    draw = random.Random(0)
    samples = [f"{NAMES[sample % len(NAMES)]}{sample}" for sample in range(SAMPLES)]
    tables = {view: [["sample", *NAMES]] for view in VIEWS} | {"y.csv": [["sample", COLUMN]]}
    for index, sample in enumerate(samples):
        for view in VIEWS:
            tables[view].append([sample, *(str(index % 4 + draw.gauss(0, 1)) for _ in NAMES)])
        tables["y.csv"].append([sample, NAMES[index % 4]])
    for name, rows in tables.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)


def faults(chromium: str, folder: Path) -> Iterator[str]:
    """Those of the report in `folder`."""
    report = folder / "report.html"
    before, after = report.read_text(encoding="utf-8").split("<head>", 1)
    policy = f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    report.write_text(f"{before}<head>{policy}{after}", encoding="utf-8")
    shutil.copy(Path(__file__).with_suffix(".js"), folder)
    page = folder / "check.html"
    page.write_text('<!DOCTYPE html><body><iframe></iframe><script src="browser.js"></script>')
    # Chromium's sandbox does not start as root.
    sandbox = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [chromium, *FLAGS, *sandbox, f"--user-data-dir={folder / 'profile'}", "--dump-dom", page.as_uri()]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    yield from re.findall(r":CONSOLE.*", run.stderr)
    if "<body>no faults</body>" not in run.stdout:
        yield run.stdout or "the page did not load"


def main(coca: str, chromium: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_tables(folder)
        for command in COMMANDS:
            arguments = [*command, *VIEWS, "--outcome", "y.csv", "--out", command[0]]
            run = subprocess.run([Path(coca).resolve(), *arguments], cwd=folder, capture_output=True, text=True)
            if run.returncode != 0:
                yield run.stderr
                continue
            yield from (f"{command[0]}: {fault}" for fault in faults(chromium, folder / command[0]))


if __name__ == "__main__":
    sys.exit("\n".join(main(*sys.argv[1:])) or None)
