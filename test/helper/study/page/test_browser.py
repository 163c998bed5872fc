# SPDX-License-Identifier: GPL-2.0-or-later
"""The report in headless Chromium, without a network: its layout, its replay and its maps."""
import json
import re
import shutil

import pytest
from browser import LAPTOP, PHONE, Browser
from command import ROOT, query, succeed

CORNER = ROOT / "examples" / "corridor.toml"
ODD = ['</script><img src=x onerror="document.title=1">', "__proto__", "a'b\"c`${x}\\ <!-- &amp;",
       "\N{HEBREW LETTER ALEF}\N{GRINNING FACE}" + "long" * 20]


@pytest.fixture(scope="module")
def chromium():
    browser = Browser()
    yield browser
    browser.driver.quit()


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.list_errors() == []


@pytest.fixture(scope="module")
def corridor(tmp_path_factory):
    out = tmp_path_factory.mktemp("corridor")
    succeed("run", CORNER, "--sweep=radio.scheme=direct,ipc", "--runs=2", "--out", out)
    return out


def read_clock(browser):
    return float(browser.find("#clock").text.split()[0])


def drag_to(browser, share):
    """Drags the time line's slider, whose thumb is 24 pixels wide, from its start."""
    x = 12 + share * (browser.locate("#time")["width"] - 24)
    browser.use_mouse("#time", ("Pressed", 12, 40), ("Moved", x, 40), ("Released", x, 40))


def find_places(browser):
    return [(at["x"], at["y"]) for at in browser.run("return replay.floor.places")]


def test_the_answer_and_its_pictures_come_first(browser, corridor):
    browser.open(corridor)
    boxes = browser.run("return arguments[0].map(name => document.querySelector(name)"
                        ".getBoundingClientRect().toJSON())",
                        ["#answer", "#plot-floor-plan img", "#plot-goodput img", ".bars",
                         "#details"])
    assert [box["top"] for box in boxes] == sorted(box["top"] for box in boxes)
    assert all(100 < box["height"] and box["bottom"] < LAPTOP[1] for box in boxes[1:3])
    assert browser.read("details[open]") == []


@pytest.mark.parametrize("size, media", [(LAPTOP, ""), (PHONE, ""), ((680, 900), "print")])
def test_nothing_is_cut_off(browser, corridor, size, media):
    browser.open(corridor, size, media)
    browser.run("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert browser.run("return document.documentElement.scrollWidth") == size[0]
    scrolled = browser.run("return [...document.querySelectorAll('div.wide')]"
                           ".filter(box => box.scrollWidth > box.clientWidth + 1).length")
    assert scrolled == 0 or size == PHONE
    # The plots' letters have 14 pixels.
    assert browser.run("return [...document.querySelectorAll('.lead img')]"
                       ".every(image => 14 * image.width / image.naturalWidth > 7.5)")
    assert browser.find("#replay").is_displayed() == (media != "print")


def test_the_relay_walks_and_the_flow_has_the_colour_of_its_fate(browser, corridor):
    browser.open(corridor)
    drag_to(browser, 1 / 12)
    assert read_clock(browser) == pytest.approx(1, abs=0.05)
    source, sink, early = find_places(browser)
    assert (early[0] - source[0]) / (sink[0] - source[0]) == pytest.approx(2.5 / 7, abs=0.02)
    assert browser.read_rows("#side")[1][2].startswith("lost")
    middle = [(a + b) / 2 for a, b in zip(source, sink)]
    red, green, _ = browser.read_colour("#floor", *middle)
    assert red > 2 * green

    drag_to(browser, 0.5)
    walker = find_places(browser)[2]
    assert walker == pytest.approx((sink[0], source[1]), abs=1)
    assert browser.read_rows("#side")[1] == ["video", "source → (walker) → sink", "delivered"]
    for end in (source, sink):
        on_way = ((3 * a + b) / 4 for a, b in zip(end, walker))
        red, green, _ = browser.read_colour("#floor", *on_way)
        assert green > 2 * red

    browser.choose("#case", 0)
    browser.wait(lambda: browser.read_rows("#side")[1][2].startswith("lost"))
    assert read_clock(browser) == pytest.approx(6, abs=0.05)


def test_tcp_waits_while_it_backs_off(browser, tmp_path):
    succeed("run", CORNER, "--runs=1", "--set=flow.video.protocol=tcp", "--set=duration_s=4",
            "--out", tmp_path)
    browser.open(tmp_path)
    drag_to(browser, 0.5)
    assert browser.read_rows("#side")[1][2] == "waiting"


def test_it_plays_pauses_and_ends(browser, corridor):
    browser.open(corridor)
    browser.click("#play")
    browser.wait(lambda: read_clock(browser) > 0.2)
    browser.click("#play")
    paused = read_clock(browser)
    browser.paint()
    assert read_clock(browser) == paused < 12
    drag_to(browser, 0.99)
    browser.click("#play")
    browser.wait(lambda: browser.find("#play").text == "Play")
    assert read_clock(browser) == 12


def test_a_picked_node_shows_its_links(browser, corridor):
    browser.open(corridor)
    drag_to(browser, 6.1 / 12)
    walker = find_places(browser)[2]
    browser.use_mouse("#floor", ("Pressed", *walker), ("Released", *walker))
    assert browser.read("#side h3") == ["walker: relay", "Its flows"]
    links = browser.read_rows("#side div:first-child")[1:]
    shown = {name: float(level) for name, level, *_ in links}
    assert shown == pytest.approx(dict(query(
        corridor, "SELECT source, ebn0_db FROM links WHERE point = 1 AND destination = 'walker' "
        "AND start_s = 6")), abs=0.6)
    assert set(shown) == {"source", "sink"}
    browser.use_mouse("#floor", ("Pressed", 5, 5), ("Released", 5, 5))
    assert browser.read("#side h3") == ["Flows"]


def test_zooming_in_shows_slots_and_phases(browser, corridor):
    browser.open(corridor)
    drag_to(browser, 0.5)
    lanes = browser.find("#lanes")
    assert "fate" in lanes.get_attribute("aria-label")
    browser.use_mouse("#time", *[("Wheel", 500, 40, -300)] * 4)
    counts = re.search(r"(\d+) slots, (\d+) frames, (\d+) of", lanes.get_attribute("aria-label"))
    slots, frames, relayed = map(int, counts.groups())
    assert slots > 3 and frames > relayed > 0

    browser.click("#zoom-frame")
    width = browser.locate("#lanes")["width"]
    tips = []
    for share, lane in ((0.37, 0), (0.75, 0), (0.75, 2), (0.97, 0)):
        lane_px = browser.run("return replay.lanes.lanePx")
        browser.use_mouse("#lanes", ("Moved", share * width, (lane + 0.5) * lane_px))
        tips.append(browser.find("#tip").text)
    assert all("from source to sink\nthrough walker" in tip for tip in tips[:3])
    assert [tip.splitlines()[-1][:7] for tip in tips[:3]] == ["phase 1", "phase 2", "phase 2"]
    assert tips[3].startswith("TDMA slot of source")
    browser.click("#zoom-run")
    assert "fate" in lanes.get_attribute("aria-label")


def test_odd_names_stay_text(browser, tmp_path):
    names = [json.dumps(name, ensure_ascii=False) for name in ODD]
    (tmp_path / "s.toml").write_text(
        f"duration_s = 0.5\nradio.scheme = 'ipc'\nnode = [{{name = {names[0]}, position = [0, 0]}},"
        f"{{name = {names[1]}, position = [9, 0]}}, {{name = {names[3]}, position = [4, 1], "
        f"relay = true}}]\nflow = [{{name = {names[2]}, from = {names[0]}, to = {names[1]}, "
        "rate_kbps = 50}]\n")
    succeed("run", tmp_path / "s.toml", "--runs=1", "--out", tmp_path / "out")
    browser.open(tmp_path / "out", PHONE)
    assert browser.read("#node option")[1:] == [ODD[0], ODD[1], ODD[3]]
    assert browser.read_rows("#side")[1][0] == ODD[2]
    for index, name in enumerate((ODD[0], ODD[1], ODD[3]), 1):
        browser.choose("#node", index)
        browser.click("#zoom-frame")
        assert browser.read("#side h3")[0].startswith(name + ": ")
        assert browser.run("return document.documentElement.scrollWidth") == PHONE[0]
    assert browser.driver.title.startswith("coop-uwb") and browser.read("img[src=x]") == []


@pytest.mark.parametrize("size", [LAPTOP, PHONE])
def test_a_map_shows_the_cell_under_the_pointer(browser, tmp_path, size):
    succeed("coverage", CORNER, "--grid=1.5", "--out", tmp_path)
    browser.open(tmp_path, size)
    image = "#plot-delivery img"
    box = browser.locate(image)
    source = browser.find(image if size == LAPTOP else "#plot-delivery source")
    for panel, direction in zip(json.loads(source.get_attribute("data-maps")), ("from", "to")):
        (left, top, right, bottom), (x1, y1, x2, y2) = panel["place"], panel["floor"]
        cells = query(tmp_path, "SELECT x, y, delivery FROM coverage_cells WHERE direction = "
                      f"'{direction}' ORDER BY delivery")
        for x, y, delivery in cells[0], cells[len(cells) // 2], cells[-1]:
            browser.use_mouse(image, (
                "Moved", box["width"] * (left + (right - left) * (x + 0.5 - x1) / (x2 - x1)),
                box["height"] * (bottom - (bottom - top) * (y - 0.5 - y1) / (y2 - y1))))
            browser.wait(lambda: browser.read("#tip:not([hidden])"))
            assert browser.find("#tip").text.splitlines()[:2] == [
                f"At ({x:g}, {y:g}) m", f"Delivery (%): {100 * delivery:.1f}"]
    browser.use_mouse(image, ("Moved", 2, 2))
    assert not browser.find("#tip").is_displayed()


def test_two_hundred_nodes_are_replayed(browser, tmp_path):
    flows = ",".join(f"{{name = 'f{i}', from = 'tag{i}', to = 'hub', rate_kbps = 2, "
                     "packet_bytes = 40}" for i in range(199))
    (tmp_path / "s.toml").write_text(
        "duration_s = 2\narea = [0, 0, 5, 4]\nnode = [{name = 'hub', position = [2, 2]}, "
        f"{{name = 'tag', count = 199, mobility = 'random-waypoint'}}]\nflow = [{flows}]\n")
    succeed("run", tmp_path / "s.toml", "--runs=1", "--out", tmp_path / "out")
    browser.open(tmp_path / "out")
    before = find_places(browser)
    drag_to(browser, 0.7)
    assert sum(a != b for a, b in zip(before, find_places(browser))) == 199
    browser.click("#zoom-slots")
    assert 3 < browser.run("return replay.lanes.lanes.length") < 30
    browser.choose("#node", 1)
    assert "strongest of" in browser.find("#side").text


def test_the_first_release_s_results_are_replayed(browser, tmp_path):
    shutil.copy(ROOT / "test" / "format-1" / "results.sqlite", tmp_path)
    succeed("report", tmp_path)
    browser.open(tmp_path)
    before = find_places(browser)
    drag_to(browser, 1)
    assert [a != b for a, b in zip(before, find_places(browser))] == [False, True, True, True]
    assert "no record of the ways" in browser.find("#replay-status").text
