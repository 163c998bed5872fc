# SPDX-License-Identifier: GPL-2.0-or-later
"""Every packet of a flow is received, or lost for one reason."""
import random

import pytest
from command import call, query, rows, succeed

MACS = ["tdma", "aloha", "lr-wpan"]
LINE = """
duration_s = 1.5
node = [{name = "a", position = [0, 0]}, {name = "b", position = [1, 0]},
        {name = "c", position = [12, 0]}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 100, packet_bytes = 300}]
"""
BOTH_WAYS = LINE.replace("300}]", '300}, {name = "g", from = "b", to = "a", rate_kbps = 20}]')


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(LINE)
    (tmp_path / "both.toml").write_text(BOTH_WAYS)


def count_reasons(tmp_path, *settings):
    succeed("run", "s.toml", *(f"--set={setting}" for setting in settings), "--runs=2",
            "--out=out")
    return dict(query(tmp_path / "out", "SELECT reason, sum(count) FROM packet_losses "
                      "GROUP BY reason"))


@pytest.mark.parametrize("seed", range(18))
def test_the_sent_are_the_received_and_the_lost(tmp_path, seed):
    draw = random.Random(seed).choice
    mac = MACS[seed % 3]
    settings = {"mac.type": mac, "mac.retries": draw([0, 3]), "warmup_s": draw([0, "auto"]),
                "mac.queue_packets": draw([2, 100]), "flow.f.protocol": draw(["udp", "tcp"]),
                "flow.f.packet_bytes": draw([40, 400, 1400]), "flow.f.rate_kbps": draw([50, 900]),
                "node.b.position": draw(["[3,0]", "[22,0]", "[28,0]", "[400,0]"]),
                "node.a.battery_j": draw([0.3, 9]),
                "routing": "none" if mac == "lr-wpan" else draw(["none", "aodv", "olsr"])}
    succeed("run", "both.toml", *(f"--set={key}={value}" for key, value in settings.items()),
            "--runs=3", "--out=out")
    out = tmp_path / "out"
    flows = query(out, "SELECT sent, received, (SELECT total(count) FROM packet_losses AS l "
                  "WHERE (l.run, l.flow) = (f.run, f.flow)) FROM flows AS f")
    assert len(flows) == 6 and sum(sent for sent, _, _ in flows) > 0
    assert all(sent == received + lost for sent, received, lost in flows)
    assert query(out, "SELECT total(count) FROM losses WHERE what = 'packet'") == [
        (sum(lost for _, _, lost in flows),)]


@pytest.mark.parametrize("settings, reasons", [
    (["mac.type=aloha", "node.b.position=[9000,0]"], {"too-weak"}),
    (["mac.type=lr-wpan", "node.b.position=[900,0]", "flow.f.rate_kbps=10"], {"retry-limit"}),
    (["mac.type=lr-wpan", "flow.f.rate_kbps=900"], {"queue-full", "queued"}),
    (["mac.type=aloha", "node.a.battery_j=0.1"], {"switched-off"}),
    (["mac.type=aloha", "routing=olsr", "node.b.position=[900,0]"], {"no-route"}),
    (["flow.f.from=b", "flow.f.to=a", "node.b.position=[900,0]"], {"queued"}),
    *((["warmup_s=0", f"mac.type={mac}", "node.b.position=[900,0]", "flow.f.rate_kbps=10",
        "duration_s=11"], {"unresolved", "queued"}) for mac in MACS)])
def test_each_fault_has_its_reason(tmp_path, settings, reasons):
    assert set(count_reasons(tmp_path, *settings)) == reasons


def test_a_flow_under_half_is_told_its_main_reason():
    done = call("run", "s.toml", "--set=mac.type=lr-wpan", "--sweep=flow.f.rate_kbps=20,2000",
                "--runs=2")
    (note,) = [line for line in done.stdout.splitlines() if "under half" in line]
    assert "2000" in note and "'f'" in note and "queue-full" in note


def test_a_queue_is_not_blamed_for_the_lack_of_a_slot():
    done = call("run", "s.toml", "--set=flow.f.from=b", "--set=flow.f.to=a", "--runs=1",
                "--set=node.b.position=[900,0]", "--set=flow.f.rate_kbps=2000")
    assert "the main reason is queue-full (the source never had a TDMA slot)" in done.stdout


@pytest.mark.parametrize("packet_bytes", [50, 300, 1400])
def test_lr_wpan_keeps_its_goodput_past_its_capacity(packet_bytes):
    full, flooded = rows("run", "s.toml", "--set=mac.type=lr-wpan", "--set=duration_s=6",
                         "--set=mac.queue_packets=10", f"--set=flow.f.packet_bytes={packet_bytes}",
                         "--sweep=flow.f.rate_kbps=130,600", "--runs=1")
    assert float(flooded["goodput_kbps"]) > 0.95 * float(full["goodput_kbps"]) > 55


CHAIN = """
duration_s = 1.5
radio = {scheme = "hrp"}
channel = {model = "traced", ceiling_m = 0, diffuse = false}
node = [{name = "a", position = [0, 0]}, {name = "b", position = [50, 0]},
        {name = "c", position = [20, 0], relay = true}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 40, packet_bytes = 600}]
"""


@pytest.mark.parametrize("mac", ["tdma", "aloha"])
@pytest.mark.parametrize("protocol", ["udp", "tcp"])
def test_fragments_make_whole_packets_again(tmp_path, mac, protocol):
    (tmp_path / "s.toml").write_text(CHAIN)
    (flow,) = rows("run", "s.toml", f"--set=mac.type={mac}", f"--set=flow.f.protocol={protocol}",
                   "--set=node.b.position=[5,0]", "--runs=3")
    assert float(flow["delivery"]) > 0.9 and float(flow["goodput_kbps"]) > 33


def test_a_fragment_that_is_lost_after_a_relay_gives_its_packet_the_reason(tmp_path):
    (tmp_path / "s.toml").write_text(CHAIN)
    succeed("run", "s.toml", "--set=mac.retries=0", "--set=duration_s=40", "--runs=1",
            "--set=flow.f.rate_kbps=20", "--sweep=node.b.position=[50,0],[52,0],[54,0]",
            "--out=out")
    reasons = dict(query(tmp_path / "out", "SELECT reason, sum(count) FROM losses WHERE "
                         "what = 'packet' AND node = 'c' GROUP BY reason"))
    assert reasons.get("payload", 0) > 20 and "no-route" not in reasons
    assert query(tmp_path / "out", "SELECT total(count) < 5 FROM packet_losses "
                 "WHERE reason = 'queued'") == [(1,)]
    assert query(tmp_path / "out", "SELECT sum(sent - received) - (SELECT sum(count) FROM "
                 "packet_losses), max(hops) FROM flows") == [(0, 2)]
