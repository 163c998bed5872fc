"""A drawing gives the walls that it shows, or a message that names the cause."""
import json
import math
import random
import re
import shutil
from pathlib import Path

import pytest
from command import ROOT, SAMPLES, assert_plots, call, measure, query, refusal, rows, succeed

PAIR = """
duration_s = 0.1
walls = "file"
node = [{name = "hub", position = [0.013, 0.017]}, {name = "tag", position = [4.013, 0.017]}]
flow = [{name = "up", from = "tag", to = "hub", rate_kbps = 50, packet_bytes = 50}]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(PAIR)


def dxf(entities, blocks="", header="9 $INSUNITS 70 6", tables=""):
    sections = zip(("HEADER", "TABLES", "BLOCKS", "ENTITIES"), (header, tables, blocks, entities))
    text = " ".join(f"0 SECTION 2 {name} {body} 0 ENDSEC" for name, body in sections)
    return "\n".join(f"{text} 0 EOF".split()) + "\n"


def lines(*ends, layer="brick"):
    return " ".join(f"0 LINE 8 {layer} 10 {a} 20 {b} 11 {c} 21 {d}" for a, b, c, d in ends) + " "


def svg(body, page='width="1000cm" height="1000cm" viewBox="0 -10 10 10"'):
    return f"<svg {page}>{body}</svg>"


def geojson(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties,
         "geometry": {"type": "LineString", "coordinates": points}}
        for properties, points in features], **more})


def tidy(found):
    """Puts walls, and the ends of each, in order."""
    ends = [sorted([(round(w[0], 3) + 0, round(w[1], 3) + 0),
                    (round(w[2], 3) + 0, round(w[3], 3) + 0)]) for w in found]
    return sorted(((*a, *b, *wall[4:]) for (a, b), wall in zip(ends, found)), key=lambda w: w[:4])


def walls(text, *settings, columns=""):
    Path("file").write_bytes(text if isinstance(text, bytes) else text.encode())
    shutil.rmtree("out", ignore_errors=True)
    succeed("mask", "s.toml", "--out=out", *(f"--set={setting}" for setting in settings))
    return tidy(query(Path("out"),
                      f"SELECT x1, y1, x2, y2 {columns} FROM shapes WHERE kind = 'wall'"))


@pytest.mark.parametrize("ending", ["dxf", "svg", "geojson"])
def test_each_format_gives_one_floor(ending):
    columns = ", material, thickness_m, height_m"
    expected = walls((SAMPLES / "plan.csv").read_text(), columns=columns)
    (plain,) = rows("paths", "s.toml")
    assert len(expected) == 9 and (5, 1, 5, 2, "metal", 0.001, 2) in expected
    assert walls((SAMPLES / f"plan.{ending}").read_text(), columns=columns) == expected
    (drawn,) = rows("paths", "s.toml")
    assert float(drawn["gain_db"]) == pytest.approx(float(plain["gain_db"]), abs=0.001)


def test_what_is_passed_over_is_counted_and_drawn(tmp_path):
    text = succeed("run", "s.toml", f"--set=walls={SAMPLES / 'plan.dxf'}", "--runs=1", "--out=o")
    assert "in millimetres: 9 walls from 15 lines, 5 of them between two faces, x -2 to 8 m" in text
    assert re.search(r"passed over in .*'A-DOOR' \(8 lines\).*; 1 TEXT", text)
    assert_plots(tmp_path / "o", "floor-plan")
    for title in ("passed over", "concrete", "brick", "metal, part height"):
        assert title in (tmp_path / "o" / "floor-plan.svg").read_text()


UPRIGHT = [(2, 1, 2, 4)]
BLOCK = "0 BLOCK 2 B 10 1 20 1 " + lines((1, 1, 4, 1), layer=0) + "0 ENDBLK "


@pytest.mark.parametrize("text, expected", [
    (dxf(lines((2, 1, 2, 4))).replace("\n", " \r\n"), UPRIGHT),
    ("999\ndxflib\n" + dxf(lines((2, 1, 2, 4)) + "0 MTEXT 1 " + "x" * 5000), UPRIGHT),
    (dxf(lines(("2,0", 1, 2, "4,0")), header=""), UPRIGHT),
    (dxf(lines((100, 0, 100, 50)), header="9 $INSUNITS 70 1"), [(2.54, 0, 2.54, 1.27)]),
    (dxf("0 LWPOLYLINE 8 brick 90 999999999 42 1 10 -2 20 1 10 -2 20 4 230 -1"), UPRIGHT),
    (dxf("0 INSERT 8 brick 2 b 10 2 20 1 50 90", BLOCK), UPRIGHT),
    (dxf("0 INSERT 8 brick 2 B 10 -2 20 1 41 -2 230 -1", BLOCK), [(2, 1, 8, 1)]),
    (dxf("0 INSERT 8 brick 2 B 10 1 20 0 30 2 210 1 220 0 230 0", BLOCK), UPRIGHT),
    (dxf("0 INSERT 8 brick 2 C 10 2 20 1 50 90",
         BLOCK + "0 BLOCK 2 C 0 INSERT 2 B 71 2 45 3 0 ENDBLK"), [(-1, 1, -1, 4), *UPRIGHT]),
    (dxf(lines((2, 1, 2, 4)) + lines((3, 1, 3, 4)) + "67 1 0 POLYLINE 8 brick 60 1 0 VERTEX 10 5 "
         "0 VERTEX 10 7 0 SEQEND" + " " + lines((4, 1, 4, 4), layer="wood"),
         tables="0 LAYER 2 WOOD 62 -7"), UPRIGHT),
    (svg('<line class="brick" x1="2" y1="-1" x2="2" y2="-4"/><text>a</text>'), UPRIGHT),
    (svg('<g id="brick" transform="rotate(-90 2 -1)"><path d="m2-1c1 0 2 0 3 0"/>'
         '<path d="M0 0h5" style="display: none"/></g>'), UPRIGHT),
    (svg('<symbol id="s" viewBox="0 0 10 10"><polyline points="0,0 0,10"/></symbol>'
         '<use href="#s" class="brick" x="1" y="-4" width="5" height="3"/>'), UPRIGHT),
    (svg('<rect width="100%" height="100%" fill="white"/>'
         '<line stroke="red" x1="200cm" x2="200cm" y1="100cm" y2="400cm"/>',
         'width="500cm" height="500cm"'), UPRIGHT),
    ('{"type": "LineString", "coordinates": [[2, 1, 9], [2, 4, 9]]}', UPRIGHT),
    (json.dumps(json.loads(geojson(({}, [[2, 1], [2, 4]])))["features"]), UPRIGHT),
    ("X1 (mm);Y1 (mm);X2 (mm);Y2 (mm);Remarks\n2000;1000;2000;4000;new", UPRIGHT)])
def test_a_drawing_is_read_as_it_is_meant(text, expected):
    assert walls(text) == expected


@pytest.mark.parametrize("text", [
    dxf("0 ARC 8 brick 10 1 20 1 40 5 50 270 51 90"),
    dxf("0 LWPOLYLINE 8 brick 90 2 10 1 20 6 42 -1 10 1 20 -4"),
    dxf("0 ELLIPSE 8 brick 10 1 20 1 11 0 21 5 40 1 41 3.141592653589793 42 0"),
    svg('<path d="M1-6a5 5 0 0 1 0 10"/>'),
    svg('<path d="M1 4A1 1 30 0 0 1-6a0 0 0 0 0 0 0"/>')])
def test_an_arc_becomes_chords(text):
    found = walls(text)
    assert len(found) == 16
    for x, y in [point for wall in found for point in (wall[:2], wall[2:])]:
        assert x >= 1 and math.hypot(x - 1, y - 1) == pytest.approx(5, abs=1e-3)


def test_degrees_and_mercator_become_metres():
    points = [[8, 50], [8.0001, 50], [8.0001, 50.0001]]
    expected = [(0, 0, 7.17, 0), (7.17, 0, 7.17, 11.123)]
    assert walls(geojson(({}, points))) == expected
    projected = [[6378137 * math.radians(lon), 6378137 * math.asinh(math.tan(math.radians(lat)))]
                 for lon, lat in points]
    assert walls(geojson(({}, projected), crs={"properties": {"name": "EPSG:3857"}})) == expected
    Path("track").write_text("time,lon,lat\n0,8.00005,50.00005")
    (row,) = rows("paths", "s.toml", "--set=node.tag.trace=track")
    assert (float(row["from_x"]), float(row["from_y"])) == pytest.approx((3.585, 5.561), abs=1e-3)


def test_a_drawing_is_scaled_and_moved():
    page = svg('<path d="M10 30v-20"/>', 'width="50mm" height="30mm" viewBox="0 0 50 30"')
    assert walls(page, "walls_scale=100", "walls_offset=[1,1]") == [(2, 1, 2, 3)]
    assert walls("x1,y1,x2,y2\n10,0,10,20", "walls_scale=0.1", "walls_offset=1,1") == [(2, 1, 2, 3)]


@pytest.mark.parametrize("settings, expected", [
    ([], [None, "glass", "plasterboard"]),
    (["layer.a-wall.material=steel"], ["metal", "glass", "plasterboard"]),
    (["layer.*.material=wood"], ["wood", "glass", "plasterboard", "wood"]),
    (["layer.W*.skip=true", "layer.*WALL.material=brick", "layer.Drywall.material=wood",
      "layer.DOOR*.material=wood"], ["brick", "wood", "wood"])])
def test_names_and_then_the_table_give_the_materials(settings, expected):
    names = ["A-WALL", "Windows", "drywall", "Desks", "DOOR_WOOD", "Concrete-Hatch", "WoodFloor"]
    text = dxf("".join(lines((x + 1, 1, x + 1, 4), layer=name) for x, name in enumerate(names)))
    found = [wall[4] for wall in walls(text, *settings, columns=", material")]
    assert found == expected


def test_a_door_in_a_group_of_walls_stays_open():
    text = svg('<g id="walls"><path d="M2-1v-3"/><path class="door" d="M3-1v-3"/>'
               '<g class="window"><path d="M4-1v-3"/></g></g>')
    assert walls(text, "layer.walls.material=brick", columns=", material") == [
        (2, 1, 2, 4, "brick"), (4, 1, 4, 4, "glass")]


def test_one_storey_is_taken():
    text = geojson(*(({"indoor": "room", "level": level}, [[x, 1], [x, 4]])
                     for x, level in [(2, 0), (3, "0;1"), (4, 1)]))
    assert walls(text, "walls_level=1") == [(3, 1, 3, 4), (4, 1, 4, 4)]
    assert "levels '0', '1'; choose one with walls_level" in refusal("mask", "s.toml")


def test_a_layers_name_is_in_its_code_page():
    text = dxf(lines((2, 1, 2, 4), layer="Au\xdfen") + lines((3, 1, 3, 4), layer="B"),
               header="9 $DWGCODEPAGE 3 ANSI_1252").encode("cp1252")
    assert walls(text, "layer.Au\xdfen.loss_db=3") == UPRIGHT


@pytest.mark.parametrize("offsets, expected", [
    ([0, 0.2], [(0.1, 0.2)]), ([0, 0.015, 0.285, 0.3], [(0.15, 0.3)]),
    ([0, 0.1, 0.15, 0.25], [(0.125, 0.25)]), ([0, 0.1, 0.5, 0.6], [(0.05, 0.1), (0.55, 0.1)]),
    ([0, 0.2, 1], [(0.1, 0.2), (1, 0.12)]), ([0, 0.7], [(0, 0.12), (0.7, 0.12)])])
def test_faces_become_walls_with_their_thickness(offsets, expected):
    text = dxf(lines(*[(1, y, 3, y) for y in offsets], *[(5, y, 3, y) for y in offsets]))
    found = walls(text, columns=", thickness_m")
    assert sorted({(wall[1], wall[4]) for wall in found}) == expected
    assert sum(wall[2] - wall[0] for wall in found) == 4 * len(expected)


@pytest.mark.parametrize("seed", range(12))
def test_rooms_give_the_closed_grid_of_their_walls(seed):
    """Each room's inner faces and the outer one, turned and shuffled, in rounded millimetres."""
    draw = random.Random(seed)
    axes = [[(3 * i + draw.random(), draw.choice([0.1, 0.2, 0.35])) for i in range(4)]
            for _ in "xy"]
    spans = [[(a + s / 2, b - t / 2) for (a, s), (b, t) in zip(axis, axis[1:])] for axis in axes]
    outer = [(axis[0][0] - axis[0][1] / 2, axis[-1][0] + axis[-1][1] / 2) for axis in axes]
    turn = complex(math.cos(seed), math.sin(seed))
    faces = []
    for (a, b), (c, d) in [outer, *((x, y) for x in spans[0] for y in spans[1])]:
        corners = [turn * complex(*corner) + 20 for corner in [(a, c), (b, c), (b, d), (a, d)]]
        faces += [[round(v, 3) for p in draw.sample([corners[i - 1], corners[i]], 2)
                   for v in (p.real, p.imag)] for i in range(4)]
    draw.shuffle(faces)
    found = walls(dxf(lines(*faces)), columns=", thickness_m")
    crossings = [turn * complex(x, y) + 20 for x, _ in axes[0] for y, _ in axes[1]]
    assert len(found) == 24
    for wall in found:
        assert min(abs(wall[4] - known) for known in (0.1, 0.2, 0.35)) < 0.003
        for end in (complex(*wall[:2]), complex(*wall[2:4])):
            assert min(abs(end - crossing) for crossing in crossings) < 0.003
    inside = turn * complex(sum(spans[0][1]), sum(spans[1][1])) / 2 + 20
    (row,) = rows("paths", "s.toml", "--set=layer.brick.material=metal",
                  f"--set=node.tag.position=[{inside.real},{inside.imag}]")
    assert float(row["gain_db"]) < -200


def outline(a, b, c, d, layer="brick"):
    return lines((a, b, c, b), (c, b, c, d), (c, d, a, d), (a, d, a, b), layer=layer)


def count_crossed(found, start, end):
    def side(a, b, point):
        return ((b - a).conjugate() * (point - a)).imag > 0

    return sum(side(start, end, a) != side(start, end, b) and side(a, b, start) != side(a, b, end)
               for a, b in ((complex(*wall[:2]), complex(*wall[2:4])) for wall in found))


@pytest.mark.parametrize("seed", range(30))
def test_no_junction_leaks(seed):
    """Four rooms, whose two partitions meet the wall between them a little apart."""
    draw = random.Random(seed)
    low, high, through = (draw.choice([0.1, 0.2, 0.3]) / 2 for _ in range(3))
    x = 5 + draw.choice([0, 0.03, 0.1, 0.2, 0.3, 0.5])
    rooms = [(0.2, 0.2, 5 - low, 4 - through), (5 + low, 0.2, 9.8, 4 - through),
             (0.2, 4 + through, x - high, 7.8), (x + high, 4 + through, 9.8, 7.8)]
    found = walls(dxf(outline(0, 0, 10, 8) + "".join(outline(*room) for room in rooms)))
    assert sum(math.dist(wall[:2], wall[2:]) for wall in found) == pytest.approx(52.8, abs=0.7)
    for _ in range(3000):
        ends = [complex(draw.uniform(max(a, 4), min(c, 6.5)), draw.uniform(max(b, 3), min(d, 5)))
                for a, b, c, d in draw.sample(rooms, 2)]
        assert count_crossed(found, *ends) > 0


@pytest.mark.parametrize("faces", [
    "0 ARC 8 brick 10 1 20 2 40 5 50 100 51 260 0 ARC 8 brick 10 1 20 2 40 5.2 50 101 51 259",
    "0 CIRCLE 8 brick 10 1 20 2 40 5.2 0 ARC 8 brick 10 1 20 2 40 5 50 33 51 33"])
def test_a_round_wall_is_one(faces):
    found = walls(dxf(faces), columns=", thickness_m")
    assert {wall[4] for wall in found if math.dist(wall[:2], wall[2:4]) > 0.1} == {0.2}
    for degrees in range(105, 256):
        far = complex(math.cos(math.radians(degrees + 0.1)), math.sin(math.radians(degrees + 0.1)))
        assert count_crossed(found, 1 + 2j, 1 + 2j + 9 * far) == 1


@pytest.mark.parametrize("text, expected", [
    (dxf(lines(*[(1, y, 3, y) for y in (1, 1.14, 1.16, 1.3)], layer="A-GLAZ")), [("glass", 0.006)]),
    (dxf(lines((1, 1, 3, 1), (1, 1.1, 3, 1.1), layer="Metal_Stud_Wall")), [("plasterboard", 0.1)]),
    (dxf("".join(f"0 LWPOLYLINE 8 brick 43 0.1 10 1 20 {y} 10 3 20 {y} " for y in (1, 1.4))),
     [("brick", 0.1)] * 2),
    (dxf(outline(1, 1, 5, 1.2) + lines(*[(x / 10, 1, x / 10 + 0.2, 1.2) for x in range(10, 48)])),
     [("brick", 0.2)]),
    (svg('<path class="brick" fill="red" d="M3-1H3.2V-7H3"/>'), [("brick", 0.2)]),
    (geojson(({"material": "Reinforced Concrete"}, [[2, 1], [2, 4]]),
             ({"type": "floor", "material": "carpet"}, [[3, 1], [3, 4]]),
             ({"highway": "path", "name": "Brick Lane", "height": "tall"}, [[4, 1], [4, 4]])),
     [("concrete", 0.2)]),
    ("x1,y1,x2,y2,material,thickness_mm\n2,1,2,4,wood,30", [("wood", 0.03)])])
def test_a_wall_is_what_its_symbol_means(text, expected):
    assert [wall[4:] for wall in walls(text, columns=", material, thickness_m")] == expected


@pytest.mark.parametrize("names, expected", [
    (["0", "S-COLS-STEEL"], [(1, None), (2, "metal")]), (["Desks", "Walls_and_doors"], [(2, None)]),
    (["Aussenwand", "ELIGHTWALL", "First_Floor_Brick"], [(1, None), (3, "brick")])])
def test_the_walls_are_not_lost_to_a_lesser_layer(names, expected):
    text = dxf("".join(lines((x + 1, 1, x + 1, 4), layer=name) for x, name in enumerate(names)))
    assert [(wall[0], wall[4]) for wall in walls(text, columns=", material")] == expected


@pytest.mark.parametrize("text, setting", [
    (svg('<path class="a b" d="M2-1v-3"/><path class="c" d="M3-1v-3"/>'), "b"),
    (svg('<path stroke="red" d="M2-1v-3"/><path stroke="blue" d="M3-1v-3"/>'), "stroke=red"),
    (dxf("0 INSERT 2 C 10 2 20 1 50 90 " + lines((3, 1, 3, 4), layer=0),
         BLOCK + "0 BLOCK 2 C 0 INSERT 2 B 0 ENDBLK"), "block=b"),
    (dxf(lines((2, 1, 2, 4), layer="A-1") + lines((3, 1, 3, 4), layer="A-OLD")
         + lines((4, 1, 4, 4), layer="A-DIMS"), tables="0 LAYER 2 A-OLD 70 1"), "A-*")])
def test_the_table_picks_what_it_names(text, setting):
    assert walls(text, f"layer.{setting}.material=brick") == UPRIGHT


@pytest.mark.parametrize("text", [
    dxf(lines((3, 1, 3, 4)) + lines((2, 1, 2, 4)) + "30 3.1 31 3.1"),
    "x1,y1,x2,y2,level\n3,1,3,4,0\n2,1,2,4,3",
    geojson(({"level": 0}, [[3, 1], [3, 4]]), ({"level": "2-4"}, [[2, 1], [2, 4]]))])
def test_storeys_are_not_merged(text):
    assert walls(text, "walls_level=3") == UPRIGHT
    assert "choose one with walls_level" in refusal("mask", "s.toml")


def test_a_doorway_stays_open_and_a_rack_hollow():
    text = dxf(outline(1, 1, 3, 1.2, "brick") + outline(3.5, 1, 6, 1.2, "brick")
               + outline(1, 3, 6, 3.4, "shelf"))
    assert walls(text, "layer.shelf.material=wood", "layer.shelf.height_m=2") == [
        (1, 1.1, 3, 1.1), (1, 3, 1, 3.4), (1, 3, 6, 3), (1, 3.4, 6, 3.4), (3.5, 1.1, 6, 1.1),
        (6, 3, 6, 3.4)]


def test_the_ceiling_rests_on_extruded_walls(tmp_path):
    walls(dxf(lines((2, -4, 2, 4)) + "39 2.5"))
    assert query(tmp_path / "out", "SELECT value FROM parameters WHERE key = 'channel.ceiling_m'"
                 ) == [("2.5",)]


def test_a_box_blocks_only_below_its_top():
    box = "box = [{from = [1, -3], to = [3, 3], material = 'steel', height_m = 1.5}]"
    Path("s.toml").write_text(PAIR.replace('walls = "file"', box))

    def gain_db(height_m):
        return float(rows("paths", "s.toml", f"--set=node.hub.position=[0,0,{height_m}]",
                          f"--set=node.tag.position=[4,0,{height_m}]",
                          "--set=channel.diffuse=false",
                          "--set=channel.reflections=0")[0]["gain_db"])

    assert gain_db(2.5) == pytest.approx(-56.5, abs=0.2) and gain_db(0.5) < -80
    assert "the box has no width" in refusal("mask", "s.toml", "--set=box.1.to=[1,3]")


def test_a_plan_keeps_the_drawing_and_its_table(tmp_path):
    workshop = ROOT / "examples" / "workshop.toml"
    for name, more in [("named", []), ("listed", ["--set=wall.1.thickness_m=0.3"])]:
        succeed("place", workshop, "--set=radio.scheme=ipc", "--grid=8", "--at=0", "--out", name,
                "--set=layer.Doors.material=wood", *more)
        succeed("mask", f"{name}/placed.toml", "--out", f"{name}/again")
        shapes = "SELECT * FROM shapes WHERE kind = 'wall'"
        assert query(tmp_path / name / "again", shapes) == query(tmp_path / name, shapes)


@pytest.mark.parametrize("text, expected", [
    (dxf(lines((0, 0, 4000, 0)), header=""), "states no unit, .* 4000 by 0; .*walls_scale"),
    (dxf(lines((0, 0, 30, 0)), header="9 $MEASUREMENT 70 0"), "states no unit"),
    (dxf(lines((0, 0, 4000, 0))), "in metres, as it states, .*walls_scale"),
    (dxf(lines((0, 0, 4, 0)), header="9 $INSUNITS 70 4"), "0.004 by 0 m; .*walls_scale"),
    (svg('<path d="M0 0h400"/>', 'width="800" height="600"'), "states no unit"),
    (dxf(lines((2, 1, 2, 4), layer="A") + lines((3, 1, 3, 4), layer="B")), r"'A' .*\[\[layer\]\]"),
    (dxf(lines((2, 1, "two", 4))), "file:36: the value 'two' is not a number"),
    (dxf(lines((2, 1, 2, 4)))[:-18], "cut short"),
    (geojson(({}, [[1e6, 2e5], [1e6, 200030]]), crs={"properties": {"name": "EPSG:2263"}}), "feet"),
    (dxf("0 INSERT 2 B", "0 BLOCK 2 B 0 SPLINE 8 brick 0 ENDBLK"), "no walls; .* 1 SPLINE"),
    ("AC1027\0\0", "DWG or binary DXF"),
    (svg('\n<path d="M0 0 L"/>'), "file:2: the path 'M0 0 L' is not valid SVG"),
    (svg("\n<g></svg>"), "file:2: bad XML"),
    (geojson(({"material": "marble"}, [[2, 1], [2, 4]])), r"material 'marble'.*\[\[layer\]\]"),
    (geojson(({}, [[2, 1], [2, 4]]), ({}, [2, 1])), "feature 2: its coordinates"),
    ('{"features": [\n{]}', "line 2"),
    ("x1,y1,x2,y2,matrial\n2,1,2,4,brick", "the nearest is 'material'")])
def test_a_bad_drawing_is_refused_with_its_cause(text, expected):
    Path("file").write_text(text)
    assert re.search(expected, refusal("mask", "s.toml"))


def chain(depth, copies, last):
    return dxf("0 INSERT 2 B0", "".join(
        f"0 BLOCK 2 B{i} " + f"0 INSERT 2 B{i + 1} " * copies + "0 ENDBLK " for i in range(depth)
    ) + f"0 BLOCK 2 B{depth} {last} 0 ENDBLK")


@pytest.mark.parametrize("text, expected", [
    (chain(2, 2, "0 INSERT 2 B0"), "holds itself"),
    (chain(5000, 1, lines((2, 1, 2, 4))), "nested more than 64"),
    (chain(30, 10, lines((2, 1, 2, 4))), "at most 2000000 lines"),
    (chain(30, 10, ""), "at most 2000000 lines"),
    (dxf("0 INSERT 2 B 70 30000 71 30000", BLOCK), "at most 2000000 lines"),
    (svg('<g id="a"><use href="#a"/><use href="#a"/></g>'), "holds itself"),
    (svg('<defs><g id="a0"/>' + "".join(f'<g id="a{i + 1}">' + f'<use href="#a{i}"/>' * 9 + "</g>"
                                        for i in range(20)) + '</defs><use href="#a20"/>'),
     "at most 1000000 elements"),
    ("<svg>" + "<g>" * 10000, "nested more than 256"),
    ('{"a":' + "[" * 10000, "nested more than 64")], ids=range(9))
def test_nesting_without_end_is_refused_in_little_memory(text, expected):
    Path("file").write_text(text)
    assert expected in call("mask", "s.toml").stderr
    assert measure("mask", "s.toml") < 150
