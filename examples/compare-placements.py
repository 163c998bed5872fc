# SPDX-License-Identifier: GPL-2.0-or-later
"""The best place for a relay in the corridor, beside two guesses, and then in the full stack.

    ./coop-uwb example compare-placements
"""
import coop_uwb

scenario = coop_uwb.Scenario.load(coop_uwb.EXAMPLES / "corridor.toml")
GUESSES = [(3.5, 0.0), (7.0, 3.5)]

placed = coop_uwb.place(scenario, relays=1, grid=0.5, candidates=[[guess] for guess in GUESSES])
best = (placed.array("x")[0], placed.array("y")[0])
print(f"Best at ({best[0]:g}, {best[1]:g}), with a delivery of {placed.array('score')[0]:.3f}\n")
print(placed["comparisons"][["placement", "score", "lead", "lead_low", "lead_high"]])

simulated = coop_uwb.run(scenario, sweep={"node.walker.position": [best, *GUESSES]},
                         set={"duration_s": 2, "flow.video.start_s": 0.5}, runs=30)
print("\nIn ns-3, with paired differences from the best:")
print(simulated.summary[["node.walker.position", "delivery", "delivery_diff_low",
                         "delivery_diff_high"]])
