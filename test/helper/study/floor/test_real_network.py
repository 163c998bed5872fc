# SPDX-License-Identifier: GPL-2.0-or-later
"""The studies' fast answers, beside the full stack's."""
import random

import pytest

from command import call, query, rows, succeed

NEIGHBOURS = """
duration_s = 1
area = [0, -5, 20, 5]
radio = { scheme = "ipc" }
mac = { retries = 0 }
node = [
    { name = "hub", position = [0, 0] },
    { name = "tag", position = [12, 0] },
    { name = "x", piconet = 1, position = [1, 1] },
    { name = "y", piconet = 1, position = [1, -1] },
]
flow = [
    { name = "f", from = "tag", to = "hub", rate_kbps = 50, packet_bytes = 88 },
    { name = "other", from = "x", to = "y", rate_kbps = 2000 },
]
"""
WALK = """
duration_s = 6
area = [0, -3, 24, 3]
radio = { scheme = "decode-forward" }
channel = { los_exponent = 3 }
mac = { retries = 0 }
node = [{ name = "hub", position = [0, 0] }, { name = "tag", waypoints = [[0, 3, 0], [6, 24, 0]] }]
flow = [{ name = "f", from = "tag", to = "hub", rate_kbps = 10, packet_bytes = 88 }]
"""


def write(folder, text):
    (folder / "scenario.toml").write_text(text)
    return folder / "scenario.toml"


def plan_flows(folder, text, *flags):
    """Returns the flows' deliveries by place, and by run on what it placed."""
    succeed("place", write(folder, text), *flags, "--out", folder / "out")
    fast = dict(query(folder / "out", "SELECT flow, delivery FROM planned_flows"))
    return fast, {row["flow"]: row for row in rows("run", folder / "out" / "placed.toml",
                                                   "--runs=120")}


def holds(row, delivery):
    return float(row["delivery_low"]) - 0.02 < delivery < float(row["delivery_high"]) + 0.02


@pytest.mark.parametrize("flags, most", [
    ((), 0.92), (("--set=mac.type=aloha", "--set=radio.interference=gaussian"), 0.75)])
def test_another_piconet_interferes(tmp_path, flags, most):
    fast, network = plan_flows(tmp_path, NEIGHBOURS, "--sites=[19,4]", "--set=duration_s=0.3",
                               *flags)
    assert fast["f"] < most and holds(network["f"], fast["f"])


def test_a_piconet_interferes_only_while_it_sends(tmp_path):
    def find_loss(*flags):
        (row,) = rows("place", write(tmp_path, NEIGHBOURS), "--sites=[19,4]", *flags)
        return 1 - float(row["score"])
    always = find_loss()
    assert find_loss("--set=flow.other.stop_s=0.5") == pytest.approx(always / 2, rel=0.35)
    assert find_loss("--set=flow.other.stop_s=0.5", "--set=flow.f.start_s=0.5") < always / 5


@pytest.mark.parametrize("flags", [(), ("--set=flow.f.start_s=4",)])
def test_a_moving_flow_counts_over_its_own_time(tmp_path, flags):
    fast, network = plan_flows(tmp_path, WALK, "--sites=[8,1]", *flags)
    assert 0.05 < fast["f"] < 0.9 and holds(network["f"], fast["f"])
    (start,) = rows("place", tmp_path / "scenario.toml", "--sites=[8,1]", "--at=0")
    assert float(start["score"]) > 0.99


def test_a_map_follows_a_moving_relay(tmp_path):
    scenario = write(tmp_path, WALK.replace("waypoints", "relay = true, waypoints"))
    flags = ("--from=hub", "--grid=3", "--delivery=0.5")
    (whole,) = rows("coverage", scenario, *flags, "--confirm", "--runs=100")
    (best,) = rows("coverage", scenario, *flags, "--at=2")
    assert whole["agrees"] == "1"
    assert float(whole["covered_direct"]) < float(whole["covered"]) < float(best["covered"])


MIXED = """
duration_s = 0.3
area = [0, -3, 20, 3]
radio = { scheme = "ipc" }
channel = { los_exponent = 2.8 }
mac = { retries = 0 }
node = [{ name = "hub", position = [0, 0] }, { name = "camera", position = [2, 0] },
        { name = "tag", position = [12, 0] },
        { name = "r", relay = true, position = [18, 2], speed_mps = 2 }]
flow = [{ name = "video", from = "camera", to = "hub", rate_kbps = 100, packet_bytes = 1400 },
        { name = "f", from = "tag", to = "hub", rate_kbps = 5, packet_bytes = 12 }]
"""


@pytest.mark.parametrize("command", [
    ("place", "--sites=[18,2]"), ("place", "--sites=[18,2]", "--share=0.5"),
    ("trajectory", "--grid=2", "--confirm")])
def test_each_flow_is_judged_at_its_own_packets(tmp_path, command):
    def find_delivery(name, *flags):
        text = succeed(command[0], write(tmp_path, MIXED), *command[1:], *flags,
                       "--out", tmp_path / name)
        assert "the network differs" not in text
        return query(tmp_path / name, "SELECT delivery FROM planned_flows WHERE flow = 'f'")[0][0]
    mixed = find_delivery("mixed")
    assert mixed == pytest.approx(find_delivery("short", "--set=flow.*.packet_bytes=12"), abs=0.02)
    assert mixed > find_delivery("long", "--set=flow.*.packet_bytes=1400") + 0.08


@pytest.mark.parametrize("mac, packet_bytes, frame_bytes", [
    ("tdma", 1472, 1507), ("aloha", 1472, 1520), ("lr-wpan", 72, 125), ("lr-wpan", 20, 73)])
def test_a_studys_frames_are_those_of_the_network(tmp_path, mac, packet_bytes, frame_bytes):
    scenario = write(tmp_path, MIXED)
    flags = (f"--set=mac.type={mac}", f"--set=flow.*.packet_bytes={packet_bytes}")
    succeed("run", scenario, *flags, "--runs=1", "--log-frames", "--out", tmp_path / "out")
    assert query(tmp_path / "out", "SELECT max(bytes) FROM frames") == [(frame_bytes,)]
    place = ("place", scenario, *flags, "--sites=[18,2]")
    assert rows(*place) == rows(*place, f"--frame-bits={8 * frame_bytes + 16}")
    assert "fragment" not in succeed(*place)


def test_a_packet_in_fragments_is_judged_by_one(tmp_path):
    place = ("place", write(tmp_path, MIXED), "--set=mac.type=lr-wpan", "--sites=[6,0]")
    assert "one fragment for 'video'" in " ".join(succeed(*place).split())
    assert rows(*place) == rows(*place, "--set=flow.video.packet_bytes=72")


@pytest.mark.parametrize("settings, helps", [
    ("", False), ("cooperation.selection=genie", True),
    ("cooperation.selection=genie radio.scheme=direct cooperation.max_hops=2", False)])
def test_without_hellos_nobody_learns_of_relays_or_paths(tmp_path, settings, helps):
    scenario = write(tmp_path, WALK.replace("waypoints", "relay = true, waypoints"))
    flags = [f"--set={one}" for one in ("cooperation.hello_interval_s=0", *settings.split())]
    done = call("coverage", scenario, "--from=hub", "--grid=3", "--delivery=0.5", "--at=2", *flags)
    (row,) = rows(*done.args[1:])
    assert (row["covered"] != row["covered_direct"]) == helps
    assert "hello_interval_s does not apply" not in done.stdout
    for command in (("place", "--grid=6"),
                    ("trajectory", "--grid=6", "--set=node.tag.speed_mps=1")):
        done = call(command[0], scenario, *command[1:], *flags)
        assert ("with 0 nobody learns of relays" in done.stderr) != helps


def test_a_source_needs_the_beacons(tmp_path):
    far = """
        duration_s = 0.3
        area = [0, -3, 50, 3]
        radio = { scheme = "ipc" }
        channel = { los_exponent = 3 }
        mac = { retries = 0 }
        node = [{ name = "hub", position = [0, 0] }, { name = "a", position = [36, 0] },
                { name = "b", position = [39, 0] }]
        flow = [{ name = "f", from = "a", to = "b", rate_kbps = 30, packet_bytes = 88 }]
        """
    fast, network = plan_flows(tmp_path, far, "--sites=[-30,0]")
    assert fast["f"] < 0.75 and holds(network["f"], fast["f"])
    (row,) = rows("place", tmp_path / "scenario.toml", "--grid=3")
    assert 10 < float(row["x"]) < 26 and float(row["score"]) > 0.99


@pytest.mark.parametrize("settings, delivers", [
    ("", False), ("radio.scheme=direct cooperation.max_hops=2", False), ("mac.type=aloha", True)])
def test_a_relay_needs_the_beacons(tmp_path, settings, delivers):
    # The source hears the hub round the end of a wall, and the relay does not.
    hidden = """
        duration_s = 0.3
        radio = { scheme = "decode-forward" }
        channel = { los_exponent = 3.4 }
        mac = { retries = 0 }
        wall = [{ from = [2, 1], to = [2, 30], loss_db = 80 }]
        node = [{ name = "hub", position = [0, 0] }, { name = "a", position = [4, 0] },
                { name = "b", position = [4, 13] }]
        flow = [{ name = "f", from = "a", to = "b", rate_kbps = 30, packet_bytes = 88 }]
        """
    fast, network = plan_flows(tmp_path, hidden, "--sites=[4,6.5]",
                               *(f"--set={setting}" for setting in settings.split()))
    assert (fast["f"] > 0.6) == delivers and holds(network["f"], fast["f"])


@pytest.mark.parametrize("wall_db, least, most", [(80, 0.8, 0.9), (0, 0.97, 1)])
def test_a_near_nodes_hellos_capture_the_receiver_of_a_long_frame(tmp_path, wall_db, least, most):
    # The sink's hellos take the relay off the tag's frames. An idle relay's are too rare to matter.
    near = f"""
        duration_s = 1
        radio.scheme = "direct"
        cooperation = {{ hello_interval_s = 0.02, max_hops = 2 }}
        mac.type = "aloha"
        wall = [{{ from = [0.2, -1], to = [0.2, 0.1], loss_db = {wall_db} }}]
        node = [{{ name = "hub", position = [0, 0] }}, {{ name = "tag", position = [3, 0] }}]
        flow = [{{ name = "f", from = "tag", to = "hub", rate_kbps = 200, packet_bytes = 1400 }}]
        """
    (row,) = rows("place", write(tmp_path, near), "--sites=[0,0.3]", "--confirm", "--runs=60")
    assert least < float(row["score"]) < most
    assert float(row["score"]) == pytest.approx(float(row["network"]), abs=0.03)


@pytest.mark.parametrize("settings, tags, kbps, packet_bytes", [
    ("mac.type=tdma", 1, 6000, 1000), ("mac.type=tdma", 12, 250, 40),
    ("mac.type=aloha", 1, 5000, 200), ("mac.type=lr-wpan", 2, 80, 60),
    ("mac.type=lr-wpan", 1, 160, 80), ("mac.type=lr-wpan", 1, 200, 500),
    ("cooperation.max_hops=2 radio.scheme=direct channel.los_exponent=4.5", 1, 3000, 500)])
def test_an_overload_is_told_and_carries_what_it_says(tmp_path, settings, tags, kbps, packet_bytes):
    text = "duration_s = 2\nradio = { scheme = 'ipc' }\nchannel = { shadowing_db = 0 }\n"
    text += "[[node]]\nname = 'hub'\nposition = [0, 0]\n"
    for tag in range(tags):
        text += (f"[[node]]\nname = 't{tag}'\nposition = [6, {0.1 * tag}]\n[[flow]]\nname = '{tag}'"
                 f"\nfrom = 't{tag}'\nto = 'hub'\nrate_kbps = {kbps}"
                 f"\npacket_bytes = {packet_bytes}\n")
    command = ("place", write(tmp_path, text), "--sites=[3,0]",
               *(f"--set={setting}" for setting in settings.split()))
    text = succeed(*command, "--out", tmp_path / "out")
    assert "exceeds the airtime" in text and "mac.type does not apply" not in text
    ((carried,),) = query(tmp_path / "out", "SELECT available / offered FROM loads")
    goodputs = [float(row["goodput_kbps"])
                for row in rows("run", tmp_path / "out" / "placed.toml", "--runs=1")]
    assert sum(goodputs) == pytest.approx(carried * tags * kbps, rel=0.12)
    assert "airtime" not in succeed(*command, f"--set=flow.*.rate_kbps={0.6 * carried * kbps}")
    near = succeed(*command, f"--set=flow.*.rate_kbps={0.8 * carried * kbps}")
    assert ("relays that forward may overflow" in near) == ("max_hops" in settings)


def draw_floor(seed):
    """Returns a scenario with random walls, flows, MAC and hops, and how many relays it gets."""
    draw = random.Random(seed)
    width, depth = draw.uniform(15, 32), draw.uniform(10, 20)

    def place():
        return [round(draw.uniform(0.5, side - 0.5), 2) for side in (width, depth)]

    traced = draw.random() < 0.4
    hops = draw.choice([1, 1, 2, 3])
    mac = draw.choice(["tdma", "tdma", "tdma", "aloha", "lr-wpan"])
    scheme = draw.choice(["ipc", "decode-forward", "direct" if hops > 1 else "ipc"])
    lines = [f"duration_s = 4\narea = [0, 0, {width}, {depth}]\nmac.type = '{mac}'",
             f"radio.scheme = '{scheme}'\ncooperation.max_hops = {hops}",
             f"radio.implementation_loss_db = {draw.choice([12, 16])}" if traced
             else f"channel.los_exponent = {draw.choice([2.6, 3, 3.4])}"]
    for _ in range(draw.randint(1, 3)):
        x = round(draw.uniform(3, width - 3), 1) + 0.033
        lines.append(f"[[wall]]\nfrom = [{x}, {draw.choice([0, 2.5])}]\n"
                     f"to = [{x}, {depth * draw.uniform(0.6, 1)}]\n"
                     f"material = '{draw.choice(['brick', 'concrete'])}'")
    lines.append(f"[[node]]\nname = 'hub'\nposition = {place()}")
    for tag in range(draw.randint(1, 3)):
        x, y = place()
        way = [[0, x, y], [4, x + draw.uniform(-4, 4), y + draw.uniform(-3, 3)]]
        ends = draw.choice([(f"t{tag}", "hub"), ("hub", f"t{tag}"), (f"t{tag}", f"t{tag - 1}")]
                           [:3 if tag else 2])
        lines += [f"[[node]]\nname = 't{tag}'",
                  f"waypoints = {way}" if draw.random() < 0.2 else f"position = {[x, y]}",
                  f"[[flow]]\nname = 'f{tag}'\nfrom = '{ends[0]}'\nto = '{ends[1]}'\nrate_kbps = 3"]
    if draw.random() < 0.3 and mac != "lr-wpan":
        x, y = place()
        lines += [f"[[node]]\nname = 'x'\npiconet = 1\nposition = {[x, y]}",
                  f"[[node]]\nname = 'y'\npiconet = 1\nposition = {[x + 0.3, y + 0.4]}",
                  "[[flow]]\nname = 'other'\nfrom = 'x'\nto = 'y'",
                  f"rate_kbps = {draw.choice([300, 1500])}"]
    return "\n".join(lines) + "\n", draw.randint(1, 3)


def test_random_plans_are_confirmed(tmp_path):
    misses = []
    for seed in range(10):
        text, relays = draw_floor(seed)
        done = call("place", write(tmp_path, text), f"--relays={relays}", "--grid=5", "--confirm",
                    "--runs=60", "--csv")
        assert done.returncode == 0, done.stderr
        misses += [] if done.stdout.endswith(",1\n") else [(seed, done.stdout, done.stderr)]
    assert len(misses) <= 1, misses
