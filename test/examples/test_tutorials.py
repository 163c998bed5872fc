"""Follows the README's first commands and each tutorial in an empty folder, as a reader would.

In a tutorial, a ``code-block`` of ``sh`` is run, and one of ``text`` holds lines that the last of
those printed, with ``...`` for any that are left out. Any other is added to the file that the text
before it names last, and an ``image`` is the PNG that is named likewise. A number in bold is one
of the last printed lines that are shown.

``COOP_UWB_REDRAW=1 ./coop-uwb test -R test_tutorials`` also puts the figures into doc/figures.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap

import pytest
from command import BIN, ROOT, assert_plots

DIRECTIVE = re.compile(r"^\.\. (code-block|image):: (\S+)\n((?:(?:   .*)?\n)*)", re.MULTILINE)
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")

# The launcher without its building, which would disturb the other tests.
LAUNCHER = """#!/bin/bash
set -e
build={build}
case $1 in
python) exec {python} "${{@:2}}" ;;
example)
    g++ -Wall -Werror "examples/$2.cc" -o "$2" -I "$build/include" -L "$build" \\
        "-Wl,-rpath,$build" $(PKG_CONFIG_PATH=$build pkg-config --cflags --libs coop-uwb)
    exec "./$2" "${{@:3}}" ;;
*) exec -a "$0" "$build/bin/coop-uwb" "$@" ;;
esac
"""


@pytest.fixture
def folder(tmp_path):
    launcher = tmp_path / "coop-uwb"
    launcher.write_text(LAUNCHER.format(build=shlex.quote(str(BIN.parent)),
                                        python=shlex.quote(sys.executable)))
    launcher.chmod(0o755)
    (tmp_path / "examples").mkdir()
    return tmp_path


def type_in(commands, folder):
    done = subprocess.run(["bash", "-e", "-c", commands], cwd=folder, capture_output=True,
                          text=True, timeout=900)
    assert done.returncode == 0 and "warning" not in done.stderr.lower(), commands + done.stderr
    return done.stdout


def is_rounded(shown, value):
    """Whether a number is a value to its last digit. Another libm may move that by a little."""
    decimals = len(shown.partition(".")[2])
    return abs(float(shown) - float(value)) <= 0.5001 * 10 ** -decimals + 0.002 * abs(float(value))


def is_same(shown, printed):
    return (NUMBER.sub("0", shown).split() == NUMBER.sub("0", printed).split()
            and all(map(is_rounded, NUMBER.findall(shown), NUMBER.findall(printed))))


def assert_printed(shown, printed):
    lines = iter(printed.splitlines())
    for line in shown.splitlines():
        if line.strip() not in ("", "..."):
            assert any(is_same(line, other) for other in lines), f"{line}\nis not in\n{printed}"


def assert_quoted(text, shown):
    """Returns how many numbers are in bold."""
    numbers = NUMBER.findall(" ".join(re.findall(r"\*\*(.+?)\*\*", text, re.DOTALL)))
    for number in numbers:
        assert any(is_rounded(number, value) for value in NUMBER.findall(shown)), (number, shown)
    return len(numbers)


def assert_figure(drawn, figure):
    assert drawn.read_bytes().startswith(b"\x89PNG")
    if os.environ.get("COOP_UWB_REDRAW"):
        shutil.copy(drawn, figure)
    assert figure.exists()


@pytest.mark.parametrize("page", sorted((ROOT / "doc").glob("tutorial-*.rst")),
                         ids=lambda page: page.stem)
def test_a_tutorial_gives_what_it_says(page, folder):
    *steps, closing = DIRECTIVE.split(page.read_text())
    printed = shown = ""
    quoted = figures = 0
    for text, directive, argument, body in zip(*[iter(steps)] * 4):
        quoted += assert_quoted(text, shown)
        names = re.findall(r"``([\w/-]+\.(?:cc|gp|png|py|svg|toml))``", text)
        body = textwrap.dedent(body).strip("\n") + "\n"
        if directive == "image":
            assert_figure(folder / names[-1], page.parent / argument)
            figures += 1
        elif argument == "sh":
            printed = type_in(body, folder)
        elif argument == "text":
            assert_printed(body, printed)
            shown = body
        else:
            with (folder / names[-1]).open("a") as file:
                file.write(body)
    assert quoted + assert_quoted(closing, shown) >= 3 and figures >= 1


def test_the_readme_s_first_commands_give_what_it_says(folder):
    shutil.copy(ROOT / "examples" / "corridor.toml", folder / "examples")
    screen = (ROOT / "README.md").read_text().partition("\n## ")[0]
    commands = re.findall(r"^    (\./coop-uwb (?:run|new) .*)", screen, re.MULTILINE)
    printed = type_in(commands[0], folder)
    assert_printed(re.search(r"```text\n(.*?)```", screen, re.DOTALL)[1], printed)
    assert "FCC" not in printed and "bound" not in printed
    assert (folder / "results" / "report.html").exists()
    assert_plots(folder / "results", "goodput")
    assert "    ./coop-uwb run my.toml " in type_in(commands[1], folder)
