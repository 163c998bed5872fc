// SPDX-License-Identifier: GPL-2.0-or-later

// The three studies as C++ calls: the range of a scenario's radio, its coverage, and a relay's best
// place.
//
//     ./coop-uwb example uwb-studies --scenario=examples/corridor.toml

#include "ns3/uwb-studies.h"

#include "ns3/command-line.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string path = "examples/corridor.toml";
    CommandLine commandLine;
    commandLine.AddValue("scenario", "The scenario file", path);
    commandLine.Parse(argc, argv);

    try
    {
        const uwb::Scenario scenario = uwb::LoadScenario(path, {{"radio.scheme", "ipc"}});
        uwb::StudyOptions study;
        study.delivery = 0.8;
        study.jobs = 2;
        uwb::FloorOptions floor;
        floor.grid = 0.5;

        const uwb::Interval rangeM = uwb::FindRange(scenario, study).rangeM;
        std::cout << "range " << rangeM.value << " m [" << rangeM.low << ", " << rangeM.high
                  << "]\n";
        std::cout << "covered " << uwb::MapCoverage(scenario, study, floor).covered.value << '\n';
        const uwb::PlacementResult placed = uwb::PlaceRelays(scenario, study, floor);
        std::cout << "relay at " << placed.relays[0][0] << ", " << placed.relays[0][1]
                  << " delivers " << placed.score.value << '\n';
        std::cout << "covered with it "
                  << uwb::MapCoverage(placed.scenario, study, floor).covered.value << '\n';
    }
    catch (const uwb::InputError& error)
    {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
