"""Logs as other tools write them give the track that they mean, or a message that names the key."""
import gzip
import random
import re

import pytest
from command import SAMPLES, call, measure, query, refusal, rows, succeed

PAIR = """
duration_s = 2
node = [{name = "hub", position = [0, 0]}, {name = "tag", trace = "file"}]
flow = [{name = "up", from = "tag", to = "hub", rate_kbps = 5, packet_bytes = 50}]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(PAIR)


def write(text, name="file"):
    with open(name, "w", encoding="utf-8", newline="") as file:
        file.write(text)


def keyed(keys):
    return [f"--set=node.tag.trace{key}" for key in keys.split()]


def place(at_s, keys="", *flags):
    (row,) = rows("paths", "s.toml", f"--at={at_s}", *keyed(keys), *flags)
    return [float(row[f"from_{axis}"]) for axis in "xyz"]


def notes(keys="", *flags):
    done = call("mask", "s.toml", "--csv", *keyed(keys), *flags)
    assert done.returncode == 0, done.stderr
    return done.stderr


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("track.*")), ids=lambda path: path.name)
def test_each_format_gives_one_track(path):
    assert place(1.5, "", f"--set=node.tag.trace={path}") == pytest.approx([5.5, 0.75, 0])
    assert re.search(r"is read as .*: 1 node, 0 to 2 s, x 4 to 6 m, y 0 to 1 m\.",
                     notes("", f"--set=node.tag.trace={path}"))


@pytest.mark.parametrize("text, keys", [
    ("time,node,x,y,speed\n0,tag,4,0,1\n2,tag,6,1,1", ""),
    ('"t","id","name","x","y"\n"ms","","","cm","cm"\n0,0,"p",400,0\n2000,0,"p",600,100', ""),
    ("simTime pedID posX posY\n0 7 4 0\n2 7 6 1", ""),
    ("timestep_time;vehicle_id;vehicle_x;vehicle_y\n0;;;\n0,0;tag;4;0\n2,0;tag;6,0;1", ""),
    (",ts,x,heading,y\n8,1.6e18,4,0,0\n9,1.600000002e18,6,0,1", ""),
    ("Time [us]|x_ft|y_ft\n0|13.12335958|0\n2e6|19.68503937|3.280839895", ""),
    ("#timestamp [ns], p_RS_R_x [m], p_RS_R_y [m], v_RS_R_x [m s^-1]\n0,4,0,9\n2e9,6,1,9", ""),
    ("%time,field.pose.orientation.x,field.pose.position.x,field.pose.position.y\n"
     "1700000000000,1,4,0\n1700000002000,1,6,1", ""),
    ("sec,nanosec,x,y\n1700000000,900000000,4,0\n1700000002,900000000,6,1", ""),
    ("# framerate: 25 fps\n# id frame x/cm y/cm\n1\t0\t400\t0\n1\t50\t600\t100", ""),
    ("time,x\uff08cm\uff09,y\uff08cm\uff09\n0,400,0\n2,600,100", ""),
    ("time,px,py,w,x,y,z\n0,4,0,1,0,0,0\n2,6,1,0.6,0,0,0.8", ""),
    ("time,goal_x,goal_y,foo_x,foo_y,east,north\n0,9,9,8,8,4,0\n2,9,9,8,8,6,1", ""),
    ("time_ms_since_start,x_mm_filtered,y_mm_filtered\n0,4000,0\n2000,6000,1000", ""),
    ("stamp.sec,stamp.nanosec,Xcm,Ycm\n0,0,400,0\n1,800000000,580,90", ""),
    ("sec,usec,x,y\n0,0,4,0\n1,800000,5.8,0.9", ""),
    ("time,id,x,y\n07:00:00,a,0,0\n20:00:00,a,0,0\n07:00:00,tag,4,0\n07:00:02,tag,6,1", ""),
    ("time,x,y\n31/05/2024 23:59:59,4,0\n01/06/2024 00:00:01,6,1", ""),
    ("time,x,y\n0 days 23:59:59,4,0\n1 days 00:00:01,6,1", ""),
    ("node,time,x,y\ntag,0,4,0\n# pause, then turn, slowly\ntag,2,6,1", ""),
    ("time x y v\n0 4 0 1\n1   9 1\n2 6 1 1", ""),
    ("frame,x,y\n0,4,0\n20,6,1", "_tick_s=0.1"),
    ("time,x,y\n2024-03-31T01:59:59+01:00,4,0\n2024-03-31 03:00:01+0200,6,1", ""),
    ("time,x,y\n23:59:59.5,4,0\n00:00:01.5,6,1", ""),
    ("time,x,y\n1/2/2024 11:59:59 AM,4,0\n1/2/2024 12:00:01 PM,6,1", ""),
    ("date;time;x;y\n31.12.2024;23:59:59,5;4;0\n01.01.2025;00:00:01,5;6;1", ""),
    ("time,x,y\n1700000002,6,1\n1700000000,4,0", ""),
    ("time,x,y\r0,4,0\r1,NaN,NaN\r#N/A,9,9\r# 1,9,9\rtime,x,y\r2,6,1\r3,6", ""),
    ("time,x,y\n0,4,0\n2,6.01,1\n2,6,1\n2,6,1", ""),
    ("time,robot,x,y\n0,1,4,0\n0,2,9,9\n2,1.0,6,1", "_node=1"),
    ("time,id,x,y\n0,0x6a,4,0\n0,0x6b,9,9\n2,0x6a,6,1", "_node=0x6a"),
    ("id,time,x,y\n1,0,4,0\n2,2,6,1", "_columns=node="),
    ("Zeit,Ost,Nord,Wer\n0,4,0,a\n2,6,1,a\n2,9,9,b", "_columns=x=ost,y=Nord,node=Wer _node=a"),
    ("0 5 4 0\n0 6 9 9\n50 5 6 1", "_columns=time=1,node=2,x=3,y=4 _node=5 _tick_s=0.04"),
    ("time,x (px),y (px)\n5,0,0\n7,50,-100",
     "_scale=0.02 _rotation_deg=90 _offset=[4,0] _start_s=5"),
    ("0 4 0 0 1 5 0.5 0 2 6 1 0 3 6 1 0", ""),
    ("0 [4 0 0] 2 [6 1 0]", ""),
    ("# time x y\n0 9 9 2 9 9\n0 4 0 2 6 1", "_node=1"),
    ("$n3 set X_ 4; $n3 set Y_ 0 ;# start\n$ns at 0 {$n3 setdest 6 1 0 1.11803398875}", ""),
    ("$node(tag) set X_ 4\n$node(tag) set Y_ 0\n$node(b) random-motion 0\n"
     '$ns_ at 0 "$node(tag) setdest 6 1 1.11803398875"', "")])
def test_a_log_is_read_as_it_is_meant(text, keys):
    write(text)
    assert place(1.5, keys) == pytest.approx([5.5, 0.75, 0], abs=1e-5)


@pytest.mark.parametrize("text, expected", [
    ("time,node,x\n0,a,4", "file:1: there is no column for y among .*node.trace_columns"),
    ("time,gt_x,gt_y,est_x,est_y\n0,1,1,2,2", "for x may be 'gt_x' .* 'est_x' .*trace_columns"),
    ("frame,id,x,y\n0,1,4,0", "no column for the time, and 'frame' .*node.trace_tick_s"),
    ("when,id,x,y\n0,a,4,0\n2,a,6,1", "file:3: .* no column for the time; .*trace_columns"),
    ("time,who,x,y\n0,a,4,0\n0.5,b,9,9\n1,a,5,0\n1.5,b,9,8", "'who' seems .*\"node=2\""),
    ("time,x,y\n0,4,0\n0,9,9\n1,5,0\n1,9,8", "no column for the node, .*trace_columns"),
    ("time,x (px),y (px)\n0,4,0", "'px' .* is no length; .*trace_scale"),
    ("time;x (mm);y (mm)\n0;4.000;0", "'4.000' may mark thousands"),
    ("time\tx (mm)\ty (mm)\n0\t950\t1,200", "'1,200' may mark thousands"),
    ("time,x,y,pos_x,pos_y\n0,1,1,2,2", "for x may be 'x' .* 'pos_x'"),
    ("time,x (mm),y\n0,4,0", "'y' has none"),
    ("time,x,y\n0,nan,nan\n1,,", "no nodes; .* 2 rows without a position"),
    ("time,x,y\n112327000000,4,0", "file:2: .*node.trace_tick_s"),
    ("time,x,y\n1700000000,4,0\n0,6,1", "file:3: the time 0 is more than"),
    ("time,x,y\n1/2/2024 10:00:00,4,0\n2/2/2024 10:00:00,6,1", "day may be its month"),
    ("time,x,y\n10:30,4,0", "file:2: the time '10:30'"),
    ("0 5 4 0\n10 5 6 1", "each line has 4 numbers.*trace_columns"),
    ('$ns_ at 0.0 "$g(0) start"; # SUMO-ID: veh0', "SUMO's activity file"),
    ("<routes/>", "'routes', and not the 'fcd-export'"),
    ('<fcd-export>\n<timestep time="0">\n<vehicle id="a" x="1" y="1"/>', "file:3: .* cut short"),
    ('<fcd-export><timestep time="0">\n<person id="a" x="1"/>', "file:2: this person has no y")])
def test_a_doubt_is_refused_with_its_remedy(text, expected):
    write(text)
    assert re.search(expected, refusal("mask", "s.toml"))


@pytest.mark.parametrize("text, expected", [
    ("time,x,y\n0,4,0\n1,,\n2,6,1", "1 row without a position or a time is skipped, in line 3"),
    ("time,id,x,y\n0,a,4,0\n0,a,4,3\n2,a,6,1", "up to 3 m away; the last counts, and 1 row"),
    ("time,x,y\n0,4000,0\n2,6000,0", "faster than 100 m/s; for millimetres"),
    ("time,x,y\n" + "".join(f"{t / 10 + 9 * (t > 9)},{t},0\n" for t in range(20)),
     "no position of '0' from 0.9 to 10 s")])
def test_what_is_passed_over_is_noted(text, expected):
    write(text)
    assert expected in notes()


def test_heights_are_kept_and_moved():
    write("time,pos_x,pos_y,z\n0,4,0,\n1,5,0,1\n2,6,0,2")
    assert place(0.5)[2] == 1 and place(1.5, "_scale=2 _offset=[0,0,0.25]") == [11, 0, 3.25]
    write('$node_(0) set X_ 0\n$node_(0) set Y_ 3\n$ns_ at 0 "$node_(0) setdest 3 3 4 2.5"')
    assert place(1) == pytest.approx([1.5, 3, 2])


def test_degrees_become_metres():
    # At 50 degrees, one of longitude is 71,696 m on WGS 84, and one of latitude 111,229 m.
    write("time,lat,lon,z,foo_x,foo_y\n0,50,8,120,1,1\n1,0,0,0,1,1\n2,50.001,8.001,121,1,1")
    assert place(2) == pytest.approx([71.695, 111.229, 0], abs=0.002)
    assert place(0, "", "--set=origin_deg=[8,49.999]") == pytest.approx([0, 111.229, 0], abs=0.002)
    assert "east and north of longitude 8 and latitude 50" in notes()


def test_two_clocks_are_told_apart():
    write("time,x,y\n1700000000,4,0\n1700000009,6,1")
    write("time,x,y\n1700000003.5,0,0\n1700000009,1,1", "other")
    assert "keep file in step with other, add 3.500 s" in notes("", "--set=node.hub.trace=other")
    assert "in step" not in notes("_start_s=3.5", "--set=node.hub.trace=other")


@pytest.mark.parametrize("text, keys, names", [
    ("id,x,y,z\nA1,4,0,2\nA2,4,3,2.5", "trace_node = '*'", ["aA1", "aA2"]),
    ("x,y,z\n4,0,2\n4,3,2.5", "trace_node = '*'", ["a0", "a1"]),
    ("0x09;4;0;2\n0x0a;4;3;2,5", "count = 2, trace_node = '0x09'", ["a0", "a1"]),
    ("p,4,0,2\nq,4,3,2.5", "trace_node = '*'", ["ap", "aq"]),
    ("id,x,y,z\nv08,9,9,9\nv09,4,0,2\nv10,4,3,2.5", "count = 2, trace_node = 'v09'", ["a0", "a1"]),
    ("a,b,c,d\na1,4,3,2.5\na0,4,0,2", "count = 2, trace_columns = {node = 1, x = 2, y = 3, z = 4}",
     ["a0", "a1"])])
def test_positions_without_times_are_nodes_that_stand(text, keys, names):
    write(text)
    write(f"node = [{{name = 'a', trace = 'file', {keys}}}]", "s.toml")
    (row,) = rows("paths", "s.toml", "--from", names[0], "--to", names[1])
    assert [float(row[f"{end}_{axis}"]) for end in ("from", "to") for axis in "xyz"] == [
        4, 0, 2, 4, 3, 2.5]


@pytest.mark.parametrize("seed", range(4))
def test_lines_may_end_anywhere_in_a_piece(tmp_path, seed):
    draw = random.Random(seed)
    lines = [f"{t / 100},n{node},{t / 100 + node},{draw.random()}" + draw.choice(["\n", "\r\n"])
             for t in range(6000) for node in range(4)]
    draw.shuffle(lines)
    (tmp_path / "file").write_bytes(gzip.compress(("time,node,x,y\n" + "".join(lines)).encode()))
    assert place(59.5, "_node=n2")[0] == pytest.approx(61.5)
    write("time,node,x,y\n" + "".join(lines) + "1,n0,x,1")
    assert "file:24002: " in refusal("mask", "s.toml")


def test_memory_follows_the_tracks_that_are_used(tmp_path):
    def load(steps):
        write("time,node,x,y\n" + "".join(
            f"{t},{node},{t % 9}.0001,3.0001\n" for t in range(steps) for node in range(1000)))
        return measure("mask", "s.toml", "--set=node.tag.trace_node=7", f"--out=out{steps}")

    assert load(2400) < load(800) + 10  # MB, for 35 more of text
    assert query(tmp_path / "out2400", "SELECT content LIKE 'Too long to keep: % bytes, with the "
                 "CRC-32 %' FROM inputs WHERE path = 'file'") == [(1,)]
    write("time,node,x,y\n0,7,1,1")
    assert "changed" in refusal("mask", "s.toml", "--set=node.tag.trace_node=7", "--out=out2400")


def test_a_sweep_takes_each_points_track():
    write("time,node,x,y\n0,1,4,0\n0,2,5,0\n0,3,6,0")
    found = rows("paths", "s.toml", "--sweep=node.tag.trace_node=3,1,2")
    assert [row["from_x"] for row in found] == ["6", "4", "5"]
    assert "3 nodes" in succeed("mask", "s.toml", "--set=node.tag.trace_node=2")
