"""The command run: its numbers, its database and its plots."""
import math
import statistics
from xml.etree import ElementTree

import pytest
from command import CORRIDOR, ROOT, assert_plots, query, refusal, rows, succeed

SHORT = ("run", CORRIDOR, "--set=duration_s=1")


def test_the_main_job(tmp_path):
    out = tmp_path / "results"
    text = succeed("run", CORRIDOR, "--sweep", "radio.scheme=direct,ipc,balanced-isc",
                   "--runs", 10, "--out", out)
    assert "Paired differences from direct" in text
    assert_plots(out, "goodput", "floor-plan")
    assert sorted(path.name for path in out.glob("*.png")) == [
        "delay.png", "floor-plan.png", "goodput.png"]
    assert query(out, "PRAGMA user_version") == [(2,)]
    assert query(out, "SELECT content FROM inputs") == [(CORRIDOR.read_text(),)]

    direct, ipc = ([value for value, in query(out, f"SELECT delivery FROM flows WHERE point = {i}")]
                   for i in (0, 1))
    gains = [after - before for before, after in zip(direct, ipc, strict=True)]
    student = statistics.mean(gains) - 2.262157 * statistics.stdev(gains) / math.sqrt(10)
    ((gain, low),) = query(out, "SELECT delivery_diff, delivery_diff_low FROM summary "
                                "WHERE point = 1")
    assert gain == pytest.approx(statistics.mean(gains)) and gain > 0.3
    assert gain - 2 * (1 - 0.025 ** (1 / 10)) - (gain - student) < low < student

    # The walker sees both ends from 3.22 s to 9.88 s.
    ((kbps,),) = query(out, "SELECT avg(goodput_kbps) FROM goodput "
                            "WHERE point = 1 AND start_s >= 3.75 AND end_s <= 9.75")
    assert kbps > 190
    assert query(out, "SELECT x, y FROM positions WHERE point = 0 AND node = 'walker' "
                      "AND abs(time_s - 2) < 1e-6") == [(4, 0)]


@pytest.mark.parametrize("mac", ["tdma", "aloha"])
def test_the_corridor_agrees_with_a_separate_model(mac):
    found = rows("run", CORRIDOR, "--set=duration_s=0.3", "--set=cooperation.selection=fixed",
                 f"--set=mac.type={mac}", "--sweep=radio.scheme=direct,ipc",
                 "--sweep=node.walker.position=[7,0],[3.5,0]", "--runs=100")
    for row, expected in zip(found, (0.24, 0.24, 0.97, 0.30), strict=True):
        # The intervals are two standard errors, about 0.07 for the poor links.
        assert float(row["delivery_low"]) - 0.05 < expected < float(row["delivery_high"]) + 0.05
    assert float(found[2]["delivery_diff_low"]) > 0.6


@pytest.mark.parametrize("mac", ["tdma", "aloha"])
def test_all_office_flows_deliver(mac):
    found = rows("run", ROOT / "examples" / "office.toml", f"--set=mac.type={mac}",
                 "--set=duration_s=8", "--runs=2")
    assert [row["flow"] for row in found] == ["video", "download", "readings"]
    for row, least_kbps in zip(found, (30, 50, 0.5)):
        assert float(row["goodput_kbps"]) > least_kbps


def test_results_repeat_whatever_the_jobs(tmp_path):
    office = ("run", ROOT / "examples" / "office.toml", "--set=duration_s=1", "--runs=3",
              "--sweep=mac.type=tdma,aloha", "--csv")
    first = succeed(*office, "--jobs=1", "--out", tmp_path / "1")
    assert succeed(*office, "--jobs=4", "--out", tmp_path / "4") == first
    for table in ("flows", "goodput", "losses", "relay_changes", "positions"):
        sql = f"SELECT * FROM {table}"
        assert query(tmp_path / "1", sql) == query(tmp_path / "4", sql) != []
    assert len(set(query(tmp_path / "1", "SELECT delay_ms FROM flows "
                                         "WHERE point = 0 AND flow = 'download'"))) == 3
    assert succeed(*office, "--seed=2") != first


def test_a_bystander_changes_nothing(tmp_path):
    scenario = tmp_path / "more.toml"
    scenario.write_text(CORRIDOR.read_text().replace(
        "[[node]]", '[[node]]\nname = "idle"\nmobility = "random-walk"\n\n[[node]]', 1))
    flags = ("--set=duration_s=1", "--set=mac.type=aloha", "--set=cooperation.selection=fixed",
             "--set=cooperation.hello_interval_s=0", "--runs=5")
    (more,), (plain,) = rows("run", scenario, *flags), rows("run", CORRIDOR, *flags)
    assert float(more.pop("joules_per_bit")) > float(plain.pop("joules_per_bit"))
    assert more == plain


@pytest.mark.parametrize("fidelity", ["predicted", "exact"])
def test_nodes_at_one_point_give_finite_results(fidelity):
    for row in rows(*SHORT, "--set=node.sink.position=[0,0]", "--set=node.walker.position=0,0",
                    f"--set=radio.fidelity={fidelity}", "--runs=2",
                    "--sweep=cooperation.selection=fixed,measured,genie"):
        assert float(row["delivery"]) == 1
        assert all(math.isfinite(float(value)) for value in list(row.values())[2:])


def test_a_link_out_of_reach_delivers_nothing(tmp_path):
    for row in rows(*SHORT, "--set=node.sink.position=[1e6,0]", "--runs=1", "--out", tmp_path,
                    "--sweep=flow.video.protocol=udp,tcp", "--sweep=mac.type=tdma,aloha"):
        assert (row["delivery"], row["delay_ms"], row["delivery_low"]) == ("0", "", "")


def test_bounds_and_unequal_rates_are_labelled():
    text = succeed(*SHORT, "--runs=2", "--set=cooperation.selection=genie",
                   "--sweep=radio.pulses=2,4")
    assert "its results are a bound" in text
    assert "differ in bit rate" in text


@pytest.mark.parametrize("name", ["goodput.png", "floor-plan-2.dat"])
def test_results_are_never_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    assert "never overwritten" in refusal(*SHORT, "--out", tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    (tmp_path / "results.sqlite").write_text("mine")
    assert "not a database" in refusal(*SHORT, "--out", tmp_path)
    assert (tmp_path / "results.sqlite").read_text() == "mine"


def test_nothing_is_written_without_out(tmp_path):
    succeed(*SHORT, "--runs=1", cwd=tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_names_stay_text(tmp_path):
    name = "=a_b^c `touch hit` @x \"q\" 'r'); DROP TABLE flows; <&> \\n $é, 中"
    scenario = tmp_path / "a 'b.toml"
    text = CORRIDOR.read_text()
    for old in ('"video"', '"sink"'):
        text = text.replace(old, f"'''{name}'''")
    scenario.write_text(text)
    out = tmp_path / "-out `x` 'y"
    (row,) = rows("run", scenario, "--set=duration_s=1", "--runs=2", f"--out={out}")
    assert row["flow"] == "'" + name
    assert query(out, "SELECT DISTINCT flow FROM flows") == [(name,)]
    assert name in ElementTree.parse(out / "floor-plan.svg").getroot().itertext()
    assert not (out / "hit").exists()


def test_a_source_that_hears_no_beacon_is_noted():
    text = succeed(*SHORT, "--runs=1", "--set=node.walker.coordinator=true",
                   "--set=node.walker.position=[9000,0]")
    assert "never had a TDMA slot): the source hears neither its coordinator 'walker'" in text


@pytest.mark.parametrize("arrivals, spread", [("constant", 0), ("poisson", 1)])
def test_a_flow_offers_its_rate(tmp_path, arrivals, spread):
    succeed(*SHORT, "--set=flow.video.rate_kbps=6.4", f"--set=flow.video.arrivals={arrivals}",
            "--runs=60", "--out", tmp_path)
    sent = [count for count, in query(tmp_path, "SELECT sent FROM flows")]
    assert statistics.mean(sent) == pytest.approx(10, abs=1.5 * spread)
    assert statistics.variance(sent) == pytest.approx(10 * spread, rel=0.6)


def test_tcp_comes_back_after_a_long_outage(tmp_path):
    succeed("run", CORRIDOR, "--set=duration_s=200", "--runs=1", "--set=radio.scheme=direct",
            "--set=flow.video.protocol=tcp", "--set=flow.video.rate_kbps=5", "--out", tmp_path,
            "--set=node.sink.waypoints=[[10,2,0],[11,5000,0],[80,5000,0],[81,2,0]]")
    assert query(tmp_path, "SELECT avg(goodput_kbps) FROM goodput WHERE start_s > 180")[0][0] > 4
