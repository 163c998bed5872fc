# SPDX-License-Identifier: GPL-2.0-or-later
"""Relays that are steered from Python."""
import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, Optional, Protocol

from ._core import Floor
from ._plugin import copy_for_run

Place = tuple[float, float]


class RangeMeasurement(NamedTuple):
    """What a relay has measured from one header."""

    time_s: float
    position: Place  #: of the relay itself at that time
    range_m: float  #: with its error, and with any difference in height
    cn0_hz: float  #: that one antenna captured


class HeardNeighbour(NamedTuple):
    """A node that a relay has heard of late."""

    relay: bool
    cn0_hz: float  #: that one antenna captures, evened out over the fading
    age_s: float  #: since it was last heard
    reports_hz: dict[str, float]  #: the same for its own links, as its hellos tell


class MotionQuery(NamedTuple):
    """What a relay knows when it steers. Nodes go by their names, and none has a position."""

    time_s: float
    step_s: float  #: until it is asked again
    node: str  #: the relay itself
    position: Place
    height_m: float
    speed_mps: float  #: the most that it can do
    source: str  #: of the flow that it follows
    destination: str
    team: list[str]  #: all relays that follow that flow, this one too
    relays_in_row: int  #: the most that a packet can pass one after another
    ranging_error_m: float  #: the standard deviation of a range
    needed_cn0_hz: float  #: about what a data frame without relays takes
    ranges: dict[str, RangeMeasurement]  #: of each node's last header in the past step
    neighbours: dict[str, HeardNeighbour]
    floor: Floor


class MotionController(Protocol):
    """Any object with this method can steer the nodes that have ``mobility = "follow"``.

    It is copied, seeded and stored as a RelayPolicy is.
    """

    def steer(self, query: MotionQuery) -> Optional[Sequence[float]]:
        """Returns the (x, y) to drive to, round walls and zones, or None to stand still."""


def bind(controller: MotionController, names: list[str], seed: int,
         run: int) -> Callable[..., Optional[list[float]]]:
    """Returns one node's copy of a controller, as a function on the nodes' indices."""
    own = copy_for_run(controller, seed, run)

    def steer(nodes: tuple[int, int, int], team: list[int], position: list[float],
              ranges: list[Any], neighbours: list[Any], **rest: Any) -> Optional[list[float]]:
        node, source, destination = (names[index] for index in nodes)
        goal = own.steer(MotionQuery(
            node=node, source=source, destination=destination,
            team=[names[index] for index in team],
            position=(position[0], position[1]), height_m=position[2],
            ranges={names[index]: RangeMeasurement(time_s, (x, y), range_m, cn0_hz)
                    for index, time_s, (x, y, _), range_m, cn0_hz in ranges},
            neighbours={names[index]: HeardNeighbour(
                relay, cn0_hz, age_s, {names[other]: hz for other, hz in reports.items()})
                for index, relay, cn0_hz, age_s, reports in neighbours}, **rest))
        if goal is None:
            return None
        place = list(goal) if isinstance(goal, Iterable) else []
        if len(place) != 2 or not all(isinstance(metres, numbers.Real) and math.isfinite(metres)
                                      for metres in place):
            raise ValueError(f"expected (x, y) or None, not {goal!r}")
        return [float(place[0]), float(place[1]), position[2]]

    return steer
