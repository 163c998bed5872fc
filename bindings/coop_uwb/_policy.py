# SPDX-License-Identifier: GPL-2.0-or-later
"""Relay selection in Python."""
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from ._plugin import copy_for_run


class Candidate(NamedTuple):
    """A possible relay. Each C/N0 is the captured power over the noise density."""

    relay: str
    to_relay_hz: float
    from_relay_hz: float


class RelayQuery(NamedTuple):
    """What a source has heard over the air when it sends a frame. Nodes go by their names."""

    time_s: float
    source: str
    destination: str
    size_bytes: int
    direct_hz: float  #: 0 if the destination was not heard of late
    candidates: list[Candidate]
    counts: list[int]  #: the numbers of relays that the scheme allows
    current: list[str]  #: the relays of the last frame


class RelayPolicy(Protocol):
    """Any object with this method can choose relays.

    Each node of each run gets a deep copy, in the run's own process, so what it changes in
    itself does not come back. The global generators of random and NumPy are seeded by the run.
    A folder goes on with a policy only if that has the same class and the same attribute ``key``.
    """

    def select(self, query: RelayQuery) -> Sequence[str]:
        """Returns the relays for a frame, in one of the allowed numbers."""


def bind(policy: RelayPolicy, names: list[str], seed: int, run: int) -> Callable[..., list[int]]:
    """Returns one node's copy of a policy, as a function on the nodes' indices."""
    own = copy_for_run(policy, seed, run)
    indices = {name: index for index, name in enumerate(names)}

    def select(time_s: float, source: int, destination: int, size: int, direct_hz: float,
               candidates: list[Any], counts: list[int], current: list[int]) -> list[int]:
        chosen = own.select(RelayQuery(
            time_s, names[source], names[destination], size, direct_hz,
            [Candidate(names[relay], to_hz, from_hz) for relay, to_hz, from_hz in candidates],
            counts, [names[relay] for relay in current]))
        chosen = chosen if isinstance(chosen, str) else list(chosen)
        if isinstance(chosen, str) or not all(name in indices for name in chosen):
            raise ValueError(f"expected a list of nodes' names, not {chosen!r}")
        return [indices[name] for name in chosen]

    return select
