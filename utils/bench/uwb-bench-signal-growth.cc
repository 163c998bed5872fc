// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench.h"

#include "ns3/uwb-simulation.h"
#include "ns3/uwb-studies.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace ns3::uwb
{

namespace
{

constexpr int TENFOLD = 10;
constexpr double EVEN_GROWTH = 0.7; //!< a unit of work may cost so much more at ten times the size

constexpr auto CODED_RELAYING = R"(
scheme = "balanced-isc"
fec = "convolutional"
estimation = "perfect"
pulse = "gaussian"
fingers = 16
frame_ns = 70
positions = 4
position_shift_ns = 1
amplitudes = 1
[channel]
los = "CM1"
nlos = "CM4"
[cooperation]
relays = 1
alignment = "early"
selection = "fixed"
)";

constexpr auto CODED_OFDM = R"(
scheme = "ofdm-full-rate"
fec = "convolutional"
estimation = "perfect"
tx = 4
rx = 4
blocks = 2
bands = 2
[channel]
los = "CM1"
nlos = "CM4"
shadowing_db = 0
)";

constexpr auto FIVE_RELAYS = R"(
scheme = "balanced-isc"
positions = 4
amplitudes = 1
pulses = 6
[cooperation]
relays = 5
selection = "fixed"
[mac]
type = "aloha"
)";

constexpr auto EIGHT_ANTENNAS = R"(
scheme = "spatial-multiplexing"
tx = 8
positions = 16
amplitudes = 1
rake = "partial"
[mac]
type = "aloha"
)";

std::string
WriteNode(const std::string& name, double x, double y, bool relay = false)
{
    return "[[node]]\nname = '" + name + "'\nposition = [" + std::to_string(x) + ", " +
           std::to_string(y) + "]\nrelay = " + (relay ? "true\n" : "false\n");
}

/** \return two nodes and a flow of 100-byte packets between them */
std::string
WriteFlow(const std::string& name, double y, double distanceM, const std::string& traffic)
{
    return WriteNode(name + "0", 0, y) + WriteNode(name + "1", distanceM, y) +
           "[[flow]]\nname = '" + name + "'\nfrom = '" + name + "0'\nto = '" + name +
           "1'\npacket_bytes = 100\n" + traffic + "\n";
}

/** \param radio the keys of [radio], and further tables \param rest nodes, flows and walls */
Scenario
Compose(const std::string& radio, const std::string& rest, const KeyValues& overrides = {})
{
    const auto path = std::filesystem::temp_directory_path() /
                      ("coop-uwb-growth-" + std::to_string(getpid()) + ".toml");
    std::ofstream(path) << "area = [-1, -2, 15, 2]\n[radio]" << radio << rest;
    Scenario scenario = LoadScenario(path, overrides);
    std::filesystem::remove(path);
    return scenario;
}

/** \return a link of 14 m through glass */
std::string
WriteRoom()
{
    return WriteFlow("a", 0, 14, "rate_kbps = 48") + WriteNode("r", 8, -0.7, true) +
           "[[wall]]\nfrom = [7, -1]\nto = [7, 1]\nmaterial = 'glass'\n";
}

/** \param work is given 1 or 10 \return the case of its cost at ten times the size */
BenchCase
CompareSizes(const std::string& name,
             const std::string& usual,
             const std::function<void(int)>& work)
{
    return {"signal-growth-" + name, "the usual size", EVEN_GROWTH, [=] {
                return Timing{TimeProcessor([&] { work(TENFOLD); }) / TENFOLD,
                              TimeProcessor([&] { work(1); }),
                              "s for " + usual};
            }};
}

void
FindRelayedRange(int size)
{
    FindRange(Compose(CODED_RELAYING, WriteRoom(), {{"radio.pulses", std::to_string(4 * size)}}));
}

void
FindOfdmRange(int size)
{
    StudyOptions study;
    study.frameBits = 400 * size;
    FindRange(Compose(CODED_OFDM, WriteRoom()), study);
}

void
MapOfdmCoverage(int size)
{
    FloorOptions options;
    options.grid = 0.5 / std::sqrt(size);
    MapCoverage(Compose(CODED_OFDM, WriteRoom()), {}, options);
}

void
RunFiveRelays(int size)
{
    const std::string traffic = "rate_kbps = 300\narrivals = 'poisson'";
    std::string nodes = WriteFlow("a", 0, 5, traffic) + WriteFlow("b", 3, 5, traffic);
    for (int k = 0; k < 5; ++k)
    {
        nodes += WriteNode("r" + std::to_string(k), 2 + 0.25 * k, 0.5 + 0.5 * k, true);
    }
    Simulate(Compose(FIVE_RELAYS, nodes, {{"duration_s", std::to_string(0.2 * size)}}),
             1,
             1,
             [](double) {});
}

void
RunEightAntennas(int size)
{
    for (const char* fec : {"none", "convolutional"})
    {
        for (const char* fidelity : {"predicted", "exact"})
        {
            for (const double distanceM : {8, 16})
            {
                Simulate(Compose(EIGHT_ANTENNAS,
                                 WriteFlow("a", 0, distanceM, "rate_kbps = 32"),
                                 {{"duration_s", std::to_string(0.05 * size)},
                                  {"radio.fec", fec},
                                  {"radio.fidelity", fidelity}}),
                         1,
                         1,
                         [](double) {});
            }
        }
    }
}

} // namespace

std::vector<BenchCase>
ListSignalGrowthCases()
{
    return {CompareSizes("range-relayed", "4 pulses", FindRelayedRange),
            CompareSizes("range-ofdm", "400 bits", FindOfdmRange),
            CompareSizes("coverage-ofdm", "256 cells", MapOfdmCoverage),
            CompareSizes("five-relays", "0.2 s", RunFiveRelays),
            CompareSizes("eight-antennas", "2 packets in 8 settings", RunEightAntennas)};
}

} // namespace ns3::uwb
