# SPDX-License-Identifier: GPL-2.0-or-later
"""A relay that is steered from Python, beside a parked one and the built-in follower.

    ./coop-uwb example own-controller
"""
import math

import coop_uwb


class RunAndTumble:
    """Drives on while its ranges to the ends shrink, and turns when they grow."""

    def __init__(self) -> None:
        self.heading = 0.0
        self.ranges_m: dict[str, float] = {}
        self.cost = math.inf
        self.review_s = 0.0

    def steer(self, query: coop_uwb.MotionQuery) -> tuple[float, float]:
        self.ranges_m.update({name: heard.range_m for name, heard in query.ranges.items()})
        if query.time_s >= self.review_s:
            cost = sum(self.ranges_m.get(end, 0) ** 2 for end in (query.source, query.destination))
            self.heading += 1.0 if cost >= self.cost else 0.0
            self.cost, self.review_s = cost, query.time_s + 0.35
        x, y = query.position
        return x + math.cos(self.heading), y + math.sin(self.heading)


scenario = coop_uwb.Scenario.load(coop_uwb.EXAMPLES / "escort.toml")
for name, result in {
        "Parked": coop_uwb.run(scenario, set={"node.robot.mobility": "none"}, runs=4),
        "RunAndTumble": coop_uwb.run(scenario, controller=RunAndTumble(), runs=4),
        "Built in": coop_uwb.run(scenario, runs=4)}.items():
    print(f"{name} delivers {result.array('delivery')[0]:.1%}")
