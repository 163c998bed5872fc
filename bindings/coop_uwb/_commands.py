# SPDX-License-Identifier: GPL-2.0-or-later
"""The commands as functions."""
import functools
import os
import threading
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union

import numpy

from . import _core, _policy
from ._result import Result, SimulationError
from ._scenario import PathLike, Scenario
from ._values import spell, spell_bare, spell_list

Source = Union[Scenario, PathLike]
Sweep = Optional[Mapping[str, Iterable[Any]]]

LISTS = ("ebn0_db", "channel", "path_powers_db")
TURN = threading.Lock()  # the library serves one caller at a time


def call(words: list[str], text: Optional[str] = None, progress: bool = False,
         policy: Optional[_policy.RelayPolicy] = None) -> Result:
    hook = None if policy is None else (
        _policy.describe(policy, any(word.startswith("--out=") for word in words)),
        functools.partial(_policy.bind, policy))
    try:
        with TURN:
            return Result(*_core.execute(words, text, hook, progress))
    except RuntimeError as error:
        raise SimulationError(*error.args) from None


def execute(name: str, source: Optional[Source], sweep: Sweep, flags: dict[str, Any],
            more: Sequence[str] = (), policy: Optional[_policy.RelayPolicy] = None) -> Result:
    swept = {key: spell_list(values) for key, values in (sweep or {}).items()}
    words = [name, "--csv", *more, *(f"--sweep={key}={values}" for key, values in swept.items())]
    settings = dict(flags.pop("set", None) or {})
    progress = bool(flags.pop("progress", False))
    for key, value in flags.items():
        flag = "--" + key.rstrip("_").replace("_", "-")
        if value is True or value is numpy.True_:
            words.append(flag)
        elif value is not None and value is not False and value is not numpy.False_:
            words.append(f"{flag}={spell_list(value) if key in LISTS else spell_bare(value)}")
    if source is None:
        return call(words + [f"--set={key}={spell_bare(value)}" for key, value in settings.items()],
                    progress=progress)

    scenario = source.copy() if isinstance(source, Scenario) else Scenario.load(source)
    for key, value in settings.items():
        scenario.set(key, value)
    longest_s = max(float(text) if text.replace(".", "", 1).isdigit() else 0
                    for text in [*swept.get("duration_s", "0").split(","), str(flags.get("at"))])
    words += [f"--set={key}={value}" for key, value in scenario._list_settings(longest_s)
              if key not in swept]
    path, text = scenario._source()
    return call([*words, "--", path], text, progress, policy)


def run(scenario: Source, *, sweep: Sweep = None, policy: Optional[_policy.RelayPolicy] = None,
        **flags: Any) -> Result:
    """Simulates a scenario, or a scenario file, in ns-3.

    sweep gives each key the values to try, and policy chooses the relays. Here and in the other
    commands, any flag is a keyword with underscores, such as ``runs=10``, ``seed=2``, ``jobs=1``,
    ``out="results"`` or ``log_frames=True``; ``set`` takes a mapping of keys to values, and
    ``progress=True`` shows progress on stderr.

    Raises InputError for bad input or a policy that raised, and SimulationError if a run crashed.
    """
    return execute("run", scenario, sweep, flags, policy=policy)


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
    """Finds the best places for ``relays``, and compares them with candidates of your own."""
    return execute("place", scenario, sweep, flags,
                   [f"--candidate={spell(points)}" for points in candidates])


def reproduce(*names: PathLike, **flags: Any) -> Result:
    """Draws the papers' figures again, or the named ones; the summary has their claims."""
    return execute("reproduce", None, None, flags, [os.fspath(name) for name in names])


def report(folder: PathLike, *, pdf: bool = False) -> Path:
    """Draws a folder's plots and its web page again, and returns the page's path."""
    call(["report", *(["--pdf"] if pdf else []), "--", os.fspath(folder)])
    return Path(folder, "report.html")
