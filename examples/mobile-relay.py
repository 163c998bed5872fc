# SPDX-License-Identifier: GPL-2.0-or-later
"""A relay that circles between two devices, chosen by a policy in Python.

    ./coop-uwb example mobile-relay
"""
import math

import coop_uwb


class WeakestHop:
    """Takes the relay whose weaker hop is strongest, if that beats the direct link."""

    def select(self, query: coop_uwb.RelayQuery) -> list[str]:
        levels = {relay: min(to_hz, from_hz) for relay, to_hz, from_hz in query.candidates}
        best = max(levels, key=levels.__getitem__, default=None)
        return [best] if best is not None and levels[best] > query.direct_hz else []


def circle(time_s: float) -> tuple[float, float]:
    return 5 + 3 * math.cos(time_s / 2), 3 * math.sin(time_s / 2)


scenario = coop_uwb.Scenario({"duration_s": 12})
scenario.add_node("camera", position=(0, 0)).add_node("screen", position=(10, 0))
scenario.add_node("walker", relay=True).move("walker", circle)
scenario.add_wall((5, -1), (5, 1), material="brick")
scenario.add_flow("video", "camera", "screen", rate_kbps=200, packet_bytes=250)

COLUMNS = ["radio.scheme", "delivery", "delivery_low", "delivery_high", "relayed"]
builtin = coop_uwb.run(scenario, sweep={"radio.scheme": ["direct", "ipc"]}, runs=8)
own = coop_uwb.run(scenario, sweep={"radio.scheme": ["ipc"]}, runs=8, policy=WeakestHop())
print("Measured selection:", builtin.summary[COLUMNS], sep="\n")
print("\nWeakestHop:", own.summary[COLUMNS], sep="\n")

goodput = own["goodput"].groupby("start_s")["goodput_kbps"].mean()
print(f"\nIts goodput is lowest at {goodput.idxmin():g} s: {goodput.min():.0f} kb/s")
