"""The scenario that `new` writes, and that it overwrites nothing."""
import csv
import resource
import shlex
import subprocess

import pytest
from command import BIN, assert_plots, query, refusal, rows, start, succeed

import coop_uwb


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name, out", [("my.toml", "my-results"), ("-x", "-x-results"),
                                       ("it's $(a) `b`;.toml", "it's $(a) `b`;-results")])
def test_the_command_that_it_prints_shows_the_gain(tmp_path, name, out):
    command = succeed("new", "--", name).splitlines()[-1]
    assert shlex.split(command)[:2] == [str(BIN / "coop-uwb"), "run"]
    runs = 12 if name == "my.toml" else 1
    printed = subprocess.check_output(f"{command} --runs={runs} --csv", shell=True, text=True)
    direct, relayed = csv.DictReader(printed.splitlines())
    assert float(direct["delivery"]) == 0 and float(relayed["delivery"]) > 0.6
    assert runs == 1 or float(relayed["delivery_diff_low"]) > 0
    assert {path.name for path in tmp_path.iterdir()} == {name, out}
    assert_plots(tmp_path / out, "goodput")


def test_its_packets_get_through_when_its_comment_says(tmp_path):
    succeed("new", "my.toml")
    assert "Note" not in succeed("run", "my.toml", "--runs=2")
    succeed("run", "my.toml", "--runs=2", "--out=out")
    ((first_s,),) = query(tmp_path / "out",
                          "SELECT min(start_s) FROM goodput WHERE goodput_kbps > 0")
    assert "after some 3 s" in (tmp_path / "my.toml").read_text()
    assert first_s == pytest.approx(3, abs=0.5)


def test_the_studies_take_it():
    succeed("new", "my.toml")
    (covered,) = rows("coverage", "my.toml", "--grid=1", "--at=5")
    assert float(covered["covered"]) > float(covered["covered_direct"])
    (placed,) = rows("place", "my.toml", "--grid=1")
    assert float(placed["score"]) > 0.99 and float(placed["score_without"]) < 0.01
    assert float(rows("range", "my.toml", "--precision=0.2")[0]["range_m"]) > 10


def test_it_overwrites_nothing(tmp_path):
    (tmp_path / "file").write_text("mine")
    (tmp_path / "folder").mkdir()
    (tmp_path / "link").symlink_to("file")
    (tmp_path / "dangling").symlink_to("nowhere")
    for name in ("file", "folder", "folder/", ".", "link", "dangling"):
        assert f"{name} exists already" in refusal("new", name)
    assert (tmp_path / "file").read_text() == "mine"
    assert {path.name for path in tmp_path.rglob("*")} == {"file", "folder", "link", "dangling"}


def test_of_several_at_once_one_writes(tmp_path):
    processes = [start("new", "my.toml") for _ in range(6)]
    for process in processes:
        process.communicate()
    assert sorted(process.returncode for process in processes) == [0, 2, 2, 2, 2, 2]
    assert (tmp_path / "my.toml").read_text() == coop_uwb.new("other.toml").read_text()


@pytest.mark.parametrize("words, expected", [
    ([], "needs a FILE"), ([""], "needs the name of a file"), (["a", "b"], "unexpected argument"),
    (["missing/my.toml"], "there is no folder 'missing'"), (["missing/"], "there is no folder"),
    (["x" * 300], "too long"), (["my.toml", "--pdf"], "unknown flag")])
def test_a_bad_name_is_refused(tmp_path, words, expected):
    assert expected in refusal("new", *words)
    assert list(tmp_path.iterdir()) == []


def test_a_full_disk_leaves_no_half_file(tmp_path):
    process = start("new", "my.toml",
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    printed, error = process.communicate()
    assert (process.returncode, printed) == (1, "") and "my.toml: cannot write the file" in error
    assert list(tmp_path.iterdir()) == []


def test_python_writes_it_too(tmp_path):
    path = coop_uwb.new(tmp_path / "my.toml")
    assert coop_uwb.Scenario.load(path).parameters["channel.model"] == "traced"
    for name, expected in ((path, "exists already"), ("a\0b", "the name of a file")):
        with pytest.raises(coop_uwb.InputError, match=expected):
            coop_uwb.new(name)
    assert list(tmp_path.iterdir()) == [path]
