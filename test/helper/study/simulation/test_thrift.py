# SPDX-License-Identifier: GPL-2.0-or-later
"""What TDMA spends: the airtime of many small packets, and the energy of a tag that sleeps."""
import math

import pytest
from command import ROOT, query, rows, succeed

TAG = ("run", ROOT / "examples" / "tag.toml")
DAY_S = 86400


def write_star(folder, get_kbps, more=""):
    """Twenty tags 3 m from a hub send packets of 40 bytes, on a radio of 1.25 Mb/s."""
    text = 'duration_s = 6\nradio = { pulses = 8 }\n[[node]]\nname = "hub"\nposition = [0, 0]\n'
    for tag in range(20):
        angle = math.pi * tag / 10
        text += (f'[[node]]\nname = "tag{tag}"\n{more}\n'
                 f"position = [{3 * math.cos(angle)}, {3 * math.sin(angle)}]\n"
                 f'[[flow]]\nname = "up{tag}"\nfrom = "tag{tag}"\nto = "hub"\n'
                 f"rate_kbps = {get_kbps(tag)}\npacket_bytes = 40\n")
    (folder / "star.toml").write_text(text)
    return ("run", folder / "star.toml")


def get_days(folder, node="tag"):
    return query(folder, f"SELECT avg(battery_life_days) FROM nodes WHERE node = '{node}'")[0][0]


def test_a_star_delivers_quickly(tmp_path):
    for row in rows(*write_star(tmp_path, lambda tag: 1 + tag % 10), "--runs=2"):
        assert float(row["delivery"]) >= 0.99 and float(row["delay_ms"]) < 50


def test_a_saturated_star_gets_the_airtime_arithmetic(tmp_path):
    succeed(*write_star(tmp_path, lambda tag: 50), "--runs=1", "--out", tmp_path / "out")
    ((kbps,),) = query(tmp_path / "out", "SELECT 20 * avg(goodput_kbps) FROM goodput "
                                         "WHERE start_s >= 1")
    fast_us, slow_us = 0.8, 12.8  # of a bit

    def control_us(size, bit_us):
        return (8 + 8 * (7 + size + 2)) * bit_us

    nominal_us = 5 * (64 * slow_us + (32 + 8 * 1509) * fast_us + control_us(3, slow_us) + 41)
    # The beacon, the hub's open slot and the time to contend in.
    fixed_us = control_us(116, fast_us) + 2 * control_us(8, slow_us) + 3 * 21
    # A request; a frame's header, pilots, number and check; its ACK; and the pauses.
    grant_us = control_us(8, fast_us) + (64 + 32 + 40) * fast_us + control_us(3, fast_us) + 52
    packet_us = 8 * (40 + 28 + 4) * fast_us
    packets = round(((nominal_us - fixed_us) / 20 - grant_us) / packet_us)
    expected = 20 * packets * 320e3 / (fixed_us + 20 * (grant_us + packets * packet_us))
    assert expected == pytest.approx(553, abs=1)
    assert kbps == pytest.approx(expected, rel=0.02)


def test_a_relay_that_nobody_needs_costs_next_to_nothing(tmp_path):
    star = write_star(tmp_path, lambda tag: 2000 if tag == 0 else 0.01)
    succeed(*star, "--set=node.tag1.relay=true", "--sweep=radio.scheme=direct,ipc", "--runs=2",
            "--set=flow.up0.packet_bytes=500", "--set=duration_s=10", "--out", tmp_path / "out")
    (direct,), (ipc,) = query(tmp_path / "out", "SELECT avg(goodput_kbps) FROM goodput "
                              "WHERE flow = 'up0' AND start_s >= 3 GROUP BY point")
    assert ipc > 0.95 * direct > 850


def test_a_tag_lives_as_long_as_worked_out_by_hand(tmp_path):
    text = succeed(*TAG, "--out", tmp_path / "asleep")
    succeed(*TAG, "--runs=1", "--set=mac.sleep=false", "--out", tmp_path / "awake")
    tx, rx, listen, bit_us = 0.2, 0.4, 0.35, 0.2  # in W, and so in uJ for a microsecond

    def frame_us(size):
        return (8 + 8 * (7 + size + 2)) * bit_us

    # It wakes a guard and its clock's drift before a beacon, and again for its slot.
    beacon_uj = (100 + 10 + 12.8) * listen + frame_us(17) * rx + 100 * listen
    packet_uj = (frame_us(75) + 32 * bit_us) * tx + frame_us(3) * rx + 21 * listen
    alive_uj = frame_us(3) * tx + 11 * listen
    mean_uw = (beacon_uj + packet_uj) / 0.32 + alive_uj / 1.28 + 10
    for days, in query(tmp_path / "asleep", "SELECT battery_life_days FROM nodes WHERE number = 2"):
        assert days == pytest.approx(2430e6 / mean_uw / DAY_S, rel=0.05), "whatever its phase"
    assert get_days(tmp_path / "awake") == pytest.approx(2430 / listen / DAY_S, rel=0.01)
    assert get_days(tmp_path / "asleep") > 100 * get_days(tmp_path / "awake")
    assert query(tmp_path / "asleep", "SELECT min(delivery), max(delay_ms) < 30 FROM flows") == [
        (1, 1)]
    assert "Battery life" in text and f"{get_days(tmp_path / 'asleep'):.4g}" in text


def test_sending_and_waking_shorten_a_life(tmp_path):
    succeed(*TAG, "--runs=1", "--sweep=flow.up.rate_kbps=1,10", "--sweep=radio.wake_us=100,1000",
            "--set=duration_s=5", "--out", tmp_path)
    (base,), (slow,), (busy,), _ = query(tmp_path, "SELECT battery_life_days FROM nodes "
                                                   "WHERE node = 'tag' ORDER BY point")
    assert base > 3 * slow and base > 3 * busy


@pytest.mark.parametrize("batteries", ["one", "all"])
def test_a_tag_in_a_busy_star_lives_a_hundred_times_as_long_too(tmp_path, batteries):
    star = write_star(tmp_path, lambda tag: 1 + tag % 10,
                      "battery_j = 2430" if batteries == "all" else "")
    found = rows(*star, "--set=node.tag0.battery_j=2430", "--runs=1", "--out", tmp_path / "out")
    assert min(float(row["delivery"]) for row in found) >= 0.99
    assert get_days(tmp_path / "out", "tag0") > 100 * 2430 / 0.35 / DAY_S


@pytest.mark.parametrize("example, setting", [
    ("tag", "mac.open_slots=contended"), ("tag", "flow.up.protocol=tcp"),
    ("cabinet", "mac.retries=3"), ("cabinet", "mac.retries=0")])
def test_it_does_however_it_sends(tmp_path, example, setting):
    (row,) = rows("run", ROOT / "examples" / f"{example}.toml", f"--set={setting}", "--runs=1",
                  "--set=node.tag.battery_j=2430", "--set=flow.up.rate_kbps=1",
                  "--set=duration_s=40", "--out", tmp_path)
    assert row["delivery"] == "1" and float(row["delay_ms"]) < 50
    assert get_days(tmp_path) > 100 * 2430 / 0.35 / DAY_S


def test_packets_for_a_sleeper_do_not_crowd_out_the_others(tmp_path):
    star = write_star(tmp_path, lambda tag: 1)
    found = rows(*star, "--set=node.tag0.battery_j=9", "--set=duration_s=3", "--runs=2",
                 *(f"--set=flow.up{tag}.{end}" for tag in (0, 1)
                   for end in ("from=hub", f"to=tag{tag}")),
                 "--set=flow.up0.rate_kbps=300", "--set=flow.up0.start_s=1.5",
                 "--set=flow.up1.rate_kbps=10")
    assert float(found[0]["delivery"]) < 0.9 and found[1]["delivery"] == "1"


@pytest.mark.parametrize("setting", ["flow.up.protocol=udp", "flow.up.protocol=tcp", "warmup_s=0",
                                     "mac.retries=0", "mac.open_slots=contended",
                                     "flow.up.rate_kbps=0.1"])
def test_a_sleeper_gets_what_is_sent_to_it(tmp_path, setting):
    (row,) = rows(*TAG, "--set=flow.up.from=hub", "--set=flow.up.to=tag", f"--set={setting}",
                  "--set=flow.up.stop_s=19", "--runs=2", "--out", tmp_path)
    assert row["delivery"] == "1" and float(row["delay_ms"]) < 650
    assert get_days(tmp_path) > 8 * 2430 / 0.35 / DAY_S


def test_relays_and_routers_do_not_sleep(tmp_path):
    for i, setting in enumerate(["node.tag.relay=true", "routing=aodv",
                                 "node.tag.coordinator=true"]):
        succeed(*TAG, f"--set={setting}", "--set=duration_s=2", "--runs=1",
                "--out", tmp_path / f"{i}")
        assert get_days(tmp_path / f"{i}") < 0.1
