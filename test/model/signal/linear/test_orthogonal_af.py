# SPDX-License-Identifier: GPL-2.0-or-later
"""The scheme orthogonal-af against its formula on a flat channel, and in every command."""
import math

import numpy as np
import pytest
from command import CORRIDOR, OPEN_SPACE, query, rows, succeed

SCHEME = "--set=radio.scheme=orthogonal-af"


def integrate_ber(direct, to_relay, from_relay, pulses):
    """BPSK over three Rayleigh links of these mean SNRs, by the trapezoid rule in log power."""
    logs = np.arange(-16, 4, 0.25)
    powers, weights = np.exp(logs), 0.25 * np.exp(logs - np.exp(logs))
    sd, sr, rd = np.ix_(direct * powers, to_relay * powers, from_relay * powers)
    snr = sd + sr * rd / (sr + rd + pulses)
    return np.vectorize(math.erfc)(np.sqrt(snr / 2)) @ weights @ weights @ weights / 2


@pytest.mark.parametrize("ebn0_db, pulses, beta1, relay_at", [
    (5, 1, 1, None), (15, 1, 1, None), (8, 4, 1, None), (10, 1, 1.5, 0.7), (10, 2, 0.6, 0.3)])
def test_link_matches_a_numerical_integration(ebn0_db, pulses, beta1, relay_at):
    geometry = ["--geometry=line", f"--relay-at={relay_at}"] if relay_at else []
    (row,) = rows("link", "--scheme=orthogonal-af", "--channel=exponential", "--paths=1",
                  "--fingers=1", "--fading=nakagami", "--nakagami-m=1", f"--pulses={pulses}",
                  f"--beta1={beta1}", f"--ebn0-db={ebn0_db}", "--precision=0.015",
                  "--max-draws=2000000", *geometry)
    # The source spends beta1 / 2 of Eb and the relay the rest, against a noise of N0 / 2.
    source, relay = (beta * 10 ** (ebn0_db / 10) for beta in (beta1, 2 - beta1))
    near, far = (relay_at ** -2, (1 - relay_at) ** -2) if relay_at else (1, 1)
    assert float(row["ber_stderr"]) <= 0.015 * float(row["ber"])
    assert float(row["ber"]) == pytest.approx(
        integrate_ber(source, source * near, relay * far, pulses), rel=0.05)
    assert float(row["bit_rate_mbps"]) == 5 / pulses


@pytest.mark.parametrize("mac", ["tdma", "aloha", "lr-wpan"])
def test_it_gets_round_the_corner_under_every_mac(tmp_path, mac):
    direct, relayed = rows("run", CORRIDOR, "--set=duration_s=1", f"--set=mac.type={mac}",
                           "--set=node.walker.position=[7,0]", "--set=flow.video.rate_kbps=30",
                           "--sweep=radio.scheme=direct,orthogonal-af", "--runs=12",
                           "--log-frames", "--out", tmp_path)
    assert float(relayed["delivery"]) > max(0.9, float(direct["delivery"]) + 0.3)
    assert query(tmp_path, "SELECT DISTINCT relay FROM frame_relays WHERE forwarded") == [
        ("walker",)]


def test_the_studies_agree_with_its_network(tmp_path):
    (reach,) = rows("range", OPEN_SPACE, SCHEME, "--confirm", "--precision=0.05")
    (alone,) = rows("range", OPEN_SPACE, "--precision=0.05")
    assert float(reach["range_m_low"]) > float(alone["range_m_high"])
    (floor,) = rows("coverage", CORRIDOR, SCHEME, "--at=5", "--grid=1", "--confirm")
    assert float(floor["covered"]) > float(floor["covered_direct"])
    (best,) = rows("place", CORRIDOR, SCHEME, "--grid=1", "--confirm", "--out", tmp_path)
    assert math.dist((float(best["x"]), float(best["y"])), (6.5, 0.5)) < 1.5
    assert reach["agrees"] == floor["agrees"] == best["agrees"] == "1"
    succeed("mask", tmp_path / "placed.toml", "--set=radio.pulse=band-limited")


@pytest.mark.parametrize("scheme", ["orthogonal-af", "decode-forward"])
def test_a_silent_source_spends_nothing_and_half_the_rate_is_told(tmp_path, scheme):
    text = succeed("run", OPEN_SPACE, "--runs=1", "--set=duration_s=0.5", "--log-frames",
                   "--set=radio.tx_draw_mw=1000", "--set=radio.rx_draw_mw=0",
                   "--set=radio.listen_draw_mw=0", f"--sweep=radio.scheme=direct,{scheme}",
                   "--out", tmp_path)
    assert "points differ in bit rate" in text and "has 2.5 Mb/s, not 5" in text
    assert query(tmp_path, "SELECT DISTINCT point, bit_rate_mbps FROM frames") == [(0, 5), (1, 2.5)]
    (alone,), (relayed,) = query(tmp_path, "SELECT seconds FROM airtime WHERE node = 'source' "
                                           "AND use = 'data' ORDER BY point")
    assert relayed == pytest.approx(alone)
    assert query(tmp_path, "SELECT energy_j FROM nodes WHERE node = 'source' AND point = 1")[0] == (
        pytest.approx(query(tmp_path, "SELECT sum(seconds) FROM airtime WHERE node = 'source' "
                                      "AND point = 1")[0], rel=0.01))
