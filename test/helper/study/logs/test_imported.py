"""An imported channel is the one in its files, and an exported one gives the same results."""
import csv
import re
import shutil
from pathlib import Path

import coop_uwb
import numpy
import pytest
from command import CORRIDOR, ROOT, SAMPLES, call, query, refusal, rows, succeed

PAIR = """
duration_s = 1.5
channel = {model = "imported", paths = "file"}
node = [{name = "hub"}, {name = "tag"}]
flow = [{name = "up", from = "tag", to = "hub", rate_kbps = 40, packet_bytes = 50}]
"""
HEADER = "time_s,from,to,delay_ns,gain_re,gain_im\n"
HZ = numpy.linspace(3.1e9, 5.1e9, 4001)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(PAIR)


def measure(*flags):
    (row,) = rows("paths", "s.toml", *flags)
    return [float(row[column] or "nan") for column in ("gain_db", "first_path_ns", "rays")]


def gain_db(gains, delays_s):
    """The band's mean gain, from the definition."""
    response = (gains * numpy.exp(-2j * numpy.pi * HZ[:, None] * delays_s)).sum(axis=1)
    return 10 * numpy.log10(numpy.mean(abs(response) ** 2 * 3.1e9 * 5.1e9 / HZ ** 2))


@pytest.mark.parametrize("name", ["paths.csv", "Tx0Rx1.txt"])
def test_each_snapshot_holds_until_the_next(tmp_path, name):
    flags = [f"--set=channel.paths={SAMPLES / name}", "--set=channel.step_s=0.5"]
    assert measure(*flags, "--at=0.49") == pytest.approx(
        [gain_db(numpy.array([1e-3, 5e-4j]), numpy.array([13.5e-9, 40e-9])), 13.5, 2], abs=0.02)
    assert measure(*flags, "--at=0.5")[0] == -numpy.inf
    assert measure(*flags, "--at=9") == pytest.approx([-80, 20, 1], abs=0.01)
    succeed("run", "s.toml", *flags, "--set=channel.gain_db=15", "--runs=1", "--log-frames",
            "--out=out")
    levels = dict(query(tmp_path / "out", "SELECT round(direct_ebn0_db, 3), min(start_s) FROM "
                        "frames WHERE outcome = 'delivered' AND bit_rate_mbps = 5 GROUP BY 1"))
    weak, strong = sorted(levels)
    assert strong - weak == pytest.approx(20.97, abs=0.05) and levels[strong] < 0.5
    assert levels[weak] >= 1


@pytest.mark.parametrize("seed", range(5))
def test_phases_hold_over_the_whole_band(seed):
    draw = numpy.random.default_rng(seed)
    gains = 1e-4 * (draw.normal(size=6) + 1j * draw.normal(size=6))
    delays = 20e-9 + 3e-9 * draw.random(6)
    Path("file").write_text(HEADER + "".join(
        f"0,hub,tag,{1e9 * d},{g.real},{g.imag}\n" for g, d in zip(gains, delays)))
    succeed("paths", "s.toml", "--export=real.csv")
    real = list(csv.DictReader(Path("real.csv").read_text().splitlines()))
    for hz in (3.2e9, 4.1e9, 5e9):
        turn = -2e-9j * numpy.pi * hz
        response = sum(float(row["gain_re"]) * numpy.exp(turn * float(row["delay_ns"]))
                       for row in real)
        assert abs(response - (gains * numpy.exp(-2j * numpy.pi * hz * delays)).sum()) < 1e-6
    assert measure() == pytest.approx([gain_db(gains, delays), 1e9 * min(delays), 6], abs=0.02)


@pytest.mark.parametrize("scheme", ["direct", "ofdm-repetition"])
def test_a_lone_paths_phase_hardly_matters(scheme):
    def deliver(phase_deg, gain_db):
        Path("file").write_text(f"from,to,delay_ns,gain_db,phase_deg\n0,1,20,{gain_db},{phase_deg}")
        return float(rows("run", "s.toml", "--runs=1", "--set=duration_s=0.2",
                          f"--set=radio.scheme={scheme}")[0]["delivery"])

    edge_db = next(db for db in range(-60, -100, -1) if deliver(0, db) < 0.5)
    for phase_deg in (45, 90, 200):
        assert deliver(phase_deg, edge_db + 2) > 0.5 > deliver(phase_deg, edge_db - 1)


@pytest.mark.parametrize("text, flags", [
    ("time,tx,rx,delay,re,im\n0,tag,hub,2e-8,1e-3,0\n0,tag,hub,2e-8,0,1e-3", []),
    ("time,from,to,delay_ns,re,im\n1700000005,0,1,30,1,0\n1700000000,0,1,20,1e-3,1e-3", []),
    ("i,tx,rx,tau,a,gain_db,t\n# direct\n1,0,1,2e-8,1e-3+1e-3j,-57,0\n2,0,0,0,1,0,0", []),
    ("tx,rx,tau,re,im,tx_antenna\n0,1,2e-8,1e-3,1e-3,0\n0,1,1e-8,0.1,0,1", []),
    ("pair,tau (ns),gain\nhub->tag,20,(1e-3+1e-3j)", []),
    ("t;from;to;delay_us;gain (dB);phase (deg)\n0;0;1;0,02;-56,9897;45", []),
    (HEADER + "0,hub,tag,20,1e-3,1e-3\n0,tag,hub,20,1e-3,1e-3\n0,hub,other,5,1,0", []),
    (HEADER + "0,7,hub,20,1e-2,1e-2", ["--set=node.tag.paths_node=7", "--set=channel.gain_db=-20"]),
    ("from,to,delay_ns,re,im,carrier_ghz\nhub,tag,20,1e-3,-1e-3,4.0125", [])])
def test_a_table_is_read_as_it_is_meant(text, flags):
    Path("file").write_text(HEADER + "0,hub,tag,20,1e-3,1e-3")
    expected = measure()[:2]
    Path("file").write_text(text)
    assert measure(*flags)[:2] == pytest.approx(expected, abs=0.001)


def test_a_q_d_folder_gives_its_step_and_its_carrier():
    folder = Path("room/Output/Ns3/QdFiles")
    folder.mkdir(parents=True)
    Path("room/Input").mkdir()
    shutil.copy(SAMPLES / "Tx0Rx1.txt", folder)
    settings = "ParameterName\tParameterValue\ntotalTimeDuration\t6\ncarrierFrequency\t60e9\n"
    Path("room/Input/paraCfgCurrent.txt").write_text(settings + "numberOfTimeDivisions\t3\n")
    assert measure("--set=channel.paths=room", "--at=4")[2] == 1
    assert measure(f"--set=channel.paths=[{folder}/Tx0Rx1.txt]", "--at=3.9")[2] == 0
    text = succeed("paths", "s.toml", "--set=channel.paths=room", "--set=duration_s=9")
    assert "at 60 GHz" in text and "23.6 dB more" in text and "ends at 6 s" in text
    Path("room/Input/paraCfgCurrent.txt").write_text(settings + "numberOfTimeDivisions\t1\n")
    assert measure("--set=channel.paths=room", "--at=40")[2] == 2  # the first of three arrays


def test_q_d_angles_give_the_further_antennas():
    succeed("paths", "s.toml", f"--set=channel.paths={SAMPLES / 'Tx0Rx1.txt'}", "--export=x.csv",
            "--set=channel.step_s=9", "--set=node.tag.rx=2", "--set=radio.antenna_spacing_m=0.3")
    delays = [[float(row["delay_ns"]) for row in csv.DictReader(Path("x.csv").open())
               if row["to_antenna"] == antenna and row["gain_re"] != "0" and row["time_s"] == "0"]
              for antenna in "01"]
    # The rays come from 180 and 120 degrees, so the antenna further along x gets them later.
    lates = numpy.subtract(sorted(delays[1]), sorted(delays[0]))
    assert [lates[0], lates[-1]] == pytest.approx([1.0007, 0.5003], abs=1e-4)


STILL = ["node.walker.position=[7,0]", "duration_s=1"]


@pytest.mark.parametrize("scenario, settings", [
    (CORRIDOR, STILL), (CORRIDOR, [*STILL, "radio.rx=2", "mac.type=aloha"]),
    (CORRIDOR, [*STILL, "radio.scheme=stoppm", "radio.tx_power_mw=3", "duration_s=0.2"]),
    (CORRIDOR, [*STILL, "radio.scheme=ofdm-repetition", "radio.tx_power_mw=30", "duration_s=0.2"]),
    (ROOT / "examples" / "workshop.toml", ["node.trolley.position=[4,1]", "duration_s=1"])],
    ids=["relay", "antennas", "stoppm", "ofdm", "traced"])
def test_a_round_trip_gives_the_same_results(scenario, settings):
    flags = [scenario, "--seed=3", *(f"--set={setting}" for setting in settings)]
    replay = [*flags, "--set=channel.paths=x.csv"]
    for one, other in zip(rows("paths", *flags, "--export=x.csv"), rows("paths", *replay)):
        for column in ("gain_db", "rms_delay_ns", "first_path_ns", "wall_delay_ns"):
            assert float(one[column]) == pytest.approx(float(other[column]), abs=1e-3)
    first = rows("run", *flags, "--runs=1")
    assert rows("run", *replay, "--runs=1") == first and int(first[0]["received"]) > 0


def test_a_round_trip_follows_nodes_that_move():
    flags = [CORRIDOR, "--from=source", "--to=walker", "--at=7.25"]
    (first,) = rows("paths", *flags, "--export=x.csv", "--step=0.25")
    (again,) = rows("paths", *flags, "--set=channel.paths=x.csv")
    assert float(again["gain_db"]) == pytest.approx(float(first["gain_db"]), abs=1e-4)
    assert "no paths between 'source' and 'sink'" in refusal(
        "run", CORRIDOR, "--set=channel.paths=x.csv", "--out=out")
    assert not Path("out").exists()
    (flow,) = rows("run", CORRIDOR, "--set=channel.paths=x.csv", "--set=channel.unlisted=silent",
                   "--runs=1", "--set=duration_s=0.2")
    assert flow["received"] == "0"


def test_an_export_replaces_only_an_export():
    Path("file").write_text(HEADER + "0,hub,tag,20,1e-3,0")
    Path("mine.csv").write_text("precious")
    assert "is not an earlier export" in refusal("paths", "s.toml", "--export=mine.csv")
    succeed("paths", "s.toml", "--export=x.csv")
    succeed("paths", "s.toml", "--export=x.csv")
    assert "one of the scenario's files" in refusal(
        "paths", "s.toml", "--export=x.csv", "--set=channel.paths=x.csv")
    assert Path("mine.csv").read_text() == "precious"


@pytest.mark.parametrize("name, text, flags, expected", [
    ("file", HEADER + "0,a,b,20,1e-3,0", [], "no pair of the nodes 'hub', 'tag', but has 'a', 'b'"),
    ("file", "tx,rx,tau,re,im,tx_ant,rx_ant\n0,1,2e-8,1e-3,0,1,1", [], "antennas from 0"),
    ("file", HEADER + "0,hub,tag,20,1e-3,", [], "file:2: the row's gain"),
    ("file", HEADER + "0,hub,tag,20,1e-3,0", ["--set=radio.rx=2"], "has 2 antennas, .* only 1"),
    ("file", "from,to,delay,re,im\nhub,tag,20,1e-3,0", [], "not in seconds; .*delay_ns"),
    ("file", "step,from,to,delay_ns,re,im\n0,hub,tag,20,1e-3,0", [], "no column time_s"),
    ("file", "from,to,delay_ns,gain_db,phase\nhub,tag,20,-60,9", [], "phase_rad or phase_deg"),
    ("file", "1\n2e-8", [], "names such as Tx0Rx1.txt"),
    ("Tx0Rx1.txt", "0\n0\n", [], "Tx0Rx1.txt:2: .*channel.step_s"),
    ("Tx0Rx1.txt", "2\n1e-8,2e-8\n-60\n", [], "Tx0Rx1.txt:3: there are 1 gains for 2 paths"),
    ("Tx0Rx1.txt", "1\n1e-8\n-60\n", [], "cut short")])
def test_a_bad_channel_is_refused_with_its_cause(name, text, flags, expected):
    Path(name).write_text(text)
    assert re.search(expected, refusal("run", "s.toml", f"--set=channel.paths={name}", *flags))


@pytest.mark.parametrize("command", ["range", "coverage", "place", "trajectory"])
def test_a_study_of_other_places_is_refused(command):
    Path("file").write_text(HEADER + "0,hub,tag,20,1e-3,0")
    assert "has only its pairs of nodes" in refusal(command, "s.toml")


def test_results_of_another_channel_are_not_mixed():
    Path("file").write_text(HEADER + "0,hub,tag,0,1,0")
    text = call("run", "s.toml", "--runs=1", "--out=out").stdout
    assert "gains must include the path loss" in text and "time of flight is missing" in text
    Path("file").write_text(HEADER + "0,hub,tag,20,1e-3,0")
    assert "changed" in refusal("run", "s.toml", "--runs=2", "--out=out")


@pytest.mark.parametrize("synthetic", [True, False])
def test_sionnas_arrays_are_replayed(synthetic):
    """Two nodes that both send and receive, as paths.cir() gives them: in baseband, with gaps."""
    gains, delays = numpy.array([1e-3, -6e-4, 0]), numpy.array([20e-9, 20.1e-9, -1])
    tau = numpy.broadcast_to(delays, (2, 2, 3) if synthetic else (2, 1, 2, 1, 3))
    a = numpy.zeros((2, 1, 2, 1, 3, 2), complex)
    a[...] = (gains * numpy.exp(-2j * numpy.pi * 4e9 * delays))[:, None] * [1, 0.1]
    names = dict(transmitters=["hub", "tag"], receivers=["hub", "tag"], frequency_hz=4e9)
    path = coop_uwb.write_sionna_paths("x.csv", a if synthetic else (a.real, a.imag), tau,
                                       sampling_frequency_hz=2, **names)
    coop_uwb.write_sionna_paths(path, 0 * a[..., :1], tau, start_s=1, append=True, **names)
    scenario = coop_uwb.Scenario.load("s.toml").set("channel.paths", path)
    found = [coop_uwb.paths(scenario, at=at).array("gain_db")[0] for at in (0, 0.5, 1)]
    expected = gain_db(gains[:2], delays[:2])
    assert found == pytest.approx([expected, expected - 20, -numpy.inf], abs=0.01)
    with pytest.raises(coop_uwb.InputError, match="at 0.0 s already"):
        coop_uwb.write_sionna_paths(path, a[..., :1], tau, append=True, **names)
    for wrong, message in [((a, numpy.where(tau > 0, tau - 20e-9, -1)), "normalize_delays=False"),
                           ((a[0], tau), "rx antenna"), ((a, tau[:1]), "tau must be")]:
        with pytest.raises(coop_uwb.InputError, match=message):
            coop_uwb.write_sionna_paths(path, *wrong, sampling_frequency_hz=2, **names)
