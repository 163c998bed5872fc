# SPDX-License-Identifier: GPL-2.0-or-later
"""Whole-stack behaviour through the command: relays that fail, baselines, energy and traces."""
import subprocess

import pytest
from command import CORRIDOR, ROOT, assert_plots, query, refusal, rows, succeed

MACS = ["tdma", "aloha", "lr-wpan"]
OFFICE = ROOT / "examples" / "office.toml"
# Only control frames get through the walls, and the walker stands at the corner.
BLOCKED = ("run", CORRIDOR, "--set=channel.shadowing_db=0", "--set=wall.1.loss_db=5",
           "--set=radio.estimation=pilots", "--set=radio.pulse=band-limited",
           "--set=flow.video.rate_kbps=20", "--set=duration_s=4", "--runs=2")
CORNER = "--set=node.walker.position=[7,0]"


def extend(tmp_path, text):
    scenario = tmp_path / "more.toml"
    scenario.write_text(CORRIDOR.read_text() + text)
    return ("run", scenario, *BLOCKED[2:])


def get_kbps(folder, start_s, end_s):
    return query(folder, "SELECT avg(goodput_kbps) FROM goodput "
                         f"WHERE start_s >= {start_s} AND end_s <= {end_s}")[0][0]


@pytest.mark.parametrize("mac", MACS)
def test_a_blocked_link_starts_from_cold_caches(mac):
    direct, ipc, two_hops = rows(*BLOCKED, CORNER, f"--set=mac.type={mac}", "--set=warmup_s=0",
                                 "--sweep=radio.scheme=direct,ipc,decode-forward")
    assert float(direct["delivery"]) < 0.02
    assert float(ipc["delivery"]) > 0.75
    assert float(two_hops["delivery"]) > 0.9


@pytest.mark.parametrize("mac", MACS)
@pytest.mark.parametrize("end", ["leaves", "dies"])
def test_a_second_relay_takes_over(tmp_path, mac, end):
    command = extend(tmp_path, '[[node]]\nname = "spare"\nrelay = true\n'
                               'waypoints = [[1.5, 900, 0], [1.6, 7.5, 0]]\n')
    flags = {"leaves": ["--set=node.walker.waypoints=[[1.4,7,0],[1.5,900,0]]"],
             "dies": [CORNER, "--set=node.walker.battery_j=0.5"]}[end]
    out = tmp_path / "out"
    succeed(*command, *flags, f"--set=mac.type={mac}", "--out", out)
    assert get_kbps(out, 0.5, 1.3) > 15 < get_kbps(out, 2.4, 4)
    assert query(out, "SELECT relay FROM (SELECT relay, max(time_s) FROM relay_changes "
                      "GROUP BY run)") == [("spare",)] * 2
    for start_s, duration_s in query(out, "SELECT start_s, duration_s FROM outages"):
        assert 1.3 < start_s < start_s + duration_s < 2.4
    if end == "dies":
        for joules, off_s in query(out, "SELECT energy_j, off_s FROM nodes WHERE node = 'walker'"):
            assert joules == pytest.approx(0.5, abs=1e-5)
            assert off_s == pytest.approx(0.5 / 0.35, rel=0.03)
        assert query(out, "SELECT count(*) FROM losses WHERE what = 'relaying' "
                          "AND reason = 'switched-off'") == [(2,)]


@pytest.mark.parametrize("mac", ["tdma", "aloha"])
def test_two_sources_want_one_relay(tmp_path, mac):
    command = extend(tmp_path, """
[[node]]
name = "second"
position = [0.5, -0.5]
[[node]]
name = "other-sink"
position = [7.5, 6.5]
[[flow]]
name = "audio"
from = "second"
to = "other-sink"
rate_kbps = 100
packet_bytes = 80
arrivals = "poisson"
""")
    out = tmp_path / "out"
    found = rows(*command, CORNER, f"--set=mac.type={mac}", "--set=flow.video.arrivals=poisson",
                 "--set=cooperation.selection=fixed", "--out", out)
    assert all(float(row["delivery"]) > {"tdma": 0.7, "aloha": 0.5}[mac] for row in found)
    ((refused,),) = query(out, "SELECT total(count) FROM losses WHERE node = 'walker' AND "
                               "what = 'relaying' AND reason IN ('relaying', 'receiving')")
    assert (refused > 20) == (mac == "aloha")


@pytest.mark.parametrize("mac", MACS)
def test_tcp_runs_both_ways_through_a_relay(tmp_path, mac):
    command = extend(tmp_path, '[[flow]]\nname = "back"\nfrom = "sink"\nto = "source"\n'
                               'protocol = "tcp"\nrate_kbps = 10\npacket_bytes = 80\n')
    for row in rows(*command, CORNER, f"--set=mac.type={mac}", "--set=mac.retries=3",
                    "--set=flow.video.protocol=tcp", "--set=duration_s=30",
                    "--set=flow.video.rate_kbps=10"):
        assert float(row["goodput_kbps"]) > 8


@pytest.mark.parametrize("scheme, relays", [("direct", 0), ("ipc", 1), ("decode-forward", 1)])
def test_saturation_goodput_is_the_airtime_arithmetic(tmp_path, scheme, relays):
    slow_us, fast_us = 3.2, 0.2  # of a bit at the slowest control rate, and at the data rate

    def control_frame_us(size, bit_us):
        return (8 + 8 * (7 + size + 2)) * bit_us

    def data_frame_us(size, bit_us):
        hop = (32 + 8 * (size + 2)) * fast_us
        relay = {"direct": 0, "ipc": 10 + 32 * fast_us + 24 * slow_us,
                 "decode-forward": 10 + hop}[scheme]
        return (8 + 8 * (7 + 2 * relays)) * bit_us + hop + relay

    def measure(mac, *flags):
        succeed("run", CORRIDOR, "--set=node.sink.position=[2,0]", "--runs=1", *flags,
                "--set=node.walker.position=[1,0.5]", "--set=radio.estimation=pilots",
                f"--set=radio.scheme={scheme}", "--set=cooperation.selection=fixed",
                "--set=cooperation.alignment=ideal", "--set=mac.retries=3",
                "--set=flow.video.rate_kbps=6000", "--set=flow.video.packet_bytes=1020",
                f"--set=mac.type={mac}", "--out", tmp_path / mac)
        return get_kbps(tmp_path / mac, 2, 12)

    # Aloha, whose source never hears its sink: the frame, a turnaround and the mean pause.
    assert measure("aloha", "--set=cooperation.hello_interval_s=0") == pytest.approx(
        8.16e6 / (data_frame_us(1048 + 20, slow_us) + 10 + 40.5), rel=0.02)
    # TDMA: one block of the frames that fill a superframe, beside the beacon, the block's ACK,
    # one open slot and two to contend in. The source coordinates, and its advert takes the place of
    # a frame every 200 ms.
    frame_us = data_frame_us(1048 + 7, fast_us) + 11
    fixed_us = (control_frame_us(38, fast_us) + 21 + control_frame_us(3, fast_us) + 30
                + 3 * (control_frame_us(8, slow_us) + 21))
    full_us = data_frame_us(1507, slow_us) + control_frame_us(3, slow_us) + 41
    frames = round((max(20e3, 5 * full_us) - fixed_us) / frame_us)
    superframe_us = fixed_us + frames * frame_us
    assert measure("tdma") == pytest.approx(
        8.16e6 * (frames / superframe_us - 1 / 200e3), rel=0.02)


@pytest.mark.parametrize("mac", MACS)
def test_every_frame_is_delivered_or_has_a_reason(tmp_path, mac):
    succeed("run", OFFICE, f"--set=mac.type={mac}", "--set=duration_s=2", "--runs=1",
            "--set=node.person.battery_j=0.6", "--set=node.camera.battery_j=0.5", "--ascii",
            "--log-frames", "--out", tmp_path)
    lines = [line.split() for path in (tmp_path / "traces").iterdir()
             for line in path.read_text().splitlines()]
    sent = sum(line[0] == "t" and line[3] == "data" and float(line[1]) < 2.4 for line in lines)
    in_flight = sum(line[0] == "t" and line[3] == "data" for line in lines) - sent
    ((logged, lost),) = query(tmp_path, "SELECT count(*), sum(outcome != 'delivered') FROM frames")
    assert 100 < sent <= logged <= sent + in_flight
    assert query(tmp_path, "SELECT sum(count) FROM losses WHERE what = 'data'") == [(lost,)]
    assert query(tmp_path, "SELECT count(*) FROM frame_relays WHERE forwarded")[0][0] > 0


def test_every_baseline_runs_beside_the_scheme():
    found = {row["baseline"]: row for row in rows(
        *BLOCKED, CORNER, "--set=duration_s=16", "--set=flow.video.start_s=10",
        "--sweep=baseline=none,direct,slow,rate-control,fingers,decode-forward,aodv,olsr")}
    assert found["slow"]["bit_rate_mbps"] == "1.25"
    direct = float(found.pop("direct")["delivery"])
    assert all(direct <= float(found.pop(name)["delivery"]) < 0.8 for name in ("slow", "fingers"))
    assert {name for name, row in found.items() if float(row["delivery"]) < 0.8} == set()


def test_measured_selection_gains_most_of_what_the_genie_gains():
    direct, _, measured, genie = (float(row["delivery"]) for row in rows(
        "run", CORRIDOR, "--set=duration_s=6", "--runs=6", "--sweep=radio.scheme=direct,ipc",
        "--sweep=cooperation.selection=measured,genie"))
    assert measured - direct > 0.7 * (genie - direct) > 0.1


def test_packets_without_a_route_count_as_lost(tmp_path):
    (row,) = rows(*BLOCKED, CORNER, "--set=baseline=olsr", "--set=duration_s=1",
                  "--set=warmup_s=0", "--out", tmp_path)
    assert (int(row["sent"]) > 60, row["received"]) == (True, "0")
    assert query(tmp_path, "SELECT sum(count) FROM losses WHERE reason = 'no-route'") == [
        (int(row["sent"]),)]


@pytest.mark.parametrize("mac", MACS)
def test_the_longest_packets_count_although_ip_fragments_them(mac):
    for row in rows(*BLOCKED, f"--set=mac.type={mac}", "--set=node.sink.position=[2,0]",
                    "--set=radio.scheme=direct", "--set=flow.video.packet_bytes=1448",
                    "--sweep=flow.video.protocol=udp,tcp"):
        assert float(row["delivery"]) > 0.9
        assert float(row["goodput_kbps"]) == pytest.approx(20, rel=0.2)


@pytest.mark.parametrize("duration_s", [2, 25])
def test_packets_for_an_unheard_ipv6_neighbour_have_a_reason(tmp_path, duration_s):
    flags = (*BLOCKED, CORNER, "--set=mac.type=lr-wpan", f"--set=duration_s={duration_s}",
             "--set=warmup_s=0")
    count = "SELECT total(count) FROM packet_losses WHERE reason = '{}'".format
    unresolved = count("unresolved")
    (row,) = rows(*flags, "--set=wall.1.loss_db=90", "--set=wall.2.loss_db=90",
                  "--set=node.walker.relay=false", "--out", tmp_path / "shut")
    assert (int(row["sent"]) > 60, row["received"]) == (True, "0")
    ((lost,),), ((waiting,),) = (query(tmp_path / "shut", count(reason))
                                 for reason in ("unresolved", "queued"))
    # Discovery gives up after 3 s, and a run has 31 packets in each.
    assert lost + waiting == int(row["sent"]) and waiting <= 2 * 94
    assert (lost > 0) == (duration_s > 3)
    rows(*flags, "--out", tmp_path / "open")
    assert query(tmp_path / "open", unresolved) == [(0,)]


def test_decode_forward_is_used_only_when_it_helps():
    near, far = rows(*BLOCKED, CORNER, "--set=baseline=decode-forward",
                     "--sweep=node.sink.position=[5,0],[7,7]")
    assert float(near["relayed"]) == 0 and float(far["relayed"]) > 0.9


def test_energy_and_airtime_add_up(tmp_path):
    (row,) = rows(*BLOCKED[:-1], CORNER, "--runs=1", "--set=radio.rx_draw_mw=350",
                  "--set=warmup_s=0", "--out", tmp_path)
    ((sending_s,),) = query(tmp_path, "SELECT sum(seconds) FROM airtime WHERE node = 'source'")
    ((joules,),) = query(tmp_path, "SELECT energy_j FROM nodes WHERE node = 'source'")
    assert joules == pytest.approx(0.35 * (4 - sending_s) + 0.2 * sending_s, rel=1e-3)
    assert {use for use, in query(tmp_path, "SELECT use FROM airtime")} == {
        "data", "header", "pilots", "relaying", "beacon", "request", "hello", "resolution",
        "advert"}
    ((all_joules, per_bit),) = query(tmp_path, "SELECT sum(energy_j), sum(joules_per_bit) "
                                               "FROM nodes")
    assert per_bit == pytest.approx(all_joules / (4e3 * float(row["goodput_kbps"])))
    assert float(row["joules_per_bit"]) == pytest.approx(per_bit)


def test_delay_percentiles_follow_a_known_queue():
    # On Aloha a lone flow never waits, but for its first packet.
    (row,) = rows("run", CORRIDOR, "--set=node.sink.position=[2,0]", "--set=mac.type=aloha",
                  "--set=radio.scheme=direct", "--set=flow.video.rate_kbps=20", "--runs=2")
    airtime_ms = 64 * 3.2e-3 + 8 * (108 + 20 + 2) * 0.2e-3
    for column in ("delay_p50_ms", "delay_p99_ms"):
        assert float(row[column]) == pytest.approx(airtime_ms, rel=0.006)
    assert row["outage"] == "0"


@pytest.mark.parametrize("mac", MACS)
def test_tshark_decodes_the_pcap_down_to_udp(tmp_path, mac):
    succeed(*BLOCKED[:-1], CORNER, "--runs=1", f"--set=mac.type={mac}", "--pcap", "--out", tmp_path)

    def read(condition):
        path = tmp_path / "traces" / "point0-run1-node2.pcap"
        return subprocess.run(["tshark", "-n", "-r", path, "-Y", condition], check=True,
                              capture_output=True, text=True).stdout.splitlines()

    ((received,),) = query(tmp_path, "SELECT received FROM flows")
    assert len(read("udp.dstport == 10000 && udp.length == 88")) == received > 50
    assert read("_ws.malformed") == []


def test_piconets_side_by_side(tmp_path):
    found = rows("run", ROOT / "examples" / "piconets.toml", "--runs=2", "--set=duration_s=2",
                 "--set=node.b.position=[9,0.1]", "--set=mac.retries=0", "--out", tmp_path)
    far, middle, near = (float(row["delivery"]) for row in found)
    assert 0.5 < far < 0.95 < min(middle, near)
    assert query(tmp_path, "SELECT DISTINCT reason FROM losses WHERE what = 'data'") == [
        ("interference",)]


def test_the_mask_check(tmp_path):
    found = rows("mask", OFFICE, "--sweep=radio.pulse=gaussian,band-limited",
                 "--sweep=cooperation.power=equal-total,per-device", "--out", tmp_path)
    assert [row["complies"] for row in found] == ["0", "0", "1", "1"]
    assert [float(row["all_senders_db"]) for row in found[2:]] == pytest.approx([2.553, 4.771],
                                                                                abs=1e-3)
    assert_plots(tmp_path, "mask")
    assert "does not fit the FCC mask" in succeed("run", CORRIDOR, "--set=duration_s=0.1",
                                                  "--runs=1")


@pytest.mark.parametrize("flags, expected", [
    ("--pcap", "--pcap needs --out"),
    ("--set=mac.type=lr-wpan --set=routing=aodv", "lr-wpan carries only IPv6"),
    ("--set=mac.type=lr-wpan --set=radio.control_pulses=64", "would outlast it"),
    ("--set=mac.type=lr-wpan --set=radio.pulses=64", "would outlast it"),
    ("--set=radio.fec=convolutional --set=radio.positions=3", "symbols of whole bits"),
    ("--set=radio.scheme=ofdm-repetition --set=radio.rate_control=true", "has none"),
])
def test_bad_input(flags, expected):
    assert expected in refusal("run", CORRIDOR, *flags.split())
