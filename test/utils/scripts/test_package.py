# SPDX-License-Identifier: GPL-2.0-or-later
"""The Debian package, unpacked away from the checkout, and a user's script built against it."""
import os
import subprocess
import sys

import pytest
from command import BIN, ROOT, rows


def run(*words, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    run("cpack", "-B", folder, cwd=BIN.parent)
    run("dpkg-deb", "--extract", *folder.glob("coop-uwb_*.deb"), folder)
    return folder


def test_its_dependencies_can_be_met(folder):
    (package,) = folder.glob("coop-uwb_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libns3.37", "libsqlite3-0", "gnuplot", "pandas"))
    run("dpkg-checkbuilddeps", "-I", "-d", depends, "/dev/null")
    assert ".TH COOP-UWB 1" in (folder / "usr/share/man/man1/coop-uwb.1").read_text()


def test_the_command_and_the_module_run_from_it(folder):
    program = folder / "usr/bin/coop-uwb"
    assert str(folder) in next(line for line in run("ldd", program).splitlines() if "uwb" in line)
    corridor = folder / "usr/share/coop-uwb/examples/corridor.toml"
    (expected,) = rows("run", corridor, "--runs=2")
    assert expected["delay_ms"] in run(program, "run", corridor, "--runs=2", "--csv",
                                       "--out=results", cwd=folder)
    assert (folder / "results/report.html").exists()
    script = ("import coop_uwb as u; print(u.EXAMPLES, "
              "u.run(u.EXAMPLES / 'corridor.toml', runs=2).summary.received[0])")
    assert run(sys.executable, "-c", script, cwd=folder,
               env={**os.environ, "PYTHONPATH": str(folder / "usr/lib/python3/dist-packages")}
               ).split() == [str(corridor.parent), expected["received"]]


def test_a_script_builds_with_find_package_and_with_pkg_config(folder):
    script = folder / "usr/share/coop-uwb/examples/uwb-walking-relay.cc"
    run("cmake", "-S", ROOT / "test/consumer", "-B", folder / "own", "-G", "Ninja",
        f"-DCMAKE_PREFIX_PATH={folder / 'usr'}", f"-DSCRIPT={script}")
    run("cmake", "--build", folder / "own")
    printed = run(folder / "own/script")
    assert printed == run(BIN / "uwb-walking-relay")

    places = {**os.environ, "PKG_CONFIG_PATH": str(folder / "usr/lib/pkgconfig")}
    flags = run("pkg-config", "--cflags", "--libs", "coop-uwb", env=places).split()
    run("g++", script, *flags, "-o", folder / "script")
    assert run(folder / "script") == printed


def test_it_holds_the_public_headers_and_all_that_they_need(folder):
    headers = {path.name for path in (folder / "usr/include/coop-uwb/ns3").iterdir()}
    assert {"uwb-helper.h", "uwb-studies.h", "uwb-frame.h", "uwb-energy-model.h"} <= headers
    assert not {"uwb-database.h", "uwb-sphere-search.h", "uwb-plot.h"} & headers
    (folder / "all.cc").write_text("".join(f'#include "ns3/{name}"\n' for name in headers))
    places = {**os.environ, "PKG_CONFIG_PATH": str(folder / "usr/lib/pkgconfig")}
    run("g++", "-fsyntax-only", folder / "all.cc",
        *run("pkg-config", "--cflags", "coop-uwb", env=places).split())
