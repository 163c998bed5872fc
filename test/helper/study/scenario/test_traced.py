"""The traced channel as a scenario has it: when it is chosen, its heights, and every command."""
import pytest
from command import query, refusal, rows, succeed

# A steel partition hides the tag from the hub. The relay sees both.
FLOOR = """
duration_s = 0.5
area = [-1, -3, 9, 4]
radio = { scheme = "ipc", eirp_dbm_per_mhz = -45 }
wall = [{ from = [4, -30], to = [4, 1.5], material = "metal" }]
flow = [{ name = "up", from = "tag", to = "hub", rate_kbps = 20, packet_bytes = 40 }]
node = [
  { name = "hub", position = [0, 0] },
  { name = "tag", position = [8, 0] },
  { name = "relay", position = [4, 3], relay = true },
]
"""


@pytest.fixture
def floor(tmp_path):
    path = tmp_path / "floor.toml"
    path.write_text(FLOOR)
    return path


def flags(settings):
    return [f"--set={setting}" for setting in settings.split()]


@pytest.mark.parametrize("settings, model, ceiling, heights", [
    ("", "traced", "3", {1}),
    ("node.hub.position=[0,0,3]", "traced", "3.5", {1, 3}),
    ("node.hub.position=[0,0,0]", "traced", "3", {1}),
    ("node.hub.position=[0,0,0] channel.ceiling_m=0", "traced", "0", {0, 1}),
    ("node.hub.waypoints=[[0,0,0,0],[0.1,0,0,2]]", "traced", "3", {0.001, 1, 2}),
    ("node.hub.mobility=random-waypoint", "traced", "3", {1}),
    ("wall.1.height_m=5", "traced", "5", {1}),
    ("wall.1.height_m=3 node.hub.position=[0,0,2.9]", "traced", "3", {1, 2.9}),
    ("channel.los=CM1", "statistical", "auto", {0}),
    ("channel.shadowing_db=3 channel.model=traced", "traced", "3", {1}),
    ("wall.1.material=none", "statistical", "auto", {0}),
    ("node.hub.position=[0,0,-2]", "statistical", "auto", {-2, 0}),
])
def test_auto_settles_the_model_and_the_heights(floor, settings, model, ceiling, heights):
    out = floor.parent / "out"
    succeed("run", floor, "--runs=1", *flags(settings), "--out", out)
    assert query(out, "SELECT value FROM parameters WHERE key IN ('channel.model', "
                      "'channel.ceiling_m') ORDER BY key") == [(ceiling,), (model,)]
    found = {round(z, 3) for z, in query(out, "SELECT z FROM positions")}
    assert heights <= found and (min(found), max(found)) == (min(heights), max(heights))


@pytest.mark.parametrize("settings, named", [
    ("channel.reflections=-1", "channel.reflections"),
    ("channel.reflections=7", "channel.reflections"),
    ("channel.reflections=1.5", "channel.reflections"),
    ("channel.ceiling_m=-3", "channel.ceiling_m"),
    ("channel.ceiling_m=0.8", "channel.ceiling_m"),
    ("channel.ceiling_m=3 node.tag.position=[8,0,3]", "node.position of 'tag'"),
    ("channel.model=traced node.tag.position=[8,0,-1]", "node.position of 'tag'"),
    ("channel.ceiling_m=3 wall.1.height_m=4", "height_m"),
    ("wall.1.height_m=0", "height_m"),
    ("channel.model=traced wall.1.material=none", "wall 1 has neither"),
    ("radio.band_ghz=[5,4]", "radio.band_ghz"),
])
def test_the_impossible_is_refused_by_name(floor, settings, named):
    assert named in refusal("run", floor, *flags(settings))


@pytest.mark.parametrize("words, named", [
    (["coverage", "--height=3.2"], "--height"), (["place", "--height=-1"], "--height"),
    (["place", "--candidate=[1,1,4]"], "--candidate")])
def test_a_study_refuses_a_height_outside_the_storey(floor, words, named):
    assert named in refusal(words[0], floor, *words[1:])


def test_a_file_of_walls_has_heights(floor):
    (floor.parent / "walls.csv").write_text(
        "x1,y1,x2,y2,material,height_m\n6,-30,6,30,steel,0.3\n")
    (floor.parent / "tall.csv").write_text("x1,y1,x2,y2,material,height_m\n6,-30,6,30,steel,\n")
    bare, low, tall = (float(rows("paths", floor, f"--set=walls={name}")[0]["gain_db"])
                       for name in ("", "walls.csv", "tall.csv"))
    assert low == pytest.approx(bare, abs=1.5) and tall < bare - 30


@pytest.mark.parametrize("mac", ["tdma", "aloha", "lr-wpan"])
def test_a_relay_serves_the_shadow_under_every_mac(floor, mac):
    off, on = rows("run", floor, "--runs=3", f"--set=mac.type={mac}",
                   "--sweep=node.relay.relay=false,true")
    assert float(off["delivery"]) < 0.2 and float(on["delivery"]) > 0.9


@pytest.mark.parametrize("settings", [
    *(f"radio.scheme={name}" for name in """direct isc balanced-isc orthogonal-af decode-forward
      antenna-permutation antenna-modulation unipolar-4x4 stoppm ofdm-repetition""".split()),
    "radio.scheme=spatial-multiplexing radio.rx=2", "radio.scheme=ofdm-full-rate radio.tx=2",
    "radio.rake=partial radio.rx=2", "radio.band_ghz=[6,8.5]", "radio.fidelity=exact"])
def test_every_scheme_delivers_in_the_open_and_not_through_metal(floor, settings):
    near, walled = rows("run", floor, "--runs=1", "--set=duration_s=0.2",
                        "--set=radio.eirp_dbm_per_mhz=-35", "--set=wall.1.to=[4,300]",
                        "--set=node.relay.position=[1,1]", *flags(settings),
                        "--sweep=node.tag.position=[1.5,-1],[8,0]")
    assert float(near["delivery"]) > 0.8 and float(walled["delivery"]) == 0


@pytest.mark.parametrize("words", [
    ["range", "--precision=0.05"], ["coverage", "--grid=0.7"], ["place", "--grid=1"]])
def test_the_studies_agree_with_the_network(floor, words):
    (row,) = rows(words[0], floor, *words[1:], "--confirm", "--runs=60",
                  "--set=radio.eirp_dbm_per_mhz=-50")
    assert row["agrees"] == "1" and 0.1 < float(row["network"])


def test_a_map_does_not_depend_on_the_jobs(floor):
    command = ("coverage", floor, "--grid=4", "--csv")
    assert succeed(*command, "--jobs=1") == succeed(*command, "--jobs=3")


def test_the_best_place_is_not_on_a_cliff(floor):
    succeed("place", floor, "--set=radio.eirp_dbm_per_mhz=-35", "--out", floor.parent / "out")
    assert query(floor.parent / "out", "SELECT score > 0.999 FROM comparisons "
                                       "WHERE placement LIKE 'misplaced%'") == [(1,)]
