# SPDX-License-Identifier: GPL-2.0-or-later
"""A benchmark, not a test: how smoothly Chromium replays 200 walking nodes with 199 flows.

After ./coop-uwb test, run:

    PYTHONPATH=test/fixtures /usr/bin/python3 test/helper/study/page/measure_replay.py
"""
import tempfile
from pathlib import Path

from browser import Browser
from command import succeed

FLOWS = ",".join(
    f"{{name = 'up{i}', from = 'tag{i}', to = 'hub', rate_kbps = 1, packet_bytes = 40}}"
    for i in range(199))
SCENARIO = f"""duration_s = 30
area = [0, 0, 30, 20]
radio.scheme = "ipc"
node = [{{name = "hub", position = [15, 10]}},
        {{name = "tag", count = 199, mobility = "random-waypoint", relay = true}}]
flow = [{FLOWS}]
"""
COUNT_PICTURES = """const done = arguments[0], times = [];
const note = nowMs => times.push(nowMs) && nowMs - times[0] < 4000 ?
    requestAnimationFrame(note) : done(1000 * (times.length - 1) / (nowMs - times[0]));
requestAnimationFrame(note);"""


def main():
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        (out / "crowd.toml").write_text(SCENARIO)
        succeed("run", out / "crowd.toml", "--runs=1", "--out", out)
        print(f"page: {(out / 'report.html').stat().st_size / 1e6:.1f} MB")
        browser = Browser()
        for view, node, button in (("whole run", 0, "#zoom-run"), ("a node picked", 1, "#zoom-run"),
                                   ("slots", 0, "#zoom-slots")):
            browser.open(out)
            browser.choose("#node", node)
            browser.click(button)
            paused = browser.driver.execute_async_script(COUNT_PICTURES)
            browser.click("#play")
            playing = browser.driver.execute_async_script(COUNT_PICTURES)
            print(f"{view}: {playing:.0f} pictures a second, ratio {playing / paused:.2f}")
        browser.driver.quit()


if __name__ == "__main__":
    main()
