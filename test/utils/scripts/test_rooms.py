# SPDX-License-Identifier: GPL-2.0-or-later
"""The check of the rooms finds each kind of fault."""
import re
import runpy
import shutil

import pytest
from command import ROOT

SCRIPT = runpy.run_path(ROOT / "utils/scripts/check-rooms")
ROOMS = re.findall(r"^\S+ +((?:model|helper|utils)\S*)/\*$", (ROOT / "sources.txt").read_text(),
                   re.MULTILINE)


def check(folder, files):
    shutil.copy(ROOT / "sources.txt", folder)
    for name, header in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(f'#include "{header}"\n')
    return "".join(f"{fault}\n" for fault in SCRIPT["find_faults"](folder))


@pytest.mark.parametrize("upper, lower", zip(ROOMS, ROOMS[1:]))
def test_no_room_uses_the_one_below(tmp_path, upper, lower):
    files = {f"{upper}/uwb-a.h": "vector", f"{lower}/uwb-b.h": "vector"}
    assert check(tmp_path, files) == ""
    assert check(tmp_path, {**files, f"{upper}/uwb-a.h": "ns3/uwb-b.h"}) == (
        f"{upper}/uwb-a.h must not include ns3/uwb-b.h\n")


@pytest.mark.parametrize("files, expected", [
    ({"model/signal/rake/uwb-a.h": "ns3/log.h"}, "must not include ns3/log.h"),
    ({"model/signal/ofdm/uwb-a.h": "ns3/uwb-b.h", "model/signal/linear/uwb-b.h": ""},
     "must not include ns3/uwb-b.h"),
    ({"model/signal/uwb-a.cc": ""}, "is in no room"),
    ({"model/phy/uwb-a.h": "", "model/mac/uwb-a.h": ""}, "has the name of a file"),
    ({f"model/phy/uwb-{number}.h": "" for number in range(40)}, "has 40 files"),
    ({"test/model/uwb-a-test.cc": ""}, "mirrors no room")])
def test_other_faults_are_named(tmp_path, files, expected):
    assert expected in check(tmp_path, files)


def test_the_manual_shows_every_room_and_names_only_files_that_exist():
    picture = (ROOT / "doc/figures/rooms.svg").read_text()
    assert set(ROOMS) <= set(re.findall(r'id="(.*?)"', picture))
    steps = re.findall(r"^\d+\. ``(.*?)``: [^`]*``(?:\w+::)?(\w+)``",
                       (ROOT / "doc/development.rst").read_text(), re.MULTILINE)
    assert len(steps) > 10
    assert [step for step in steps if f"::{step[1]}(" not in (ROOT / step[0]).read_text()] == []
