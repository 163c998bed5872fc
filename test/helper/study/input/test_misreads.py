"""Input that could be taken for something else gives the right value, a note or a refusal."""
import json
import re
from xml.etree import ElementTree

import pytest
from command import call, query, refusal, rows, succeed

PAIR = """
duration_s = 2
area = [-4, -3, 4, 3]
node = [{name = "hub", position = [0, 0]}, {name = "tag", position = [4, 0]}]
flow = [{name = "up", from = "tag", to = "hub", rate_kbps = 5, packet_bytes = 50}]
"""
TRACE = "--set=node.tag.trace=file"
WALLS = "--set=walls=file"
THREE_WALLS = "name,x1,y1,x2,y2\na,1.5,-1.25,1.5,1.25\nb,2.5,-1,2.5,1\nc,3.25,-2,3.25,2\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(PAIR, "s.toml")


def write(text, name="file"):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text)


def notes(*flags, command="mask"):
    done = call(command, "s.toml", "--csv", *flags)
    assert done.returncode == 0, done.stderr
    return "\n".join(note for note in re.findall("Note: (.*)", done.stderr)
                     if "not apply" not in note and not re.search(r"is read as .*: \d+ node", note))


def deliveries(*flags):
    """Returns each flow's mean delivery, on one set of channels."""
    return [float(row["delivery"]) for row in
            rows("run", "s.toml", "--runs=3", "--set=channel.shadowing_db=0", *flags)]


def path(folder, *flags):
    succeed("run", "s.toml", "--runs=1", "--out", folder / "out", *flags)
    return query(folder / "out", "SELECT time_s, x FROM positions WHERE node = 'tag' ORDER BY 1")


def test_a_stated_loss_replaces_the_steeper_exponent():
    far = (WALLS, "--set=node.tag.position=[20,0]", "--set=radio.tx_power_mw=1")
    write("x1,y1,x2,y2,material\n2,-5,2,5,plasterboard\n")
    assert deliveries(*far) > [0.9]
    assert deliveries(*far, "--set=channel.nlos_exponent=3.5") < [0.5]
    write("x1,y1,x2,y2,material\n2,-5,2,5,\n")
    assert deliveries(*far) == deliveries(*far, "--set=channel.nlos_exponent=3.5")


def test_a_wall_keeps_what_it_states_in_the_results_and_in_placed_toml(tmp_path):
    write(PAIR + "wall = [{from = [1, 1], to = [1, 2]}, {from = [2, 1], to = [2, 2], loss_db = 0}]",
          "s.toml")
    succeed("place", "s.toml", "--set=radio.scheme=ipc", "--grid=4", "--out=placed")
    succeed("mask", "placed/placed.toml", "--out=again")
    for name in ("placed", "again"):
        assert query(tmp_path / name, "SELECT value FROM parameters WHERE key LIKE "
                     "'wall.%.loss_db' ORDER BY key") == [("auto",), ("0",)]


@pytest.mark.parametrize("word, material", [
    ("drywall", "plasterboard"), ("Gypsum board", "plasterboard"), ("STEEL", "metal")])
def test_a_material_goes_by_its_other_names(tmp_path, word, material):
    write(f"x1,y1,x2,y2,material\n2,-1,2,1,{word}\n")
    succeed("mask", "s.toml", WALLS, "--out=out")
    assert query(tmp_path / "out", "SELECT value FROM parameters WHERE key = 'wall.1.material'"
                 ) == [(material,)]


@pytest.mark.parametrize("word, nearest", [
    ("stone", None), ("marble", None), ("block", None), ("plaster", "plasterboard"),
    ("conrcete", "concrete")])
def test_only_a_close_word_is_suggested(word, nearest):
    write(f"x1,y1,x2,y2,material\n2,-1,2,1,{word}\n")
    message = refusal("mask", "s.toml", WALLS)
    assert re.findall("the nearest is '(.*?)'", message) == ([nearest] if nearest else [])
    assert "choose from" in message


@pytest.mark.parametrize("row, expected", [
    ("Total,7.25,-4.25,7.25,4.25", "file:5: the row 'Total'"),
    ("GRAND TOTAL:,1,1,2,2\nd,1,1,1,2", "file:5: the row 'GRAND TOTAL:'"),
    (",7.25,-4.25,7.25,4.25", "file:5: the last row is the sum")])
def test_a_row_of_totals_is_no_wall(row, expected):
    write(THREE_WALLS + row)
    assert expected in refusal("mask", "s.toml", WALLS)


def test_a_file_without_walls_is_noted():
    write("x1,y1,x2,y2\n")
    assert notes(WALLS) == "file has no walls."


def test_a_wall_may_look_like_a_sum():
    write(THREE_WALLS + "summer house,1,1,2,2")
    assert notes(WALLS) == ""
    write("x1,y1,x2,y2\n1,-1,1,1\n2,-1,2,1\n3,-2,3,2\n")
    assert "file:4: the last row is the sum" in notes(WALLS)


@pytest.mark.parametrize("walls", [
    "0,-3,0,3", "-1,-3,0.3333,1", "0,0,0,3\n0,0,-3,0", "0,0,0,3\n0,-3,0,0"])
def test_a_node_on_a_wall_is_asked_for_its_side(walls):
    write("x1,y1,x2,y2\n" + walls)
    message = refusal("run", "s.toml", WALLS)
    assert "s.toml:4: node 'hub' stands on wall 1 (file:2); on which side" in message
    assert notes(WALLS, "--set=node.hub.position=[0.002,-0.002]") == ""


@pytest.mark.parametrize("waypoints, noted", [
    ("[[0,1,0],[1,3,0]]", False), ("[[0,2,0],[1,3,0]]", False), ("[[0,1,0],[2,2,0]]", False),
    ("[[0,2,1],[1,2,1],[2,3,0]]", False), ("[[0,1,0],[1,2,0]]", True),
    ("[[1,2,0],[2,3,0]]", True), ("[[0,2,-0.5],[1,2,0.5],[2,3,0]]", True)])
def test_only_a_stay_on_a_wall_is_noted(waypoints, noted):
    write("x1,y1,x2,y2\n2,-1,2,1\n")
    found = notes(WALLS, f"--set=node.tag.waypoints={waypoints}")
    assert ("'tag' stays on wall 1" in found) == noted


def test_a_study_puts_nothing_on_both_sides_of_a_wall(tmp_path):
    write("x1,y1,x2,y2,material\n-2,-6,2,6,metal\n")
    lit = 0
    for x in (-2, 2):
        flags = (WALLS, f"--set=node.tag.position=[{x},0]", f"--set=node.hub.position=[{x},1]")
        succeed("coverage", "s.toml", *flags, "--grid=8", f"--out=out{x}")
        lit += query(tmp_path / f"out{x}", "SELECT max(delivery) > 0.5 FROM coverage_cells")[0][0]
    assert lit == 1
    assert "on which side" in refusal("place", "s.toml", *flags, "--set=radio.scheme=ipc",
                                      "--candidate=1,3")


@pytest.mark.parametrize("text, start_s", [
    ("0 4 0\n1 30 0\n2 56 0\n", 0), ("# 3d\n0 4 0 0\n2 56 0 0\n", 0),
    ("time,node,x,y\n600,tag,4,0\n602,tag,56,0\n", 600), ("0 -22 0 4 82 0", 1),
    ('$node_(0) set X_ 4\n$node_(0) set Y_ 0\n$ns_ at 100 "$node_(0) setdest 99 0 26"\n', 100)])
def test_a_track_is_followed_from_its_start(tmp_path, text, start_s):
    write(text)
    found = path(tmp_path, TRACE, f"--set=node.tag.trace_start_s={start_s}")
    assert len(found) > 2
    assert [x for _, x in found] == pytest.approx([4 + 26 * time for time, _ in found], abs=1e-3)


@pytest.mark.parametrize("text, expected", [
    ("2 4 0\n1 30 0\n", "each line has 3 numbers, and no header tells what they are"),
    ("0 4 0 1 1 5 0 1 2 6\n", "or four, after a first line #3D")])
def test_a_track_that_makes_no_sense_is_refused(text, expected):
    write(text)
    assert expected in refusal("mask", "s.toml", TRACE)


@pytest.mark.parametrize("text, start_s, expected", [
    ("time,node,x,y\n0,tag,4,0\n0.5,tag.,30,0\n2,tag,4,0\n", 0, "no node follows 'tag.' of file"),
    ("0 4 0 600 4 0 602 60 0", 0, "begins at 600 s of file, after .* trace_start_s"),
    ("0 4 0 2 60 0", 600, "is over at 2 s of file, before trace_start_s"),
    ("0 8.1 50.2 2 8.1014 50.2", 0, "look like degrees.* 1.4 mm"),
    ("0 -0.12 51.5 60 -0.121 51.5005", 0, "look like degrees"),
    ("0 1 1 1 2 2 3 4 5 6 7 8", 0, "#3D"),
    ("0 4 0 600 4 0 602 60 0", 599, "^$"), ("0 8.1 50.2 2 8.2 50.2", 0, "^$"),
    ("0 8.1 50.2", 0, "^$")])
def test_a_doubtful_track_is_noted(text, start_s, expected):
    write(text)
    assert re.search(expected, notes(TRACE, f"--set=node.tag.trace_start_s={start_s}"))


def test_walls_and_positions_in_degrees_are_noted():
    write("x1,y1,x2,y2\n8.1001,50.2,8.1001,50.2002\n")
    found = notes(WALLS, "--set=node.hub.position=[8.1,50.2]",
                  "--set=node.tag.position=[8.1002,50.2]")
    assert "walls' coordinates look like degrees" in found and "positions look like" in found


@pytest.mark.parametrize("words", [
    ("run", "--runs=1"), ("range", "--precision=0.5"), ("coverage", "--grid=8"), ("paths",),
    ("place", "--grid=4", "--set=radio.scheme=ipc")], ids=lambda words: words[0])
def test_every_command_prints_and_stores_the_notes(tmp_path, words):
    write("time,node,x,y\n0,tag,4,0\n0,tga,3,0\n")
    assert "'tga'" in notes(TRACE, *words[1:], "--out=out", command=words[0])
    assert query(tmp_path / "out", "SELECT 1 FROM notes WHERE note LIKE '%tga%'")


@pytest.mark.parametrize("name", [
    '"Bob\'s"', "'5\" disc'", '"a\\"b"', "'a\\'", '"""a\n\'b""""', "'''a'b\"'''", '"#"',
    '"' + "a." * 99 + '"'])
def test_valid_toml_is_read(name):
    waypoints = [[time + 0.5, 1.5, 0.5] for time in range(40)]
    write(f"node = [{{name = {name}, waypoints = {waypoints}}}]  # it's" + " a." * 99, "s.toml")
    succeed("mask", "s.toml")
    write(f"a = [{{b = {name}, c" + ".'c,'" * 99 + " = 1}]", "s.toml")
    assert "a key has at most 64 parts" in refusal("mask", "s.toml")


def test_the_peak_limit_is_checked():
    found = rows("mask", "s.toml", "--sweep=radio.frame_ns=100,2300,2400,10000")
    assert [row["complies"] for row in found] == ["1", "1", "0", "0"]
    assert all(float(row["margin_db"]) >= 0 for row in found)
    assert float(found[3]["peak_dbm"]) == -float(found[3]["peak_margin_db"]) == pytest.approx(
        6.28, abs=0.01)
    run = ("--runs=1", "--set=duration_s=0.1")
    assert "6.3 dB above the FCC's limit" in notes(*run, "--set=radio.frame_ns=10000",
                                                   command="run")
    assert "FCC" not in notes(*run, command="run")


@pytest.mark.parametrize("words", [("run", "--runs=1"), ("coverage", "--grid=4")],
                         ids=lambda words: words[0])
def test_any_name_is_drawn_as_it_is(tmp_path, words):
    name = "a\"1<b>&amp;\\n\\1`id`@x_^{2} 5%s]]>'#;\\"
    text = json.dumps(name + "\n\uffff" + "\u00e9" * 9)
    write(f"""
        duration_s = 0.2
        area = [-4, -3, 30, 3]
        radio.scheme = "ipc"
        node = [{{name = "hub", position = [0, 0]}}, {{name = "tag", position = [4, 0]}},
                {{name = {text}, position = [12, 1], relay = true}}]
        flow = [{{name = {text}, from = "hub", to = "tag", rate_kbps = 50}}]""", "s.toml")
    succeed(words[0], "s.toml", words[1], "--out=out")
    pictures = list((tmp_path / "out").glob("*.svg"))
    assert pictures and "<b>" not in (tmp_path / "out" / "report.html").read_text()
    for picture in pictures:
        shown = "".join(ElementTree.parse(picture).getroot().itertext())
        named = picture.stem != "delay"  # which pools all flows
        assert (name in shown.replace("\N{ZERO WIDTH SPACE}", "")) == named, picture.name
