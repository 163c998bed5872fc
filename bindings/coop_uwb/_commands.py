# SPDX-License-Identifier: GPL-2.0-or-later
"""The commands as functions."""
import functools
import numbers
import os
import threading
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union

import numpy
import numpy.typing

from . import _controller, _core, _plugin, _policy
from ._result import Result, SimulationError
from ._scenario import PathLike, Scenario
from ._tables import Tables
from ._values import spell_bare, spell_list

Source = Union[Scenario, PathLike]
Sweep = Optional[Mapping[str, Iterable[Any]]]

LISTS = ("ebn0_db", "channel", "path_powers_db")
TURN = threading.Lock()  # the library serves one caller at a time


def to_flag(key: str, value: Any) -> Union[float, str]:
    """Returns a keyword's value as a number where it is one, and else as text."""
    if key == "out" and isinstance(value, bool):
        raise _core.InputError("out takes a folder")
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and abs(value) < 2 ** 53:
        return float(value)
    return spell_list(value) if key in LISTS else spell_bare(value)


def execute(name: str, source: Optional[Source], sweep: Sweep, keywords: dict[str, Any],
            inputs: Sequence[PathLike] = (), candidates: Iterable[Any] = (),
            policy: Optional[_policy.RelayPolicy] = None,
            controller: Optional[_controller.MotionController] = None) -> Result:
    axes = {key: _core.split_list(values) if isinstance(values, str)
            else list(map(spell_bare, values if isinstance(values, Iterable) else [values]))
            for key, values in (sweep or {}).items()}
    given = dict(keywords.pop("set", None) or {})
    progress = bool(keywords.pop("progress", False))
    flags = {"--" + key.rstrip("_").replace("_", "-"): to_flag(key, value)
             for key, value in keywords.items()
             if value is not None and value is not False and value is not numpy.False_}
    files, text = [os.fspath(path) for path in inputs], None
    settings = [(key, spell_bare(value)) for key, value in given.items()]
    if source is not None:
        scenario = source.copy() if isinstance(source, Scenario) else Scenario.load(source)
        for key, value in given.items():
            scenario.set(key, value)
        longest_s = max(float(time) if time.replace(".", "", 1).isdigit() else 0
                        for time in [*axes.get("duration_s", []), str(flags.get("--at"))])
        settings = [item for item in scenario._list_settings(longest_s) if item[0] not in axes]
        path, text = scenario._source()
        files = [path]

    request = _core.Request(files, text, flags, settings, list(axes.items()),
                            list(map(spell_bare, candidates)))
    hook = None if policy is None else (
        _plugin.describe(policy, "policy", "select", "--out" in flags),
        functools.partial(_policy.bind, policy))
    steering = None if controller is None else (
        _plugin.describe(controller, "controller", "steer", "--out" in flags),
        functools.partial(_controller.bind, controller))
    tables = Tables()
    try:
        with TURN:
            summary, notes, totals = _core.execute(name, request, hook, steering, progress,
                                                   tables.add)
    except (RuntimeError, OSError) as error:
        raise SimulationError(str(error)) from None
    return Result(summary, tables, notes, totals)


def new(path: PathLike) -> Path:
    """Writes a short, commented scenario to start from, and returns its path.

    Raises InputError if anything has that name already, or its folder is missing, and
    SimulationError if the disk is full.
    """
    execute("new", None, None, {}, [path])
    return Path(path)


def run(scenario: Source, *, sweep: Sweep = None, policy: Optional[_policy.RelayPolicy] = None,
        controller: Optional[_controller.MotionController] = None, **flags: Any) -> Result:
    """Simulates a scenario, or a scenario file, in ns-3.

    sweep gives each key the values to try, policy chooses the relays, and controller steers those
    that have ``mobility = "follow"``. Here and in the other commands, any flag is a keyword with
    underscores, such as ``runs=10``, ``seed=2``, ``jobs=1``, ``out="results"`` or
    ``log_frames=True``; ``set`` takes a mapping of keys to values, and ``progress=True`` shows
    progress on stderr.

    Raises InputError for bad input or a policy or controller that raised, and SimulationError if
    a run crashed.
    """
    return execute("run", scenario, sweep, flags, policy=policy, controller=controller)


def link(*, sweep: Sweep = None, **flags: Any) -> Result:
    """Measures error rates, as in ``link(scheme="ipc", relays=2, ebn0_db=[10, 20])``."""
    return execute("link", None, sweep, flags)


def channel(*, sweep: Sweep = None, **flags: Any) -> Result:
    """Measures the multipath models, as in ``channel(channel=["CM1", "CM2"])``."""
    return execute("channel", None, sweep, flags)


def mask(scenario: Source, *, sweep: Sweep = None, **flags: Any) -> Result:
    """Checks a scenario's radio against the FCC's mask and peak limit."""
    return execute("mask", scenario, sweep, flags)


def range(scenario: Source, *, sweep: Sweep = None, **flags: Any) -> Result:
    """Finds how far a scenario's radio reaches in line of sight."""
    return execute("range", scenario, sweep, flags)


def coverage(scenario: Source, *, sweep: Sweep = None, **flags: Any) -> Result:
    """Maps how one node, ``from_``, reaches the floor; Result.grid gives the maps."""
    return execute("coverage", scenario, sweep, flags)


def place(scenario: Source, *, candidates: Iterable[Sequence[Sequence[float]]] = (),
          sweep: Sweep = None, **flags: Any) -> Result:
    """Finds the best places for ``relays``, and compares them with candidates of your own.

    With ``relays="auto"`` it finds the fewest that serve a ``share``. ``sites`` takes a file or a
    list of points, and ``heights`` a list.
    """
    one = flags.pop("candidate", None)
    return execute("place", scenario, sweep, flags,
                   candidates=[*candidates, *([] if one is None else [one])])


def trajectory(scenario: Source, *, sweep: Sweep = None, **flags: Any) -> Result:
    """Plans the paths of the relays that have a ``speed_mps``; the summary has the waypoints."""
    return execute("trajectory", scenario, sweep, flags)


def paths(scenario: Source, *, sweep: Sweep = None, **flags: Any) -> Result:
    """Measures the channel between the pairs in the file ``points``, or ``from_`` and ``to``."""
    return execute("paths", scenario, sweep, flags)


def waveform(psdu: Union[bytes, bytearray, str] = b"",
             **flags: Any) -> numpy.typing.NDArray[numpy.int8]:
    """Returns an HRP frame's chips as 1, -1 and 0, as in ``waveform(b"hi", preamble_code=10)``.

    The PSDU is bytes, or hexadecimal text.
    """
    if not isinstance(psdu, (bytes, bytearray, str)):
        raise _core.InputError("psdu takes bytes, or hexadecimal text")
    flags["psdu"] = psdu if isinstance(psdu, str) else psdu.hex()
    chips = execute("waveform", None, None, flags).summary["chips"][0]
    return numpy.array(["-0+".index(chip) - 1 for chip in chips], dtype=numpy.int8)


def reproduce(*names: PathLike, **flags: Any) -> Result:
    """Draws the papers' figures again, or the named ones; the summary has their claims."""
    return execute("reproduce", None, None, flags, names)


def report(folder: PathLike, *, pdf: bool = False, delivery: Optional[float] = None) -> Path:
    """Draws a folder's plots and its web page again, and returns the page's path."""
    execute("report", None, None, {"pdf": pdf, "delivery": delivery}, [folder])
    return Path(folder, "report.html")
