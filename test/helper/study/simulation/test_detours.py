# SPDX-License-Identifier: GPL-2.0-or-later
"""Ends that do not hear each other: relayed control, several hops, and the notes on the rest."""
import random
import subprocess

import pytest
from command import ROOT, query, rows, succeed

MACS = ["tdma", "aloha", "lr-wpan"]
CABINET = ("run", ROOT / "examples" / "cabinet.toml")
DYING = ("run", ROOT / "examples" / "chain.toml")
CHAIN = (*DYING, "--set=node.relay2.battery_j=1e6")
SCHEMES = "--sweep=radio.scheme=ipc,balanced-isc,orthogonal-af,decode-forward"
LIGHT = ("--set=flow.up.rate_kbps=2", "--set=flow.down.rate_kbps=2")  # for lr-wpan's 250 kb/s


def list_notes(*command):
    return [line for line in succeed(*command, "--runs=1").splitlines()
            if line.startswith("Note") and " not apply (" not in line]


@pytest.mark.parametrize("mac", MACS)
def test_every_scheme_gets_round_the_cabinet_and_only_by_its_relay(mac):
    flags = (*CABINET, SCHEMES, f"--set=mac.type={mac}", "--runs=2")
    for row in rows(*flags):
        assert float(row["delivery"]) >= 0.95
        assert (row["direct"], row["cooperative"], row["multihop"]) == ("0", "1", "0")
    assert {row["received"] for row in rows(*flags, "--set=node.relay.relay=false")} == {"0"}


@pytest.mark.parametrize("mac", MACS)
@pytest.mark.parametrize("setting", ["warmup_s=0", "flow.up.protocol=tcp",
                                     "cooperation.selection=fixed", "cooperation.selection=genie",
                                     "radio.fec=convolutional", "node.tag.battery_j=100"])
def test_the_cabinet_is_passed_whatever_else_is_set(mac, setting):
    (row,) = rows(*CABINET, f"--set=mac.type={mac}", f"--set={setting}", "--runs=2")
    assert float(row["delivery"]) >= 0.95 and int(row["received"]) > 200


def test_the_studies_count_on_the_repeated_header():
    (row,) = rows("place", CABINET[1], "--set=area=[0,-4,6,4]", "--grid=1")
    assert float(row["score"]) > 0.95 and abs(float(row["y"])) >= 1


@pytest.mark.parametrize("routing", ["aodv", "olsr"])
@pytest.mark.parametrize("command, hops", [(CABINET, 2), (CHAIN, 5)])
def test_stock_routing_works_beyond_the_coordinator(routing, command, hops):
    for row in rows(*command, f"--set=baseline={routing}", "--set=cooperation.max_hops=1",
                    "--set=duration_s=4", "--runs=4"):
        assert float(row["delivery"]) >= 0.95
        assert float(row["hops"]) == pytest.approx(hops, abs=0.3)


@pytest.mark.parametrize("protocol", ["udp", "tcp"])
def test_five_hops_carry_both_ways(protocol):
    for row in rows(*CHAIN, f"--set=flow.up.protocol={protocol}",
                    f"--set=flow.down.protocol={protocol}", "--runs=3"):
        assert float(row["delivery"]) >= 0.95 and float(row["goodput_kbps"]) >= 9.5
        assert (row["multihop"], row["hops"]) == ("1", "5")


@pytest.mark.parametrize("mac", MACS)
def test_five_hops_are_found_from_cold_on_every_mac(mac):
    for row in rows(*CHAIN, *LIGHT, f"--set=mac.type={mac}", "--set=warmup_s=0", "--runs=3"):
        assert float(row["delivery"]) >= 0.9


def test_fragments_cross_five_hops_under_lr_wpan():
    up, _ = rows(*CHAIN, "--set=mac.type=lr-wpan", "--set=flow.up.packet_bytes=500",
                 "--set=flow.up.rate_kbps=4", "--set=flow.down.start_s=9.9", "--runs=3")
    assert float(up["delivery"]) >= 0.9


def test_a_loaded_path_mends_too(tmp_path):
    succeed(*DYING, "--set=flow.up.rate_kbps=400", "--set=flow.up.packet_bytes=200", "--runs=6",
            "--set=flow.down.outage_s=0.2", "--out", tmp_path)
    for outage, longest_s in query(tmp_path, "SELECT avg(outage), avg(outage_longest_s) FROM flows "
                                             "GROUP BY flow"):
        assert 0 < outage < 0.12 and longest_s < 0.8


def test_hops_that_are_cooperative_span_two_links_each():
    short, enough = rows(*CHAIN, "--set=radio.scheme=decode-forward", "--set=duration_s=3",
                         "--sweep=cooperation.max_hops=2,3", "--runs=3")[::2]
    assert float(short["delivery"]) < 0.5
    assert float(enough["delivery"]) >= 0.95 and enough["hops"] == "3"


@pytest.mark.parametrize("mac", MACS)
def test_a_path_mends_within_a_second_of_a_relay_s_death(tmp_path, mac):
    succeed(*DYING, "--set=node.spare.position=[16,2.5]", f"--set=mac.type={mac}", "--runs=8",
            "--set=flow.down.start_s=9.9", "--set=flow.up.outage_s=0.2", "--out", tmp_path)
    ((deaths, hit, longest_s),) = query(tmp_path, "SELECT count(*), sum(outage_longest_s > 0), "
                                        "max(outage_longest_s) FROM flows JOIN nodes USING (run) "
                                        "WHERE flow = 'up' AND off_s < 7")
    assert deaths == 8 and hit >= 2 and longest_s < 1


@pytest.mark.parametrize("seed", range(12))
def test_packets_balance_in_random_networks_that_move_and_die(tmp_path, seed):
    draw = random.Random(seed)
    text = f"""duration_s = 2.5
area = [0, 0, 30, 8]
radio = {{ scheme = "{draw.choice(["direct", "ipc", "decode-forward"])}", rake = "partial" }}
channel = {{ los_exponent = 2.6 }}
mac = {{ type = "{MACS[seed % 3]}", retries = {draw.choice([0, 3])}, queue_packets = 20 }}
cooperation = {{ max_hops = {draw.randint(2, 4)} }}
"""
    for node in range(8):
        place = (f"position = [{draw.uniform(0, 30)}, {draw.uniform(0, 8)}]" if node % 3 else
                 'mobility = "random-waypoint"\nspeed_mps = 3')
        text += (f'[[node]]\nname = "n{node}"\n{place}\nrelay = {str(node > 2).lower()}\n'
                 f"battery_j = {draw.choice([0.5, 99, 99]) if node else 99}\n")
    for flow in range(4):
        source, sink = draw.sample(range(8), 2)
        text += (f'[[flow]]\nname = "f{flow}"\nfrom = "n{source}"\nto = "n{sink}"\n'
                 f"rate_kbps = {draw.choice([5, 60])}\npacket_bytes = {draw.choice([40, 300])}\n")
    (tmp_path / "s.toml").write_text(text)
    succeed("run", tmp_path / "s.toml", "--runs=2", "--out", tmp_path / "out")
    flows = query(tmp_path / "out", "SELECT sent, received, direct + cooperative + multihop, "
                  "(SELECT total(count) FROM packet_losses AS l WHERE (l.run, l.flow) = "
                  "(f.run, f.flow)) FROM flows AS f")
    assert sum(received for _, received, _, _ in flows) > 0
    for sent, received, ways, lost in flows:
        assert sent == received + lost
        assert received == 0 or ways == pytest.approx(1)


@pytest.mark.parametrize("command, cause, remedy", [
    ((*CABINET, "--set=radio.scheme=direct"), "walls stand between", "max_hops = 2 or a scheme"),
    ((*CABINET, "--set=node.relay.relay=false"), "no relay joins", "relay = true on 'relay'"),
    ((*CABINET, "--set=node.relay.position=[2,0]"), "no relay joins", "the command place"),
    ((*CABINET, "--set=node.relay.battery_j=0.1"), "ran out of energy", "battery_j"),
    ((*CABINET, "--set=cooperation.hello_interval_s=0"), "walls", "hello_interval_s above 0"),
    ((*CHAIN, "--set=cooperation.max_hops=3"), "too far apart", "cooperation.max_hops = 5")])
def test_a_flow_out_of_reach_gets_one_note_with_its_cause_and_a_remedy(command, cause, remedy):
    (note,) = [note for note in list_notes(*command) if "'up'" in note or "'tag'" in note]
    assert cause in note and remedy in note


@pytest.mark.parametrize("mac", ["tdma", "aloha"])
def test_a_promiscuous_trace_has_the_packets_of_others(tmp_path, mac):
    def count(promiscuous):
        out = tmp_path / promiscuous
        succeed(*CABINET, "--set=wall.1.loss_db=0", "--set=radio.scheme=direct", "--runs=1",
                f"--set=mac.type={mac}", f"--set=radio.promiscuous={promiscuous}", "--pcap",
                "--set=flow.up.rate_kbps=100", "--out", out)
        return len(subprocess.run(
            ["tshark", "-n", "-r", out / "traces" / "point0-run1-node3.pcap", "-Y", "udp"],
            check=True, capture_output=True, text=True).stdout.splitlines())

    assert (count("false"), count("true")) == (0, 1250)
