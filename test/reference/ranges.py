# SPDX-License-Identifier: GPL-2.0-or-later
"""Prints ranges.csv: the direct link of examples/open-space.toml, without any of the module's code.

A frame of BPSK arrives with the probability (1 - Q(sqrt(2 E Eb/N0)))^bits, where E is the energy
that five fingers capture of a draw of CM2. It takes some minutes.
"""
import math

import numpy as np

DRAWS = 40000
BITS = 1000
EBN0_AT_1_M_DB = 43.16
WIDTH_NS = 0.5
FINGERS = 5
STEP_NS = 0.005
rng = np.random.default_rng(1)


def draw_arrivals(rate, span):
    return np.append(0, rng.uniform(0, span, rng.poisson(rate * span)))


def draw_cm2():
    delays, gains = [], []
    for start in draw_arrivals(0.4, 55):
        lags = draw_arrivals(0.5, 67)
        fading_db = 4.8 / math.sqrt(2) * (rng.normal() + rng.normal(size=len(lags)))
        delays.append(start + lags)
        gains.append(np.exp(-start / 11 - lags / 13.4) * 10 ** (fading_db / 20))
    gain = np.concatenate(gains)
    return np.concatenate(delays), gain * rng.choice([-1, 1], len(gain)) / np.linalg.norm(gain)


def correlate(delays, gains, times):
    x = math.pi * ((times[:, None] - delays) / (0.4 * WIDTH_NS)) ** 2
    return ((1 - 4 * x + 4 * x * x / 3) * np.exp(-x)) @ gains


def capture_strongest(times, response):
    power, energy = response ** 2, 0
    for _ in range(FINGERS):
        best = power.argmax()
        energy += power[best]
        power[abs(times - times[best]) < WIDTH_NS] = 0
    return energy


def capture(delays, gains):
    """Returns the energies of fingers on the grid, on the response's peaks, and on the rays."""
    grid = correlate(delays, gains, WIDTH_NS * np.arange(FINGERS))
    taps = np.bincount(np.rint(delays / STEP_NS).astype(int), gains)
    pulse = correlate(np.zeros(1), np.ones(1), STEP_NS * np.arange(-100, 101))
    response = np.convolve(taps, pulse, "same")
    times = STEP_NS * np.arange(len(taps))
    return (grid @ grid, capture_strongest(times, response),
            capture_strongest(delays, response[np.rint(delays / STEP_NS).astype(int)]))


def find_range_m(energies, delivery):
    near, far = 1.0, 100.0
    while far - near > 1e-3:
        middle = (near + far) / 2
        snr = energies * 10 ** (EBN0_AT_1_M_DB / 10) / middle ** 2
        ber = np.vectorize(math.erfc)(np.sqrt(snr)) / 2
        near, far = (middle, far) if np.mean((1 - ber) ** BITS) > delivery else (near, middle)
    return near


captured = np.array([capture(*draw_cm2()) for _ in range(DRAWS)]).T
shadowed = captured * 10 ** (0.3 * rng.normal(size=DRAWS))
print("fingers,delivery,range_m,stderr_m,stderr_of_4000_draws_m")
for name, energies in zip(("grid", "peaks", "rays"), shadowed):
    for delivery in (0.9, 0.5):
        spread = np.std([find_range_m(rng.choice(energies, 4000), delivery) for _ in range(100)])
        print(f"{name},{delivery},{find_range_m(energies, delivery):.2f},"
              f"{spread * math.sqrt(4000 / DRAWS):.2f},{spread:.2f}")
