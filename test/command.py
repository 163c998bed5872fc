"""Runs the built program as a user would."""
import csv
import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BIN = Path(os.environ.get("COOP_UWB_BIN", ROOT / "build" / "bin"))
CORRIDOR = ROOT / "examples" / "corridor.toml"


def call(*arguments, program="coop-uwb", cwd=None):
    words = [BIN / program, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, cwd=cwd, timeout=900)


def start(*arguments, **options):
    return subprocess.Popen([BIN / "coop-uwb", *map(str, arguments)], text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)


def succeed(*arguments, **options):
    done = call(*arguments, **options)
    assert done.returncode == 0, done.stderr
    assert "warning" not in done.stderr
    return done.stdout


def rows(*arguments):
    return list(csv.DictReader(succeed(*arguments, "--csv").splitlines(keepends=True)))


def refusal(*arguments):
    """Returns the one line with which the program refuses bad input."""
    done = call(*arguments)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    (line,) = done.stderr.splitlines()
    return line


def query(folder, sql):
    with closing(sqlite3.connect(folder / "results.sqlite")) as database:
        return database.execute(sql).fetchall()


def assert_plots(folder, *names):
    for name in names:
        assert (folder / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        assert "</svg>" in (folder / f"{name}.svg").read_text()
        assert f"'{name}.dat'" in (folder / f"{name}.gp").read_text()
        assert (folder / f"{name}.dat").stat().st_size > 0
