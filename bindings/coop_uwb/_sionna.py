# SPDX-License-Identifier: GPL-2.0-or-later
"""Sionna RT's arrays as a file of paths."""
import csv
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Optional

import numpy

from ._core import InputError
from ._scenario import PathLike

COLUMNS = ("time_s", "from", "to", "delay_ns", "gain_re", "gain_im", "from_antenna", "to_antenna",
           "carrier_hz")


def read_arrays(a: Any, tau: Any) -> tuple[Any, Any]:
    """Returns the complex gains, and a delay in seconds for each but along the axis of time."""
    if isinstance(a, (tuple, list)) and len(a) == 2 and numpy.ndim(a[0]) == 6:
        a = numpy.asarray(a[0]) + 1j * numpy.asarray(a[1])
    gains, delays = numpy.asarray(a, dtype=complex), numpy.asarray(tau, dtype=float)
    if gains.ndim != 6:
        raise InputError("a must be [rx, rx antenna, tx, tx antenna, path, time step], as "
                         f"paths.cir() gives it, not of the shape {gains.shape}")
    if delays.shape == gains.shape[0:5:2]:
        delays = numpy.broadcast_to(delays[:, None, :, None, :], gains.shape[:5])
    if delays.shape != gains.shape[:5]:
        raise InputError(f"tau must be of the shape {gains.shape[:5]} or {gains.shape[0:5:2]}, "
                         f"not {delays.shape}")
    if numpy.isnan(delays).any() or not numpy.isfinite(gains[delays >= 0]).all():
        raise InputError("a or tau holds a value that is no number")
    return gains, delays


def check_flight(delays: Any, apart: Any) -> None:
    """Refuses delays from which each pair's first has been taken away."""
    firsts = numpy.where(delays >= 0, delays, math.inf).min(axis=(1, 3, 4), initial=math.inf)
    if (firsts[apart] == 0).any():
        raise InputError("a pair's first delay is 0, so the time of flight is missing; call "
                         "paths.cir() with normalize_delays=False")


def list_rows(gains: Any, delays: Any) -> Iterator[tuple[Any, ...]]:
    """Yields the paths of one pair at one time; a row without a gain tells its antennas."""
    yield 0, 0, 0, gains.shape[1] - 1, gains.shape[0] - 1
    for rx, tx, path in zip(*numpy.nonzero((delays >= 0) & (gains != 0))):
        gain = complex(gains[rx, tx, path])
        yield 1e9 * float(delays[rx, tx, path]), gain.real, gain.imag, tx, rx


def check_target(target: Path, wanted: set[tuple[str, ...]]) -> None:
    """Refuses a file of another's, and one that has any of some times and pairs already."""
    with target.open("rb") as old:
        if old.readline(1000).strip() != ",".join(COLUMNS).encode():
            raise InputError(f"{target} is there already, and was not written by this function")
        firsts = tuple({f"{time_s},".encode() for time_s, *_ in wanted})
        lines = [line.decode() for line in old if line.startswith(firsts)] if wanted else []
    for time_s, sender, sink, *_ in csv.reader(lines):
        if (time_s, sender, sink) in wanted:
            raise InputError(f"{target} has {sender} to {sink} at {time_s} s already; see start_s")


def write_sionna_paths(path: PathLike, a: Any, tau: Any, *, transmitters: Sequence[str],
                       receivers: Sequence[str], frequency_hz: float,
                       sampling_frequency_hz: Optional[float] = None, start_s: float = 0,
                       append: bool = False) -> Path:
    """Writes what Sionna RT's ``paths.cir(normalize_delays=False)`` gives, for ``channel.paths``.

    transmitters and receivers are the scenario's names for them, in Sionna's order; a node may be
    both. frequency_hz is the scene's, and sampling_frequency_hz that of any several time steps,
    which start at start_s. With append, a later trace of nodes that have moved joins the file.

    Returns the file's absolute path. Raises InputError for arrays of another shape, and for
    delays that lack the time of flight.
    """
    gains, delays = read_arrays(a, tau)
    senders, sinks = list(transmitters), list(receivers)
    if (len(sinks), len(senders)) != gains.shape[0:3:2]:
        raise InputError(f"a has {gains.shape[2]} transmitters and {gains.shape[0]} receivers, "
                         f"but there are {len(senders)} and {len(sinks)} names")
    if len(set(senders)) < len(senders) or len(set(sinks)) < len(sinks):
        raise InputError("two transmitters or two receivers have one name")
    carrier_hz = float(numpy.ravel(frequency_hz)[0])
    if not 1e6 <= carrier_hz <= 1e13:
        raise InputError(f"frequency_hz must be the scene's frequency in Hz, not {carrier_hz}")
    if gains.shape[5] > 1 and not 0 < (sampling_frequency_hz or 0) < math.inf:
        raise InputError("several time steps need sampling_frequency_hz")
    apart = numpy.array([[sink != sender for sender in senders] for sink in sinks], dtype=bool)
    check_flight(delays, apart)

    # A quote keeps a spreadsheet from taking a name for a formula.
    senders, sinks = ([f"'{name}" if str(name)[:1] in "=+-@" else str(name) for name in names]
                      for names in (senders, sinks))
    step_s = 1 / (sampling_frequency_hz or 1)
    snapshots = {(str(round(float(start_s + step * step_s), 12)), senders[tx], sinks[rx]):
                 (gains[rx, :, tx, :, :, step], delays[rx, :, tx])
                 for step in range(gains.shape[5]) for rx, tx in zip(*numpy.nonzero(apart))}
    target = Path(path).absolute()
    known = target.exists() and target.stat().st_size > 0
    if known:
        check_target(target, set(snapshots) if append else set())
    with target.open("a" if append else "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        if not (append and known):
            writer.writerow(COLUMNS)
        for key, arrays in snapshots.items():
            writer.writerows((*key, *row, carrier_hz) for row in list_rows(*arrays))
    return target
