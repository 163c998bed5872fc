# SPDX-License-Identifier: GPL-2.0-or-later
"""Scenarios, from a file or built step by step."""
import json
import math
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Optional, Union

from . import _core
from ._values import spell, spell_bare

PathLike = Union[str, "os.PathLike[str]"]
Movement = Callable[[float], Sequence[float]]

MOST_WAYPOINTS = 1_000_000


def spell_setting(key: object, value: Any, origin: str) -> str:
    """Returns a value as ``--set`` takes it, once it and its key are checked."""
    if not isinstance(key, str):
        raise _core.InputError(f"{origin}: a key is text, such as 'radio.scheme', not {key!r}")
    text = blame(f"{origin}: {key}", spell_bare, value)
    _core.check_setting(key, text, origin)
    return text


def blame(place: str, speller: Callable[[Any], str], value: Any) -> str:
    """Returns a value's text, or raises InputError that says where it was given."""
    try:
        return speller(value)
    except _core.InputError as error:
        raise _core.InputError(f"{place}: {error}") from None


class Scenario:
    """A scenario, with the keys of a scenario file. Every method that changes it returns it.

    An unknown key, or a value that its key never takes, raises InputError at once and changes
    nothing. What depends on other keys, such as whether a node exists, is checked when it is used.
    """

    def __init__(self, settings: Optional[Mapping[str, Any]] = None) -> None:
        """Starts one with no nodes, and with settings such as ``{"radio.scheme": "ipc"}``."""
        self._path = Path("scenario.toml")
        self._text = ""
        self._as_loaded = False
        self._settings = {key: spell_setting(key, value, "Scenario")
                          for key, value in (settings or {}).items()}
        self._movements: dict[str, tuple[Movement, float]] = {}

    @classmethod
    def load(cls, path: PathLike) -> "Scenario":
        """Reads and checks a scenario file."""
        scenario = cls()
        scenario._path = Path(path).absolute()
        scenario._text = _core.read_scenario(os.fspath(path))
        scenario._as_loaded = True
        return scenario

    def copy(self) -> "Scenario":
        """Returns one that can be changed without changing this."""
        other = Scenario()
        other._path, other._text, other._movements = self._path, self._text, dict(self._movements)
        other._as_loaded, other._settings = self._as_loaded, dict(self._settings)
        return other

    def set(self, key: str, value: Any) -> "Scenario":
        """Sets a key as ``--set`` does, such as ``node.walker.position``."""
        text = spell_setting(key, value, "set")
        node, _, name = key.removeprefix("node.").rpartition(".")
        if name in ("position", "waypoints", "mobility", "trace"):
            self._movements.pop(node, None)
        self._settings.pop(key, None)  # the last way of moving holds
        self._settings[key] = text
        return self

    def add_node(self, name: str, **keys: Any) -> "Scenario":
        """Adds a node with the keys of ``[[node]]``, such as ``position=(0, 0), relay=True``."""
        return self._add("node", {"name": name, **keys})

    def add_flow(self, name: str, source: str, sink: str, **keys: Any) -> "Scenario":
        """Adds a flow between two nodes, with the keys of ``[[flow]]``."""
        return self._add("flow", {"name": name, "from": source, "to": sink, **keys})

    def add_ranging(self, name: str, initiator: str, responder: str, **keys: Any) -> "Scenario":
        """Adds two-way ranging between two nodes, with the keys of ``[[ranging]]``."""
        return self._add("ranging", {"name": name, "from": initiator, "to": responder, **keys})

    def add_wall(self, start: Sequence[float], end: Sequence[float], **keys: Any) -> "Scenario":
        """Adds a wall between two points, with the keys of ``[[wall]]``."""
        return self._add("wall", {"from": start, "to": end, **keys})

    def add_box(self, corner: Sequence[float], opposite: Sequence[float],
                **keys: Any) -> "Scenario":
        """Adds a rack or a piece of furniture, with the keys of ``[[box]]``."""
        return self._add("box", {"from": corner, "to": opposite, **keys})

    def add_layer(self, name: str, **keys: Any) -> "Scenario":
        """Says what a layer of the drawing in ``walls`` is, with the keys of ``[[layer]]``."""
        return self._add("layer", {"name": name, **keys})

    def forbid(self, corner: Sequence[float], opposite: Sequence[float]) -> "Scenario":
        """Adds a rectangle in which ``place`` puts no relay, and into which no relay drives."""
        return self._add("forbidden", {"from": corner, "to": opposite})

    def move(self, node: str, path: Movement, step_s: float = 0.05) -> "Scenario":
        """Has a node follow a callable that gives (x, y) or (x, y, z) in metres for a time.

        The callable is asked every step_s seconds before a run, and the node goes straight in
        between. So the path is stored with the results, as waypoints.
        """
        if not callable(path):
            raise _core.InputError(f"the path of {node!r} must be a function of the time")
        if not 0 < step_s < math.inf:
            raise _core.InputError(f"step_s must be above 0, not {step_s}")
        self._movements[node] = (path, step_s)
        return self

    @property
    def parameters(self) -> dict[str, str]:
        """Every key with its value as text, defaults included."""
        return dict(_core.describe(*self._source(), self._list_settings()))

    def save(self, path: PathLike) -> None:
        """Writes it as a scenario file."""
        text = _core.write_scenario(*self._source(), self._list_settings())
        Path(path).write_text(text, encoding="utf-8")

    def _add(self, kind: str, keys: Mapping[str, Any]) -> "Scenario":
        origin = f"{kind} {keys['name']!r}" if "name" in keys else kind
        lines = "".join(f"{json.dumps(key)} = {blame(f'{origin}: {kind}.{key}', spell, value)}\n"
                        for key, value in keys.items())
        _core.check_entity(kind, lines, origin)
        if self._as_loaded:
            self._text, self._as_loaded = _core.make_extensible(*self._source()), False
        self._text += f"\n[[{kind}]]\n{lines}"
        return self

    def _source(self) -> tuple[str, str]:
        return os.fspath(self._path), self._text

    def _list_settings(self, longest_s: float = 0) -> list[tuple[str, str]]:
        """Returns what --set would say, with paths for its duration or a longer one."""
        settings = list(self._settings.items())
        if self._movements:
            resting = [(f"node.{node}.waypoints", "[[0,0,0],[1,1,1]]") for node in self._movements]
            resting.append(("area", "-1e7,-1e7,1e7,1e7"))
            known = dict(_core.describe(*self._source(), settings + resting))
            longest_s = max(longest_s, float(known["duration_s"]))
        for node, (path, step_s) in self._movements.items():
            steps = math.ceil(longest_s / step_s)
            if steps > MOST_WAYPOINTS:
                raise _core.InputError(f"the path of {node!r} needs a longer step_s")
            times = (round(step * step_s, 9) for step in range(steps + 1))
            settings.append((f"node.{node}.waypoints", spell((t, *path(t)) for t in times)))
        return settings
