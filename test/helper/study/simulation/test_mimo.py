"""The codes for several antennas, through the commands."""
import math
import signal

import pytest
from command import CORRIDOR, query, refusal, rows, start, succeed

APART = ("--scheme=unipolar-4x4", "--positions=12", "--position-shift-ns=100", "--frame-ns=1200")
PPM = ("--set=radio.positions=4", "--set=radio.amplitudes=1", "--set=duration_s=0.3")


@pytest.mark.parametrize("flags, mbps, diversity, peak, delay_ns", [
    ("--scheme=direct --amplitudes=4", 20, 1, 1.8, 100),
    ("--scheme=ipc --relays=3 --rx=2", 2.5, 8, None, 1600),
    ("--scheme=antenna-permutation --tx=4 --rx=3 --positions=4", 20, 6, 4, 100),
    ("--scheme=antenna-modulation --tx=4 --positions=16", 80, 2, 4, 400),
    ("--scheme=spatial-multiplexing --tx=8 --rx=8 --positions=32", 400, 8, 32, 100),
    ("--scheme=unipolar-4x4 --positions=8 --pulses=2", 15, 4, 8, 800),
])
def test_describe(flags, mbps, diversity, peak, delay_ns):
    (row,) = rows("link", "--describe", *flags.split())
    assert float(row["bit_rate_mbps"]) == pytest.approx(mbps)
    assert int(row["diversity_order"]) == diversity
    assert float(row["decoding_delay_ns"]) == delay_ns
    if peak:
        assert float(row["peak_to_average_db"]) == pytest.approx(10 * math.log10(peak))


def test_ipc_has_lower_peaks_than_isc():
    ipc, isc = rows("link", "--describe", "--sweep=scheme=ipc,isc")
    assert 0 < float(ipc["peak_to_average_db"]) < float(isc["peak_to_average_db"])


def test_keeping_fewer_positions_costs_more():
    found = rows("link", *APART, "--rx=4", "--fingers=1", "--ebn0-db=9", "--detector=reduced",
                 "--sweep=kept_positions=12,10,8")
    (fast,) = rows("link", *APART, "--rx=4", "--fingers=1", "--ebn0-db=9", "--detector=fast")
    all_kept, ten, eight = (float(row["ser"]) for row in found)
    assert float(fast["ser"]) == all_kept < ten < eight


def test_wider_arrays_have_fewer_errors():
    found = rows("link", "--scheme=antenna-permutation", "--rx=2", "--fingers=1", "--ebn0-db=18",
                 "--sweep=antenna_spacing_m=0.001,0.02,0.1")
    close, middle, wide = (float(row["ser"]) for row in found)
    assert close > 1.5 * middle > 1.5 * wide


def test_a_long_search_shows_progress_and_stops_on_ctrl_c(tmp_path):
    with start("link", "--scheme=spatial-multiplexing", "--tx=8", "--positions=32", "--fingers=1",
               "--ebn0-db=25", "--out", tmp_path) as process:
        shown = next((line for line in process.stderr if "long searches" in line), None)
        process.send_signal(signal.SIGINT)
        assert shown
        assert process.stdout.read() == ""
    assert process.returncode == -signal.SIGINT
    assert query(tmp_path, "SELECT count(*) FROM error_rates") == [(0,)]


@pytest.mark.parametrize("flags, expected", [
    ("--scheme=unipolar-4x4 --detector=fast", "works only where pulses do not interfere"),
    (" ".join(APART) + " --detector=reduced --channel=CM4", "reaches 240.5 ns on CM4"),
    (" ".join(APART[:3]) + " --frame-ns=1110 --detector=fast", "do not interfere"),
    (" ".join(APART) + " --detector=reduced --kept-positions=7", "must be even"),
    ("--scheme=antenna-modulation --detector=fast", "has no detector 'fast'"),
    ("--scheme=unipolar-4x4 --positions=5", "needs an even number"),
    ("--scheme=unipolar-4x4 --tx=2", "needs 4 antennas"),
    ("--scheme=antenna-permutation --amplitudes=2", "needs amplitudes = 1"),
    ("--scheme=antenna-permutation --tx=9", "--tx: 9 is out of range (1 to 8, or auto)"),
    ("--scheme=antenna-modulation --tx=8 --positions=32 --pulses=100", "too large"),
    ("--positions=4 --chips=3 --chip-ns=1 --frame-ns=3", "on 3 chips need a frame of 4 ns"),
])
def test_bad_input(flags, expected):
    assert expected in refusal("link", *flags.split())


def test_a_network_refuses_a_fast_decoder_for_interfering_pulses():
    assert "do not interfere" in refusal("run", CORRIDOR, *PPM, "--set=radio.scheme=unipolar-4x4",
                                         "--set=radio.detector=fast")


def test_antennas_extend_a_link_through_the_wall():
    found = rows("run", CORRIDOR, *PPM, "--set=radio.scheme=antenna-permutation",
                 "--sweep=radio.tx=1,2", "--sweep=radio.rx=1,4", "--runs=40")
    assert float(found[3]["delivery_diff_low"]) > 0.3


def test_a_node_may_have_its_own_antennas():
    found = rows("run", CORRIDOR, *PPM, "--set=radio.scheme=spatial-multiplexing", "--runs=2",
                 "--set=node.sink.position=[2,0]", "--set=node.sink.rx=4",
                 "--sweep=node.source.tx=1,4")
    assert [(row["bit_rate_mbps"], row["delivery"]) for row in found] == [("10", "1"), ("40", "1")]


def test_the_example_shows_more_range_with_more_antennas():
    lines = succeed("--runs=12", program="uwb-mimo-range").splitlines()[1:]
    table = {float(line.split()[0]): [float(word) for word in line.split()[1:]] for line in lines}
    assert table[2] == pytest.approx([table[2][2]] * 3, rel=0.1)
    assert table[20][0] < table[20][1] < table[20][2]
