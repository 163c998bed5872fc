# SPDX-License-Identifier: GPL-2.0-or-later
"""Cooperative ultra-wideband networks in ns-3.

Each function is the command of its name, and gives that command's numbers::

    scenario = coop_uwb.Scenario.load(coop_uwb.EXAMPLES / "corridor.toml")
    result = coop_uwb.run(scenario, sweep={"radio.scheme": ["direct", "ipc"]}, runs=10)
    print(result.summary)
"""
from pathlib import Path

from ._commands import (channel, coverage, link, mask, new, paths, place, range, report, reproduce,
                        run, trajectory, waveform)
from ._controller import HeardNeighbour, MotionController, MotionQuery, RangeMeasurement
from ._core import Floor, InputError, version
from ._policy import Candidate, RelayPolicy, RelayQuery
from ._result import Result, SimulationError
from ._scenario import Scenario
from ._sionna import write_sionna_paths

__all__ = [
    "Floor", "HeardNeighbour", "MotionController", "MotionQuery", "RangeMeasurement",
    "EXAMPLES", "Candidate", "InputError", "RelayPolicy", "RelayQuery", "Result", "Scenario",
    "SimulationError", "channel", "coverage", "link", "mask", "new", "paths", "place", "range",
    "report", "reproduce", "run", "trajectory", "waveform", "write_sionna_paths"]
__version__ = version()

#: The folder of the example scenarios and scripts, in a checkout or under an installed prefix.
EXAMPLES = next(
    (folder / part for folder in Path(__file__).resolve().parents
     for part in ("share/coop-uwb/examples", "examples")
     if (folder / part / "corridor.toml").exists()), Path("examples"))
