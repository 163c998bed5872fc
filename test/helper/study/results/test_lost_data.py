# SPDX-License-Identifier: GPL-2.0-or-later
"""No file of the user's is replaced, and no result is lost to a full disk or a reader."""
import os
import resource
import sqlite3
import subprocess
from contextlib import closing

import pytest
from command import BIN, call, query, start, succeed

PAIR = """
duration_s = 1
node = [{name = "a", position = [0, 0]}, {name = "b", position = [2, 0]}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 800}]
"""
RUN = ("run", "pair.toml", "--out=out")


@pytest.fixture(autouse=True)
def out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pair.toml").write_text(PAIR)
    return tmp_path / "out"


def run_limited(limit, most, *arguments):
    return subprocess.run([BIN / "coop-uwb", *arguments], capture_output=True, text=True,
                          preexec_fn=lambda: resource.setrlimit(limit, (most, most)))


@pytest.mark.parametrize("again", [(*RUN, "--runs=2", "--pdf"), ("report", "out", "--pdf")])
def test_files_that_are_the_users_stay(out, again):
    succeed(*RUN, "--runs=1")
    names = ["goodput.pdf", "report.html", "goodput.png", "goodput.dat"]
    for name in names:
        (out / name).write_text("mine")
    (out / "thesis.svg").write_text("mine")
    (out / "goodput.svg").unlink()
    (out / "goodput.svg").symlink_to("thesis.svg")
    for _ in range(2):
        done = call(*again)
        assert done.returncode == 0
        for name in [*names, "goodput.svg"]:
            assert (out / name).read_text() == "mine"
            assert f"the new one is {name.replace('.', '.new.')}" in done.stderr
    assert "</html>" in (out / "report.new.html").read_text()
    assert not list(out.glob("*.new.new.*")) + list(out.glob(".partial*"))


def test_a_plots_script_leaves_the_users_files_alone(out):
    succeed(*RUN, "--runs=1")
    for name in ("goodput.dat", "goodput.png"):
        (out / name).write_text("mine")
    succeed(*RUN, "--runs=2")
    drawn = (out / "goodput.new.png").read_bytes()
    (out / "goodput.new.png").unlink()
    subprocess.run(["gnuplot", "goodput.gp"], cwd=out, check=True)
    assert (out / "goodput.png").read_text() == "mine"
    assert (out / "goodput.new.png").read_bytes() == drawn


def test_our_own_files_are_brought_up_to_date(out):
    succeed(*RUN, "--runs=1", "--pdf")
    names, page = set(os.listdir(out)), (out / "report.html").read_text()
    succeed(*RUN, "--runs=3", "--pdf")
    assert set(os.listdir(out)) == names
    assert (out / "report.html").read_text() != page


def test_a_trace_does_not_replace_a_file_of_its_name(out):
    succeed(*RUN, "--runs=1", "--ascii")
    (out / "traces" / "point0-run2-node1.tr").write_text("mine")
    succeed(*RUN, "--runs=2", "--ascii")
    assert (out / "traces" / "point0-run2-node1.tr").read_text() == "mine"
    assert (out / "traces" / "point0-run2-node1.new.tr").stat().st_size > 1000


@pytest.mark.parametrize("kind", ["--pcap", "--ascii"])
def test_a_trace_that_is_cut_short_fails_its_run_which_can_be_resumed(out, kind):
    command = (*RUN, "--runs=1", "--set=duration_s=12", kind)
    done = run_limited(resource.RLIMIT_FSIZE, 400000, *command)
    assert done.returncode == 1 and "cannot write" in done.stderr
    assert query(out, "SELECT * FROM runs") == [] and not (out / "traces").exists()
    succeed(*command)
    assert min(file.stat().st_size for file in (out / "traces").iterdir()) > 400000


def test_there_can_be_more_traces_than_open_files(out):
    out.with_name("pair.toml").write_text(PAIR.replace("]}]", "]}, " + ", ".join(
        f'{{name = "n{i}", position = [{i}, 1]}}' for i in range(60)) + "]", 1))
    done = run_limited(resource.RLIMIT_NOFILE, 40, *RUN, "--runs=1", "--set=duration_s=0.05",
                       "--pcap", "--ascii")
    assert done.returncode == 0, done.stderr
    assert len(os.listdir(out / "traces")) == 2 * 62


@pytest.mark.parametrize("stream", [1, 2])
def test_output_for_a_closed_stream_lands_in_no_file(out, stream):
    done = subprocess.run([BIN / "coop-uwb", *RUN, "--runs=2", "--csv"],
                          preexec_fn=lambda: os.close(stream))
    assert done.returncode == (1 if stream == 1 else 0)
    assert (out / ".lock").read_bytes() == b""
    assert query(out, "SELECT count(*) FROM runs") == [(2,)]


def test_a_campaign_waits_for_a_reader_and_says_so(out):
    succeed(*RUN, "--runs=2")
    with closing(sqlite3.connect(out / "results.sqlite")) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM runs").fetchall()
        campaign = start(*RUN, "--runs=3")
        assert any("Waiting for another program" in line for line in campaign.stderr)
    campaign.communicate()
    assert campaign.returncode == 0
    assert query(out, "SELECT count(*) FROM runs") == [(3,)]
